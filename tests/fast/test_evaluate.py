"""Every way of finding an interval picks the one that bisection picks."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import course_lib as cl
from course_lib._fast.evaluate import sorted_runs
from course_lib.methods.locate import search

SPACINGS = {
    "even": lambda rng, n: np.linspace(0, 1, n),
    "nearly even": lambda rng, n: np.linspace(0, 1, n) + rng.normal(0, 1e-13, n),
    "random": lambda rng, n: rng.random(n),
    "graded": lambda rng, n: np.geomspace(1e-200, 1, n),
    "clustered": lambda rng, n: np.append(0.5 + np.arange(n) * 1e-16, [0, 1]),
}


@given(
    st.sampled_from(list(SPACINGS)),
    st.integers(2, 400),
    st.sampled_from([(0, 1), (1.7e9, 500), (-1e-12, 3e-12), (0, 1e300), (0, 1e-310)]),
    st.sampled_from(["few", "sorted", "shuffled", "sorted, then NaN", "two blocks"]),
    st.integers(0, 99),
)
def test_fast_paths_agree_with_bisection(spacing, n, placement, queries, seed):
    rng = np.random.default_rng(seed)
    x = np.unique(placement[0] + placement[1] * SPACINGS[spacing](rng, n))
    beside = [x, np.nextafter(x, -np.inf), np.nextafter(x, np.inf), [-np.inf, np.inf]]
    z = np.sort(np.concatenate([*beside, rng.uniform(x[0], x[-1], 2100)]))
    expected = np.array([search(x, point) for point in z], dtype=float)
    order = np.arange(len(z))
    if queries == "sorted":
        assert sorted_runs(x, z) is not None
    elif queries == "two blocks":
        order = np.concatenate([order.repeat(16), rng.permutation(order)])
    elif queries != "sorted, then NaN":
        order = rng.permutation(order)[: 100 if queries == "few" else None]
    z, expected = z[order], expected[order]
    if queries != "sorted":
        z[-3] = expected[-3] = np.nan
    piece_number = cl.mkpp(x, np.arange(len(x) - 1))
    np.testing.assert_equal(piece_number(z), expected)


@pytest.mark.parametrize("arrange", [np.sort, np.asarray])
@pytest.mark.parametrize("n", [30, 100_000])
def test_long_evaluations_give_the_same_values_as_short_ones(n, arrange):
    rng = np.random.default_rng(0)
    pp = cl.spline(np.cumsum(rng.uniform(0.1, 1, n)), rng.normal(size=(n, 2)))
    z = arrange(rng.uniform(-1, n, 10_000))
    np.testing.assert_array_equal(pp(z), np.concatenate([pp(part) for part in np.split(z, 10)]))


@pytest.mark.parametrize("guess", [None, 0, 1, 2])
def test_locate_whatever_the_guess(guess):
    found = [cl.locate([0, 1, 2, 4], z, guess) for z in (0, 0.5, 1, 2, 3, 4, np.nextafter(4, 5))]
    assert found == [0, 0, 1, 2, 2, 2, 2]


def test_one_query_gives_the_value_that_it_gets_among_many():
    pp = cl.spline([0, 1, 2.5, 4], [1, 3, 2, 5])
    z = [-np.inf, -1e200, -1, 0, 1, 1.7, np.float32(2.5), 4, 9, np.inf, np.nan]
    for curve in (pp, pp.derivative(3), pp.derivative(2)):
        np.testing.assert_array_equal([curve(one) for one in z], curve(z))
        assert type(curve(1)) is np.float64
