"""What a cell can change outside its own names: the libraries' options, seeds and attributes."""

import decimal
import random
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

# The page itself replaces attributes of these while a cell runs.
_NOT_WATCHED = ("__main__", "sys", "warnings")

# The public attributes of each module that a cell has imported, as they were at that moment.
_WATCHED: dict[ModuleType, dict[str, Any]] = {}


def watch(module: ModuleType) -> None:
    """From now on, a slip such as `plt.title = "Errors"` lasts for one run only."""
    if module not in _WATCHED and module.__name__ not in _NOT_WATCHED:
        _WATCHED[module] = {name: v for name, v in vars(module).items() if name[:1] != "_"}


class _Randomness:
    """A library's global generator. Unless a cell has used it, it is new at every run."""

    def __init__(
        self, read: Callable[[], Any], write: Callable[[Any], Any], seed: Callable[[], Any]
    ):
        self._read, self._write, self._seed = read, write, seed
        self._unused = None

    def reseed(self) -> None:
        self._seed()
        self._unused = self._read()

    def restorer(self) -> Callable[[], object]:
        state = self._read()
        return self.reseed if state == self._unused else partial(self._write, state)


def _state_of_numpy() -> tuple[Any, ...]:
    kind, key, *rest = np.random.get_state()  # noqa: NPY002 (a reader may use it)
    return kind, np.asarray(key).tolist(), *rest  # a list, so that two states can be compared


_GENERATORS = [
    _Randomness(random.getstate, random.setstate, random.seed),
    _Randomness(_state_of_numpy, np.random.set_state, np.random.seed),
]


class Settings:
    """The settings as they are now."""

    def __init__(self) -> None:
        self._restorers: list[Callable[[], object]] = [
            partial(np.set_printoptions, **np.get_printoptions()),
            partial(np.seterr, **np.geterr()),
            partial(sys.setrecursionlimit, sys.getrecursionlimit()),
            partial(_set_decimal_context, decimal.getcontext().copy()),
            partial(_set_filters, list(warnings.filters)),
            *(generator.restorer() for generator in _GENERATORS),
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
    for generator in _GENERATORS:
        generator.reseed()
    try:
        yield
    finally:
        before.restore()
