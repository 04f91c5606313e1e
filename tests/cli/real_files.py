"""Checks that need the real traces, which are not part of the project: real_files.py ANRTRACE SHARED_FOLDER"""

import os
import sys
import unittest
from pathlib import Path

os.environ["ANRTRACE"], SHARED = sys.argv[1], Path(sys.argv[2]).resolve()

from command import CommandTest, run  # noqa: E402
from test_formats import validate  # noqa: E402

CORPUS = SHARED / "corpus/files"


class RealFiles(CommandTest):
    def test_results_fit_the_schemas(self):
        validate("analyze", self.json("analyze", CORPUS))
        validate("triage", self.json("triage", CORPUS))

    def test_shards_give_the_groups_of_a_single_run(self):
        paths = sorted(CORPUS.iterdir())
        lines = b"".join(run("analyze", "--format", "jsonl", *paths[index::3]).stdout for index in range(3))
        self.assertEqual(self.json("triage", "-", input=lines)["groups"], self.json("triage", CORPUS)["groups"])

    def test_trace_dropbox_and_log_of_one_anr_count_once(self):
        groups = self.json("triage", *CORPUS.glob("vipadm-*"))["groups"]
        self.assertEqual([group["count"] for group in groups], [5])

    def test_real_mapping(self):
        mapping = SHARED / "retrace/measure-r8-mapping.txt"
        [incident] = self.json("analyze", CORPUS / "measure-r8-obfuscated.txt", "--mapping", mapping)["incidents"]
        self.assertEqual(incident["verdict"]["blame"]["line"], 218)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
