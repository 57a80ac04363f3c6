"""Test functions, and judging breakpoints, for the problems about choosing them."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..._checks.numbers import Array
from .._problem import Curves, Formula, Inputs, Mistake, Trial, shown

Gap = Callable[[Trial, float, float], float]  # the midpoint test's measure of one interval


def drawn(rng: Generator, low: float, high: float) -> float:
    return round(float(rng.uniform(low, high)), 2)


def wave(k: float, phase: float = 0) -> tuple[Formula, Formula]:
    """A sine, and its derivative."""
    return (
        Formula(f"np.sin({k} * x + {phase})"),
        Formula(f"{k} * np.cos({k} * x + {phase})"),
    )


def growth(k: float) -> tuple[Formula, Formula]:
    return (
        Formula(f"np.exp({k} * x)"),
        Formula(f"{k} * np.exp({k} * x)"),
    )


def halving_cases(rng: Generator, deltas: list[float]) -> list[Inputs]:
    """Cases with f and df; only in the last does hmin stop the halving."""
    pairs = [growth(drawn(rng, 0.1, 0.3)), growth(drawn(rng, 1.5, 2)), wave(drawn(rng, 2, 3), 0.3)]
    pairs += [wave(drawn(rng, 4, 6), drawn(rng, 0, 3)), growth(drawn(rng, 2, 2.5))]
    ends = [(0.0, 1.0), (0.0, 1.0), (0.0, 1.0), (-1.0, 2.0), (0.5, 2.5)]
    hmins = [0.001] * 4 + [0.125]
    return [
        {"f": f, "df": df, "alpha": alpha, "beta": beta, "delta": delta, "hmin": hmin}
        for (f, df), (alpha, beta), delta, hmin in zip(pairs, ends, deltas, hmins, strict=True)
    ]


def form_fault(t: Trial) -> str | None:
    x = t.got
    if x.ndim != 1 or len(x) < 2:
        return "Expected one list or array, of at least two breakpoints."
    if abs(x[0] - t.alpha) > 1e-12 or abs(x[-1] - t.beta) > 1e-12 or (np.diff(x) <= 0).any():
        return "The breakpoints should increase from alpha to beta, with none repeated."
    return None


def halving_fault(t: Trial, gap: Gap) -> str | None:
    """Why the breakpoints are not what halving by this test gives, if they are not."""
    if fault := form_fault(t):
        return fault
    x, hmin = t.got, t.hmin
    spans = [(0, len(x) - 1)]
    for i, j in spans:
        name, size = f"[{shown(x[i])}, {shown(x[j])}]", gap(t, x[i], x[j])
        may_stay = x[j] - x[i] <= hmin or size <= t.delta
        if may_stay != (j == i + 1):
            should = "kept whole" if may_stay else "halved"
            why = "it is no longer than hmin" if x[j] - x[i] <= hmin else f"its gap is {size:.3g}"
            return f"The interval {name} should be {should}: {why}."
        if j > i + 1:
            k = int(abs(x - (x[i] + x[j]) / 2).argmin())
            if abs(x[k] - (x[i] + x[j]) / 2) > 1e-12:
                return f"The interval {name} should be cut at its midpoint."
            spans += [(i, k), (k, j)]
    return None


def follows(t: Trial, gap: Gap) -> bool:
    return not halving_fault(t, gap)


def form_meaning(t: Trial) -> str | None:
    if t.got.ndim != 1:
        return (
            f"Your result has the shape {t.got.shape}. Return the breakpoints alone, in one list."
        )
    if len(t.got) == 0 or not (
        np.isclose(t.got, t.alpha).any() and np.isclose(t.got, t.beta).any()
    ):
        return "Your breakpoints do not include both alpha and beta."
    if (np.diff(np.sort(t.got)) == 0).any():
        twice = np.sort(t.got)[np.diff(np.sort(t.got)).argmin()]
        return f"The point {shown(twice)} is there twice: it ends one interval and starts the next."
    return "Your breakpoints are not in increasing order." if (np.diff(t.got) < 0).any() else None


def _has_extra_midpoints(t: Trial, gap: Gap) -> bool:
    """Whether they are the ends of all the intervals that halving meets, and tested midpoints."""
    points, spans = {t.alpha, t.beta}, [(t.alpha, t.beta)]
    optional: set[float] = set()  # the midpoints of intervals that hmin stopped
    for left, right in spans:
        mid = (left + right) / 2
        if right - left <= t.hmin:
            optional.add(mid)
            continue
        points.add(mid)
        if gap(t, left, right) > t.delta:
            spans += [(left, mid), (mid, right)]
    return not form_fault(t) and set(t.got) - optional == points


def halving_meaning(t: Trial, gap: Gap) -> str | None:
    if form_fault(t):
        return form_meaning(t)
    if fault := halving_fault(t, gap):
        return f"{fault} Print your own gap and length for that interval, and compare."
    return None


def kept_midpoints(gap: Gap) -> Mistake:
    return Mistake(
        "kept midpoints",
        "You return the right breakpoints and also the midpoints of the intervals that pass the "
        "test. Those are no breakpoints.",
        lambda t: _has_extra_midpoints(t, gap),
    )


def against_f(t: Trial, interpolant: Callable[[Array], Array]) -> Curves:
    z = np.linspace(t.alpha, t.beta, 801)
    return z, interpolant(z), t.f.function(z)
