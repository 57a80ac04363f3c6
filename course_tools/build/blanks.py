"""A master's cells as a student gets them, by nbgrader's conventions.

This is apart from student_copies.py because grading needs it, and nbformat takes a second to load.
"""

import re

OWN_CELL = "own-"  # how the grade_id begins of a cell that had none in its master
WRITTEN_STUB = "YOUR ANSWER HERE"
SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION\n.*?### END SOLUTION *$", re.M | re.S)
HIDDEN = re.compile(r"\n? *### BEGIN HIDDEN TESTS\n.*?### END HIDDEN TESTS *$", re.M | re.S)


def blank_source(source: str, is_code: bool, is_answer: bool) -> str:
    """The cell's text without its solutions and hidden tests."""
    regions = 0
    if is_code:
        stub = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"
        source, regions = SOLUTION.subn(stub, HIDDEN.sub("", source).lstrip("\n"))
    else:
        source, regions = SOLUTION.subn(WRITTEN_STUB, source)
    if is_answer and not regions:  # as in nbgrader, the whole cell is the solution
        return "# YOUR CODE HERE\nraise NotImplementedError()" if is_code else WRITTEN_STUB
    return source
