"""Student copies of the assignments, made from the masters by nbgrader's conventions."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..common.bundled import MASTERS, is_spare_copy, notebook_files
from ..common.editions import stamped
from .blanks import blank_source


def student_notebooks() -> dict[str, bytes]:
    """The chapters and the blank assignments, by their paths in a student's folder."""
    chapters = {name: data for name, data in notebook_files(False).items() if "/" not in name}
    # Afresh from the masters: the lecturer may have worked in notebooks/homework.
    return chapters | {f"homework/{name}": text.encode() for name, text in student_copies().items()}


def student_copies() -> dict[str, str]:
    """The text of each assignment's student copy, by file name."""
    if not MASTERS.is_dir():
        raise ValueError("this copy of the course has no homework masters; use the full course.")
    copies = {}
    for master in sorted(MASTERS.glob("hw*_*.ipynb")):
        if not is_spare_copy(master):
            copies[master.name] = stamped(nbformat.writes(student_copy(master)).encode()).decode()
    return copies


def student_copy(master: Path) -> NotebookNode:
    """The master without its solutions, hidden tests and outputs, and with its questions locked."""
    notebook = nbformat.read(master, as_version=4)
    for number, cell in enumerate(notebook.cells, 1):
        is_answer = cell.metadata.get("nbgrader", {}).get("solution", False)
        cell.source = blank_source(cell.source, cell.cell_type == "code", is_answer)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        elif not is_answer:  # or an answer that is typed there might be taken for the question
            cell.metadata.update(editable=False, deletable=False)
            # Some editors ignore the lock, and the master may be reworded before this is graded.
            cell.metadata.course_lib = {"question": cell.source}
        if re.search(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS)", cell.source):
            raise ValueError(
                f"{master.name}, cell {number}: a marker is unmatched or misspelt, so a solution "
                "could leak. Write ### BEGIN SOLUTION and ### END SOLUTION on lines of their own."
            )
    return notebook
