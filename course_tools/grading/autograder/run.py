"""Grades the one submission in Gradescope's folder, and writes results.json.

References
----------
https://gradescope-autograders.readthedocs.io/en/latest/specs/
"""

import json
import os
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...build.assignments import Assignment
from ...common.saving import write_whole
from ..process import Limits
from ..reports import Result
from ..run_submission import grade_one, is_for
from ..submissions import find_submissions

SECONDS = 30
MEGABYTES = 450  # of the container's 768; the rest is for this grader, and for a sudden jump
TOTAL_SECONDS = 480  # Gradescope stops after ten minutes, and then gives 0 whatever was right
UNPRIVILEGED = "nobody"
NOT_FINAL = (
    "Grading could not be finished, so this mark may be too low. Remove any cell that never ends, "
    "and hand in again. If that does not help, ask your lecturer to mark it by hand."
)


def run(home: Path) -> None:
    """The result is written first and then improved, so there is one however this ends."""

    def write(report: dict[str, Any]) -> None:
        write_whole(home / "results" / "results.json", json.dumps(report).encode("ascii"))

    end = time.monotonic() + TOTAL_SECONDS
    write({"score": 0, "output": NOT_FINAL})
    settings = json.loads((home / "source" / "settings.json").read_bytes())
    assignment = Assignment(**settings["assignment"])
    try:
        submissions = find_submissions(home / "submission")
    except ValueError:
        write({"score": 0, "output": "No notebook (.ipynb) was handed in."})
        return

    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    waiting = [each for each in submissions if is_for(each, assignment)] or submissions
    results = []
    while waiting:
        now = time.monotonic()
        deadline = now + (end - now) / len(waiting)  # an equal share of the time that is left
        limits = Limits(SECONDS, MEGABYTES, UNPRIVILEGED if is_root else "", deadline)
        result = grade_one(waiting.pop(0), assignment, limits, settings["seed"])
        results.append(replace(result, partial=settings["partial"]))
        write(_report(max(results, key=lambda each: each.score)))


def _report(result: Result) -> dict[str, Any]:
    tests = []
    for problem, marks in zip(result.problems, result.marks, strict=True):
        mark = result.verdicts.get(problem.name)
        tests.append(
            {
                "name": problem.name,
                "score": marks or 0,
                "max_score": problem.points,
                "output": mark.feedback if mark else "not run.",
                "output_format": "text",
            }
        )
    lines = [f"Graded {result.submission.name}.", *(f"Note: {note}." for note in result.notes)]
    if not result.is_complete:
        lines.append(NOT_FINAL)
    return {
        "score": result.score,
        "output": "\n".join(lines),
        "output_format": "text",
        "tests": tests,
    }


if __name__ == "__main__":
    run(Path(sys.argv[1]))
