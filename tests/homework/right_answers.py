"""The masters' answers and the second answers, as source that a student might have typed."""

import linecache
import math
import time
from pathlib import Path

import nbformat
import numpy as np

import course_lib as cl
from course_tools.common.bundled import MASTERS


def _masters():
    cells = [c for path in sorted(MASTERS.glob("*.ipynb")) for c in nbformat.read(path, 4).cells]
    answers = [c for c in cells if c.cell_type == "code" and c.metadata.nbgrader.solution]
    return "\n\n".join(cell.source for cell in answers)


FIRST = _masters()
SECOND = Path(__file__).with_name("answers.py").read_text(encoding="utf-8")
SOURCES = (FIRST, SECOND)


def in_a_cell(source):
    """The names that the source defines, with its text kept where a notebook keeps it."""
    name = f"<cell {time.perf_counter_ns()}>"
    linecache.cache[name] = (0, None, source.splitlines(keepends=True), name)
    namespace = {"__name__": "__main__", "np": np, "math": math, "cl": cl}
    exec(compile(source, name, "exec"), namespace)
    return namespace
