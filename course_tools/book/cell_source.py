"""A cell's text, and which other cells are run before it."""

import ast
from functools import lru_cache
from typing import NamedTuple

# How every chapter imports what it needs to put a picture or a problem on the page.
IMPORTS = {
    "cl": "import course_lib as cl",
    "ex": "from course_tools import explorers as ex",
    "practice": "from course_tools.homework import practice",
}


class CellSource(NamedTuple):
    text: str  # as the reader has it
    original: str  # as the book has it
    is_aside: bool  # an exercise, or an example in the prose: no other cell sees its names

    @property
    def is_edited(self) -> bool:
        return self.text != self.original

    @property
    def stands_alone(self) -> bool:
        """Whether it is the book's own call of an explorer or a problem, with constants only.

        Such a cell needs none of those above it, so its picture is live at once, whatever the
        reader has typed elsewhere.
        """
        if self.is_edited:
            return False
        read, assigned = names_in(self.text)
        return bool(read & {"ex", "practice"}) and read <= assigned | IMPORTS.keys()

    @property
    def affects_later_cells(self) -> bool:
        if self.is_aside:
            return False
        if not self.stands_alone:
            return True
        _read, assigned = names_in(self.text)
        return bool(assigned)


@lru_cache(maxsize=500)
def names_in(text: str) -> tuple[set[str], set[str]]:
    """The names that are read in a cell of the book, and those that are assigned or imported."""
    read, assigned = set(), set()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            read.add(node.id)
        elif isinstance(node, ast.Name):
            assigned.add(node.id)
        elif isinstance(node, ast.alias):
            assigned.add(node.asname or node.name)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            assigned.add(node.name)
    return read, assigned
