"""The part of a page's code that one cell needs, so that the rest need not be run."""

import ast
from functools import lru_cache
from typing import NamedTuple

from .statements import ANY_NAME, Statement, statement_of


class CellSource(NamedTuple):
    text: str  # as the reader has it
    original: str  # as the book has it
    is_aside: bool  # an exercise, or an example in the prose: no other cell sees its names


class Line(NamedTuple):
    """A top-level statement, however many lines it fills."""

    cell: int
    statement: Statement


@lru_cache(maxsize=500)
def _statements(text: str, original: str) -> list[Statement]:
    try:
        nodes = ast.parse(text).body
    except (SyntaxError, ValueError):
        # The original stands in, so that whoever needs this cell is told of its error.
        nodes = ast.parse(original).body
    return [statement_of(node) for node in nodes]


def program_for(cells: list[CellSource], target: int) -> list[Line]:
    """The target cell's statements, after the earlier ones on which they depend.

    An import is left out unless it is needed, so that Matplotlib is fetched only for a plot.
    """
    visible = [k for k in range(target) if not cells[k].is_aside] + [target]
    lines = [Line(k, s) for k in visible for s in _statements(cells[k].text, cells[k].original)]
    flow = _Flow([line.statement for line in lines])
    own = [i for i, line in enumerate(lines) if line.cell == target]
    waiting = [i for i in own if not flow.only_prepares_a_module(i)]
    kept = set(waiting)
    while waiting:
        found = flow.needed_by(waiting.pop()) - kept
        kept |= found
        waiting += found
    return [lines[i] for i in sorted(kept)]


def cells_needed(cells: list[CellSource], target: int) -> list[int]:
    return sorted({line.cell for line in program_for(cells, target)} - {target})


class _Flow:
    """Where the values that a statement reads come from. Statements go by their positions."""

    def __init__(self, statements: list[Statement]) -> None:
        self.statements = statements
        self._functions: dict[int, list[Statement]] = {}

    def needed_by(self, i: int) -> set[int]:
        names = set(self.statements[i].reads)
        for function in self._functions_run_by(i):
            names |= function.reads_later
        needed = set()
        for name in names:
            origin = self._origin(name, i)
            if origin is not None:
                needed.add(origin)
            since = range(0 if origin is None else origin + 1, i)
            needed |= {k for k in since if self._changes(k, name)}
        return needed

    def only_prepares_a_module(self, i: int) -> bool:
        """As an import does, or a line such as plt.rcParams["figure.figsize"] = (5, 3)."""
        statement = self.statements[i]
        if not isinstance(statement.node, ast.Assign) or statement.sets:
            return statement.is_import
        return all(self._is_module(name, i) for name in statement.changes)

    def _origin(self, name: str, i: int) -> int | None:
        """The last statement before i that sets the name."""
        return next((k for k in reversed(range(i)) if name in self.statements[k].sets), None)

    def _is_module(self, name: str, i: int) -> bool:
        origin = self._origin(name, i)
        return origin is not None and self.statements[origin].is_import

    def _functions_run_by(self, i: int) -> list[Statement]:
        """The statements whose functions statement i may call, directly or not."""
        if i not in self._functions:
            statement = self.statements[i]
            found = [] if statement.is_definition else [statement]
            names = list(statement.reads) + [n for own in found for n in own.reads_later]
            for name in names:  # it grows meanwhile
                origin = self._origin(name, i)
                if origin is not None and self.statements[origin] not in found:
                    found.append(self.statements[origin])
                    names += self.statements[origin].reads_later
            self._functions[i] = found
        return self._functions[i]

    def _changes(self, i: int, name: str) -> bool:
        statement = self.statements[i]
        if statement.changes & {name, ANY_NAME}:
            return True
        may_change = name in statement.calls_on or any(
            name in function.changes_later for function in self._functions_run_by(i)
        )
        return may_change and not self._is_module(name, i)  # plt.plot is no business of later cells
