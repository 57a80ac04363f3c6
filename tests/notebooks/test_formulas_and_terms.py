"""The revision page: its formulas as they are written, its table of methods, and its links."""

import math
import re
from functools import cache

import numpy as np
import pytest
import scipy.integrate
import scipy.interpolate
from scipy.interpolate import BSpline, CubicHermiteSpline, CubicSpline, PchipInterpolator

import course_lib as cl
from course_tools.common.bundled import NOTEBOOKS

from .latex import RELATION, value
from .test_notebooks import sources

_TITLE, FORMULAS, METHODS, NOTATION, GLOSSARY = sources(
    NOTEBOOKS / "08_formulas_and_terms.ipynb", "markdown"
)
ENTRIES = dict(re.findall(r"^- \*\*(.+?)\*\* (.*)", FORMULAS, re.M))
UNEVEN, EVEN = np.array([0, 0.3, 1, 1.4, 2.3, 2.5]), np.linspace(0, 2.5, 6)
ENDS = {"L": 0.7, "R": -1.3}


def formulas(entry):
    return re.findall(r"\$(.+?)\$", ENTRIES[entry])


def relations(entry):
    return [RELATION.split(latex) for latex in formulas(entry) if RELATION.search(latex)]


def symbols(curve, x=UNEVEN, i=2):
    """What the page's letters stand for on piece i of one of SciPy's cubics, or of ours."""
    y, h = curve(x), np.diff(x)
    slope, bend = curve.derivative(), curve.derivative(2)
    piece = CubicHermiteSpline(x[i : i + 2], y[i : i + 2], slope(x[i : i + 2]))
    d = {i: piece.c[0, 0]}
    names = {"x": x, "y": y, "h": h, "m": np.diff(y) / h, "s": slope(x), "M": bend(x)}
    names |= {"d": d, "c": {i: piece.c[1, 0] + d[i] * h[i]}, "qbend": piece.derivative(2)}
    names |= {"i": i, "n": len(x), "z": x[i] + 0.3 * h[i], "t": 0.3, "mu": ENDS}
    return names | {"q": curve, "S": curve, "L": "L", "R": "R"}


def spline(x=UNEVEN, ends="not-a-knot"):
    return symbols(CubicSpline(x, np.exp(x), bc_type=ends), x)


def hermite():
    return symbols(CubicHermiteSpline(UNEVEN, np.exp(UNEVEN), np.cos(3 * UNEVEN)))


def four_shapes():
    units = np.eye(4)
    shapes = [CubicHermiteSpline([0, 1], unit[:2], unit[2:])(0.3) for unit in units]
    return hermite() | dict(zip("ABCD", shapes, strict=True))


def bezier():
    names = hermite()
    piece = scipy.interpolate.BPoly.from_power_basis(names["q"])
    return names | {"b": piece.c[:, names["i"]]}


def pchip():
    names = symbols(PchipInterpolator(UNEVEN, np.exp(UNEVEN)))
    s, (before, after) = names["s"][2], names["m"][1:3]
    return names | {"w": (1 / s - 1 / after) / (1 / before - 1 / after)}


def cox_de_boor():
    u, z = np.array([0, 0.5, 2, 3, 3.4, 6]), 2.6
    spans = {(j, k): u[j : j + k + 2] for j, k in [(1, 3), (1, 2), (2, 2)]}
    B = {key: BSpline.basis_element(knots)(z) for key, knots in spans.items()}
    w = {j: np.interp(z, u[[j, j + 3]], [0, 1]) for j in (1, 2)}
    return {"B": B, "w": w, "u": u, "z": z, "j": 1, "k": 3}


def catmull_rom():
    """The slope at point 2 is that of the parabola through it and its neighbours."""
    names = hermite()
    parabola = np.polynomial.Polynomial.fit(UNEVEN[1:4], names["y"][1:4], 2)
    return names | {"s": {2: parabola.deriv()(UNEVEN[2])}}


def one_polynomial():
    """For exp(x) the unknown point can be found, and must lie among the nodes."""
    P = scipy.interpolate.BarycentricInterpolator(UNEVEN, np.exp(UNEVEN))
    eta = np.log(np.polyfit([*UNEVEN, 2], np.exp([*UNEVEN, 2]), 6)[0] * 720)
    assert 0 < eta < 2.5
    names = {"f": np.exp, "nth": np.exp, "P": P, "z": 2, "n": 6, "eta": eta}
    return names | {"omega": lambda z: np.prod(z - UNEVEN)}


def ripple():
    s = CubicSpline(np.arange(61), np.arange(61) == 20)(np.arange(61), 1)
    return {"lambda_": s[26] / s[25]}


def order():
    def largest_error(h):
        x, z = np.arange(0, 1 + h / 2, h), np.linspace(0, 1, 10_001)
        return abs(np.exp(z) - np.interp(z, x, np.exp(x))).max()

    return {"E": largest_error, "h": 0.005, "p": 2}


def fewest_points():
    n = len(cl.pwl_greedy(np.exp, 0, 2, 1e-5)[0])
    return {"n": n, "alpha": 0, "beta": 2, "delta": 1e-5, "fbend": np.exp}


def second_difference():
    return {"f": np.sin, "fbend": lambda z: -np.sin(z), "z": 1, "Delta": 0.01}


# For each entry, the symbols for each of its equations; the last set serves for all the rest.
EQUATIONS = {
    "Step and chord slope": lambda: [hermite()],
    "Linear piece": lambda: [hermite() | {"L": lambda z: np.interp(z, UNEVEN, np.exp(UNEVEN))}],
    "One polynomial": lambda: [one_polynomial()],
    "Order": lambda: [order()],
    "Second difference": lambda: [second_difference()],
    "Fewest points": lambda: [fewest_points()],
    "Newton form": lambda: [hermite()],
    "Four shapes": lambda: [four_shapes()],
    "Bend at the ends of a piece": lambda: [hermite()],
    "pchip": lambda: [pchip()],
    "pchip's end": lambda: [pchip()],
    "Interior row": lambda: [spline(), spline(EVEN)],
    "Complete ends": lambda: [spline(ends=[(1, mu) for mu in ENDS.values()])],
    "Second-derivative ends": lambda: [spline(ends=[(2, mu) for mu in ENDS.values()])],
    "Not-a-knot ends": lambda: [spline()],
    "Periodic ends": lambda: [symbols(CubicSpline(UNEVEN, [1, 3, 0, 2, 5, 1], bc_type="periodic"))],
    "Other books' row": lambda: [spline()],
    "Plain powers": lambda: [spline()],
    "Ripple": lambda: [ripple()],
    "Bézier form": lambda: [bezier()],
    "Cox-de Boor": lambda: [cox_de_boor()],
    "Catmull-Rom": lambda: [catmull_rom()],
}
IN_OTHER_TESTS = {"Theorem 1", "Theorem 2", "Theorem 3", "Theorem 4", "Static", "Adaptive"}
IN_OTHER_TESTS |= {
    "Wrong slopes",
    "Monotone piece",
    "Orders",
    "Noise in the slope",
    "Least squares",
    "Theorem 5",
    "Smoothing spline",
    "Mean and value",
}


def test_every_entry_is_checked():
    assert set(ENTRIES) == set(EQUATIONS) | IN_OTHER_TESTS


@pytest.mark.parametrize("entry", EQUATIONS)
def test_equations_hold(entry):
    meanings = EQUATIONS[entry]()
    assert relations(entry)
    for k, (left, sign, right) in enumerate(relations(entry)):
        names = meanings[min(k, len(meanings) - 1)]
        tolerance = {"=": 1e-9, "\\approx": 0.01}[sign]
        assert value(left, names) == pytest.approx(value(right, names), rel=tolerance), left


@pytest.mark.parametrize(
    "entry, letter, degree",
    [("Theorem 1", "L", 2), ("Theorem 2", "q", 4)],
)
def test_a_power_of_x_attains_the_bound(entry, letter, degree):
    f, x = np.polynomial.Polynomial.basis(degree), np.array([1, 1.7])
    curve = cl.linear(x, f(x)) if degree == 2 else cl.hermite(x, f(x), f.deriv()(x))
    names = {"f": f, letter: curve, "z": x.mean(), "h": 0.7, "M": {degree: math.factorial(degree)}}
    ((error, sign, bound),) = relations(entry)
    assert sign == "\\le" and value(error, names) == pytest.approx(value(bound, names))


def test_theorem_3_is_nearly_attained():
    """By Euler's spline, whose fourth derivative is 1 and -1 on alternate pieces."""
    x = 0.5 * np.arange(22)

    def f(z):
        piece, t = np.divmod(z / 0.5, 1)
        return (-1) ** piece * (t**4 - 2 * t**3 + t) * 0.5**4 / 24

    end_slope = 0.5**3 / 24
    S = CubicSpline(x, f(x), bc_type=[(1, end_slope), (1, -end_slope)])
    names = {"f": f, "S": S, "z": 5.25, "h": 0.5, "M": {4: 1}}
    ((error, _, bound),) = relations("Theorem 3")
    assert 0.999 < value(error, names) / value(bound, names) <= 1


def test_theorem_4():
    def energy(slopes):
        bend = CubicHermiteSpline(UNEVEN, np.exp(UNEVEN), slopes).derivative(2)
        return scipy.integrate.quad(lambda z: bend(z) ** 2, 0, 2.5, points=UNEVEN)[0]

    assert "natural spline has the least $\\int (G'')^2$" in ENTRIES["Theorem 4"]
    s = spline(ends="natural")["s"]
    assert all(
        energy(s + change) > energy(s) for change in 0.01 * np.vstack([np.eye(6), -np.eye(6)])
    )


def test_the_rules_for_breakpoints_are_the_librarys():
    ((_, sign, needed),) = relations("Static")
    names = {"alpha": 1, "beta": 5, "M": {2: 2}, "delta": 0.001}
    assert sign == "\\ge" and math.ceil(value(needed, names)) == len(
        cl.pwl_static(np.log, 2, 1, 5, 0.001)[0]
    )
    ((error, _, _),) = relations("Adaptive")
    ends = {"L": np.log(1), "R": np.log(5)}
    gap = value(error.replace("f_", "y_"), {"f": np.log, "mid": 3, "y": ends, "L": "L", "R": "R"})
    for delta, is_kept in [(1.001 * gap, True), (0.999 * gap, False)]:
        assert (len(cl.pwl_adapt(np.log, 1, 0, 5, np.log(5), delta, 0.01)[0]) == 2) == is_kept


def test_the_limits_on_slopes_are_sharp():
    names = {"h": [2], "m": [1.5], "i": 0, "varepsilon": 0.1}
    moved = cl.hermite([0, 2], [0, 0], [0.1, -0.1])(1)
    assert moved == pytest.approx(value(formulas("Wrong slopes")[-1], names))
    steepest = value(formulas("Monotone piece")[-1], names)
    assert cl.hermite([0, 2], [0, 3], [steepest] * 2).derivative()(1) == pytest.approx(0)


def test_what_noise_does():
    x = np.linspace(0, 1, 101)
    noise = 0.3 * np.random.default_rng(1).standard_normal((101, 400))
    slope = cl.spline(x, noise).derivative()(np.linspace(0, 1, 777))
    said = value(formulas("Noise in the slope")[-1], {"sigma": 0.3, "h": 0.01})
    assert 0.5 < slope.std() / said < 2

    fit = cl.fit_spline(x, noise, np.linspace(0, 1, 8))
    said = value(formulas("Least squares")[-1], {"sigma": 0.3, "J": 10, "N": 101})
    assert fit(x).std() == pytest.approx(said, rel=0.05)
    A = cl.bspline_basis(np.linspace(0, 1, 8), 3)(x)
    assert formulas("Least squares")[0] == "A^T A c = A^T y"
    assert np.allclose(A @ np.linalg.solve(A.T @ A, A.T @ noise), fit(x))


def test_the_smoothing_splines_equations():
    B = BSpline(np.pad(UNEVEN, 3, "edge"), np.eye(8), 3)
    omega, _ = scipy.integrate.quad_vec(lambda z: np.outer(B(z, 2), B(z, 2)), 0, 2.5, points=UNEVEN)
    A, y = B(UNEVEN), np.cos(3 * UNEVEN)
    assert r"(A^T A + \lambda \Omega) c = A^T y" in formulas("Smoothing spline")
    c = np.linalg.solve(A.T @ A + 0.2 * omega, A.T @ y)
    assert np.allclose(A @ c, scipy.interpolate.make_smoothing_spline(UNEVEN, y, lam=0.2)(UNEVEN))


def test_the_mean_of_a_cubic():
    f = np.polynomial.Polynomial([1, -2, 3, 5])
    said = value(formulas("Mean and value")[-1], {"f": f, "fbend": f.deriv(2), "z": 1, "h": 0.5})
    assert said == pytest.approx(scipy.integrate.quad(f, 0.75, 1.25)[0] / 0.5)


def rows(table):
    lines = [line.strip("| ").split(" | ") for line in table.splitlines() if line.startswith("| ")]
    return lines[1:]


def by_scipy(call, x, f=np.exp, y=None, wrong_by=0):
    """`f` is its own derivative, or near enough for the methods that ask for one."""
    y = f(x) if y is None else y
    names = {"x": x, "y": y, "s": f(x), "mu_l": f(x[0]) + wrong_by, "mu_r": f(x[-1])}
    names |= {"u": np.pad(x[::4], 3, "edge"), "np": np}
    return eval(call.strip("`"), vars(scipy.interpolate) | names)


def measured_order(call, f=np.exp, wrong_by=0):
    z, grids = np.linspace(0, 1, 5001), (np.linspace(0, 1, 65), np.linspace(0, 1, 257))
    coarse, fine = (abs(by_scipy(call, x, f, wrong_by=wrong_by)(z) - f(z)).max() for x in grids)
    return round(math.log(coarse / fine, 4))


@pytest.mark.parametrize("row", rows(METHODS), ids=lambda row: row[0].partition(" (")[0])
def test_the_table_of_methods(row):
    name, _needs, smoothness, order, local, overshoots, call = row
    x, z = np.arange(13.0), np.arange(0.5, 12)
    bumpy = np.array([0, 1, 3, 4, 6, 9, 10, 12, 13, 16, 17, 17, 0.0])
    curve = by_scipy(call, x, np.cos, bumpy)
    raised = by_scipy(call, x, np.cos, bumpy + 0.5 * (x == 5))
    changed = np.count_nonzero(abs(raised(z - 0.2) - curve(z - 0.2)) > 1e-12)
    assert changed == (int(local[0]) if local.endswith("pieces") else 12)

    inside = curve(x[:-1, None] + np.linspace(0, 1, 21))
    low, high = np.sort([bumpy[:-1], bumpy[1:]], axis=0)[:, :, None]
    assert ((inside < low - 1e-9) | (inside > high + 1e-9)).any() == overshoots.startswith("yes")
    if name.startswith("one polynomial"):
        return  # chapter 1 prints its divergence

    # Stop at the first jump: SciPy 1.13 can crash on a derivative far above a spline's degree.
    jump = next(k for k in range(4) if abs(curve(4 + 1e-9, k) - curve(4 - 1e-9, k)) > 1e-6)
    assert smoothness == f"$C^{jump - 1}$"
    waves = name.startswith(("periodic", "pchip"))
    f = (lambda z: np.sin(2 * np.pi * (z % 1 + 1 / 3 - 1 / 4))) if waves else np.exp
    assert measured_order(call, f) == int(order[0])


def test_the_orders_with_wrong_ends():
    calls = {row[0].split()[0]: row[-1] for row in rows(METHODS)}
    found = [measured_order(calls["not-a-knot"])]
    found += [measured_order(calls[end], wrong_by=1) for end in ("second-derivative", "complete")]
    assert re.findall(r"(?:is|to) (\d)", ENTRIES["Orders"]) == list(map(str, found))
    assert measured_order(calls["pchip"]) == 3


def test_every_entry_links_to_its_section():
    entries = [
        *ENTRIES.values(),
        *(" ".join(r) for t in (METHODS, NOTATION, GLOSSARY) for r in rows(t)),
    ]
    for entry in entries:
        links = re.findall(r"\[(\d\.\d+)\]\((\w+\.ipynb)#([^)]+)\)", entry)
        assert links, entry
        for number, chapter, anchor in links:
            assert anchor.startswith(f"{number}-") and anchor in anchors(chapter)


@cache
def anchors(chapter):
    """As JupyterLab makes them from the headings."""
    text = "\n".join(sources(NOTEBOOKS / chapter, "markdown"))
    return [heading.replace(" ", "-") for heading in re.findall("^## (.*)", text, re.M)]
