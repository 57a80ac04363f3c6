"""The state of a page's Python between two cells, kept so that those above need not be run again.

A checkpoint writes each object's content back into that very object, and does not replace it with
a copy. Two names for one list, a view of an array and a function's closure thus stay connected.
Only the kinds of object that are listed here are trusted. Any other, such as a generator, means
that there is no checkpoint, which makes the next run slower but never changes its result.
"""

import gc
import numbers
import sys
from collections.abc import Callable, Collection, Iterable
from datetime import date, timedelta
from functools import partial
from pathlib import PurePath
from types import BuiltinFunctionType, CellType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from .put_off import StandIn
from .settings import Settings

# A page keeps dozens of checkpoints, and restores one at every run.
MOST_BYTES = 5_000_000
MOST_OBJECTS = 50_000

_UNCHANGING = (
    *(type(None), str, bytes, range, slice, numbers.Number, np.bool_, np.dtype, np.ufunc),
    *(PurePath, date, timedelta, Warning, ModuleType, StandIn),  # Settings looks after modules
)
_HOLDING_OTHERS = (tuple, frozenset, MethodType, partial)


class CannotKeep(Exception):
    """The state cannot be recorded, or cannot be put back."""


class _PlainObject:
    """An instance of a class of this size has no state outside its __dict__."""


class Checkpoint:
    def __init__(self, names: dict[str, Any], shared: Collection[object]) -> None:
        """The objects in `shared` belong to the page, and are left as they are."""
        self._settings = Settings()
        self._restorers: list[Callable[[], object]] = []
        self._bytes = 0
        seen = {id(value): value for value in shared}
        waiting: list[Any] = [names]
        while waiting:
            value = waiting.pop()
            if id(value) not in seen:
                seen[id(value)] = value
                waiting.extend(self._record(value))
            if len(seen) + len(waiting) > MOST_OBJECTS or self._bytes > MOST_BYTES:
                raise CannotKeep("it is too large")

    def restore(self) -> None:
        for restore in self._restorers:
            restore()
        self._settings.restore()

    def _record(self, value: Any) -> Iterable[Any]:
        """Note how to restore the value itself, and give the objects that it holds."""
        kind = type(value)
        if issubclass(kind, _UNCHANGING) or _belongs_to_a_library(value):
            return []
        if kind in (list, dict, set):
            self._restorers.append(partial(_refill, value, value.copy()))
            return [*value, *value.values()] if kind is dict else value
        if kind is np.ndarray and not value.dtype.hasobject:
            return self._record_array(value)
        if kind is np.random.Generator:
            self._restorers.append(partial(_require_no_spawning, value, _spawned(value)))
            return self._record_attributes(value.bit_generator, "state")
        if kind is FunctionType:
            defaults = self._record_attributes(value, "__defaults__", "__kwdefaults__")
            return [*defaults, vars(value), value.__closure__]
        if kind is CellType and gc.get_referents(value):  # a variable of a closure
            return self._record_attributes(value, "cell_contents")
        if kind is BuiltinFunctionType:
            return [value.__self__]  # the list of `add = values.append`
        if issubclass(kind, _HOLDING_OTHERS):
            return gc.get_referents(value)
        if kind.__basicsize__ == _PlainObject.__basicsize__ and hasattr(value, "__dict__"):
            return [kind, vars(value)]
        raise CannotKeep(f"it holds a {kind.__name__}")

    def _record_array(self, array: np.ndarray) -> list[Any]:
        self._bytes += array.nbytes
        if self._bytes <= MOST_BYTES:
            self._restorers.append(partial(_rewrite, array, _form(array), array.copy()))
        return [array.base] if isinstance(array.base, np.ndarray) else []

    def _record_attributes(self, owner: object, *names: str) -> list[Any]:
        values = [getattr(owner, name) for name in names]
        for name, value in zip(names, values, strict=True):
            self._restorers.append(partial(setattr, owner, name, value))
        return values


def _belongs_to_a_library(value: Any) -> bool:
    """Whether this is a function or a class that can be imported under its own name."""
    if not callable(value):
        return False
    home = getattr(value, "__module__", None)
    if home in (None, "__main__"):
        return False
    return getattr(sys.modules.get(home), getattr(value, "__name__", ""), None) is value


def _refill(container: Any, content: Any) -> None:
    container.clear()
    if isinstance(container, list):
        container.extend(content)
    else:
        container.update(content)


def _spawned(generator: np.random.Generator) -> int:
    return getattr(generator.bit_generator.seed_seq, "n_children_spawned", 0)


def _require_no_spawning(generator: np.random.Generator, before: int) -> None:
    if _spawned(generator) != before:
        raise CannotKeep("a generator has spawned others, and that count cannot be set")


def _form(array: np.ndarray) -> tuple[Any, ...]:
    return array.shape, array.dtype, array.flags.writeable


def _rewrite(array: np.ndarray, form: tuple[Any, ...], content: np.ndarray) -> None:
    if _form(array) != form:
        raise CannotKeep("an array was reshaped or locked in place")
    if array.flags.writeable:
        array[...] = content
