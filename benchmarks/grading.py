"""`course-lib grade`, beside release 0.3's and `nbgrader autograde` on the same submissions.

Run from the repository's root: python -m benchmarks.grading
"""

import csv
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median

import nbformat

from course_tools.common.bundled import ROOT
from tests.grading.peer import NAME, generate_assignment, nbgrader
from tests.grading.submitting import RELEASED, marks, solved

# Right, one answer wrong, one answer blank.
KINDS = [{}, {"eval_linear": "def eval_linear(x, y, z):\n    return z"}, {"crossings": None}]


def submit(folder, count):
    for i in range(count):
        place = folder / "submitted" / f"student{i:03}" / "hw1"
        place.mkdir(parents=True, exist_ok=True)
        text = nbformat.writes(solved(**KINDS[i % 3]))
        # Both releases know the older name.
        (place / NAME).write_text(text.replace("course_tools", "course_lib"), encoding="utf-8")


def time_to_grade(folder, course):
    """With the copy of the course that is in the folder `course`."""
    out = folder / "grades.csv"
    command = [sys.executable, "-m", "course_lib", "grade", "hw1", folder / "submitted"]
    start = time.perf_counter()
    subprocess.run([*command, "--out", out], cwd=course, check=True, capture_output=True)
    taken = time.perf_counter() - start
    with out.open(encoding="utf-8-sig") as sheet:
        scores = [int(row["score"]) for row in csv.DictReader(sheet)]
    assert scores == [marks(without=KINDS[i % 3]) for i in range(len(scores))]
    return taken


def nbgraders_time(folder):
    generate_assignment(folder)
    start = time.perf_counter()
    nbgrader(folder, "autograde", "hw1", "--quiet")
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder, release = Path(scratch), Path(scratch, "release")
        with zipfile.ZipFile(RELEASED / "0.3" / "copy.zip") as archive:
            archive.extractall(release)
        submit(folder, 1)
        for course in (ROOT, release):  # so that Python has compiled both
            time_to_grade(folder, course)

        submit(folder, 30)
        rounds = [[time_to_grade(folder, course) for course in (ROOT, release)] for _ in range(3)]
        ours, released = map(median, zip(*rounds, strict=True))
        print(f"30 submissions: {ours:.1f} s")
        peers = {"release 0.3": released, "nbgrader": nbgraders_time(folder)}
        for name, theirs in peers.items():
            print(f"    {name}: {theirs:.1f} s, ratio {ours / theirs:.2f}")
        submit(folder, 300)
        print(f"300 submissions: {time_to_grade(folder, ROOT):.0f} s")
