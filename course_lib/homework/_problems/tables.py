"""Test inputs that several problems share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from ..._checks.numbers import Array
from ..._fast.evaluate import locate_all
from .._problem import Inputs, Trial, shown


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
    """Bounds on a derivative that call for 0, exactly 2, and then k + 0.2 or k + 0.8 even pieces.

    Few pieces come first, so that a wrong formula is caught before it asks for billions.
    """
    length = float(rng.integers(1, 5))
    cases = [
        {name: 0.0, "alpha": 0.0, "beta": length + 0.5, "delta": 0.1},
        {name: float(divisor), "alpha": 0.0, "beta": 2 * length, "delta": length**order},
    ]
    settings = [
        (0, 1, 0.5, 2),
        (0, 2, 0.1, 4),
        (1, 4, 0.01, 9),
        (-2, 0.5, 1e-3, 30),
        (0.25, 0.75, 1e-6, 90),
    ]
    for i, (alpha, beta, delta, least) in enumerate(settings):
        pieces = rng.integers(least, 2 * least) + (0.8 if i % 2 else 0.2)
        bound = float(f"{divisor * delta * (pieces / (beta - alpha)) ** order:.5g}")
        cases.append({name: bound, "alpha": float(alpha), "beta": float(beta), "delta": delta})
    return cases
