"""The Dask example, on two workers on the loopback address, against a single run."""

import json
import subprocess
import sys
import unittest

from command import ANRTRACE, ROOT, TRACES, CommandTest


class Dask(CommandTest):
    def test_equals_the_single_run(self):
        for path in [*(ROOT / trace for trace in TRACES), *ROOT.glob("testdata/pastes/*")]:
            self.file(path.name, path.read_bytes())
        example = [sys.executable, ROOT / "examples/triage_dask.py", self.folder, "--anrtrace", ANRTRACE]
        done = subprocess.run([*example, "--shard-size", "3", "--format", "json"], stdout=subprocess.PIPE, check=True)
        self.assertEqual(json.loads(done.stdout), self.json("triage", self.folder))


if __name__ == "__main__":
    unittest.main()
