"""Homework 2: static and adaptive breakpoints."""

from functools import lru_cache

import numpy as np
from numpy.random import Generator

from course_lib import linear, pwl_greedy, pwl_static, spline
from course_lib._arrays import Array

from .._problem import LIBRARIES, Curves, Formula, Inputs, Mistake, Problem, Trial, close, shown
from .halving import (
    against_f,
    disguised,
    drawn,
    form_fault,
    form_meaning,
    growth,
    halving_cases,
    halving_fault,
    halving_meaning,
    kept_midpoints,
    wave,
)
from .tables import fixed_generator, tolerances


def _pieces_needed(t: Trial) -> str:
    pieces = (t.beta - t.alpha) * (t.m2 / (8 * t.delta)) ** 0.5
    exactly = "exactly " if pieces % 1 == 0 else ""
    return (
        f"The longest step that the bound allows goes {exactly}{pieces:.5g} times into the "
        "interval, and there is one more point than there are pieces."
    )


def _bound_with_that_count(t: Trial) -> str:
    if t.got.ndim or t.got % 1 or t.got < 2:
        return "A number of breakpoints is one whole number, and at least 2."
    bound = t.m2 * ((t.beta - t.alpha) / (t.got - 1)) ** 2 / 8
    verdict = "which exceeds delta" if bound > t.delta else "and fewer points would do"
    return f"With {shown(t.got)} points the bound is {bound:.3g}, {verdict}. {_pieces_needed(t)}"


STATIC_COUNT = Problem(
    "static_count",
    3,
    lambda rng: tolerances(rng, "m2", 2, 8),
    expected=lambda t: len(pwl_static(np.abs, t.m2, t.alpha, t.beta, t.delta)[0]),
    meaning=_bound_with_that_count,
    banned=LIBRARIES,
)


def _surveys(rng: Generator) -> list[Inputs]:
    functions = [growth(drawn(rng, 1, 2)), wave(drawn(rng, 1, 2)), wave(drawn(rng, 2, 4), 1.0)]
    functions.append(growth(drawn(rng, -2, -1)))
    functions.append(growth(drawn(rng, 1, 2)))
    settings = [(0.0, 1.0, 3), (0.0, 1.5, 4), (-1.0, 2.0, 11), (1.0, 3.0, 41), (-1.0, 0.5, 7)]
    rows = [(f, *setting) for (f, _), setting in zip(functions, settings, strict=True)]
    rows += [
        (Formula("40 * x**3"), -1.75, -0.25, 3),
        (Formula("30 * np.cos(x) - 20"), -4.5, 2.5, 6),
        (Formula("9 - 8 * np.exp(-x)"), -1.25, 3.5, 5),
        (Formula("8 * np.exp(x) - 9"), -0.5, 0.0, 9),
    ]
    return [dict(zip(("f", "alpha", "beta", "n"), row, strict=True)) for row in rows]


def _bends(t: Trial) -> Array:
    """The second derivative of the parabola through each three neighbouring samples."""
    x = np.linspace(t.alpha, t.beta, t.n)
    threes = (x[i : i + 3] for i in range(t.n - 2))
    return np.array([spline(z, t.f.function(z)).derivative(2)(z[1]) for z in threes])


def _against_the_bends(t: Trial) -> str:
    bends = _bends(t)
    if t.got.ndim:
        return "Return one number: the largest of the estimates, in size."
    if any(close(abs(t.got), abs(bend)) for bend in bends):
        return f"The estimates of f'' are {shown(bends)}. Yours is not the largest of them in size."
    step = (t.beta - t.alpha) / (t.n - 1)
    return (
        f"Here the step is {shown(step)}, and the second differences y[i-1] - 2 y[i] + y[i+1] are "
        f"{shown(bends * step**2)}. Your result times the step squared is "
        f"{shown(t.got * step**2)}. Print your own step and differences, and compare."
    )


def _by_gradients(t: Trial) -> float:
    x = np.linspace(t.alpha, t.beta, t.n)
    return float(abs(np.gradient(np.gradient(t.f.function(x), x), x)).max())


ESTIMATE_M2 = Problem(
    "estimate_m2",
    3,
    _surveys,
    expected=lambda t: abs(_bends(t)).max(),
    meaning=_against_the_bends,
    mistakes=[
        Mistake(
            "gradient twice",
            "np.gradient, taken twice, reaches two samples to each side. A second difference uses "
            "only a sample and its two neighbours.",
            lambda t: t.gives(_by_gradients(t)),
        )
    ],
)


def chord_gap(t: Trial, xl: float, xr: float) -> float:
    ends = np.array([xl, xr])
    return float(abs(t.f.function(ends.mean()) - t.f.function(ends).mean()))


def _adapt_cases(rng: Generator) -> list[Inputs]:
    cases = halving_cases(rng, [0.1, 0.2, 0.03, 0.01, 0.05], chord_gap)
    cases.insert(1, cases[0] | {"f": Formula("x**2"), "delta": 0.0625})  # gap == delta
    return [{name: value for name, value in case.items() if name != "df"} for case in cases]


def _adapt_fault(t: Trial) -> str | None:
    if fault := halving_fault(t, chord_gap):
        return fault
    if t.distinct_points < t.evaluations:
        return (
            f"It evaluated f {t.evaluations} times, at only {t.distinct_points} different points."
        )
    needed = 2 * len(t.got) - 1 - (np.diff(t.got) <= t.hmin).sum()
    if t.evaluations > needed:
        return f"It evaluated f {t.evaluations} times, where {needed} are enough."
    return None


def _broken_line(t: Trial) -> Curves:
    return against_f(t, linear(t.got, t.f.function(t.got)))


def _adapt_meaning(t: Trial) -> str:
    if t.distinct_points < t.evaluations:
        waste = (
            "f is evaluated more than once at the same point. Pass known values on to the halves."
        )
    else:
        waste = "f is evaluated at points that no test needs. Test the length before you evaluate."
    return halving_meaning(t, chord_gap) or f"The breakpoints are right, but {waste}"


ADAPT = Problem(
    "adapt",
    4,
    _adapt_cases,
    _adapt_fault,
    meaning=_adapt_meaning,
    mistakes=[kept_midpoints(chord_gap)],
    banned=LIBRARIES,
    curves=_broken_line,
)


def _worst_piece(t: Trial) -> str:
    z = np.linspace(t.got[:-1], t.got[1:], 201)
    errors = t.f.function(z) - linear(t.got, t.f.function(t.got))(z)
    i = abs(errors).max(axis=0).argmax()
    k = abs(errors[:, i]).argmax()
    return (
        f"Your worst piece is [{shown(t.got[i])}, {shown(t.got[i + 1])}]. At its midpoint f is "
        f"{abs(errors[100, i]):.2g} from the chord, and at {z[k, i]:.4g} it is "
        f"{abs(errors[k, i]):.2g} {'above' if errors[k, i] > 0 else 'below'} it."
    )


def _spread(t: Trial) -> str:
    h = np.diff(t.got)
    if h.max() <= 1.001 * h.min():
        return "Your breakpoints are evenly spaced."
    i = h.argmin()
    return f"You use {len(t.got)} breakpoints, and they are closest near {t.got[i]:.3g}."


def _true_error(t: Trial, x: Array) -> float:
    z = np.union1d(np.linspace(t.alpha, t.beta, 20_001), (x[:-1] + x[1:]) / 2)
    return float(abs(t.f.function(z) - linear(x, t.f.function(x))(z)).max())


def _budgets(rng: Generator) -> list[Inputs]:
    """A root, a wall and a corner, each facing both ways. All methods then get the same test."""
    rows = [
        ("x**0.5", 0.0, 1.0, 25),
        ("np.exp(100 * (x - 2))", 1.0, 2.0, 40),
        ("abs(x - 0.625)", -1.0, 2.0, 61),
        ("9 - 4 * (-1.5 - x)**0.45", -5.5, -1.5, 26),
        ("-20 - np.exp(-90 * (x + 2.5))", -2.5, -1.5, 35),
        ("7 - 30 * abs(x + 1.325)", -3.0, 0.0, 61),
        ("0.01 * (x + 0.25)**0.55 - 3", -0.25, 7.75, 33),
        ("50 + 2 * x + abs(x - 6.275)", 4.5, 7.5, 61),
    ]
    cases = [
        {"f": Formula(text), "alpha": alpha, "beta": beta, "budget": budget}
        for text, alpha, beta, budget in rows
    ]
    return cases + [disguised(rng, case) for case in cases[:4]]


def _budget_fault(t: Trial) -> str | None:
    if fault := form_fault(t):
        return fault
    if max(t.evaluations, len(t.got)) > t.budget:
        return f"It made {t.evaluations} evaluations and {len(t.got)} breakpoints: over budget."
    error, target = (
        _true_error(t, t.got),
        _true_error(t, np.linspace(t.alpha, t.beta, t.budget)) / 2,
    )
    return f"The true error is {error:.3g}; the target is {target:.3g}." if error > target else None


def _budget_meaning(t: Trial) -> str | None:
    if form_fault(t):
        return form_meaning(t)
    if len(t.got) > t.budget >= t.evaluations:
        return f"You return {len(t.got)} breakpoints. The budget limits their number too."
    if t.evaluations > t.budget:
        return (
            f"You evaluate f {t.evaluations} times, at {t.distinct_points} different points. Every "
            "call counts: the two ends, each midpoint tested, and any that you compute again."
        )
    return (
        f"{_spread(t)} {_worst_piece(t)} The error comes from bending, not from steepness or "
        "length. Why did your method prefer other pieces to that one?"
    )


ADAPT_BUDGET = Problem(
    "adapt_budget",
    5,
    _budgets,
    _budget_fault,
    meaning=_budget_meaning,
    mistakes=[
        Mistake(
            "not adaptive",
            "You choose the points without evaluating f, so they cannot gather where f bends.",
            lambda t: t.evaluations == 0,
        )
    ],
    is_open=True,
    banned=LIBRARIES,
    curves=_broken_line,
)


# A fine sample can miss the peak of an error by a hair, and that must not be left to chance.
SAMPLING_SLACK = 1.01


def _sines(rng: Generator) -> list[Inputs]:
    fixed = fixed_generator()

    def case(text: str, alpha: float, beta: float, delta: float) -> Inputs:
        return {"f": Formula(text), "alpha": alpha, "beta": beta, "delta": delta}

    def sine(arches: int) -> Inputs:
        text = f"{drawn(fixed, 1, 2)} * np.sin({arches} * np.pi * x)"
        return case(text, 0.0, 1.0, drawn(fixed, 0.06, 0.1))

    short = [
        case("np.exp(1.5 * x)", 0.0, 1.0, 0.08),
        sine(2),
        sine(4),
        # All its bending is in one place, so evenly spaced points are far too many.
        case("np.exp(55 * (x - 1))", 0.0, 1.0, 0.001),
        case("-40 * np.exp(-x) - 30", -2.75, -0.25, 2.5),
        case("0.01 * np.cos(3 * x) + 9", 3.5, 5.75, 0.0001),
        case("np.sin(10 * x)", -1.0, 2.0, 0.01),
    ]
    # Every number up to 32 divides one of these, so any such count of equal steps sees only zeros.
    long = [sine(arches) for arches in range(17, 33)]
    long += [case("np.sin(22 * x)", -1.0, 2.0, 0.01), case("np.sin(30 * x)", -1.0, 2.0, 0.01)]
    long.append(case("400 * np.cos(x)", 2.25, 4.75, 20.0))  # a delta far above 1
    return short + [disguised(rng, each) for each in short + long[:4]] + long


def _most_points(t: Trial) -> int:
    return 40 + 3 * _greedy_count(t.f.text, t.alpha, t.beta, t.delta)


@lru_cache(maxsize=256)  # it takes far longer than an answer does
def _greedy_count(formula: str, alpha: float, beta: float, delta: float) -> int:
    return len(pwl_greedy(Formula(formula).function, alpha, beta, delta)[0])


def _surely_allowed(t: Trial) -> float:
    """A quick underestimate of `_most_points`, by the integral of section 2.6."""
    bends = abs(np.diff(t.f.function(np.linspace(t.alpha, t.beta, 2001)), 2))
    return float(40 + 2.5 * np.sqrt(bends / (8 * t.delta)).sum())


def _safety_fault(t: Trial) -> str | None:
    if fault := form_fault(t):
        return fault
    if (error := _true_error(t, t.got)) > SAMPLING_SLACK * t.delta:
        return f"The true error is {error:.3g}, which exceeds delta."
    if t.evaluations > 500_000:
        return f"It evaluated f {t.evaluations:,} times, and 500,000 are allowed."
    if len(t.got) > _surely_allowed(t) and len(t.got) > (most := _most_points(t)):
        return f"It uses {len(t.got)} breakpoints, and {most} are allowed."
    return None


def _safety_meaning(t: Trial) -> str | None:
    if form_fault(t):
        return form_meaning(t)
    if (error := _true_error(t, t.got)) > SAMPLING_SLACK * t.delta:
        return (
            f"{_worst_piece(t)} A piece may be kept only if its largest distance, anywhere and on "
            "either side, is within delta. Print your own test of exactly that piece: does the "
            "test miss this, or is the piece kept without passing it?"
        )
    if t.evaluations > 500_000:
        return "Your table is accurate. A hundred or two samples are enough to test a piece."
    return f"Your table is accurate, with an error of {error:.2g}, but too long. {_spread(t)}"


SAFE_ADAPT = Problem(
    "safe_adapt",
    5,
    _sines,
    _safety_fault,
    meaning=_safety_meaning,
    is_open=True,
    banned=LIBRARIES,
    curves=_broken_line,
)

PROBLEMS = [STATIC_COUNT, ESTIMATE_M2, ADAPT, ADAPT_BUDGET, SAFE_ADAPT]
