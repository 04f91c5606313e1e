#!/usr/bin/env python3
"""Times whole anrtrace processes beside `wc -l` and `zcat`, and measures their peak memory.

Traces come from FOLDER, or are generated. Commands that are compared take turns, so that both meet the same noise,
and the median counts. Files are read from the page cache.
"""

import argparse
import gzip
import itertools
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DROPBOX_BYTES = 192 * 1024
Command = list[str]


def generated_traces() -> list[bytes]:
    """The samples, with their idle threads repeated up to the sizes of real dumps."""
    traces = []
    for name, copies in [("deadlock", 60), ("lock-chain", 150), ("binder-deadlock", 400), ("idle", 40), ("sleep", 90)]:
        text = (ROOT / "testdata" / f"{name}.txt").read_bytes()
        begin, end = text.rindex(b'"binder:'), text.rindex(b"Heap:")
        traces.append(text[:begin] + text[begin:end] * copies + text[end:])
    return traces


def write_copies(folder: Path, traces: list[bytes], total_bytes: int) -> list[str]:
    folder.mkdir()
    rounds = max(1, round(total_bytes / sum(map(len, traces))))
    for index, trace in enumerate(traces * rounds):
        (folder / str(index)).write_bytes(trace)
    return [str(path) for path in folder.iterdir()]


def median_ms(commands: list[Command], runs: int) -> list[float]:
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs + 1):
        for command, own in zip(commands, times):
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            own.append((time.perf_counter() - start) * 1000)
    return [statistics.median(own[1:]) for own in times]


def peak_mb(command: Command, chunks: Iterable[bytes] = ()) -> float:
    """Through GNU time: a child forked from Python would start with Python's own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        with subprocess.Popen(["time", "-f", "%M", "-o", report.name, *command], stdin=subprocess.PIPE,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            assert process.stdin is not None
            process.stdin.writelines(chunks)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        return int(report.read()) / 1024


def distinct_copies(traces: list[bytes]) -> Iterator[bytes]:
    """Endless, each with a year of its own, so that none is dropped as a duplicate."""
    for index, trace in enumerate(itertools.cycle(traces)):
        yield re.sub(rb"(----- pid \d+ at )\d{4}", b"\\g<1>%d" % (2000 + index % 7000), trace) + b"\n"


def up_to(chunks: Iterable[bytes], total_bytes: int) -> Iterator[bytes]:
    for chunk in chunks:
        if total_bytes <= 0:
            return
        total_bytes -= len(chunk)
        yield chunk


def compare_speed(anrtrace: str, work: Path, traces: list[bytes], total_bytes: int, runs: int) -> None:
    files = write_copies(work / "plain", traces, total_bytes)
    triage = [anrtrace, "triage", str(work / "plain"), "--jobs"]
    analyze = [anrtrace, "analyze", "--format", "jsonl", str(work / "plain")]
    wc, one, two, each = median_ms([["wc", "-l", *files], triage + ["1"], triage + ["2"], analyze], runs)
    print(f"{len(files)} files, {sum(Path(file).stat().st_size for file in files) / 1e6:.0f} MB: wc -l {wc:.0f} ms")
    print(f"  triage --jobs 1         {one:6.0f} ms  {one / wc:.2f} x wc -l")
    print(f"  triage --jobs 2         {two:6.0f} ms  {one / two:.2f} x as fast as one job")
    print(f"  analyze --format jsonl  {each:6.0f} ms  {each / wc:.2f} x wc -l")

    entries = [gzip.compress(trace[:DROPBOX_BYTES], 6) for trace in traces]
    files = write_copies(work / "gz", entries, total_bytes // 20)
    zcat, one = median_ms([["zcat", *files], [anrtrace, "triage", "--jobs", "1", str(work / "gz")]], runs)
    print(f"{len(files)} gzipped files of DropBox's size: zcat {zcat:.0f} ms")
    print(f"  triage --jobs 1         {one:6.0f} ms  {one / zcat:.2f} x zcat")

    single = work / "single"
    single.write_bytes(min(traces, key=lambda trace: abs(len(trace) - 120_000)))
    wc, one = median_ms([["wc", "-l", str(single)], [anrtrace, "analyze", str(single)]], runs * 20)
    print(f"One trace of {single.stat().st_size / 1000:.0f} KB: wc -l {wc:.1f} ms, analyze {one:.1f} ms")


def compare_memory(anrtrace: str, work: Path, traces: list[bytes], total_bytes: int) -> None:
    for size in (total_bytes // 3, total_bytes * 10 // 3):
        peaks = [f"{name} {peak_mb([anrtrace, *name.split(), '-'], up_to(distinct_copies(traces), size)):.0f} MB"
                 for name in ("analyze --format jsonl", "analyze --format json", "triage")]
        print(f"Peak memory for {size / 1e6:.0f} MB on standard input:", ", ".join(peaks))

    sample = (ROOT / "testdata" / "sleep.txt").read_bytes()
    folder = work / "many"
    folder.mkdir()
    written = 0
    for count in (total_bytes // 300_000, total_bytes // 3000):
        for pid in range(written, count):
            (folder / str(pid)).write_bytes(sample.replace(b"8120", b"%d" % (pid + 10_000)))
        written = count
        print(f"Peak memory for triage of {count} files: {peak_mb([anrtrace, 'triage', str(folder)]):.1f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="plain trace files, one ANR each")
    parser.add_argument("--anrtrace", default=str(ROOT / "build/release/bin/anrtrace"))
    parser.add_argument("--megabytes", type=int, default=300, help="the size that the traces are copied to")
    parser.add_argument("--runs", type=int, default=15)
    args = parser.parse_args()
    traces = [path.read_bytes() for path in sorted(args.folder.iterdir())] if args.folder else generated_traces()
    with tempfile.TemporaryDirectory() as work:
        compare_speed(args.anrtrace, Path(work), traces, args.megabytes * 1_000_000, args.runs)
        compare_memory(args.anrtrace, Path(work), traces, args.megabytes * 1_000_000)


if __name__ == "__main__":
    main()
