"""What Run does on a page: the cell is run after all those above it.

A result therefore depends on the page's text alone, and never on the order in which the reader has
pressed the buttons. An error ends its own cell only, as when one goes through a notebook by hand.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..explorers._engine.explorer import Explorer
from . import outputs
from .cell_source import IMPORTS, CellSource, names_in
from .execution import Outcome, execute

if TYPE_CHECKING:
    from .interpreter import Interpreter, Step, Steps


@dataclass
class Result:
    html: str
    explorer: Explorer | None = None
    error: str = ""
    errors_above: dict[int, str] = field(default_factory=dict)  # by the cell's number
    missing: list[str] = field(default_factory=list)  # modules; run it again once they are here
    # If the explorer has a name, the later cells whose results may change when it is moved.
    followers: list[int] | None = None


@dataclass
class _Shown:
    """An explorer on the page. Later cells must get this very one, with the reader's points."""

    explorer: Explorer
    names: frozenset[str]  # those that its cell gave it
    cell: CellSource
    steps: "Steps"  # that made it; none if the cell stands alone
    moves: int = 0


class Runner:
    """The Python of one page."""

    def __init__(self) -> None:
        self._on_show: dict[int, _Shown] = {}  # by the cell's number

    @cached_property
    def _interpreter(self) -> "Interpreter":
        from .interpreter import Interpreter  # only now, so that the first picture need not wait

        return Interpreter()

    def run(self, cells: list[CellSource], target: int) -> Result:
        cell = cells[target]
        self._on_show.pop(target, None)
        steps: Steps = ()
        if cell.stands_alone:
            outcome, names = _run_alone(cell, target)
            result = Result(outcome.html, outcome.explorer, outcome.error)
        else:
            above = [k for k in range(target) if cells[k].affects_later_cells]
            steps = tuple(self._step(k, cells[k]) for k in [*above, target])
            result, names = self._run_in_order(steps), self._interpreter.names

        if result.explorer:
            its_names = frozenset(name for name in names if names[name] is result.explorer)
            self._on_show[target] = _Shown(result.explorer, its_names, cell, steps)
            if its_names and not cell.is_aside:
                result.followers = _followers(its_names, cells, target + 1)
        return result

    @contextmanager
    def moving(self, number: int) -> Iterator[Explorer | None]:
        """The explorer of that cell. Meanwhile any function that it was given finds its names."""
        shown = self._on_show.get(number)
        if shown is None:
            yield None
            return
        shown.moves += 1
        if not shown.steps:
            yield shown.explorer
            return
        with self._interpreter.after(shown.steps):
            yield shown.explorer

    def _step(self, number: int, cell: CellSource) -> "Step":
        from .interpreter import Step

        shown = self._on_show.get(number)
        if shown and shown.names and shown.cell == cell:
            return Step(number, cell, shown.names, shown.explorer, shown.moves)
        return Step(number, cell)

    def _run_in_order(self, steps: "Steps") -> Result:
        *above, last = steps
        try:
            outcome = self._interpreter.run(tuple(above), last)
        except ModuleNotFoundError:
            error = "This cell needs Matplotlib, which has not been downloaded."
            html = outputs.printed(error, "printed error")
            return Result(html, error=error, missing=["matplotlib"])
        trouble = self._interpreter.trouble
        errors_above = {k: error for k, error in trouble.errors.items() if k != last.number}
        return Result(outcome.html, outcome.explorer, outcome.error, errors_above, trouble.missing)


def _run_alone(cell: CellSource, number: int) -> tuple[Outcome, dict[str, Any]]:
    names: dict[str, Any] = {}
    read, _assigned = names_in(cell.text)
    for name in read & IMPORTS.keys():
        exec(IMPORTS[name], names)
    return execute(cell.text, number, names), names


def _followers(names: frozenset[str], cells: list[CellSource], first: int) -> list[int]:
    """The first cell that mentions one of these names, and the rest, which may build on it."""
    followers: list[int] = []
    for k, cell in enumerate(cells[first:], first):
        if cell.is_aside or cell.stands_alone:
            continue
        if followers or names.intersection(re.findall(r"\w+", cell.text)):
            followers.append(k)
    return followers
