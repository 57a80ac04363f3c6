"""For each topic, all the practice problems of one difficulty.

The problems of a pool take the same steps, with the same kinds of fraction. Every answer is a
decimal that ends within three places, so nobody has to round, which neither platform would follow.
A lecturer may need a key again, so a change here must leave each pool and its order as they are.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from random import Random

from ..homework._practice import problems
from ..homework._practice.problems import POWERS, Posed, given_points

# The ranges of `practice`, without 0, which would save a student some of the arithmetic.
VALUES = [y for y in range(-4, 9) if y != 0]
SLOPES = [s for s in range(-3, 5) if s != 0]
STARTS = range(-2, 4)  # of x; a shift changes no answer, so it does not count as a new problem


@cache
def pool(topic: str) -> tuple[Posed, ...]:
    """The topic's equally hard problems. No two ask the same question."""
    listings: dict[str, Callable[[], Iterator[Posed]]] = {
        "linear": _linear,
        "static": _static,
        "adaptive": _adaptive,
        "hermite": _hermite,
        "spline": _spline,
    }
    return tuple(listings[topic]())


def _linear() -> Iterator[Posed]:
    """z is a quarter of the way from one end of an inner interval, whose slope is in quarters."""
    rng = Random(0)  # for the parts of the table that no answer depends on
    for i, (left, right), offset in product((1, 2), permutations(VALUES, 2), (1, 3)):
        if (right - left) % 2 == 0:
            continue
        steps = rng.sample([1, 1, 2, 2, 3], 3)
        steps.insert(i, 4)
        values = rng.sample([y for y in VALUES if y not in (left, right)], 3)
        values[i:i] = [left, right]
        table = given_points(rng.choice(STARTS), steps, values)
        yield problems.linear_problem(table, i, table.x[i] + offset)


def _static() -> Iterator[Posed]:
    """f is c/x, M₂ is whole, and h is 1/k, so that the number of points needs no rounding."""
    reciprocals = [f for f in POWERS if f.p == -1]
    for f, alpha, length, k in product(reciprocals, (1, 2), (1, 2, 3, 4), (2, 4, 5, 10)):
        beta = alpha + length
        posed = problems.static_problem(f, Fraction(alpha), Fraction(beta), Fraction(1, k))
        if posed is not None and _denominators(posed, "m2") == [1]:
            yield posed


def _adaptive() -> Iterator[Posed]:
    """f is c x³ on an interval of length 4, so only the last two midpoints are fractions."""
    cubics = [f for f in POWERS if f.p == 3]
    deltas = sorted({Fraction(top, bottom) for top in range(1, 21) for bottom in (1, 2, 4)})
    for f, alpha, delta in product(cubics, range(-4, 5), deltas):
        posed = problems.adaptive_problem(f, Fraction(alpha), Fraction(alpha + 4), delta)
        if posed is not None:
            yield posed


def _hermite() -> Iterator[Posed]:
    """h is 2; m and d are in halves, and therefore c and the value are in quarters."""
    rng = Random(0)
    for (left, right), (sl, sr) in product(permutations(VALUES, 2), permutations(SLOPES, 2)):
        rise = right - left
        if rise % 2 == 0 or (sl + sr - rise) % 4 != 2:  # m = rise/2, and d = (sl + sr - rise)/4
            continue
        table = given_points(rng.choice(STARTS), [2], [left, right])
        posed = problems.hermite_problem(table, [Fraction(sl), Fraction(sr)], table.x[0] + 1)
        if posed is not None:
            yield posed


def _spline() -> Iterator[Posed]:
    """The spline is natural, with steps 1 and 2. One m is in halves, and d is in eighths."""
    rng = Random(0)
    for steps, values in product([(1, 2), (2, 1)], permutations(VALUES, 3)):
        i = steps.index(2)
        if (values[i + 1] - values[i]) % 2 == 0:
            continue
        table = given_points(rng.choice(STARTS), steps, values)
        posed = problems.spline_problem(table, None, i, table.x[i] + 1)
        if posed is not None and _denominators(posed, "d") == [8]:
            yield posed


def _denominators(posed: Posed, step_name: str) -> list[int]:
    (step,) = (step for step in posed.steps if step.name == step_name)
    return [value.denominator for value in step.values]
