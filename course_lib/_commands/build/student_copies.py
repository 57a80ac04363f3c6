"""Student copies of the assignments, made from the masters by nbgrader's conventions."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

WRITTEN_STUB = "YOUR ANSWER HERE"
_SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION\n.*?### END SOLUTION *$", re.M | re.S)
_HIDDEN = re.compile(r"\n? *### BEGIN HIDDEN TESTS\n.*?### END HIDDEN TESTS *$", re.M | re.S)


def student_copy(master: Path) -> NotebookNode:
    notebook = nbformat.read(master, as_version=4)
    for number, cell in enumerate(notebook.cells, 1):
        is_answer, regions = cell.metadata.get("nbgrader", {}).get("solution", False), 0
        if cell.cell_type == "code":
            stub = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"
            cell.source, regions = _SOLUTION.subn(stub, _HIDDEN.sub("", cell.source).lstrip("\n"))
            cell.outputs, cell.execution_count = [], None
        elif not is_answer:  # or an answer that is typed there might be taken for the question
            cell.metadata.update(editable=False, deletable=False)
        if is_answer and not regions:  # as in nbgrader, the whole cell is the solution
            code = "# YOUR CODE HERE\nraise NotImplementedError()"
            cell.source = code if cell.cell_type == "code" else WRITTEN_STUB
        if re.search(r"(BEGIN|END) (SOLUTION|HIDDEN TESTS)", cell.source):
            raise ValueError(
                f"{master.name}, cell {number}: a marker is unmatched or misspelt, so a solution "
                "could leak. Write ### BEGIN SOLUTION and ### END SOLUTION on lines of their own."
            )
    return notebook
