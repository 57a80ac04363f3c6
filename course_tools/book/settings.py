"""What a cell can change outside its own names: the libraries' options, seeds and attributes."""

import decimal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

from .randomness import GENERATORS

# The page itself replaces attributes of these while a cell runs.
_NOT_WATCHED = ("__main__", "sys", "warnings")

# The public attributes of each module that a cell has imported, as they were at that moment.
_WATCHED: dict[ModuleType, dict[str, Any]] = {}


def watch(module: ModuleType) -> None:
    """From now on, a slip such as `plt.title = "Errors"` lasts for one run only."""
    if module in _WATCHED or module.__name__ in _NOT_WATCHED:
        return
    _WATCHED[module] = {name: value for name, value in vars(module).items() if name[:1] != "_"}
    if module is np:  # these are reached without an import of their own
        watch(np.random)
        watch(np.linalg)


class Settings:
    """The settings as they are now."""

    def __init__(self) -> None:
        self._restorers: list[Callable[[], object]] = [
            partial(np.set_printoptions, **np.get_printoptions()),
            partial(np.seterr, **np.geterr()),
            partial(sys.setrecursionlimit, sys.getrecursionlimit()),
            partial(_set_decimal_context, decimal.getcontext().copy()),
            partial(_set_filters, list(warnings.filters)),
            *(generator.restorer() for generator in GENERATORS),
        ]
        if matplotlib := sys.modules.get("matplotlib"):
            # As a plain dict, since Matplotlib would check hundreds of entries again.
            options = dict(dict.items(matplotlib.rcParams))
            del options["backend"]  # it is chosen at the first plot, once and for all
            self._restorers.append(partial(dict.update, matplotlib.rcParams, options))
        self._attributes = {module: _changed_attributes(module) for module in _WATCHED}

    def restore(self) -> None:
        for module, as_imported in _WATCHED.items():
            vars(module).update(as_imported | self._attributes.get(module, {}))
        for restore in self._restorers:
            restore()


def _changed_attributes(module: ModuleType) -> dict[str, Any]:
    now, as_imported = vars(module), _WATCHED[module]
    return {
        name: now[name] for name, value in as_imported.items() if now.get(name, value) is not value
    }


def _set_decimal_context(context: decimal.Context) -> None:
    decimal.setcontext(context.copy())


def _set_filters(filters: list[Any]) -> None:
    warnings.filters = list(filters)


@contextmanager
def as_in_a_fresh_python() -> Iterator[None]:
    """Whatever is set meanwhile is put back afterwards."""
    before = Settings()
    for generator in GENERATORS:
        generator.is_unused = True
    try:
        yield
    finally:
        before.restore()
