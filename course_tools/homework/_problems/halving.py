"""Test functions, and judging breakpoints, for the problems about choosing them."""

import re
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from course_lib._arrays import Array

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


def disguised(rng: Generator, case: Inputs) -> Inputs:
    """The same task, moved along the x axis and stretched in height. Both are exact in binary."""
    shift = int(rng.integers(1, 320)) / 64
    height = 2.0 ** int(rng.choice([-2, -1, 1, 2]))
    text = re.sub(r"\bx\b", f"(x - {shift})", case["f"].text)
    changed = {
        "f": Formula(f"{height} * ({text})"),
        "alpha": case["alpha"] + shift,
        "beta": case["beta"] + shift,
    }
    if "delta" in case:
        changed["delta"] = height * case["delta"]
    return case | changed


def halving_cases(rng: Generator, deltas: list[float], gap: Gap) -> list[Inputs]:
    """Cases with f and df: drawn ones with these five deltas, and then awkward ones."""
    cases = _drawn_halvings(rng, deltas) + _drawn_halvings(rng, deltas)
    return cases + _awkward_halvings(deltas, gap)


def _case(pair: tuple[Formula, Formula], ends: tuple[float, float], **limits: float) -> Inputs:
    return {"f": pair[0], "df": pair[1], "alpha": ends[0], "beta": ends[1], **limits}


def _drawn_halvings(rng: Generator, deltas: list[float]) -> list[Inputs]:
    """Only in the last does hmin stop the halving."""
    pairs = [growth(drawn(rng, 0.1, 0.3)), growth(drawn(rng, 1.5, 2)), wave(drawn(rng, 2, 3), 0.3)]
    pairs += [wave(drawn(rng, 4, 6), drawn(rng, 0, 3)), growth(drawn(rng, 2, 2.5))]
    ends = [(0.0, 1.0), (0.0, 1.0), (0.0, 1.0), (-1.0, 2.0), (0.5, 2.5)]
    hmins = [0.001] * 4 + [0.125]
    return [
        _case(pair, interval, delta=delta, hmin=hmin)
        for pair, interval, delta, hmin in zip(pairs, ends, deltas, hmins, strict=True)
    ]


def _awkward_halvings(deltas: list[float], gap: Gap) -> list[Inputs]:
    """Delta is just above or just below one interval's gap, so the smallest slip shows."""
    below_zero = (Formula("-np.exp(-x)"), Formula("np.exp(-x)"))
    cases = []
    for pair, ends, close_call in [
        (below_zero, (-2.75, -0.25), (-2.75, -0.25)),
        (below_zero, (-2.75, -0.25), (-1.5, -0.875)),
        (growth(0.75), (0.25, 3.25), (0.25, 1.75)),
        (growth(0.75), (0.25, 3.25), (2.875, 3.25)),
        (growth(-0.75), (-3.5, 2.5), (-3.5, -2.75)),
    ]:
        size = gap(Trial(_case(pair, ends)), *close_call)
        for factor in (1.0001, 0.9999):
            cases.append(_case(pair, ends, delta=float(f"{factor * size:.6g}"), hmin=0.125))
    cases.append(_case(wave(5, 1), (-1.0, 2.0), delta=deltas[3], hmin=0.001))
    for hmin in (0.25, 0.2499):
        cases.append(_case(wave(3, 0.5), (-2.5, 1.5), delta=deltas[4] / 100, hmin=hmin))
    return cases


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
            why = (
                "it is no longer than hmin"
                if x[j] - x[i] <= hmin
                else f"its midpoint error is {size:.3g}"
            )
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
        return f"The point {shown(twice)} is there twice. Where is it added the second time?"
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
        return f"{fault} Print your own error and length for that interval, and compare."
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
