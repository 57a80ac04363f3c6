"""Student copies of the assignments, made from the masters by nbgrader's conventions."""

import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ..common.bundled import MASTERS
from ..common.editions import stamped
from ..homework._judge import SELF_CHECK
from ..homework._problems import PROBLEMS
from ..homework._tabulated import as_text
from .assignments import Assignment, Cell, assignment_in, cells_of, notebooks_in
from .blanks import HIDDEN, OWN_CELL, SOLUTION, blank_source

LOAD_PROBLEM = """from course_tools.homework import check, load_problem

# The next line holds the test inputs for check. Leave it as it is.
load_problem("{tests}")
"""
_TOTAL = re.compile(r"\w+ coding problems? \(\d+ marks\)( and a written question \(\d+ marks\))?")
_NUMBERS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


def student_copies(masters: Collection[Path] | None = None) -> dict[str, str]:
    """The text of each assignment's student copy, by file name. By default, of all the masters."""
    if masters is None:
        masters = notebooks_in(MASTERS).values()
    return {
        master.name: stamped(nbformat.writes(student_copy(master)).encode()).decode()
        for master in masters
    }


def student_copy(master: Path) -> NotebookNode:
    """The master without its solutions, hidden tests and outputs, and with its questions locked."""
    notebook = nbformat.read(master, as_version=4)
    cells = list(zip(notebook.cells, cells_of(master), strict=True))
    for cell, as_read in cells:
        _make_blank(cell, as_read)
        if re.search(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS)", cell.source, re.I):
            raise ValueError(
                f"{master.name}, cell {as_read.number}: a marker is unmatched or misspelt, so a "
                "solution could leak. Write ### BEGIN SOLUTION and ### END SOLUTION on lines of "
                "their own."
            )
    notebook.metadata.pop("widgets", None)  # they may show what a solution has computed
    assignment = assignment_in(master, SELF_CHECK)
    for table in assignment.tables:
        cell = next(cell for cell, as_read in cells if table["name"] in as_read.checks)
        cell.source = LOAD_PROBLEM.format(tests=as_text(table)) + cell.source
    for cell in notebook.cells:
        if cell.cell_type != "code" and not cell.metadata.nbgrader.get("solution"):
            cell.source = _TOTAL.sub(_total_of(assignment), cell.source)
            lock_question(cell)
    return notebook


def _make_blank(cell: NotebookNode, as_read: Cell) -> None:
    is_code = cell.cell_type == "code"
    has_a_solution = bool(SOLUTION.search(HIDDEN.sub("", cell.source)))
    if not as_read.nbgrader.get("grade_id") or _was_copied_from_ours(as_read):
        mark_as_the_lecturers(cell, str(cell.get("id", as_read.number)), has_a_solution)
    is_answer = has_a_solution or cell.metadata.nbgrader.get("solution", False)
    cell.metadata.nbgrader["solution"] = is_answer
    cell.source = blank_source(cell.source, is_code, is_answer)
    if is_code:
        cell.outputs, cell.execution_count = [], None
    pictures = cell.pop("attachments", {})  # one that was pasted into the answer is a solution too
    shown = {name: picture for name, picture in pictures.items() if name in unquote(cell.source)}
    if shown:
        cell.attachments = shown


def _was_copied_from_ours(cell: Cell) -> bool:
    """JupyterLab copies a cell with its metadata, which then describe another problem."""
    names = cell.answers + cell.checks
    return bool(names) and PROBLEMS.keys().isdisjoint(names) and not cell.is_written_answer


def mark_as_the_lecturers(cell: NotebookNode, name: str, is_answer: bool = False) -> None:
    """Or grading would take the cell for a part of the student's written answer."""
    marks = {"grade": False, "task": False, "solution": is_answer, "locked": not is_answer}
    cell.metadata["nbgrader"] = marks | {"grade_id": OWN_CELL + name, "schema_version": 3}


def lock_question(cell: NotebookNode) -> None:
    """Or an answer that is typed there might be taken for the question."""
    cell.metadata.update(editable=False, deletable=False)
    # Some editors ignore the lock, and the master may be reworded before this is graded.
    cell.metadata.course_lib = {"question": cell.source}


def _total_of(assignment: Assignment) -> str:
    """The words of the introduction, which stay true when a problem is added or deleted."""
    count, marks = len(assignment.problems), sum(p.points for p in assignment.problems)
    number = _NUMBERS[count] if count < len(_NUMBERS) else count
    words = f"{number} coding {'problem' if count == 1 else 'problems'} ({marks} marks)"
    if assignment.written_marks:
        words += f" and a written question ({assignment.written_marks} marks)"
    return words
