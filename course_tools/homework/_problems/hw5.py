"""Homework 5: real data, Bézier curves and B-splines."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from course_lib import bezier, bspline_basis, linear
from course_lib._arrays import Array

from .._problem import LIBRARIES, Inputs, Mistake, Problem, Trial, close, shown
from .tables import AWKWARD_TABLES, across, on_tables, values


def _with_repeats(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    """Each y of a table is measured a few times. The first table stays in order."""
    cases = [tables[-1]]  # with no repeats at all
    for k, table in enumerate(tables):
        counts = np.resize([2, 1, 3] if k % 2 else [3, 4, 2, 1], len(table["x"]))
        x, y = table["x"].repeat(counts), table["y"].repeat(counts)
        # The measurements differ, and the mean of several integers is never whole.
        y += np.concatenate([[0, 5, -3, 7][:count] for count in counts])
        order = rng.permutation(len(x)) if k else np.arange(len(x))
        cases.append({"x": x[order], "y": y[order]})
    return cases


def _group_fault(t: Trial) -> str | None:
    distinct = sorted(set(t.x.tolist()))
    if t.got.shape != (2, len(distinct)) or not close(t.got[0], distinct):
        return f"Expected two arrays, of which the first is {shown(distinct)}."
    for point, mean in zip(distinct, t.got[1], strict=True):
        if not close(mean, (own := t.y[t.x == point]).mean()):
            return f"At x = {shown(point)} the values are {shown(own)}, and you give {shown(mean)}."
    return None


def _which_values(t: Trial) -> str:
    """What the student's number is made of, where it can be told."""
    distinct = np.unique(t.x)
    if t.got.ndim != 2 or len(t.got) != 2:
        return (
            "Return two things, `return distinct, means`, each with one entry for each distinct x."
        )
    if t.got.shape[1] != len(distinct):
        return f"There are {len(distinct)} distinct x, and you return {t.got.shape[1]}."
    if not close(t.got[0], distinct):
        return f"Your first array should be the distinct x in increasing order, {shown(distinct)}."
    for point, yours in zip(distinct, t.got[1], strict=True):
        own = t.y[t.x == point]
        if not close(yours, own.mean()):
            return f"At x = {shown(point)} your value is {_made_of(yours, own, len(t.x))}."
    return ""


def _made_of(value: float, own: Array, rows: int) -> str:
    candidates = {
        "the sum of its measurements, not yet divided": own.sum(),
        "its first measurement alone": own[0],
        "its last measurement alone": own[-1],
        "its last measurement alone, divided by their number": own[-1] / len(own),
        "the median of its measurements": np.median(own),
        "their sum divided by the number of all rows": own.sum() / rows,
    }
    for words, candidate in candidates.items():
        if close(value, candidate):
            return words
    return "not the mean of just the y that belong to that x. Print the ones that you use"


AVERAGE_REPEATS = Problem(
    "average_repeats", 3, on_tables(_with_repeats), _group_fault, meaning=_which_values
)


def _misses(t: Trial) -> Array:
    inner = range(1, len(t.x) - 1)
    return np.array([linear(np.delete(t.x, i), np.delete(t.y, i), t.x[i]) - t.y[i] for i in inner])


def _first_wrong_prediction(t: Trial) -> str:
    misses = _misses(t)
    if t.got.shape != misses.shape:
        return f"There are {len(misses)} interior point(s), and each needs one error."
    k = 1 + int((abs(t.got - misses) > 1e-8).argmax())
    yours, due = t.got[k - 1] + t.y[k], misses[k - 1] + t.y[k]
    return (
        f"Your error at x[{k}] means that you predict {shown(yours)} there. The line through "
        f"points {k - 1} and {k + 1} gives {shown(due)}. Print your prediction, and compare."
    )


LEAVE_ONE_OUT = Problem(
    "leave_one_out",
    3,
    on_tables(fewest=3),
    expected=_misses,
    meaning=_first_wrong_prediction,
    mistakes=[
        Mistake(
            "not left out",
            "Every error is 0, so each prediction still uses the very point that it predicts.",
            lambda t: not t.got.any(),
        ),
        Mistake(
            "weights exchanged",
            "You give the farther neighbour the larger weight. It is the nearer that counts more.",
            lambda t: t.gives(t.y[:-2] + t.y[2:] - 2 * t.y[1:-1] - _misses(t)),
        ),
    ],
    banned=LIBRARIES,
)


def _ordinates(rng: Generator) -> list[Inputs]:
    settings = [(2, 0.5), (3, 0.5), (3, 0.25), (4, 0.5), (4, 0.75), (5, 0.125), (7, 0.625)]
    cases = [{"b": values(rng, np.zeros(n)), "t": t} for n, t in settings]
    for (_, b), t in zip(
        AWKWARD_TABLES, (0.25, 0.875, 0.5, 0.375, 0.625, 0.125, 0.375), strict=True
    ):
        cases.append({"b": np.array(b), "t": t})
    cases.append({"b": np.full(3, 1.5), "t": 0.25})
    return sorted(cases, key=lambda case: len(case["b"]))


def _halves(t: Trial) -> Array:
    """Found by interpolation, which is not the way that is asked for."""
    u = np.linspace(0, 1, len(t.b))
    return np.linalg.solve(bezier(np.eye(len(u)))(u), _samples(t).T).T.round(11) + 0.0


def _where_the_halves_run(t: Trial) -> str:
    if t.got.shape != (2, len(t.b)):
        return (
            f"Each half has the same degree as the whole, and so {len(t.b)} ordinates: one from "
            "b, and one from each round."
        )
    due = _halves(t)
    if close(t.got[:, [0, -1]], due[:, [0, -1]]):
        return (
            "Each half starts and ends at the right value, but the ordinates between are wrong. "
            "Each round of de Casteljau's construction gives one ordinate to each half."
        )
    left, right = (" to ".join(map(shown, half[[0, -1]])) for half in t.got)
    values = ", ".join(map(shown, bezier(t.b)([0, t.t, 1])))
    return (
        f"Your halves run from {left} and from {right}. They must run from the curve's value at 0 "
        f"to that at t, and on to that at 1. Those are {values}."
    )


def _samples(t: Trial) -> Array:
    u = np.linspace(0, 1, len(t.b))
    return bezier(t.b)([t.t * u, t.t + (1 - t.t) * u])


def _is_cut_at(t: Trial, cut: float) -> bool:
    return t.gives(_halves(Trial({"b": t.b, "t": cut})))


SPLIT_BEZIER = Problem(
    "split_bezier",
    4,
    _ordinates,
    expected=_halves,
    meaning=_where_the_halves_run,
    mistakes=[
        Mistake(
            "right half backwards",
            "Your right half runs backwards, from the curve's end to the cut.",
            lambda t: t.gives([_halves(t)[0], _halves(t)[1, ::-1]]),
        ),
        Mistake(
            "values for ordinates",
            "You return values of the curve. The ordinates are its control points, and only the "
            "first and the last of them lie on it.",
            lambda t: t.gives(_samples(t)),
        ),
        Mistake(
            "always halves",
            "You always cut at 1/2, whatever t is.",
            lambda t: _is_cut_at(t, 0.5),
        ),
        Mistake(
            "weights exchanged",
            "You cut at 1 - t. Which of two neighbours should get the weight t?",
            lambda t: _is_cut_at(t, 1 - t.t),
        ),
    ],
    banned=LIBRARIES,
)


def _with_coefficients(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    cases = []
    for table in tables:
        two_more = values(rng, table["y"][:2])
        cases.append({"breaks": table["x"], "c": np.append(table["y"], two_more)})
    return cases


def _slope(t: Trial, z: Array) -> Array:
    return bspline_basis(t.breaks).derivative()(z) @ t.c


def _slope_coefficients(t: Trial) -> Array:
    z = np.union1d(t.breaks, (t.breaks[1:] + t.breaks[:-1]) / 2)
    found = np.linalg.lstsq(bspline_basis(t.breaks, 2)(z), _slope(t, z), rcond=None)[0]
    return found.round(11) + 0.0


def _your_slope(t: Trial, z: Array) -> Array:
    return bspline_basis(t.breaks, 2)(z) @ t.got


def _first_wrong_slope(t: Trial) -> str:
    if t.got.shape != (len(t.c) - 1,):
        return f"There are {len(t.c) - 1} quadratic B-splines: one for each two neighbours in c."
    due = _slope_coefficients(t)
    wrong = np.flatnonzero(abs(t.got - due) > 1e-8)
    j = wrong[0]
    text = f"The wrong coefficients are numbers {wrong.tolist()}."
    rise = t.c[j + 1] - t.c[j]
    if t.got[j] and due[j]:
        text += (
            f" Number {j} is c[{j + 1}] - c[{j}] times {shown(t.got[j] / rise)}, where the factor "
            f"should be {shown(due[j] / rise)}."
        )
    return (
        f"{text} Write out the cubic's knots, with each end repeated, and see from which to which "
        "that quadratic B-spline reaches."
    )


def _has_the_spans_before(t: Trial) -> bool:
    """Whatever it does with the first, for which there is no span before."""
    steady = Trial({"breaks": t.breaks, "c": np.arange(len(t.c))})
    factors = _slope_coefficients(steady)  # by which each difference should be multiplied
    return close(t.got[1:], np.diff(t.c)[1:] * factors[:-1])


BSPLINE_SLOPE = Problem(
    "bspline_slope",
    5,
    on_tables(_with_coefficients),
    expected=_slope_coefficients,
    meaning=_first_wrong_slope,
    mistakes=[
        Mistake(
            "spans one place to the left",
            "Each difference of c is divided by the span that belongs to the difference before "
            "it. Mind the numbering: the first B-spline in the formula has no width, and is left "
            "out.",
            _has_the_spans_before,
        )
    ],
    banned=LIBRARIES,
    curves=lambda t: (z := across(t.breaks), _your_slope(t, z), _slope(t, z)),
)


def _with_a_gap(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    cases = []
    for table, lam in zip(tables, [1, 2.5, 4, 0.25, 9, 0.5, 2, 0.1], strict=False):
        breaks = table["x"]
        x = breaks[0] + (breaks[-1] - breaks[0]) * np.array([0, 1, 3, 3, 4, 14, 16]) / 16
        y = np.resize(table["y"], len(x)) + values(rng, x)
        cases.append({"x": x, "y": y, "breaks": breaks, "lam": float(lam)})
    return cases


def _roughness(c: Array) -> float:
    return float((np.diff(c) ** 2).sum())


def _cost(t: Trial, c: Array, lam: float | None = None) -> float:
    misfit = ((linear(t.breaks, c, t.x) - t.y) ** 2).sum()
    return float(misfit + (t.lam if lam is None else lam) * _roughness(c))


MINIMISER_SLACK = 1e-3  # a general minimiser, which is a fair answer, stops well within this


def _not_least(t: Trial) -> str | None:
    """The sum is a parabola in each c[j], so three values of it show where that is lowest."""
    if t.got.shape != t.breaks.shape:
        return f"Expected {len(t.breaks)} numbers, one for each break."
    here = _cost(t, t.got)
    for j, nudge in enumerate(np.eye(len(t.got))):
        up, down = _cost(t, t.got + nudge), _cost(t, t.got - nudge)
        step = (down - up) / (2 * (up + down - 2 * here) or 1)
        if abs(step) > MINIMISER_SLACK or here > t.y @ t.y:  # the second is the sum for c = 0
            better = min(_cost(t, t.got + step * nudge), here)
            fault = f"Your c gives the sum {shown(here)}, which is not the least"
            if better < here:
                fault += f": adding {shown(step)} to c[{j}] gives {shown(better)}"
            return f"{fault}."
    return None


def _gradient(function: Callable[[Array], float], c: Array) -> Array:
    """Exact for a sum of squares, which is a parabola in each c[j]."""
    return np.array([function(c + nudge) - function(c - nudge) for nudge in np.eye(len(c))]) / 2


def _pull_of_the_data(t: Trial) -> Array:
    return _gradient(lambda c: _cost(t, c, lam=0), t.got)


def _balances(t: Trial, penalty: Callable[[Array], float]) -> bool:
    """Whether the student's c is least with this penalty in place of the right one."""
    return close(_pull_of_the_data(t), -t.lam * _gradient(penalty, t.got))


def _which_sum_is_least(t: Trial) -> str:
    if t.got.shape != t.breaks.shape:
        text = f"c has one value for each of the {len(t.breaks)} breaks."
        if t.got.shape == t.x.shape:
            return f"{text} You return one for each x."
        if t.got.shape == (len(t.breaks) + 2,):
            return f"{text} You have two more, as cubic B-splines would; the hats have degree 1."
        return f"{text} Your result has the shape {t.got.shape}."
    data, roughness = _pull_of_the_data(t), _gradient(_roughness, t.got)
    if close(data, 0 * data):
        return "Your c fits the data as well as any can, so the charge for roughness has no effect."
    lam = -(data @ roughness) / (roughness @ roughness)
    if close(data, -lam * roughness):
        return (
            f"Your c is the best one for lam = {shown(lam)}, and not for {shown(t.lam)}. Follow "
            "lam through your formulas: least squares squares every row."
        )
    unbalanced = np.flatnonzero(abs(data + t.lam * roughness) > 1e-6).tolist()
    return (
        f"The sum's derivative by c[j] should be 0, and it is not for j in {unbalanced}. Every "
        "point must count in full for the two breaks around it, also where points share an "
        "interval or lie on a break; and each c[j+1] - c[j] must be charged for once."
    )


SMOOTH_HATS = Problem(
    "smooth_hats",
    5,
    on_tables(_with_a_gap),
    _not_least,
    meaning=_which_sum_is_least,
    mistakes=[
        Mistake(
            "penalises the size",
            "You charge for the size of each c[j]. The charge is for each c[j+1] - c[j].",
            lambda t: _balances(t, lambda c: float(c @ c)),
        ),
        Mistake(
            "second differences",
            "You charge for second differences. The charge is for the first, c[j+1] - c[j].",
            lambda t: _balances(t, lambda c: _roughness(np.diff(c))),
        ),
        Mistake(
            "penalises the ends",
            "Your penalty also pulls the first and the last value towards 0. Each of those has "
            "only one neighbour, so it is in only one difference.",
            lambda t: _balances(t, lambda c: _roughness(np.pad(c, 1))),
        ),
    ],
)

PROBLEMS = [AVERAGE_REPEATS, LEAVE_ONE_OUT, SPLIT_BEZIER, BSPLINE_SLOPE, SMOOTH_HATS]
