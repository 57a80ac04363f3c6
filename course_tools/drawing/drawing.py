"""A picture as strokes, labels and rasters, with y upwards.

A browser paints these for the live view, and Matplotlib paints the same ones for files. Sending
strokes spares the kernel drawing and compressing a bitmap, and stays sharp on any screen.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from course_lib._arrays import Array

from .lettering import text_width
from .scene import Style

# Type sizes
TITLE = 19.5
TEXT = 18
TICK = 16.5

TEXT_MARGIN = 2  # no text comes nearer to the left or the right edge
_SHARE_LEFT_OF_ANCHOR = {"left": 0, "center": 0.5, "right": 1}


class Box(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def top(self) -> float:
        return self.bottom + self.height


class Stroke(NamedTuple):
    points: Array  # shape (n, 2); NaN lifts the pen
    style: Style
    clip: Box | None = None


class Label(NamedTuple):
    x: float
    y: float  # the middle of the letters
    text: str
    size: float
    align: str
    turned: bool  # to read upwards
    color: str


class Raster(NamedTuple):
    box: Box
    greys: NDArray[np.uint8]  # a row for each row of pixels, from the top


@dataclass
class Drawing:
    """Lengths are in units, of which each becomes `scale` pixels."""

    width: float
    height: float
    scale: float
    boxes: list[Box] = field(default_factory=list)  # one for each panel
    rasters: list[Raster] = field(default_factory=list)  # painted first
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    @property
    def room_for_text(self) -> float:
        return self.width - 2 * TEXT_MARGIN

    def stroke(self, points: ArrayLike, style: Style, clip: Box | None = None) -> None:
        self.strokes.append(Stroke(np.reshape(np.asarray(points, float), (-1, 2)), style, clip))

    def label(
        self,
        x: float,
        y: float,
        text: str,
        size: float = TEXT,
        align: str = "center",
        turned: bool = False,
        color: str = "#000000",
    ) -> None:
        """Text that would cross the left or the right edge is moved in, and shrunk if need be."""
        if not text:
            return
        if not turned:
            room = self.room_for_text
            length = text_width(text, size)
            if length > room:
                size *= room / length
                length = room
            left_of_anchor = length * _SHARE_LEFT_OF_ANCHOR[align]
            x = max(x, TEXT_MARGIN + left_of_anchor)
            x = min(x, TEXT_MARGIN + room - length + left_of_anchor)
        self.labels.append(Label(x, y, text, size, align, turned, color))
