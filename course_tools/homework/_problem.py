"""What a homework problem consists of.

A problem holds no solution: this package goes to students. Answers are judged by their
properties, or against the library's routines.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from course_lib._arrays import Array

Inputs = dict[str, Any]
Curves = tuple[Array, Array, Array]  # z, the student's values, the expected values
MOST_NUMBERS = 2_000_000  # points in a grid, or evaluations of f: far more than any answer needs
MOST_ENTRIES_SHOWN = 12
TOLERANCE = 1e-8  # this leaves room for rounding, and for nothing else


class TooLarge(BaseException):
    """Not an Exception, so that a student's `except Exception` does not swallow it."""


class Hint(NamedTuple):
    kind: str  # a few words, by which a class's mistakes are counted
    text: str


_FORMULA_NAMES = {"np": np, "__name__": __name__}  # the name marks it as no student's code


@lru_cache(maxsize=256)
def _compiled(text: str) -> CodeType:
    return compile(f"lambda x: {text}", __file__, "eval")


class Formula:
    """A function to hand to a student, given as an expression in x. It remembers its calls.

    Being text, it can be shown, and sent to another process. `function` does not count its calls.
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.function: Callable[[Any], Any] = eval(_compiled(text), _FORMULA_NAMES)
        self.calls: list[float] = []

    def __call__(self, x: Any) -> Any:
        if isinstance(x, float):
            self.calls.append(x)
        else:
            x = np.asarray(x, dtype=float)[()]
            self.calls += np.ravel(x)[: MOST_NUMBERS + 1].tolist()
        if len(self.calls) > MOST_NUMBERS:
            raise TooLarge(f"it evaluated f at over {MOST_NUMBERS:,} points")
        return self.function(x)

    def __copy__(self) -> "Formula":
        return Formula(self.text)

    def __repr__(self) -> str:
        return f"lambda x: {self.text}"


class Trial:
    """One call of a student's function. Its inputs are attributes: `trial.x`, `trial.delta`."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.got: Any = None  # what was returned, as a float array
        self.is_system = False  # whether `got` was put together from a matrix and a vector
        self.printed = ""
        self.changed: list[str] = []  # inputs that the call altered
        self.evaluations = 0  # of f; an array counts by its length
        self.distinct_points = 0  # among those
        self.outcome = ""  # in a few words, if the call gave no result to judge
        self.fault = ""  # what is wrong, if anything
        # These three never leave the process that ran the student's code.
        self.returned: Any = None
        self.error: BaseException | None = None
        self.lines = 0  # how many lines of the student's code ran

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["inputs"][name]
        except KeyError:
            raise AttributeError(name) from None

    @property
    def is_finite(self) -> bool:
        """Whether the call gave numbers, with no NaN or infinity among them."""
        return self.got is not None and bool(np.isfinite(self.got).all())

    def gives(self, values: Any) -> bool:
        return self.got is not None and close(self.got, values)


@dataclass(frozen=True)
class Mistake:
    """A well-known wrong answer that no small edit mends. `explains` must hold for every input."""

    name: str
    hint: str
    explains: Callable[[Trial], Any]


@dataclass(frozen=True)
class Problem:
    name: str
    points: int
    cases: Callable[[np.random.Generator], list[Inputs]]  # from the smallest to the largest
    flaw: Callable[[Trial], str | None] | None = None  # what is wrong with trial.got, if anything
    expected: Callable[[Trial], Any] | None = None  # the right result, if there is only one
    meaning: Callable[[Trial], str | None] = lambda trial: None  # what a wrong result implies
    mistakes: Sequence[Mistake] = ()
    parts: tuple[str, ...] = ()  # names for the result's entries or columns
    is_open: bool = False  # any method that meets a target will do
    most_bytes: Callable[[Inputs], int | None] = lambda inputs: None
    banned: tuple[str, ...] = ()  # what a "write it yourself" problem may not call
    curves: Callable[[Trial], Curves] | None = None
    tolerance: float = TOLERANCE
    is_tabulated: bool = False  # whether `expected` knows the results for the cases alone

    def fault(self, trial: Trial) -> str | None:
        if self.flaw:
            return self.flaw(trial)
        assert self.expected, "a problem needs `flaw` or `expected`"
        want = np.asarray(self.expected(trial), dtype=float)
        if close(trial.got, want, self.tolerance):
            return None
        fault = f"Expected {shown(want)}."
        if trial.got.shape != want.shape:
            fault += f" Its shape should be {want.shape}, not {trial.got.shape}."
        return fault


LIBRARIES = ("course_lib", "course_tools", "scipy", "numpy.interp")


def close(got: Any, expected: Any, tolerance: float = TOLERANCE) -> bool:
    got, expected = np.asarray(got, dtype=float), np.asarray(expected, dtype=float)
    allowed = tolerance * max(1, np.abs(expected).max(initial=0))
    return got.shape == expected.shape and bool((np.abs(got - expected) <= allowed).all())


def shown(value: Any) -> str:
    """A value as a student would type it, cut short if it is long."""
    if isinstance(value, Formula):
        return repr(value)
    array = np.asarray(value)
    if array.ndim == 0:
        return f"{array.item():.15g}" if array.item() % 1 == 0 else f"{array.item():.8g}"
    entries = [shown(entry) for entry in array[:MOST_ENTRIES_SHOWN]]
    if len(array) > MOST_ENTRIES_SHOWN:
        entries.append("...")
    return f"[{', '.join(entries)}]"
