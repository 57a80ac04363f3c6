"""`course-lib grade` on 30 and 300 submissions, beside `nbgrader autograde` on the same 30.

Run from the repository's root: python -m benchmarks.grading
"""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

from tests.commands.grading.peer import NAME, generate_assignment, nbgrader
from tests.commands.grading.submitting import marks, solved

# Right, one answer wrong, one answer blank.
KINDS = [{}, {"eval_linear": "def eval_linear(x, y, z):\n    return z"}, {"crossings": None}]


def ours(folder, count):
    for i in range(count):
        place = folder / "submitted" / f"student{i:03}" / "hw1"
        place.mkdir(parents=True, exist_ok=True)
        nbformat.write(solved(**KINDS[i % 3]), place / NAME)
    command, start = (
        [sys.executable, "-m", "course_lib", "grade", "hw1", "submitted"],
        time.perf_counter(),
    )
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    taken = time.perf_counter() - start
    with (folder / "grades.csv").open(encoding="utf-8-sig") as sheet:
        scores = [int(row["score"]) for row in csv.DictReader(sheet)]
    assert scores == [marks(without=KINDS[i % 3]) for i in range(count)]
    return taken


def theirs(folder):
    generate_assignment(folder)
    start = time.perf_counter()
    nbgrader(folder, "autograde", "hw1", "--quiet")
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        thirty, peer = ours(Path(scratch), 30), theirs(Path(scratch))
        print(f"30 submissions: {thirty:.0f} s, nbgrader {peer:.0f} s, ratio {thirty / peer:.2f}")
        print(f"300 submissions: {ours(Path(scratch), 300):.0f} s")
