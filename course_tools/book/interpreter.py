"""Running cells in order from the top, as a notebook does in a fresh Python."""

import builtins
import importlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, NamedTuple

from ..explorers._engine.explorer import Explorer
from .cell_source import CellSource, names_in
from .checkpoints import CannotKeep, Checkpoint
from .execution import Outcome, execute
from .put_off import Plotting, StandIn
from .randomness import HiddenSeed
from .settings import as_in_a_fresh_python, watch

MOST_CHECKPOINTS = 60  # enough for the longest chapter in two versions


class Step(NamedTuple):
    """A cell in its turn. Equal steps from the top lead to the same state."""

    number: int
    cell: CellSource
    # If later cells can read its explorer: its names, the one on the page, and its count of moves.
    explorer_names: frozenset[str] = frozenset()
    explorer: Explorer | None = None
    moves: int = 0


Steps = tuple[Step, ...]


@dataclass
class Trouble:
    """What went wrong in the cells that were run so far."""

    errors: dict[int, str] = field(default_factory=dict)  # by the cell's number
    missing: list[str] = field(default_factory=list)  # modules, which may yet be downloaded


class Interpreter:
    def __init__(self) -> None:
        self._main = ModuleType("__main__")
        self.names = vars(self._main)
        self._builtins = vars(builtins) | {"__import__": self._import}
        self._plotting = Plotting()
        self._checkpoints: dict[Steps, tuple[Checkpoint, dict[int, str]]] = {}
        self._seeds: dict[int, HiddenSeed] = defaultdict(HiddenSeed)  # by the cell's number
        self.trouble = Trouble()

    def run(self, above: Steps, last: Step) -> Outcome:
        """What the last cell shows. Raises ModuleNotFoundError if it must wait for Matplotlib."""
        self._renew_seed(last.number)
        with self.after(above):
            if not self._plotting.is_needed:
                outcome = self._execute(last, is_seen=True)
            if not self._plotting.is_needed:
                if outcome.explorer is None and last.cell.affects_later_cells:
                    self._keep((*above, last))
                return outcome
        importlib.import_module("matplotlib.pyplot")
        self._plotting.is_real = True
        self._checkpoints.clear()  # they hold stand-ins
        return self.run(above, last)

    def _renew_seed(self, number: int) -> None:
        if self._seeds[number].was_used:
            self._seeds[number] = HiddenSeed()
            for steps in list(self._checkpoints):
                if any(step.number == number for step in steps):
                    del self._checkpoints[steps]

    @contextmanager
    def after(self, steps: Steps) -> Iterator[None]:
        """Meanwhile the names and the settings are as these cells leave them."""
        usual_main = sys.modules["__main__"]
        sys.modules["__main__"] = self._main  # where timeit, pickle and dataclasses look
        self._plotting.is_needed = False
        try:
            with as_in_a_fresh_python():
                for done in range(self._resume(steps), len(steps)):
                    self._repeat(steps[: done + 1])
                    if self._plotting.is_needed:
                        break
                yield
        finally:
            sys.modules["__main__"] = usual_main

    def _resume(self, steps: Steps) -> int:
        """Go to the last checkpoint on the way, and say how many of the steps it covers."""
        for done in range(len(steps), 0, -1):
            if kept := self._checkpoints.pop(steps[:done], None):
                checkpoint, errors = kept
                with suppress(CannotKeep):
                    checkpoint.restore()
                    self._checkpoints[steps[:done]] = kept  # now as the most recently used
                    self.trouble = Trouble(dict(errors))
                    return done
        self.names.clear()
        self.names.update(__name__="__main__", __builtins__=self._builtins)
        self.trouble = Trouble()
        return 0

    def _repeat(self, steps: Steps) -> None:
        """Run the last of these unseen. What it prints or plots is already on the page."""
        step = steps[-1]
        self._execute(step, is_seen=False)
        if self._plotting.is_needed and not _may_run_edited_code(steps):
            # The book's own cell takes numbers from Matplotlib, such as a letter's outline. A test
            # shows that it only assigns names, so it can wait until one of those is used.
            _read, assigned = names_in(step.cell.text)
            self.names.update({name: StandIn(self._plotting, name) for name in assigned})
            self.trouble.errors.pop(step.number, None)
            self._plotting.is_needed = False
        self.names.update(dict.fromkeys(step.explorer_names, step.explorer))
        if not self._plotting.is_needed:
            self._keep(steps)

    def _execute(self, step: Step, is_seen: bool) -> Outcome:
        # The reader's own call may raise an error, and so keep the rest of its cell from running.
        self._plotting.calls_matter = is_seen or _plots_otherwise(step.cell)
        with self._seeds[step.number].in_force():
            outcome = execute(step.cell.text, step.number, self.names, is_seen)
        self._plotting.calls_matter = False
        if outcome.error:
            self.trouble.errors[step.number] = outcome.error
        if outcome.missing:
            self.trouble.missing.append(outcome.missing)
        return outcome

    def _keep(self, steps: Steps) -> None:
        if self.trouble.missing:  # the same cells will give another result after the download
            return
        shared = [self._builtins, *(step.explorer for step in steps)]
        with suppress(CannotKeep):
            self._checkpoints[steps] = Checkpoint(self.names, shared), dict(self.trouble.errors)
        if len(self._checkpoints) > MOST_CHECKPOINTS:
            del self._checkpoints[next(iter(self._checkpoints))]

    def _import(
        self,
        name: str,
        globals: Any = None,
        locals: Any = None,
        fromlist: Sequence[str] | None = None,
        level: int = 0,
    ) -> Any:
        """What an import statement in a cell calls."""
        package = name.partition(".")[0]
        if package in ("matplotlib", "mpl_toolkits", "pylab") and not self._plotting.is_real:
            return self._plotting.stand_in_for(name, fromlist or ())
        module = builtins.__import__(name, globals, locals, fromlist or (), level)
        members = [getattr(module, member, None) for member in fromlist or ()]
        for found in (module, sys.modules.get(name), *members):
            if isinstance(found, ModuleType):
                watch(found)
        return module


def _plots_otherwise(cell: CellSource) -> bool:
    """Whether the reader has changed the cell anywhere from its first use of Matplotlib on."""
    return cell.text.partition("plt.")[2] != cell.original.partition("plt.")[2]


def _may_run_edited_code(steps: Steps) -> bool:
    """Whether the last cell is edited, or could call a function in a cell that is."""
    edited = [step.cell.text for step in steps if step.cell.is_edited]
    return steps[-1].cell.is_edited or any(re.search(r"\b(def|lambda)\b", text) for text in edited)
