"""Changes one thing about every input that fails. If all then pass, that thing is worth naming.

An experiment must change nothing else, or the hint would name the wrong cause.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from course_lib._arrays import Array

from .._problem import Formula, Hint, Inputs, Trial
from .bench import Bench

Change = Callable[[Trial], Inputs]  # gives the inputs to replace


class Experiment(NamedTuple):
    kind: str
    applies: Callable[[Trial], bool]  # whether the problem has the thing to change
    change: Change
    text: str  # completes "Every input that fails passes once ..."


def _has(*names: str) -> Callable[[Trial], bool]:
    """Whether any of these is among the inputs."""
    return lambda t: any(name in t.inputs for name in names)


def _gave_numbers_and_has(name: str) -> Callable[[Trial], bool]:
    """For a change that removes a term. It could avoid an error or a NaN by mere chance."""
    return lambda t: name in t.inputs and t.is_finite


def _has_arrays(t: Trial) -> bool:
    return any(isinstance(value, np.ndarray) for value in t.inputs.values())


def _has_many_queries(t: Trial) -> bool:
    return "z" in t.inputs and np.ndim(t.z) == 1


def _has_knots(t: Trial) -> bool:
    """An x that may repeat, or that lies among other breaks, cannot be moved on its own."""
    if "x" not in t.inputs:
        return "xl" in t.inputs
    return "breaks" not in t.inputs and bool((np.diff(t.x) > 0).all())


def _has_measurements(t: Trial) -> bool:
    return t.inputs.keys() == {"x", "y"} and not _has_knots(t)


def _in_order(t: Trial) -> Inputs:
    order = np.argsort(t.x, kind="stable")
    return {"x": t.x[order], "y": t.y[order]}


def _at_most_twice(t: Trial) -> Inputs:
    kept = [i for i, point in enumerate(t.x) if np.count_nonzero(t.x[:i] == point) < 2]
    return {"x": t.x[kept], "y": t.y[kept]}


def _as_floats(t: Trial) -> Inputs:
    return {name: v.astype(float) for name, v in t.inputs.items() if isinstance(v, np.ndarray)}


def _off(places: slice) -> Change:
    """z moved from these breakpoints a little way into its own interval."""

    def change(t: Trial) -> Inputs:
        if "x" in t.inputs:
            x = t.x
            shortest_step = np.diff(x).min()
        else:  # too many breakpoints to list; the two ends stand for them
            x = np.array([t.alpha, t.beta])
            shortest_step = (t.beta - t.alpha) / (t.n - 1)
        nudge = shortest_step / 8
        moved = np.where(t.z == x[-1], t.z - nudge, t.z + nudge)
        z = np.where(np.isin(t.z, x[places]), moved, t.z)
        return {"z": z[()]}  # [()] unwraps a single number

    return change


def _level_off_the_values(t: Trial) -> Inputs:
    return {"level": t.level + 1 / 64} if t.level in t.y else {}


def _corners_of_0(t: Trial) -> Inputs:
    return {"lower": np.append(0, t.lower[1:]), "upper": np.append(t.upper[:-1], 0)}


def _bound_not_0(t: Trial) -> Inputs:
    return {name: 8.0 for name in ("m2", "m4") if t.inputs.get(name) == 0}


def _knots(t: Trial) -> Array:
    return t.x if "x" in t.inputs else np.array([t.xl, t.xr])


def _on_knots(t: Trial, new: Array) -> Inputs:
    """The same values on other knots, with each z at the same place in its interval."""
    old = _knots(t)
    changed = {"x": new} if "x" in t.inputs else {"xl": new[0], "xr": new[-1]}
    if "z" in t.inputs and not np.array_equal(old, new):
        changed["z"] = np.interp(t.z, old, new)
    return changed


def _with_steps_of(t: Trial, step: float) -> Inputs:
    old = _knots(t)
    return _on_knots(t, old[0] + step * np.arange(len(old), dtype=float))


def _from_zero(t: Trial) -> Inputs:
    if "alpha" not in t.inputs:
        return _on_knots(t, _knots(t) - _knots(t)[0])
    if t.alpha == 0:
        return {}
    places = [name for name in ("alpha", "beta", "z") if name in t.inputs]
    return {name: t.inputs[name] - t.alpha for name in places} | _functions(t, shift=t.alpha)


def _functions(t: Trial, sign: float = 1, shift: float = 0) -> Inputs:
    """Each function f among the inputs, as sign * f(x + shift)."""

    def moved(f: Formula) -> Formula:
        return Formula(f"{sign} * ({f!r})(x + {shift})")

    return {name: moved(f) for name, f in t.inputs.items() if isinstance(f, Formula)}


def _of_0(name: str) -> Experiment:
    return Experiment(
        f"{name} not 0",
        _gave_numbers_and_has(name),
        lambda t: {name: 0 * t.inputs[name]},
        f"{name} is 0. Look at how {name} enters your formulas.",
    )


def _on_parabolas(t: Trial) -> Inputs:
    """Values for which each chord's slope is the mean of the slopes at its ends."""
    rises = np.diff(t.x) * (t.s[:-1] + t.s[1:]) / 2
    return {"y": t.y[0] + np.append(0, np.cumsum(rises))}


# The narrowest changes come first.
EXPERIMENTS = [
    Experiment(
        "integer arrays",
        _has_arrays,
        _as_floats,
        "its integers are made floats. A copy of an integer array, or zeros_like of one, cuts off "
        "whatever you store in it.",
    ),
    Experiment(
        "unsorted x",
        _has_measurements,
        _in_order,
        "the measurements are sorted by x. They come in any order, and each y belongs to its x.",
    ),
    Experiment(
        "three or more repeats",
        _has_measurements,
        _at_most_twice,
        "no x occurs more than twice. In the mean of three values, each counts for a third.",
    ),
    Experiment(
        "unsorted z",
        _has_many_queries,
        lambda t: {"z": np.sort(t.z)},
        "z is sorted. The queries can come in any order.",
    ),
    Experiment(
        "last breakpoint",
        _has("z"),
        _off(slice(-1, None)),
        "z is moved off the last breakpoint. No piece starts there: it belongs to the last "
        "interval.",
    ),
    Experiment(
        "first breakpoint",
        _has("z"),
        _off(slice(1)),
        "z is moved off the first breakpoint. Which interval does your code give it?",
    ),
    Experiment(
        "on a breakpoint",
        _has("z"),
        _off(slice(None)),
        "z is moved off the breakpoints. Each belongs to exactly one interval: the one it starts, "
        "or for the last, the one it ends.",
    ),
    Experiment(
        "level on a breakpoint",
        _has("level"),
        _level_off_the_values,
        "the level is moved off the values in y. A crossing exactly at a breakpoint counts once, "
        "the first and the last too. Rounding can make two copies of it differ, or push it just "
        "outside its piece.",
    ),
    Experiment(
        "unused corners",
        _has("lower"),
        _corners_of_0,
        "lower[0] and upper[-1] are set to 0. They are not part of the system, and may hold "
        "anything.",
    ),
    Experiment(
        "hmin",
        _has("hmin"),
        lambda t: {"hmin": t.hmin / 1e3},
        "hmin is made tiny. Look at your test of the length.",
    ),
    Experiment(
        "bound of 0",
        _has("m2", "m4"),
        _bound_not_0,
        "the bound on the derivative is not 0. How many points does a single piece need?",
    ),
    Experiment(
        "start not 0",
        lambda t: "alpha" in t.inputs or _has_knots(t),
        _from_zero,
        "it is shifted to start at 0. Where does your code take the left end to be?",
    ),
    Experiment(
        "bending one way",
        _has("f"),
        lambda t: _functions(t, sign=-1),
        "f is replaced by -f. Your result should not depend on which way the graph bends.",
    ),
    Experiment(
        "uneven steps",
        lambda t: "x" in t.inputs and _has_knots(t),
        lambda t: _with_steps_of(t, t.x[1] - t.x[0]),
        "x is evenly spaced. Each interval has its own step: check which one belongs where.",
    ),
    Experiment(
        "step not 1",
        _has_knots,
        lambda t: _with_steps_of(t, 1),
        "every step is 1. Look at where the step enters, and check the units.",
    ),
    _of_0("slope_left"),
    _of_0("second_right"),
    _of_0("s0"),
    _of_0("s"),
    Experiment(
        "cubic term",
        _gave_numbers_and_has("s"),
        _on_parabolas,
        "every piece is a parabola, so that d is 0. So the slip shows only through the terms "
        "that hold d: either in them, or in the points at which you evaluate them.",
    ),
]


def cure(bench: Bench, trials: list[Trial]) -> Hint | None:
    """The first experiment under which every failed trial passes."""
    failed = [trial for trial in trials if trial.fault]
    if not failed:
        return None
    for experiment in EXPERIMENTS:
        if all(map(experiment.applies, failed)) and _cures_all(bench, experiment, failed):
            return Hint(experiment.kind, f"Every input that fails passes once {experiment.text}")
    return None


def _cures_all(bench: Bench, experiment: Experiment, failed: list[Trial]) -> bool:
    changes = [experiment.change(trial) for trial in failed]
    if not all(map(_differs, failed, changes)):
        return False
    for trial, changed in zip(failed, changes, strict=True):
        if bench.run(trial.inputs | changed).fault:
            return False
        if experiment.change is not _as_floats and _floats_would_do(bench, trial, changed):
            return False
    return True


def _floats_would_do(bench: Bench, trial: Trial, changes: Inputs) -> bool:
    """A change can turn integers into floats on the way. Is that alone what cures the trial?"""
    side_effect = {}
    for name, new in changes.items():
        old = trial.inputs[name]
        if isinstance(old, np.ndarray) and old.dtype != np.asarray(new).dtype:
            side_effect[name] = old.astype(float)
    return bool(side_effect) and not bench.run(trial.inputs | side_effect).fault


def _differs(trial: Trial, changes: Inputs) -> bool:
    def same(old: Any, new: Any) -> bool:
        return np.array_equal(old, new) and np.asarray(old).dtype == np.asarray(new).dtype

    return not all(same(trial.inputs[name], new) for name, new in changes.items())
