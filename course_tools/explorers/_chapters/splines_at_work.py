"""Explorers for chapter 7."""

from dataclasses import replace
from typing import Any

import numpy as np

from course_lib import (
    PiecewisePolynomial,
    bspline_basis,
    fit_spline,
    hermite,
    linear,
    pchip,
    spline,
)
from course_lib._arrays import Array

from ...drawing.scene import (
    DATA,
    FAINT,
    INK,
    Axis,
    Line,
    Mark,
    Note,
    Panel,
    Pixels,
    Points,
    Scene,
    Style,
    level,
    segments,
    short,
)
from ...tables import read_points, sample_path
from .._common.co2 import record_panel, score_lines, split_co2
from .._common.colours import METHOD
from .._common.errors import rms
from .._engine.controls import choice, count, draggable, logarithmic, rungs, switch
from .._engine.explorer import Explorer

# A step in time is the distance between two waypoints, to this power.
EXPONENTS = {"uniform": 0, "centripetal": 0.5, "chordal": 1}
PATHS = {"uniform": METHOD["Hermite"], "centripetal": METHOD["linear"], "chordal": METHOD["greedy"]}
TIME_STEPS = 600
STEPS_BETWEEN_MARKS = 20
CLOSE_UP = 4  # half the height of the second panel

ENLARGERS = {
    "nearest": METHOD["adaptive"].color,
    "bilinear": METHOD["linear"].color,
    "bicubic": METHOD["Hermite"].color,
}
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def _catmull_rom(t: Array, points: Array) -> PiecewisePolynomial:
    """`np.gradient` gives the slopes of parabolas through three points; at the ends, of chords."""
    return hermite(t, points, np.gradient(points, t, axis=0))


def waypoints(**start: Any) -> Explorer:
    """Catmull-Rom curves through points to drag, and the speed along one of them.

    Controls: steps, steady (constant speed).

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    fraction = np.linspace(0, 1, TIME_STEPS + 1)  # of the whole time

    def draw(steps: str, steady: bool, points: Points) -> Scene:
        if len(points) < 2:
            raise ValueError("A path needs two or more waypoints. Give more points.")
        corners = np.array(points, dtype=float)
        distances = np.linalg.norm(np.diff(corners, axis=0), axis=1)
        if not distances.all():
            raise ValueError("Two neighbouring waypoints coincide. Drag one of them away.")
        paths = {}
        for name, exponent in EXPONENTS.items():
            t = np.append(0, np.cumsum(distances**exponent))
            paths[name] = _catmull_rom(t / t[-1], corners)

        path, style = paths[steps], PATHS[steps]
        times, covered = _arc_lengths(path)
        length = covered[-1]
        if steady:
            time_at = pchip(covered, times)
            places = path(time_at(fraction * length))
        else:
            places = path(fraction)
        speed = np.linalg.norm(np.diff(places, axis=0), axis=1) / (length * fraction[1])

        marks = []
        for name, each in paths.items():
            x, y = each(np.union1d(fraction, each.breaks)).T
            marks.append(Line(x, y, PATHS[name].wide(4.5 if name == steps else 1.7), name))
        x, y = places[::STEPS_BETWEEN_MARKS].T
        marks.append(Line(x, y, DATA.dots(size=6), "equal times"))
        marks.append(Line(corners[:, 0], corners[:, 1], INK.dots("x", 13), "waypoints"))

        shortest = distances.argmin()
        close_up = _close_up(marks, corners[shortest : shortest + 2].mean(axis=0))
        time = Axis("fraction of the time", (0, 1))
        speeds = [level(time, 1, style=FAINT), Line(fraction[1:], speed, style)]
        panels = [
            Panel(Axis("x", (0, 46)), Axis("y", (0, 38)), marks, to_scale=True),
            close_up,
            Panel(time, Axis("speed", (0, 2.5)), speeds),
        ]
        title = (
            f"{steps}: length {length:.1f}, "
            f"speed from {speed.min():.1f} to {speed.max():.1f} times its mean"
        )
        return Scene(title, panels, "AB;AC", points)

    controls = {
        "steps": choice("steps", EXPONENTS),
        "steady": switch("constant speed", False),
        "points": draggable([(2.0, 4.0), (21.0, 30.0), (23.0, 30.0), (42.0, 4.0), (24.0, 10.0)]),
    }
    return Explorer(
        draw,
        controls,
        start,
        "Three curves through five waypoints, a close-up of the shortest piece, and the speed.",
        on_drag=lambda points: {"points": tuple(map(tuple, points))},
        drag_rules={"loose": True},
    )


def _close_up(lines: list[Line], centre: Array) -> Panel:
    x, y = centre
    across = Axis("", (x - 2 * CLOSE_UP, x + 2 * CLOSE_UP), ticks=())
    up = Axis("", (y - CLOSE_UP, y + CLOSE_UP), ticks=())
    near = []
    for line in lines:  # what lies above or below would get an arrow at the edge
        heights = np.asarray(line.y, dtype=float)
        near.append(replace(line, y=np.where(abs(heights - y) <= CLOSE_UP, heights, np.nan)))
    return Panel(across, up, near, "the shortest piece, close up", to_scale=True)


def _arc_lengths(path: PiecewisePolynomial) -> tuple[Array, Array]:
    """A table of times, and of the distance covered by each."""
    t = np.linspace(0, 1, 2001)
    chords = np.linalg.norm(np.diff(path(t), axis=0), axis=1)
    return t, np.append(0, np.cumsum(chords))


def enlarging(**start: Any) -> Explorer:
    """A detail of a photograph, enlarged, and a cut along one of its rows.

    Controls: method, factor, row.

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    photograph = np.loadtxt(sample_path("photograph"), delimiter=",")
    size = len(photograph)  # it is square
    old = np.arange(size) + 0.5

    def draw(method: str, factor: int, row: int) -> Scene:
        wide = _stretch(photograph.T, factor, method).T
        enlarged = _stretch(wide, factor, method)
        pixels, cut = photograph[row], wide[row]

        height = size - old[row]
        pointers = segments([0, size - 1], height, [1, size], height)
        picture: list[Mark] = [
            Pixels((0, size), (0, size), enlarged),
            Line(*pointers, METHOD["not-a-knot"].wide(6)),
        ]
        across = Axis("place in the marked row", (0, size))
        borders = np.linspace(0, size, len(cut) + 1)
        profile = [
            level(across, pixels.min(), "old range", FAINT),
            level(across, pixels.max(), style=FAINT),
            Line(borders.repeat(2)[1:-1], cut.repeat(2), Style(ENLARGERS[method]), "new pixels"),
            Line(old, pixels, DATA.dots(size=8), "old pixels"),
        ]
        bare = Axis("", (0, size), ticks=())
        panels = [
            Panel(bare, bare, picture, to_scale=True),
            Panel(across, Axis("brightness", (0, 260)), profile),
        ]
        title = (
            f"{method}, factor {factor}. Row {row} runs from {pixels.min():.0f} to "
            f"{pixels.max():.0f}, and enlarged from {cut.min():.0f} to {cut.max():.0f}"
        )
        return Scene(title, panels, "AB")

    controls = {
        "method": choice("method", ENLARGERS, "bicubic"),
        "factor": count("factor", 1, 16, 10),
        "row": count("row", 0, size - 1, 4),
    }
    alt = "A white star on a dark flag, enlarged, and the brightness along one marked row."
    return Explorer(draw, controls, start, alt)


def _stretch(picture: Array, factor: int, method: str) -> Array:
    """Each column becomes `factor` times as long, as in section 7.2."""
    if method == "nearest":
        return picture.repeat(factor, axis=0)
    old = np.arange(len(picture), dtype=float) + 0.5
    new = (np.arange(factor * len(picture)) + 0.5) / factor
    curves = linear(old, picture) if method == "bilinear" else _catmull_rom(old, picture)
    return curves(new, extrapolate="constant")


def smoothing(**start: Any) -> Explorer:
    """The smoothing spline of half of the CO2 record, scored on the other half.

    Controls: lam (λ), least_squares (show chapter 6's fit too).

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    (x, y), (hidden_x, hidden_y) = split_co2()
    slider = logarithmic("λ", -2, 6, 10)
    curves = _smoothing_splines(x, y, slider.options)
    fitted = {lam: rms(curve(x) - y) for lam, curve in curves.items()}
    held = {lam: rms(curve(hidden_x) - hidden_y) for lam, curve in curves.items()}
    z = np.linspace(0, x[-1], 600)
    best_of_chapter_6 = fit_spline(x, y, np.linspace(0, x[-1], 26))(z)
    style = METHOD["smoothing"]

    def draw(lam: float, least_squares: bool) -> Scene:
        marks = [Line(z, curves[lam](z), style, "smoothing spline")]
        if least_squares:
            dashed = Style(METHOD["B-spline"].color, (3, 1), 2.4)
            marks.append(Line(z, best_of_chapter_6, dashed, "least squares, 26 knots"))
        scores = [
            *score_lines(fitted, held, lam, style),
            Note(0.008, 0.55, "held back", "left"),
            Note(30, 0.12, "fitted", "left"),
        ]
        panels = [
            record_panel((x, y), (hidden_x, hidden_y), marks),
            Panel(Axis("λ", (0.005, 2e6), log=True), Axis("RMS error (ppm)", (-0.05, 2)), scores),
        ]
        title = f"λ = {short(lam)}. RMS error: fitted {fitted[lam]:.3f}, held back {held[lam]:.3f}"
        return Scene(title, panels, "AAB")

    controls = {"lam": slider, "least_squares": switch("least squares too", False)}
    alt = "A smooth curve near scattered carbon dioxide values, and two errors against lambda."
    return Explorer(draw, controls, start, alt)


def _smoothing_splines(
    x: Array, y: Array, lams: tuple[float, ...]
) -> dict[float, PiecewisePolynomial]:
    """As in section 7.3. The two matrices serve for every lambda."""
    basis, h = bspline_basis(x), np.diff(x)
    places = np.concatenate([x[:-1], x[:-1] + h / 2, x[1:]])
    simpson = np.concatenate([h, 4 * h, h]) / 6
    values, bends = basis(x), basis.derivative(2)(places)
    closeness, energy = values.T @ values, bends.T @ (simpson[:, None] * bends)
    curves = {}
    for lam in lams:
        coefficients = np.linalg.solve(closeness + lam * energy, values.T @ y)
        curves[lam] = spline(x, values @ coefficients, end="natural")
    return curves


def monthly_means(**start: Any) -> Explorer:
    """Two curves for a year of sea temperatures, and how well each keeps the given means.

    Control: months (how many each mean covers).

    Returns
    -------
    Explorer
        The figure. End a notebook cell with it to show it.
    """
    _, celsius = read_points(sample_path("sea_temperature"))
    all_edges = np.append(0, DAYS_IN_MONTH.cumsum())
    year = all_edges[-1]
    mean = celsius @ DAYS_IN_MONTH / year
    all_totals = np.append(0, np.cumsum(DAYS_IN_MONTH * (celsius - mean)))
    all_totals[-1] = 0  # but for rounding, it is already
    z = np.linspace(0, year, 2 * year + 1)
    obvious_style, total_style = METHOD["periodic"], METHOD["linear"]

    def draw(months: int) -> Scene:
        edges, totals = all_edges[::months], all_totals[::months]
        lengths = np.diff(edges)
        means, middles = mean + np.diff(totals) / lengths, edges[:-1] + lengths / 2
        obvious = spline([*middles, middles[0] + year], [*means, means[0]], end="periodic")
        total = spline(edges, totals, end="periodic")
        obvious_misses = np.diff(obvious.antiderivative()(edges)) / lengths - means
        total_misses = mean + np.diff(total(edges)) / lengths - means

        curves = [
            Line(*segments(edges[:-1], means, edges[1:], means), INK.wide(3.3), "given means"),
            Line(z, obvious(z), obvious_style, "through the means"),
            Line(z, mean + total.derivative()(z), total_style, "from the running total"),
        ]
        days = Axis("day of the year", (0, year))
        misses = [
            level(days, 0, style=FAINT),
            Line(middles, obvious_misses, obvious_style.dots("D", 10)),
            Line(middles, total_misses, total_style.dots()),
        ]
        panels = [
            Panel(days, Axis("temperature (°C)", (20, 27)), curves),
            Panel(days, Axis("miss of the mean (°C)", (-0.5, 0.5)), misses),
        ]
        title = (
            f"{len(means)} means. Largest miss: {abs(obvious_misses).max():.2f} °C through them, "
            f"{abs(total_misses).max():.2f} °C from the total"
        )
        return Scene(title, panels, "AAB")

    controls = {"months": rungs("months in a mean", (1, 2, 3, 4), 3)}
    alt = "Mean temperatures as level bars, two curves near them, and each curve's misses."
    return Explorer(draw, controls, start, alt)
