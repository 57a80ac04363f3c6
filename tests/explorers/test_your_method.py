import numpy as np
import pytest

import course_lib as cl
from course_tools import explorers as ex

from .test_explorers import drawn


def lines(x, y, z):
    return np.interp(z, x, y)


def even_steps_assumed(x, y, z):
    return np.interp(z, np.linspace(x[0], x[-1], len(x)), y)


@pytest.mark.parametrize(
    "method, setting, orders",
    [
        (lines, {}, "yours 2.0, library 2.0"),
        (lambda *given: list(lines(*given)), {"library": "Hermite"}, "yours 2.0, library 4.0"),
        (cl.spline, {"library": "natural", "uneven": True}, "yours 4.0, library 2.0"),
        (even_steps_assumed, {}, "yours 2.0, library 2.0"),
        (even_steps_assumed, {"uneven": True}, "yours 1.0, library 2.0"),
        (lambda x, y, z: 0 * z, {}, "yours 0.0, library 2.0"),
        (lines, {"f": lambda x: 2 * x}, "yours –, library –"),
    ],
)
def test_the_order_is_measured(method, setting, orders):
    assert drawn(ex.your_method(method, **setting)).panels[2].title == f"order: {orders}"


def test_the_curve_is_the_methods_own_and_it_may_spoil_its_arguments():
    def careless(x, y, z):
        assert z.ndim == 1 and (np.diff(z) > 0).all() and (z[0], z[-1]) == (x[0], x[-1])
        values = lines(x, y, z) + 0.25
        x[:] = y[:] = z[:] = 0
        return values

    scene = drawn(ex.your_method(careless, lambda x: x, n=5))
    _, library, yours, data = scene.panels[0].marks
    np.testing.assert_allclose([yours.y - 0.25, library.y], [yours.x, yours.x], atol=1e-15)
    assert "yours 0.25" in scene.title and data.y[-1] == 1


def past_the_end(x, y, z):
    return y[np.searchsorted(x, z, side="right")]


@pytest.mark.parametrize(
    "method, message",
    [
        (past_the_end, "With 7 points.*IndexError.*The line was: return y.np.searchsorted"),
        (lambda x, y: y, r"TypeError.*It is called as method\(x, y, z\)"),
        (lambda x, y, z: None, "returned None. Does it end with return"),
        (lambda x, y, z: cl.linear(x, y), "returned a function. Call it at z"),
        (lambda x, y, z: y, r"returned shape \(7,\).*one value for each z"),
        (lambda x, y, z: z[:, None], r"returned shape \(\d+, 1\)"),
        (lambda x, y, z: "y", "is text"),
        (lambda x, y, z: 1 / z, "gave inf at z = 0"),
    ],
)
def test_a_fault_gets_a_message_that_helps(method, message):
    explorer = ex.your_method(method)
    with pytest.raises((ValueError, TypeError), match=message):
        drawn(explorer)
    assert str(explorer.error) in repr(explorer)


def test_a_result_in_place_of_the_function_is_refused():
    with pytest.raises(TypeError, match="pass the function itself"):
        ex.your_method(np.zeros(3))
