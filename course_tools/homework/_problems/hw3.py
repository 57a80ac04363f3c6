"""Homework 3: cubic Hermite interpolation."""

import numpy as np
from numpy.random import Generator

from course_lib import PiecewisePolynomial, hcubic, hermite, mkpp, pwc, pwc_eval, pwl, spline
from course_lib._arrays import Array

from .._problem import LIBRARIES, Curves, Inputs, Mistake, Problem, Trial, close, shown
from .halving import (
    against_f,
    follows,
    form_fault,
    form_meaning,
    halving_cases,
    halving_fault,
    halving_meaning,
    kept_midpoints,
)
from .hw2 import chord_gap
from .tables import across, in_order, on_tables, tolerances, values, with_queries, wrong_value


def with_slopes(rng: Generator, tables: list[Inputs]) -> list[Inputs]:
    return [table | {"s": values(rng, table["x"])} for table in tables]


def _single_pieces(rng: Generator) -> list[Inputs]:
    """The first piece of each table."""
    cases = []
    for table in on_tables(with_slopes)(rng):
        xl, xr = map(float, table["x"][:2])
        yl, yr = map(float, table["y"][:2])
        sl, sr = map(float, table["s"][:2])
        cases.append({"xl": xl, "yl": yl, "sl": sl, "xr": xr, "yr": yr, "sr": sr})
    return cases


def _newton(t: Trial) -> Array:
    return np.array(hcubic(**t.inputs))


def _unmet_conditions(t: Trial) -> str:
    (a, b, c, d), h = t.got, t.xr - t.xl
    conditions = [
        ("value at xl", a, t.yl),
        ("slope at xl", b, t.sl),
        ("value at xr", a + b * h + c * h**2, t.yr),
        ("slope at xr", b + 2 * c * h + d * h**2, t.sr),
    ]
    unmet = (
        f"{name} is {shown(has)}, not {shown(due)}"
        for name, has, due in conditions
        if not close(has, due)
    )
    return f"Put into the Newton form, your a, b, c, d give a cubic whose {'; its '.join(unmet)}."


def _is_in_powers_of_z(t: Trial) -> bool:
    """Lowest or highest power first."""
    z = np.linspace(t.xl, t.xr, 4)
    right = hermite([t.xl, t.xr], [t.yl, t.yr], [t.sl, t.sr])(z)
    return any(close(np.polyval(coefs, z), right) for coefs in (t.got, t.got[::-1]))


def _one_cubic(t: Trial) -> Curves:
    x = np.array([t.xl, t.xr])
    yours, expected = (pwc_eval(a, b, c, d, x, across(x)) for a, b, c, d in (t.got, _newton(t)))
    return across(x), yours, expected


CUBIC_COEFFICIENTS = Problem(
    "cubic_coefficients",
    3,
    _single_pieces,
    expected=_newton,
    meaning=_unmet_conditions,
    mistakes=[
        Mistake(
            "power form",
            "Those are the coefficients of plain powers of z - xl. In the Newton form, the last "
            "term has a factor z - xr.",
            lambda t: t.gives(hermite([t.xl, t.xr], [t.yl, t.yr], [t.sl, t.sr]).coefs[0, ::-1]),
        ),
        Mistake(
            "powers of z",
            "Those are the coefficients of 1, z, z**2 and z**3. The Newton form is built from the "
            "factors z - xl and z - xr.",
            _is_in_powers_of_z,
        ),
    ],
    parts=("a", "b", "c", "d"),
    banned=LIBRARIES,
    curves=_one_cubic,
)


def _values(t: Trial) -> Array:
    return hermite(t.x, t.y, t.s)(t.z)


def _ends_of_the_first_piece(t: Trial) -> str:
    """Four values inside a piece show which cubic was meant, if it is one."""
    if t.got.shape == t.z.shape and (inside := (t.x[0] < t.z) & (t.z < t.x[1])).sum() > 4:
        fitted = np.polynomial.Polynomial.fit(t.z[inside], t.got[inside], 3)
        found = [fitted(t.x[0]), fitted.deriv()(t.x[0]), fitted(t.x[1]), fitted.deriv()(t.x[1])]
        due = [t.y[0], t.s[0], t.y[1], t.s[1]]
        if close(fitted(t.z[inside]), t.got[inside]) and not close(found, due):
            names = ["value at x[0]", "slope at x[0]", "value at x[1]", "slope at x[1]"]
            unmet = (
                f"{name} is {shown(round(has, 6))}, not {shown(wanted)}"
                for name, has, wanted in zip(names, found, due, strict=True)
                if abs(has - wanted) > 1e-6
            )
            return f"On the first piece, your curve's {'; its '.join(unmet)}."
    return wrong_value(t, _values(t))


EVAL_HERMITE = Problem(
    "eval_hermite",
    4,
    on_tables(lambda rng, tables: with_queries(rng, with_slopes(rng, tables))),
    expected=_values,
    meaning=_ends_of_the_first_piece,
    mistakes=[
        Mistake(
            "wrong last factor",
            "You use Newton coefficients with plain powers. One factor of the cubic term is "
            "measured from the right end of the piece.",
            lambda t: t.gives(mkpp(t.x, np.column_stack(pwc(t.x, t.y, t.s)[::-1]))(t.z)),
        ),
    ],
    banned=LIBRARIES,
    curves=lambda t: in_order(t, hermite(t.x, t.y, t.s)),
)


def _parabola_slopes(t: Trial) -> Array:
    def nearest(i: int) -> PiecewisePolynomial:
        first = min(max(i - 1, 0), len(t.x) - 3)
        return spline(t.x[first : first + 3], t.y[first : first + 3])

    return np.array([nearest(i).derivative()(x) for i, x in enumerate(t.x)])


def _which_slopes(t: Trial) -> str:
    if t.got.shape != t.x.shape:
        return f"There are {len(t.x)} knots, and each needs a slope, the two ends too."
    wrong = np.flatnonzero(abs(t.got - _parabola_slopes(t)) > 1e-8)
    return (
        f"Here the slopes are wrong at the knot(s) numbered {wrong.tolist()}. Try your formula for "
        "those on y = x**2, where it must give exactly 2 x."
    )


def from_slopes(t: Trial, expected: Array) -> Curves:
    z = across(t.x)
    return z, hermite(t.x, t.y, t.got)(z), hermite(t.x, t.y, expected)(z)


ESTIMATE_SLOPES = Problem(
    "estimate_slopes",
    4,
    on_tables(fewest=3),
    expected=_parabola_slopes,
    meaning=_which_slopes,
    mistakes=[
        Mistake(
            "chords at the ends",
            (
                "At the two ends you use the slope of a chord. The parabola's slope there is "
                "different."
            ),
            lambda t: t.got.shape == t.x.shape and close(t.got[[0, -1]], pwl(t.x, t.y)[1][[0, -1]]),
        ),
        Mistake(
            "secants",
            "Inside, you use the line through the two neighbours. That is the parabola's slope "
            "only on equal steps: the nearer neighbour knows more.",
            lambda t: close(t.got[1:-1], (t.y[2:] - t.y[:-2]) / (t.x[2:] - t.x[:-2])),
        ),
    ],
    banned=(*LIBRARIES, "numpy.gradient"),
    curves=lambda t: from_slopes(t, _parabola_slopes(t)),
)


def _bound(t: Trial, n: int) -> float:
    return float(t.m4 * ((t.beta - t.alpha) / (n - 1)) ** 4 / 384) if n > 1 else np.inf


def _static_fault(t: Trial) -> str | None:
    if fault := form_fault(t):
        return fault
    if not t.gives(np.linspace(t.alpha, t.beta, len(t.got))):
        return "The knots should be evenly spaced."
    if _bound(t, len(t.got)) <= t.delta < _bound(t, len(t.got) - 1):
        return None
    bound = _bound(t, len(t.got))
    verdict = "which exceeds delta" if bound > t.delta else "but fewer knots would do"
    return f"With {len(t.got)} knots the bound is {bound:.3g}, {verdict}."


def _static_meaning(t: Trial) -> str | None:
    if t.got.ndim == 0:
        return "You return one number. The problem asks for the knots themselves."
    if form_fault(t):
        return form_meaning(t)
    if not t.gives(np.linspace(t.alpha, t.beta, len(t.got))):
        steps = np.diff(t.got)
        return (
            f"Your steps run from {steps.min():.4g} to {steps.max():.4g}, and they must be equal. "
            "Find the number of pieces first, and then share out the interval."
        )
    longest = (384 * t.delta / t.m4) ** 0.25 if t.m4 else np.inf
    return (
        f"Your step is {np.diff(t.got).max():.4g}. The bound allows {longest:.4g}, and you "
        "need the fewest equal steps that are no longer than that."
    )


HERMITE_STATIC = Problem(
    "hermite_static",
    3,
    lambda rng: tolerances(rng, "m4", 4, 384),
    _static_fault,
    meaning=_static_meaning,
)


def _cubic_gap(t: Trial, xl: float, xr: float) -> float:
    ends = np.array([xl, xr])
    cubic = hermite(ends, t.f.function(ends), t.df.function(ends))
    return float(abs(t.f.function(ends.mean()) - cubic(ends.mean())))


def _at_the_first_midpoint(t: Trial) -> str | None:
    text = halving_meaning(t, _cubic_gap)
    if text is None or form_fault(t):
        return text
    ends = np.array([t.alpha, t.beta])
    cubic = hermite(ends, t.f.function(ends), t.df.function(ends))
    return (
        f"{text} To test your cubic: on the whole interval, its value at the midpoint should be "
        f"{shown(cubic(ends.mean()))}, and the chord's is {shown(t.f.function(ends).mean())}."
    )


HERMITE_ADAPT = Problem(
    "hermite_adapt",
    6,
    lambda rng: halving_cases(rng, [0.01, 0.002, 1e-4, 1e-4, 1e-5], _cubic_gap),
    lambda t: halving_fault(t, _cubic_gap),
    meaning=_at_the_first_midpoint,
    mistakes=[
        Mistake(
            "chord test",
            "You get exactly the knots that straight lines would need. Check your cubic's midpoint "
            "value against exercise 2 of chapter 3.",
            lambda t: follows(t, chord_gap),
        ),
        kept_midpoints(_cubic_gap),
    ],
    banned=LIBRARIES,
    curves=lambda t: against_f(t, hermite(t.got, t.f.function(t.got), t.df.function(t.got))),
)

PROBLEMS = [CUBIC_COEFFICIENTS, EVAL_HERMITE, HERMITE_STATIC, ESTIMATE_SLOPES, HERMITE_ADAPT]
