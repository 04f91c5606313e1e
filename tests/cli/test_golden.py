"""The command's output against tests/golden. After a change that is meant, run this with UPDATE_GOLDEN=1."""

import os
import unittest

from command import ROOT, TRACES, run

CASES = {
    "deadlock.txt": ["analyze", "testdata/deadlock.txt"],
    "deadlock-verbose.txt": ["analyze", "--verbose", "testdata/deadlock.txt"],
    "binder-deadlock.txt": ["analyze", "testdata/binder-deadlock.txt"],
    "dropbox-entry.txt": ["analyze", "testdata/dropbox-entry.txt"],
    "idle-with-log.txt": ["analyze", "testdata/idle.txt", "testdata/idle-logcat.txt"],
    "log-only.txt": ["analyze", "testdata/idle-logcat.txt"],
    "sleep.json": ["analyze", "--format", "json", "testdata/sleep.txt"],
    "retraced.txt": ["analyze", "testdata/symbols/obfuscated.txt", "--mapping", "testdata/symbols/mappings"],
    "threads.txt": ["threads", "testdata/lock-chain.txt", "--sort", "cpu"],
    "triage.txt": ["triage", *TRACES, "--baseline", "testdata/v1/triage.json"],
    "triage.csv": ["triage", "--format", "csv", *TRACES],
}


class Golden(unittest.TestCase):
    maxDiff = None

    def test_output(self):
        for name, arguments in CASES.items():
            with self.subTest(name):
                done = run(*arguments)
                self.assertEqual((done.returncode, done.stderr), (0, b""))
                golden = ROOT / "tests/golden" / name
                if os.environ.get("UPDATE_GOLDEN"):
                    golden.write_bytes(done.stdout)
                self.assertEqual(done.stdout.decode(), golden.read_bytes().decode())


if __name__ == "__main__":
    unittest.main()
