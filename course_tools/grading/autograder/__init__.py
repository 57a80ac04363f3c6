"""`course-lib autograder`: a zip from which Gradescope builds a grader for one assignment."""

import json
from dataclasses import asdict
from pathlib import Path

from ...build.assignments import assignment_files, assignment_named
from ...build.student_copies import student_copies
from ...common.saving import write_zip
from ...copies.handout import program_files
from ...homework._judge import GRADING

HERE = Path(__file__).parent


def write_autograder(assignment: str, out: Path, seed: int, partial: bool) -> None:
    if seed < 0:
        raise ValueError("--seed must be 0 or more.")
    graded = asdict(assignment_named(assignment, GRADING, seed))
    settings = {"assignment": graded, "seed": seed, "partial": partial}
    files = {
        "setup.sh": (HERE / "setup.sh").read_bytes(),
        "run_autograder": (HERE / "run_autograder.sh").read_bytes(),
        "settings.json": json.dumps(settings).encode(),
    }
    for name, content in program_files().items():
        files[f"course/{name}"] = content
    notebook = assignment_files()[assignment]
    blank = student_copies([notebook])[notebook.name].encode()
    files[f"course/notebooks/homework/{notebook.name}"] = blank
    write_zip(out, files)
    print(f"Wrote {out}, without solutions. Upload it under Configure Autograder in Gradescope.")
    print("It holds the seed and the results for it, so keep it from the students.")
