"""Problems to work by hand, in exact fractions.

Each topic has a function that draws its data at random, and one that makes the problem from the
data. That returns None if the numbers would be awkward on paper, and `pose` then draws again. A
seed must keep its problem, so the order of the random draws must not change.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, NamedTuple

TOPICS = ("linear", "static", "adaptive", "hermite", "spline")

# The limits of what is pleasant to work out on paper.
LARGEST_DELTA_NUMERATOR = 9
LARGEST_DELTA_DENOMINATOR = 200
LARGEST_GAP = 150
HALVINGS = 2  # the whole interval and one of its halves, which makes five gaps to work out


Known = dict[str, Sequence[Fraction]]  # the results of steps, by the steps' names
Rule = Callable[[Known], Sequence[Fraction]]


class Step(NamedTuple):
    name: str  # the keyword of `check`
    asks: str
    values: Sequence[Fraction]
    working: str
    rule: Rule | None = None  # how it follows from earlier steps, which a student may have rounded


class Posed(NamedTuple):
    question: str
    steps: list[Step]
    given: dict[str, Any]  # the question's data, from which the tests solve it again


class GivenPoints(NamedTuple):
    x: list[Fraction]
    y: list[Fraction]
    h: list[Fraction]  # the steps
    m: list[Fraction]  # the chord slopes


class Power(NamedTuple):
    """The function c x**p, where p is 3, 4 or -1."""

    c: int
    p: int

    def __call__(self, x: Fraction) -> Fraction:
        return self.c * x**self.p

    def second_derivative(self, x: Fraction) -> Fraction:
        return self.c * self.p * (self.p - 1) * x ** (self.p - 2)

    @property
    def formula(self) -> str:
        if self.p == -1:
            return f"{self.c}/x"
        factor = {1: "", -1: "−"}.get(self.c, str(self.c))
        exponent = {3: "³", 4: "⁴"}[self.p]
        return f"{factor}x{exponent}"


POWERS = [
    *(Power(c, 3) for c in (1, 2, -1, -2)),
    Power(1, 4),
    *(Power(c, -1) for c in (6, 12, 24, 30, 60)),  # many small x divide these
]


def pose(topic: str, rng: Random) -> Posed:
    """A problem on the topic, with numbers that suit paper."""
    # Chosen once, or the kind of spline that is drawn again less often would be the commoner.
    natural = rng.random() < 0.5
    draws: dict[str, Callable[[Random], Posed | None]] = {
        "linear": linear,
        "static": static,
        "adaptive": adaptive,
        "hermite": hermite,
        "spline": partial(spline, natural=natural),
    }
    while True:
        posed = draws[topic](rng)
        if posed is not None:
            return posed


def linear(rng: Random) -> Posed:
    table = _table(rng, 5)
    i = rng.randrange(len(table.h))
    return linear_problem(table, i, _within(rng, table.x[i], table.h[i]))


def linear_problem(table: GivenPoints, i: int, z: Fraction) -> Posed:
    """Evaluate the linear interpolant at z, which lies in interval i."""
    x, y, h, m = table

    def value(known: Known) -> list[Fraction]:
        return [y[i] + known["m"][0] * (z - x[i])]

    bracket = _say("{} ≤ {} < {}", x[i], z, x[i + 1])
    line = _say("{} + {}·({} − {})", y[i], m[i], z, x[i])
    steps = [
        Step("i", "the interval of z, counted from 0", [Fraction(i)], bracket),
        Step("h", "its step", [h[i]], _say("{} − {}", x[i + 1], x[i])),
        Step("m", "its chord slope", [m[i]], _say("({} − {})/{}", y[i + 1], y[i], h[i])),
        Step("value", "L(z)", value({"m": [m[i]]}), line, value),
    ]
    question = (
        f"L joins the points with x = ({listed(x)}) and y = ({listed(y)}). Find L({_number(z)})."
    )
    return Posed(question, steps, {"x": x, "y": y, "z": z})


def static(rng: Random) -> Posed | None:
    f = rng.choice(POWERS)
    alpha = Fraction(rng.randint(1, 2))
    beta = alpha + rng.randint(1, 4)
    # The step is drawn and δ follows from it, so that the student's square root comes out exact.
    h = Fraction(rng.randint(1, 3), rng.choice([4, 5, 10]))
    return static_problem(f, alpha, beta, h)


def static_problem(f: Power, alpha: Fraction, beta: Fraction, h: Fraction) -> Posed | None:
    """Count the static method's points, for the δ that allows a step of h."""
    most_bent = alpha if f.p < 0 else beta
    m2 = abs(f.second_derivative(most_bent))
    delta = m2 * h**2 / 8
    if delta > 1:
        return None
    if delta.numerator > LARGEST_DELTA_NUMERATOR or delta.denominator > LARGEST_DELTA_DENOMINATOR:
        return None
    n = Fraction(1 + math.ceil((beta - alpha) / h))
    steps = [
        Step("m2", "M₂, the largest |f″|", [m2], f"|f″| is largest at x = {most_bent}"),
        Step("h", "the longest step that the bound allows", [h], _say("√(8·{}/{})", delta, m2)),
        Step("n", "the number of points", [n], _say("1 + {}/{}, rounded up", beta - alpha, h)),
    ]
    question = (
        f"How many evenly spaced points does the static method take for f(x) = {f.formula} on "
        f"[{alpha}, {beta}], with δ = {delta}?"
    )
    return Posed(question, steps, {"f": f, "alpha": alpha, "beta": beta, "delta": delta})


def adaptive(rng: Random) -> Posed | None:
    f = rng.choice(POWERS)
    alpha = Fraction(rng.randint(-4, 4))
    beta = alpha + rng.choice([4, 8])
    delta = Fraction(rng.randint(1, 20), rng.choice([1, 2, 4]))
    return adaptive_problem(f, alpha, beta, delta)


def adaptive_problem(f: Power, alpha: Fraction, beta: Fraction, delta: Fraction) -> Posed | None:
    """Find the adaptive method's breakpoints."""
    if f.p < 0 and alpha <= 0:  # the pole at 0 would be in the interval
        return None

    midpoints = []
    gaps = []
    workings = []
    waiting = [(alpha, beta)]  # first in, first out, so that the gaps come level by level
    while waiting:
        left, right = waiting.pop(0)
        mid = (left + right) / 2
        gap = abs(f(mid) - (f(left) + f(right)) / 2)
        is_tie = gap == delta  # it would test the difference between < and ≤, not the method
        if is_tie or right - left < 1 or gap > LARGEST_GAP:
            return None
        gaps.append(gap)
        workings.append(_say("|{} − ({} + {})/2|", f(mid), f(left), f(right)))
        if gap > delta:
            midpoints.append(mid)
            waiting += [(left, mid), (mid, right)]
    if len(midpoints) != HALVINGS or not _friendly(gaps, largest_denominator=16):
        return None

    steps = [
        Step("gap", "the midpoint error of the whole interval", gaps[:1], workings[0]),
        Step(
            "halves", "the midpoint errors of its two halves", gaps[1:3], "; ".join(workings[1:3])
        ),
        Step(
            "quarters",
            "the midpoint errors of the two intervals that are tested next",
            gaps[3:],
            "; ".join(workings[3:]),
        ),
        Step(
            "x",
            "the breakpoints",
            sorted([alpha, *midpoints, beta]),
            "the ends, and the midpoint of each interval whose midpoint error exceeds δ",
        ),
    ]
    question = (
        f"Run the adaptive method on f(x) = {f.formula} over [{alpha}, {beta}], with δ = {delta} "
        "and a tiny hmin."
    )
    return Posed(question, steps, {"f": f, "alpha": alpha, "beta": beta, "delta": delta})


def hermite(rng: Random) -> Posed | None:
    table = _table(rng, 2)
    s = [Fraction(slope) for slope in rng.sample(range(-3, 5), 2)]
    return hermite_problem(table, s, _within(rng, table.x[0], table.h[0]))


def hermite_problem(table: GivenPoints, s: list[Fraction], z: Fraction) -> Posed | None:
    """Evaluate at z the cubic through two points with the slopes s."""
    x, y, h, _m = table
    if h[0] == 1:  # forgetting to divide by h would go unnoticed
        return None
    steps = _chord_steps(table) + _piece_steps(table, s, 0, z, "the Newton form")
    if not _friendly(_results(steps), largest_denominator=9):
        return None
    start = f"({listed([x[0], y[0]])}) with slope {_number(s[0])}"
    finish = f"({listed([x[1], y[1]])}) with slope {_number(s[1])}"
    question = f"A cubic runs from {start} to {finish}. Find its value at {_number(z)}."
    return Posed(question, steps, {"x": x, "y": y, "s": s, "z": z})


def spline(rng: Random, natural: bool) -> Posed | None:
    table = _table(rng, 3)
    end_slopes = None if natural else [Fraction(slope) for slope in rng.sample(range(-3, 4), 2)]
    i = table.h.index(max(table.h))  # the longer piece has a whole number inside it
    return spline_problem(table, end_slopes, i, _within(rng, table.x[i], table.h[i]))


def spline_problem(
    table: GivenPoints, end_slopes: list[Fraction] | None, i: int, z: Fraction
) -> Posed | None:
    """Evaluate at z, in piece i, a spline through three points. It is complete, or else natural."""
    x, y, h, m = table

    # The middle row is lower s[0] + diagonal s[1] + upper s[2] = rhs.
    lower, diagonal, upper = h[1], 2 * (h[0] + h[1]), h[0]

    def row(known: Known) -> list[Fraction]:
        return [lower, diagonal, upper, 3 * (h[1] * known["m"][0] + h[0] * known["m"][1])]

    row_working = _say(
        "{}; 2·({} + {}); {}; 3·({}·{} + {}·{})", h[1], h[0], h[1], h[0], h[1], m[0], h[0], m[1]
    )

    if end_slopes is None:
        kind = "natural spline"
        ends = _say("s₀ = ({} − s₁)/2 and s₂ = ({} − s₁)/2", 3 * m[0], 3 * m[1])
        slopes: Rule = _natural_slopes
    else:
        left, right = end_slopes
        kind = f"complete spline with end slopes {_number(left)} and {_number(right)}"
        ends = f"s₀ = {_number(left)} and s₂ = {_number(right)}"
        slopes = partial(_complete_slopes, left, right)
    exact: Known = {"m": m, "row": row({"m": m})}
    s = slopes(exact)

    piece_steps = _piece_steps(table, s, i, z, f"the Newton form of piece {i}")
    if not _friendly(s, largest_denominator=4):
        return None
    if not _friendly(_results(piece_steps), largest_denominator=16):
        return None

    s_working = f"The end rows give {ends}; put these into the middle row"
    steps = [
        *_chord_steps(table),
        Step(
            "row",
            "the middle row, unscaled: three coefficients and the right-hand side",
            exact["row"],
            row_working,
            row,
        ),
        Step("s", "the three slopes", s, s_working, slopes),
        *piece_steps,
    ]
    question = (
        f"Find the value at {_number(z)} of the {kind}, for x = ({listed(x)}) and y = "
        f"({listed(y)})."
    )
    return Posed(question, steps, {"x": x, "y": y, "z": z, "natural": end_slopes is None})


def _natural_slopes(known: Known) -> list[Fraction]:
    """Put s[0] = (3 m[0] - s[1])/2 and s[2] = (3 m[1] - s[1])/2 into the middle row."""
    m = known["m"]
    lower, diagonal, upper, rhs = known["row"]
    middle = (rhs - 3 * (lower * m[0] + upper * m[1]) / 2) / (diagonal - (lower + upper) / 2)
    return [(3 * m[0] - middle) / 2, middle, (3 * m[1] - middle) / 2]


def _complete_slopes(left: Fraction, right: Fraction, known: Known) -> list[Fraction]:
    lower, diagonal, upper, rhs = known["row"]
    return [left, (rhs - lower * left - upper * right) / diagonal, right]


def _chord_steps(table: GivenPoints) -> list[Step]:
    """The steps that ask for every h and every m."""
    x, y, h, m = table
    h_working = [_say("{} − {}", x[i + 1], x[i]) for i in range(len(h))]
    m_working = [_say("({} − {})/{}", y[i + 1], y[i], h[i]) for i in range(len(h))]
    plural = "s" if len(h) > 1 else ""
    return [
        Step("h", f"the step{plural}", h, "; ".join(h_working)),
        Step("m", f"the chord slope{plural}", m, "; ".join(m_working)),
    ]


def _piece_steps(
    table: GivenPoints, s: Sequence[Fraction], i: int, z: Fraction, form: str
) -> list[Step]:
    """The steps that ask for c and d of piece i, and its value at z. `form` names the piece."""
    h, m = table.h[i], table.m[i]
    yl, sl, sr = table.y[i], s[i], s[i + 1]
    left, right = z - table.x[i], z - table.x[i + 1]

    # The slopes are the result of a step for a spline, and given for a Hermite cubic.
    def c(known: Known) -> list[Fraction]:
        return [(known["m"][i] - known.get("s", s)[i]) / h]

    def d(known: Known) -> list[Fraction]:
        slopes = known.get("s", s)
        return [(slopes[i] + slopes[i + 1] - 2 * known["m"][i]) / h**2]

    def value(known: Known) -> list[Fraction]:
        innermost = known["c"][0] + right * known["d"][0]
        return [yl + left * (known.get("s", s)[i] + left * innermost)]

    exact: Known = {"m": table.m}
    exact |= {"c": c(exact), "d": d(exact)}
    nested = _say(
        "{} + {}·({} + {}·({} + {}·{}))", yl, left, sl, left, *exact["c"], right, *exact["d"]
    )
    return [
        Step("c", f"c in {form}", exact["c"], _say("({} − {})/{}", m, sl, h), c),
        Step("d", f"d in {form}", exact["d"], _say("({} + {} − 2·{})/{}²", sl, sr, m, h), d),
        Step("value", f"the value at {_number(z)}", value(exact), nested, value),
    ]


def _table(rng: Random, n: int) -> GivenPoints:
    """n points with whole coordinates, and steps that are not all equal."""
    possible_steps = [1, 1, 2, 2, 3, 4] if n > 3 else [1, 2, 3]
    steps = rng.sample(possible_steps, n - 1)
    start = rng.randint(-2, 3)
    return given_points(start, steps, rng.sample(range(-4, 9), n))


def given_points(start: int, steps: Sequence[int], values: Sequence[int]) -> GivenPoints:
    """The points whose x begins at `start` and grows by the steps, and whose y are the values."""
    h = [Fraction(step) for step in steps]
    x = [Fraction(start)]
    for step in h:
        x.append(x[-1] + step)
    y = [Fraction(value) for value in values]
    m = [(y[i + 1] - y[i]) / h[i] for i in range(len(h))]
    return GivenPoints(x, y, h, m)


def _within(rng: Random, left: Fraction, h: Fraction) -> Fraction:
    """A whole number strictly between left and left + h, or the midpoint if there is none."""
    if h > 1:
        return left + rng.randint(1, int(h) - 1)
    return left + Fraction(1, 2)


def _results(steps: list[Step]) -> list[Fraction]:
    return [value for step in steps for value in step.values]


def _friendly(values: Sequence[Fraction], largest_denominator: int) -> bool:
    """Whether the values are simple fractions. None may be 0, which would hide a slip."""
    return all(value != 0 and value.denominator <= largest_denominator for value in values)


def _number(value: Fraction) -> str:
    return str(value).replace("-", "−")


def listed(values: Sequence[Fraction]) -> str:
    return ", ".join(map(_number, values))


def _say(template: str, *values: Fraction) -> str:
    """The formula with the values in its {}. A fraction or a negative number gets brackets."""
    texts = []
    for value in values:
        text = _number(value)
        texts.append(text if text.isdecimal() else f"({text})")
    return template.format(*texts)
