"""Grades the one submission in Gradescope's folder, and writes results.json.

References
----------
https://gradescope-autograders.readthedocs.io/en/latest/specs/
"""

import json
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..process import Limits
from ..reports import Result
from ..run_submission import grade_one
from ..submissions import find_submissions

SECONDS = 30
MEGABYTES = 450  # of the container's 768; the rest is for this grader, and for a sudden jump
UNPRIVILEGED = "nobody"


def run(home: Path) -> None:
    settings = json.loads((home / "source" / "settings.json").read_bytes())
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    limits = Limits(SECONDS, MEGABYTES, user=UNPRIVILEGED if is_root else "")
    try:
        submissions = find_submissions(home / "submission")
    except ValueError:
        report = {"score": 0, "output": "No notebook (.ipynb) was handed in."}
    else:
        results = []
        for submission in submissions:
            result = grade_one(submission, settings["assignment"], limits, settings["seed"])
            results.append(replace(result, partial=settings["partial"]))
        report = _report(max(results, key=lambda r: (r.is_for_the_assignment, r.score)))
    (home / "results" / "results.json").write_text(json.dumps(report), encoding="ascii")


def _report(result: Result) -> dict[str, Any]:
    if not result.is_complete:
        # With no results.json, Gradescope reports a failure of the autograder, and no score.
        sys.exit(f"{result.submission.name} must be marked by hand: {result.status}")
    tests = []
    for problem, marks in zip(result.problems, result.marks, strict=True):
        mark = result.verdicts.get(problem.name)
        tests.append(
            {
                "name": problem.name,
                "score": marks,
                "max_score": problem.points,
                "output": mark.feedback if mark else "not run.",
                "output_format": "text",
            }
        )
    lines = [f"Graded {result.submission.name}.", *(f"Note: {note}." for note in result.notes)]
    return {
        "score": result.score,
        "output": "\n".join(lines),
        "output_format": "text",
        "tests": tests,
    }


if __name__ == "__main__":
    run(Path(sys.argv[1]))
