#!/usr/bin/env python3
"""Calls the C interface of the shared library: analyze_ctypes.py LIBTRACEPARSE.SO TRACE"""

import ctypes
import json
import sys
from pathlib import Path
from typing import Any


def analyze(library_path: str, trace: bytes) -> Any:
    library = ctypes.CDLL(library_path)
    library.traceparse_analyze_bytes.argtypes = [
        ctypes.c_char_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.POINTER(ctypes.c_void_p)]
    library.traceparse_free.argtypes = [ctypes.c_void_p]
    library.traceparse_free.restype = None

    result = ctypes.c_void_p()
    status = library.traceparse_analyze_bytes(trace, len(trace), None, ctypes.byref(result))
    if not result:
        raise RuntimeError(f"traceparse_analyze_bytes failed with status {status}")
    try:
        return json.loads(ctypes.string_at(result))
    finally:
        library.traceparse_free(result)


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    analysis = analyze(sys.argv[1], Path(sys.argv[2]).read_bytes())
    for incident in analysis["incidents"]:
        print(incident["verdict"]["root_cause"], repr(incident["verdict"]["summary"]))
    for diagnostic in analysis["diagnostics"]:
        print(repr(diagnostic["message"]), file=sys.stderr)
    return 0 if analysis["incidents"] else 3


if __name__ == "__main__":
    sys.exit(main())
