#!/usr/bin/python3
"""Triage on Dask distributed: workers map shards of files to JSON Lines, and one `anrtrace triage` reduces them.

Each worker needs anrtrace, and the files under the same paths. Without --scheduler, two local workers are started.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from distributed import Client, as_completed

SOME_INPUT_WAS_UNUSABLE = 3


def analyze_shard(anrtrace: str, paths: list[str]) -> tuple[bytes, bytes]:
    done = subprocess.run([anrtrace, "analyze", "--format", "jsonl", "--", *paths], capture_output=True)
    if done.returncode not in (0, SOME_INPUT_WAS_UNUSABLE):
        raise RuntimeError(f"anrtrace ended with status {done.returncode}: {done.stderr!r}")
    return done.stdout, done.stderr


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scheduler", help="address of a running scheduler")
    parser.add_argument("--anrtrace", default="anrtrace")
    parser.add_argument("--shard-size", type=int, default=500)
    parser.add_argument("--format", default="text")
    args = parser.parse_args()

    files = sorted(str(path) for path in args.folder.rglob("*") if path.is_file())
    shards = [files[start:start + args.shard_size] for start in range(0, len(files), args.shard_size)]
    if args.scheduler:
        client = Client(args.scheduler)
    else:
        client = Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with client, tempfile.TemporaryFile() as lines:
        futures = [client.submit(analyze_shard, args.anrtrace, shard, pure=False) for shard in shards]
        # The order of the lines does not matter.
        for _, (incidents, messages) in as_completed(futures, with_results=True):
            lines.write(incidents)
            sys.stderr.buffer.write(messages)
        lines.seek(0)
        return subprocess.run([args.anrtrace, "triage", "--format", args.format, "-"], stdin=lines).returncode


if __name__ == "__main__":
    sys.exit(main())
