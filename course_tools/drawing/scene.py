"""What a picture shows, as plain data in the coordinates of its axes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from course_lib._arrays import Array

Points = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Style:
    """Sizes are in pixels at the usual scale.

    `dashes` are in line widths: () is a solid line and None no line.
    """

    color: str
    dashes: tuple[float, ...] | None = ()
    linewidth: float = 3.3
    marker: str = ""  # "o", "D", "^", "v", "x" or "|"
    markersize: float = 9

    def dots(self, marker: str = "o", size: float = 9) -> "Style":
        return replace(self, dashes=None, marker=marker, markersize=size)

    def wide(self, linewidth: float) -> "Style":
        return replace(self, linewidth=linewidth)


GREY = "#909090"  # the palest that has a contrast of 3 to 1 with white, and a little to spare
TRUTH = Style(GREY, linewidth=6.5)
INK = Style("#000000", linewidth=2.2)
DATA = INK.dots()
BOUND = Style("#000000", (4, 2), 2.2)
FAINT = Style(GREY, linewidth=1.7)
CURSOR = INK.dots("D", 12)


@dataclass(frozen=True)
class Line:
    x: ArrayLike
    y: ArrayLike
    style: Style
    label: str = ""


@dataclass(frozen=True)
class Note:
    x: float
    y: float
    text: str
    align: str = "center"
    color: str = "#000000"


@dataclass(frozen=True)
class Pixels:
    """A grey picture, from 0 (black) to 255 (white). It lies under the panel's lines."""

    x: tuple[float, float]  # its left and its right edge
    y: tuple[float, float]  # its bottom and its top edge
    values: ArrayLike  # a row for each row of pixels, from the top


Mark = Line | Note | Pixels


@dataclass(frozen=True)
class Axis:
    label: str
    limits: tuple[float, float]
    log: bool = False
    ticks: tuple[tuple[float, str], ...] | None = None

    def fraction(self, values: ArrayLike) -> Array:
        """Where values fall along the axis, from 0 to 1."""
        values, ends = np.asarray(values, dtype=float), np.array(self.limits)
        if self.log:
            values, ends = np.log(np.maximum(values, 1e-300)), np.log(ends)
        return (values - ends[0]) / (ends[1] - ends[0])


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    title: str = ""
    to_scale: bool = False  # a unit is as long across as it is up


@dataclass(frozen=True)
class Scene:
    """Panels, placed as the letters of `layout` say: "AB" is side by side, "A;B" stacked.

    On a narrow screen they are all stacked, in alphabetical order.
    """

    title: str
    panels: Sequence[Panel]
    layout: str = "AB"
    handles: Points = ()  # what can be dragged in the first panel
    remark: str = ""  # text to show beside the controls of a live picture

    def legend(self) -> dict[str, Style]:
        marks = (mark for panel in self.panels for mark in panel.marks)
        return {m.label: m.style for m in marks if isinstance(m, Line) and m.label}

    def in_words(self) -> str:
        """For a reader who cannot see it: the titles, and what dragging has done."""
        sentences = [self.title, *(panel.title for panel in self.panels if panel.title)]
        if self.handles:
            for mark in self.panels[0].marks:
                if isinstance(mark, Line) and mark.label:
                    heights = np.asarray(mark.y, dtype=float)
                    low, high = short(np.nanmin(heights)), short(np.nanmax(heights))
                    sentences.append(f"{mark.label} runs between {low} and {high}")
            points = (f"({short(x)}, {short(y)})" for x, y in self.handles)
            sentences.append(f"The handles are at {', '.join(points)}")
        return ". ".join(sentences)


def around(label: str, values: ArrayLike, margin: float = 0.08) -> Axis:
    """An axis that holds the finite values, with some room to spare."""
    values = np.asarray(values, dtype=float)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    flat = high - low <= 1e-14 * abs(high)
    room = max(abs(high) / 2, 1) if flat else margin * (high - low)
    return Axis(label, (low - room, high + room))


def segments(x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike) -> tuple[Array, Array]:
    """The x and y of one line that draws separate straight segments."""
    columns = np.broadcast_arrays(x0, x1, np.nan, y0, y1, np.nan)
    return np.column_stack(columns[:3]).ravel(), np.column_stack(columns[3:]).ravel()


def level(axis: Axis, height: float, label: str = "", style: Style = BOUND) -> Line:
    return Line(axis.limits, (height, height), style, label)


def short(value: float, digits: int = 3) -> str:
    """A number for a title."""
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("-", "−")
