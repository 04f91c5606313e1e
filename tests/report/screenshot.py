"""Remakes docs/images/report.png from the page for testdata/binder-deadlock.txt.

Usage: screenshot.py PATH_OF_ANRTRACE
"""
import pathlib
import subprocess
import sys
import tempfile

import chromium

ROOT = pathlib.Path(__file__).resolve().parents[2]


def main(anrtrace: str) -> None:
    with tempfile.TemporaryDirectory() as folder, chromium.start() as browser:
        page = pathlib.Path(folder) / "report.html"
        trace = ROOT / "testdata" / "binder-deadlock.txt"
        subprocess.run([anrtrace, "analyze", str(trace), "--format", "html", "--output", str(page)], check=True)
        chromium.emulate(browser, 1120, 900)
        browser.get(page.as_uri())
        (ROOT / "docs" / "images" / "report.png").write_bytes(browser.get_screenshot_as_png())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
