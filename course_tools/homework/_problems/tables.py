"""Test inputs that several problems share.

Drawn inputs alone would expose a slip on one seed and miss it on the next. So every problem also
has fixed, awkward inputs, the same in the self-check and in grading, and these are what decide. The
drawn ones keep out an answer that only remembers the self-check's results.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from course_lib._arrays import Array
from course_lib._fast.evaluate import locate_all

from .._problem import Inputs, Trial, shown

Cases = Callable[[Generator], list[Inputs]]
Build = Callable[[Generator, list[Inputs]], list[Inputs]]  # a problem's inputs, from tables

# Steep and gentle, large and small, with 0, 1 and negative numbers in every place. They are exact
# in binary, so that no right answer fails by rounding.
AWKWARD_TABLES = [
    ([-0.625, 0.125], [12.5, -7.375]),
    ([2.0, 2.25], [-0.125, 0.0625]),
    ([0.5, 0.625, 0.75, 1.0], [0.125, 0.25, 0.125, 0.25]),
    ([0.0, 0.25, 1.375], [-7.25, 11.625, 0.0]),
    ([-3.75, -2.25, -0.375, 0.0], [0.0, 21.375, -8.5, 30.25]),
    ([-2.5, -1.0, 0.0, 1.0, 1.25, 9.75], [-6.25, 13.875, 0.0, 1.0, 25.5, -17.125]),
    ([-3, -1, 0, 1, 2, 9], [9, -14, 0, 1, 2, -21]),
]


def fixed_generator() -> Generator:
    """For the parts of awkward inputs that need not be chosen by hand."""
    return np.random.default_rng(0)


def on_tables(build: Build = lambda rng, tables: tables, fewest: int = 2) -> Cases:
    """The cases of a problem about tables with at least so many points, from small to large."""

    def cases(rng: Generator) -> list[Inputs]:
        awkward = [{"x": np.array(x), "y": np.array(y)} for x, y in AWKWARD_TABLES]
        awkward = [table for table in awkward if len(table["x"]) >= fewest]
        both = build(rng, tables(rng, fewest)) + build(fixed_generator(), awkward)
        return sorted(both, key=_size)

    return cases


def _size(inputs: Inputs) -> int:
    first = next(iter(inputs.values()))
    return int(np.size(first))


def values(rng: Generator, like: Any) -> Any:
    """One short number for each entry of `like`, of its type, with no two neighbours equal."""
    steps = rng.choice([-4, -3, -2, -1, 1, 2, 3, 4], len(like))
    drawn = rng.integers(-5, 6) + steps.cumsum()
    return drawn if like.dtype.kind == "i" else drawn / 2


def tables(rng: Generator, fewest: int = 2) -> list[Inputs]:
    """x and y: small before large, even before uneven, and one table of integers."""
    grids = [
        rng.integers(1, 6) + 2.0 * np.arange(fewest),
        rng.integers(1, 6) + 0.5 * np.arange(fewest + 1),
        *(
            rng.integers(-6, 6) + rng.permutation([0.5, 1.5, 2, 2.5, 4])[:n].cumsum()
            for n in (3, 4)
        ),
        rng.integers(1, 6) + rng.permutation([3, 5, 7, 11, 13]).cumsum(),
        *(rng.integers(-9, 0) + rng.integers(1, 12, n).cumsum() / 4 for n in (7, 12, 30)),
    ]
    return [{"x": x, "y": values(rng, x)} for x in grids]


def with_queries(rng: Generator, cases: list[Inputs]) -> list[Inputs]:
    """Each case with z inside the pieces, and then with the breakpoints too, unsorted."""
    result = []
    for case in cases:
        x = case["x"]
        fractions = (0.125, 0.25, 0.375, 0.625, 0.75) if len(x) == 2 else (0.125, 0.375, 0.75)
        inner = np.sort(np.concatenate([x[:-1] + np.diff(x) * t for t in fractions]))
        if x.dtype.kind == "i":
            result.append(case | {"z": x[:-1] + 1})
        result += [case | {"z": inner}, case | {"z": rng.permutation(np.append(inner[::3], x))}]
    return result


def across(x: Array) -> Array:
    return np.linspace(x[0], x[-1], 301)


def in_order(trial: Trial, expected: Callable[[Array], Array]) -> tuple[Array, Array, Array]:
    """The curves of a problem that asks for values at z."""
    order = np.argsort(trial.z)
    return trial.z[order], trial.got[order], expected(trial.z[order])


def wrong_value(trial: Trial, expected: Array) -> str:
    """For a problem that asks for values at z: where the first wrong one is."""
    if trial.got.shape != trial.z.shape:
        return f"There are {len(trial.z)} queries, and your result has shape {trial.got.shape}."
    k = (abs(trial.got - expected) > 1e-7).argmax()
    z, i = trial.z[k], locate_all(trial.x, trial.z[k])
    outside = not min(trial.y[i : i + 2]) <= trial.got[k] <= max(trial.y[i : i + 2])
    text = (
        f"At z = {shown(z)} you give {shown(trial.got[k])}. That z is in interval {i}, from "
        f"({shown(trial.x[i])}, {shown(trial.y[i])}) to ({shown(trial.x[i + 1])}, "
        f"{shown(trial.y[i + 1])})"
    )
    is_linear = "s" not in trial.inputs
    if outside and is_linear:
        text += ", and your value is not between these heights"
    return f"{text}. Work this one case by hand, and print your own steps beside it."


def tolerances(rng: Generator, name: str, order: int, divisor: int) -> list[Inputs]:
    """Bounds on a derivative that call for 0, exactly 2, and then more pieces of equal length.

    Few pieces come first, so that a wrong formula is caught before it asks for billions.
    """
    length = float(rng.integers(1, 5))
    cases = [
        {name: 0.0, "alpha": 0.0, "beta": length + 0.5, "delta": 0.1},
        {name: float(divisor), "alpha": 0.0, "beta": 2 * length, "delta": length**order},
    ]
    intervals = [(0, 1, 0.5), (0, 2, 0.1), (1, 4, 0.01), (-2, 0.5, 1e-3), (0.25, 0.75, 1e-6)]
    counts = [int(rng.integers(least, 2 * least)) + 0.5 for least in (2, 4, 9, 30, 90)]
    # Just over and just under a whole number, where the smallest slip changes the count.
    awkward = {2: (-3.5, -0.25, 0.75), 3: (0.5, 0.875, 2.5), 7: (-1.5, 9, 0.125), 181: (1, 2, 1e-3)}
    for whole, interval in awkward.items():
        counts += [whole + 0.001, whole - 0.001]
        intervals += [interval, interval]
    for pieces, (alpha, beta, delta) in sorted(zip(counts, intervals, strict=True)):
        bound = float(f"{divisor * delta * (pieces / (beta - alpha)) ** order:.7g}")
        cases.append({name: bound, "alpha": float(alpha), "beta": float(beta), "delta": delta})
    return cases
