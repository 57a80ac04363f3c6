"""The chapters' own functions, called as a student at play would call them."""

import ast
import math
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_tools.common.bundled import NOTEBOOKS

from .test_notebooks import sources

X, Y, S = [0, 1, 3, 4, 7], [1, 4, 1, 2, 9], [2, 1, -1, 1, 0]
KINDS = {"list": list, "tuple": tuple, "integers": np.array, "bytes": lambda v: np.int8(v)}
QUERIES = [2, 2.5, 7, np.int64(3), [2], [0, 2.5, 7], (1, 2), range(8), np.array([[1, 2], [3, 6]])]


def defined_in(chapter):
    namespace = {"np": np, "cl": cl}
    (path,) = NOTEBOOKS.glob(f"0{chapter}_*.ipynb")
    for source in sources(path, "code"):
        definitions = [node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)]
        exec(compile(ast.Module(definitions, []), path.name, "exec"), namespace)
    return namespace


taught = SimpleNamespace(**{k: v for n in range(1, 7) for k, v in defined_in(n).items()})


def agree(found, expected):
    assert np.shape(found) == np.shape(expected)
    assert_allclose(found, expected, atol=1e-10)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("z", QUERIES, ids=repr)
def test_values_are_the_librarys(kind, z):
    x, y, s = map(KINDS[kind], (X, Y, S))
    agree(taught.polynomial(x, y, z), np.polyval(np.polyfit(X, Y, 4), np.array(z)))
    agree(taught.pwl_eval(*map(list, taught.pwl(x, y)), x, z), cl.linear(X, Y)(z))
    agree(taught.my_linear(x, y, z), cl.linear(X, Y)(z))
    agree(taught.pwc_eval(*map(list, taught.pwc(x, y, s)), x, z), cl.hermite(X, Y, S)(z))
    agree(taught.my_pchip(x, y, z), cl.pchip(X, Y, z))
    agree(taught.spline(x, y, z), cl.spline(X, Y, z))
    agree(taught.spline(x, y, z, 2), cl.spline(X, Y, z, end="natural"))
    agree(taught.spline(x, y, z, 1, 3, -2), cl.spline(X, Y, z, end="complete", end_values=(3, -2)))
    for degree in range(4):
        agree(taught.basis(x, degree, z), cl.bspline_basis(X, degree)(z))
    for points in (y, [list(point) for point in zip(X, Y, strict=True)]):
        t = np.divide(z, 7).tolist()
        agree(taught.de_casteljau(points, t), cl.bezier(points)(t))


@pytest.mark.parametrize("kind", KINDS)
def test_coefficients_are_the_librarys(kind):
    x, y, s = map(KINDS[kind], (X, Y, S))
    agree(taught.pchip_slopes(x, y), cl.pchip(X, Y).derivative()(X))
    agree(taught.hcubic(x[:-1], y[:-1], s[:-1], x[1:], y[1:], s[1:]), cl.pwc(X, Y, S))
    matrix = np.diag(Y) + np.diag(X[1:], -1) + np.diag(S[:-1], 1)
    agree(taught.tridiagonal(x, y, s, y), np.linalg.solve(matrix, Y))
    fitted = taught.basis([0, 7], 3, x) @ taught.fit(x, y, KINDS[kind]([0, 7]), 3)
    agree(fitted, cl.fit_spline(X, Y, [0, 7])(X))
    agree(taught.hold_out(cl.linear, x, y), math.hypot(3, 1) / math.sqrt(2))
    for guess in range(-3, 7):
        assert all(taught.locate(x, z, guess) == cl.locate(X, z) for z in range(8))


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("derivative, end", [(1, "complete"), (2, "second")])
def test_a_spline_with_given_ends_needs_only_two_points(n, derivative, end):
    expected = cl.spline(X[:n], Y[:n], 0.5, end=end, end_values=(1, 0))
    agree(taught.spline(X[:n], Y[:n], 0.5, derivative, mu_l=1), expected)


def test_f_may_take_one_number_only():
    agree(taught.pwl_static(math.sin, 1, 0, 3, 0.01), cl.pwl_static(np.sin, 1, 0, 3, 0.01))
    ends = 0, 0, 3, math.sin(3), 0.01, 0.001
    agree(taught.pwl_adapt(math.sin, *ends), cl.pwl_adapt(np.sin, *ends))
    agree(taught.frugal_greedy(math.sin, 0, 3, 0.01), taught.frugal_greedy(np.sin, 0, 3, 0.01))


REFUSED = {
    "polynomial([0, 1, 1], [1, 2, 3], 0.5)": "no x twice",
    "pwl([0, 2, 1], [1, 2, 3])": "increasing",
    "pwl([0, 1, 2], [1, 2])": "one y for each",
    "locate(X, [1, 2])": "one number",
    "pwl_static(np.sin, 1, 0, 1, 0)": "delta > 0",
    "pwl_adapt(np.sin, 1, 0.8, 0, 0, 0.1, 0.01)": "xl < xr",
    "frugal_greedy(np.sin, 0, 1, 0)": "delta > 0",
    "frugal_greedy(lambda x: np.nan, 0, 1, 0.01)": "undefined",
    "frugal_greedy(np.tan, 0, 2, 0.01)": "too wild near 1.5",
    "pwl_adapt(lambda x: np.nan, 0, 0, 1, 1, 0.1, 1e-9)": "finite",
    "pwl_eval(*pwl(X, Y), X[1:], 2)": "that pwl was given",
    "pwc_eval(*pwc(X, Y, S), X[1:], 2)": "that pwc was given",
    "hcubic(1, 0, 0, 1, 1, 1)": "must differ",
    "pwc(X, Y, 0)": "one s for each",
    "pwc(X[::-1], Y, S)": "increasing",
    "pchip_slopes([0, 1], [1, 2])": "3 or more",
    "tridiagonal([1], [2, 2], [1], [1, 1])": "one length",
    "tridiagonal([0, 1], [1, 1], [1, 0], [1, 2])": "pivot is 0",
    "spline(X, Y, 2, 'natural')": "derivative must be",
    "spline(X, Y, 2, 3)": "derivative must be",
    "spline(X[:3], Y[:3], 2)": "4 or more",
    "spline(X, Y, 2, mu_l=1)": "derivative=1 or 2",
    "spline(X, Y, 2, mu_l=0, mu_r=0)": "derivative=1 or 2",
    "spline(X, [0, *Y, 0], 2)": "one y for each",
    "hold_out(cl.linear, [0, 1], [1, 2])": "3 or more",
    "bspline([0, 1, 2], -1, 1, 0.5)": "j from 0",
    "basis([0, 2, 1], 2, 0.5)": "never falls",
    "fit(X[:3], Y[:3], [0, 1, 3], 3)": "too few points",
    "fit(X, Y, [0, 3], 1)": "span",
}


@pytest.mark.parametrize("call", REFUSED)
def test_a_call_without_a_right_answer_gets_a_line_of_its_own(call):
    with pytest.raises(ValueError, match=REFUSED[call]) as refusal:
        eval(call, vars(taught) | {"X": X, "Y": Y, "S": S})
    assert "\n" not in str(refusal.value)
    assert str(refusal.traceback[-1].path).endswith(".ipynb")
