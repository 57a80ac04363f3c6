"""`course-lib autograder`: a zip from which Gradescope builds a grader for one assignment."""

import json
from pathlib import Path

from ...common.saving import write_zip
from ...copies.handout import handout_files
from ..grade import require_assignment

HERE = Path(__file__).parent


def write_autograder(assignment: str, out: Path, seed: int, partial: bool) -> None:
    require_assignment(assignment)
    if seed < 0:
        raise ValueError("--seed must be 0 or more.")
    settings = {"assignment": assignment, "seed": seed, "partial": partial}
    files = {
        "setup.sh": (HERE / "setup.sh").read_bytes(),
        "run_autograder": (HERE / "run_autograder.sh").read_bytes(),
        "settings.json": json.dumps(settings).encode(),
    }
    for name, content in handout_files().items():
        is_this_homework = name.startswith(f"notebooks/homework/{assignment}_")
        if is_this_homework or not name.startswith("notebooks/"):
            files[f"course/{name}"] = content
    write_zip(out, files)
    print(f"Wrote {out}, without solutions. Upload it under Configure Autograder in Gradescope.")
    print("It holds the seed, so keep it from the students.")
