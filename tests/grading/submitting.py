"""Making submissions, and grading them as a lecturer would."""

import csv
import io
import zipfile
from pathlib import Path

import nbformat

from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.common.bundled import MASTERS
from course_tools.homework._problems import ASSIGNMENTS

RELEASED = Path(__file__).parents[1] / "released"
SLOPES = "def chord_slopes(x, y):\n    "


def marks(assignment="hw1", without=()):
    """What the coding problems are worth, leaving out those that are named."""
    return sum(p.points for p in ASSIGNMENTS[assignment] if p.name not in without)


FULL = marks()
BUT_SLOPES = marks(without=["chord_slopes"])


def solved(master="hw1_linear.ipynb", **replaced):
    """The student copy with the master's answers, or other source; None leaves one blank."""
    notebook = student_copy(MASTERS / master)
    for cell, full in zip(notebook.cells, nbformat.read(MASTERS / master, 4).cells, strict=True):
        if cell.metadata.nbgrader.solution:
            cell.source = replaced.get(cell.id, full.source) or cell.source
    return notebook


def grade(source, out, *options, assignment="hw1"):
    assert main(["grade", assignment, str(source), "--out", str(out), *options]) == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"]: row for row in csv.DictReader(file)}


def zipped(entries):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return file.getvalue()
