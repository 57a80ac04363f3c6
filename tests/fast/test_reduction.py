"""Halving gives what plain elimination gives."""

import numpy as np
import pytest

from course_lib.methods.spline import spline_system
from course_lib.methods.tridiagonal import eliminate, solve


@pytest.mark.parametrize("n", [*range(60, 140), 255, 256, 257, 33_000])
def test_every_pattern_of_odd_and_even_lengths(n):
    rng = np.random.default_rng(n)
    h, m = rng.uniform(0.01, 1, n - 1), rng.normal(size=n - 1)
    system = spline_system(h, m, "not-a-knot", 0, 0)
    np.testing.assert_allclose(solve(*system), eliminate(*system), 1e-10, 1e-12)


def test_small_slopes_far_from_a_large_one_keep_their_digits():
    m = np.zeros(70_000)
    m[30_500] = 1e100  # just before a cut
    system = spline_system(np.ones_like(m), m, "second", 0, 0)
    np.testing.assert_allclose(solve(*system), eliminate(*system), 1e-11, 1e-150)
