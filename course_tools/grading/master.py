"""What grading needs of an assignment's master, or of its student copy where there is none."""

import json
from pathlib import Path
from typing import NamedTuple

from ..build.assignments import notebooks_in
from ..build.blanks import blank_source
from ..common.bundled import MASTERS, NOTEBOOKS
from .writing import Blank, NotebookCell, grade_id


class Master(NamedTuple):
    blank: Blank  # today's student copy
    published: str  # the answer to the written question, or "" in a copy without solutions


def master_of(assignment: str) -> Master:
    with_solutions = _cells(assignment, MASTERS)
    cells = with_solutions or _cells(assignment, NOTEBOOKS / "homework")
    blank = {name: _blank(cell, bool(with_solutions)) for name, cell in cells.items()}
    return Master(blank, "".join(with_solutions.get("written", {}).get("source", "")))


def _cells(assignment: str, folder: Path) -> dict[str, NotebookCell]:
    """By their grade_id."""
    path = notebooks_in(folder).get(assignment)
    cells = json.loads(path.read_bytes())["cells"] if path else []
    return {grade_id(cell): cell for cell in cells if grade_id(cell)}


def _blank(cell: NotebookCell, has_solutions: bool) -> str:
    is_answer = has_solutions and cell["metadata"]["nbgrader"].get("solution", False)
    return blank_source("".join(cell["source"]), cell["cell_type"] == "code", is_answer)
