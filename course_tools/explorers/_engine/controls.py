"""An explorer's controls, as plain data that any front can show."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Control:
    kind: Literal[
        "count", "amount", "rungs", "choice", "switch", "text", "suggesting", "upload", "points"
    ]
    label: str
    value: Any  # where it starts
    low: float = 0
    high: float = 0
    step: float = 1
    options: tuple[Any, ...] = ()

    def accept(self, name: str, value: Any) -> Any:
        """The value in the control's own type, or an error that calls the control `name`.

        A widget would quietly move a wrong value into its range.
        """
        if self.kind in ("rungs", "choice", "switch"):
            if value not in self.options:
                raise ValueError(f"{name} is {value!r}; choose one of {list(self.options)}.")
            return self.options[self.options.index(value)]
        if self.kind in ("count", "amount"):
            return self._accept_number(name, value)
        if self.kind == "points":
            return tuple(map(tuple, value))
        if self.kind == "upload":
            return tuple(value)
        if not isinstance(value, str):
            raise TypeError(f"{name} is {value!r}; pass it as text, in quotes.")
        return value

    def _accept_number(self, name: str, value: Any) -> float:
        is_number = isinstance(value, numbers.Number) or getattr(value, "ndim", None) == 0
        is_in_range = is_number and self.low <= value <= self.high
        if is_in_range and self.kind == "amount":
            return float(value)
        if is_in_range and value % 1 == 0:
            return int(value)
        kind = "a whole number" if self.kind == "count" else "a number"
        raise ValueError(f"{name} is {value!r}; pass {kind} from {self.low} to {self.high}.")


def count(label: str, low: int, high: int, value: int) -> Control:
    return Control("count", label, value, low, high)


def amount(label: str, low: float, high: float, value: float, step: float = 0.1) -> Control:
    return Control("amount", label, float(value), low, high, step)


def rungs(label: str, values: Iterable[float], value: float) -> Control:
    """A slider that stops only at the given values."""
    return Control("rungs", label, value, options=tuple(values))


def logarithmic(label: str, low: int, high: int, value: float) -> Control:
    """A slider from 10**low to 10**high that stops at round numbers, six to a decade."""
    values = [float(f"{m}e{k}") for k in range(low, high) for m in (1, 1.5, 2, 3, 5, 7)]
    return rungs(label, [*values, float(f"1e{high}")], value)


def choice(label: str, options: Iterable[str], value: str | None = None) -> Control:
    options = tuple(options)
    return Control("choice", label, value or options[0], options=options)


def switch(label: str, value: bool) -> Control:
    return Control("switch", label, value, options=(False, True))


def text(label: str, value: str) -> Control:
    return Control("text", label, value)


def suggesting(label: str) -> Control:
    """A text box that offers the explorer's present suggestions."""
    return Control("suggesting", label, "")


def upload() -> Control:
    """Its value is empty, or holds one dict with a file's "name" and "content"."""
    return Control("upload", "Upload", ())


def draggable(points: Iterable[tuple[float, float]]) -> Control:
    """A control that is not shown: the handles on the picture move it."""
    return Control("points", "", tuple(points))
