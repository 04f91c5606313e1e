"""Input made to exhaust the command, under a 1 GiB cap on its address space."""

import gzip
import itertools
import resource
import unittest

from command import CommandTest, sample

HEADER = b"----- pid 1 at 2024-03-05 10:15:42 -----\nCmd line: com.acme.notes\n"


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def repeated_gzip(start, piece, times):
    return gzip.compress(start) + gzip.compress(piece) * times


def cycle(size):
    thread = ('"t{0}" prio=5 tid={0} Blocked\n  at a.B.c(B.java:1)\n'
              "  - waiting to lock <0x{1:x}> (a a.B) held by thread {1}\n  at a.B.d(B.java:2)\n\n")
    pairs = itertools.pairwise([*range(1, size + 1), 1])
    return HEADER + "".join(thread.format(*pair) for pair in pairs).encode() + b"----- end 1 -----\n"


class Hostile(CommandTest):
    def test_each_limit_refuses_by_name(self):
        nested = sample("sleep.txt")
        for _ in range(200):
            nested = gzip.compress(nested)
        main = HEADER + b'"main" prio=5 tid=1 Native\n'
        cases = [
            ("line-bytes", repeated_gzip(b"x", b"x" * (1 << 20), 1024)),
            ("frames", repeated_gzip(main, b"  at a.B.c(B.java:1)\n" * 100_000, 1000)),
            ("frames", repeated_gzip(b"ANR: x\n", b"a.B.c (B.java:1)\n" * 100_000, 1000)),
            ("threads", repeated_gzip(HEADER, b'"t" prio=5 tid=2 Native\n' * 100_000, 100)),
            ("dump-bytes", repeated_gzip(main, b"  at a.B.c(" + b"x" * 1_000_000 + b":1)\n", 2000)),
            ("archive-depth", nested),
            ("json-depth", b"[" * 1_000_000),
        ]
        for limit, content in cases:
            for command in ("analyze", "triage", "parse"):
                with self.subTest(limit=limit, command=command):
                    result = self.json(command, self.file("input", content), status=3, preexec_fn=cap)
                    self.assertIn(limit, result["diagnostics"][-1]["message"])

    def test_cycle_of_20000_threads_is_a_deadlock(self):
        [incident] = self.json("analyze", self.file("input", cycle(20_000)), preexec_fn=cap)["incidents"]
        self.assertEqual(incident["verdict"]["cause"], "deadlock")
        self.assertEqual(len(incident["deadlocks"][0]["threads"]), 20_000)


if __name__ == "__main__":
    unittest.main()
