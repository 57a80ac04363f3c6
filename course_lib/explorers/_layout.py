"""Lays a scene out as strokes and labels in pixels, with y upwards.

The browser paints these for the live view, and Matplotlib paints the same ones for files. Sending
strokes spares the kernel drawing and compressing a bitmap, and stays sharp on any screen.
"""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .._numbers import Array
from ._scene import Axis, Line, Panel, Scene, Style, short

WIDTH, HEIGHT = 960, 460
TITLE, TEXT, TICK = 19.5, 18, 16.5  # type sizes in pixels
_GRID, _SPINE = Style("#EEEEEE", linewidth=1), Style("#000000", linewidth=1)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float


class Stroke(NamedTuple):
    points: Array  # shape (n, 2); NaN lifts the pen
    style: Style
    clip: Box | None = None


class Label(NamedTuple):
    x: float
    y: float
    text: str
    size: float = TEXT
    align: str = "center"
    turned: bool = False


@dataclass
class Drawing:
    boxes: list[Box]
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def stroke(self, points: ArrayLike, style: Style, clip: Box | None = None) -> None:
        self.strokes.append(Stroke(np.reshape(np.asarray(points, float), (-1, 2)), style, clip))


def lay_out(scene: Scene) -> Drawing:
    drawing = Drawing(_boxes(scene.layout, titled=any(panel.title for panel in scene.panels)))
    drawing.labels.append(Label(WIDTH / 2, HEIGHT - 19, scene.title, TITLE))
    lowest = min(box.bottom for box in drawing.boxes)
    for panel, box in zip(scene.panels, drawing.boxes, strict=True):
        _frame(drawing, panel, box, label_x=box.bottom == lowest)
        for mark in panel.marks:
            # What is far off the panel is brought near: 0 has no place on a log axis.
            x = box.left + box.width * panel.x.fraction(mark.x).clip(-20, 20)
            y = box.bottom + box.height * panel.y.fraction(mark.y).clip(
                -0.3 if panel.y.log else -20, 20
            )
            if isinstance(mark, Line):
                drawing.stroke(np.column_stack([x, y]), mark.style, box)
            else:
                drawing.labels.append(Label(float(x), float(y), mark.text, TITLE))
    _legend(drawing, scene.legend())
    return drawing


def _boxes(layout: str, titled: bool) -> list[Box]:
    cells = np.array([list(row) for row in layout.split(";")])
    top = HEIGHT - 40 - 22 * titled
    width, height = (WIDTH - 12) // cells.shape[1], (top - 72) // cells.shape[0]
    boxes = []
    for letter in sorted(set(cells.flat)):
        rows, columns = (sorted(set(index.tolist())) for index in np.nonzero(cells == letter))
        left, bottom = columns[0] * width + 90.5, top - (rows[-1] + 1) * height + 12.5
        boxes.append(Box(left, bottom, len(columns) * width - 96, len(rows) * height - 12))
    return boxes


def _frame(drawing: Drawing, panel: Panel, box: Box, label_x: bool) -> None:
    left, bottom, width, height = box
    right, top, lift = left + width, bottom + height, (np.nan, np.nan)
    grid, spines, labels = [], [(left, top), (left, bottom), (right, bottom), lift], []
    for place, text in _ticks(panel.x, most=width // 70):
        x = left + round(place * width)
        grid += [(x, bottom), (x, top), lift]
        spines += [(x, bottom), (x, bottom - 5), lift]
        labels += [Label(x, bottom - 17, text, TICK)] * label_x
    y_ticks = _ticks(panel.y, most=height // 34)
    for place, text in y_ticks:
        y = bottom + round(place * height)
        grid += [(left, y), (right, y), lift]
        spines += [(left, y), (left - 5, y), lift]
        labels.append(Label(left - 9, y, text, TICK, "right"))
    edge = left - min(69, 17 + max((_width(text, TICK) for _, text in y_ticks), default=0))
    if len(panel.y.label) <= 2:  # a symbol, whose primes would be lost on its side
        labels.append(Label(edge, bottom + height / 2, panel.y.label, TITLE + 1, "right"))
    else:
        labels.append(Label(edge - 11, bottom + height / 2, panel.y.label, turned=True))
    labels += [Label(left + width / 2, bottom - 39, panel.x.label)] * label_x
    labels.append(Label(left + width / 2, top + 15, panel.title, TEXT - 1))
    drawing.stroke(grid, _GRID)
    drawing.stroke(spines, _SPINE)
    drawing.labels += [label for label in labels if label.text]


@lru_cache(maxsize=128)
def _ticks(axis: Axis, most: float) -> list[tuple[float, str]]:
    """Each tick's place along the axis, from 0 to 1, and its text."""
    (low, high), most = sorted(axis.limits), int(max(3, min(6, most)))
    if axis.ticks is not None:
        ticks = list(axis.ticks)
    elif axis.log:
        powers = range(math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9) + 1)
        stride = math.ceil(len(powers) / most)
        ticks = [
            (10.0**k, "10" + str(k).translate(_SUPERSCRIPTS)) for k in powers if k % stride == 0
        ]
    else:
        values = np.asarray(MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high))
        values[abs(values) < 1e-9 * (high - low)] = 0
        digits = 5 + max(0, int(math.log10(max(abs(low), abs(high)) / (high - low))))
        ticks = [(value, short(value, digits)) for value in values if low <= value <= high]
    return [(float(axis.fraction(value)), text) for value, text in ticks]


def _legend(drawing: Drawing, entries: dict[str, Style]) -> None:
    """One centred row under the panels, made smaller if it would not fit."""
    widths = [
        (14 if style.dashes is None else 40, _width(text, TEXT)) for text, style in entries.items()
    ]
    total = sum(key + 8 + text + 24 for key, text in widths) - 24
    scale = min(1, (WIDTH - 16) / max(total, 1))
    x, y = (WIDTH - scale * total) / 2, 16
    for (text, style), (key, length) in zip(entries.items(), widths, strict=True):
        ends = [(x + key / 2, y)] if style.dashes is None else [(x, y), (x + scale * key, y)]
        drawing.stroke(ends, style if style.dashes is None else replace(style, marker=""))
        drawing.labels.append(Label(x + scale * (key + 8), y, text, scale * TEXT, "left"))
        x += scale * (key + 8 + length + 24)


def _width(text: str, size: float) -> float:
    """About the text's width in DejaVu Sans, which is as wide as any font that stands in for it."""
    return size * sum(0.35 if c in " fijlrt.,()|/′″⁻⁰¹²³⁴⁵⁶⁷⁸⁹₂₄ᵢ" else 0.64 for c in text)
