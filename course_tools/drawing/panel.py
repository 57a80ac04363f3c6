"""Draws one panel into its box: grid, axes, lettering and marks."""

import numpy as np

from course_lib._arrays import Array

from .drawing import TEXT, TICK, TITLE, Box, Drawing, Raster
from .lettering import text_width, ticks
from .scene import Line, Panel, Pixels, Style

PANEL_TITLE = TEXT - 1
SYMBOL = TITLE + 1  # the type size of a y label such as S″

TICK_LENGTH = 5
LEAST_X_TICK_SPACING = 70
LEAST_Y_TICK_SPACING = 34

# From the edge of the box to the anchor of the text
X_TICKS_BELOW = 17
X_LABEL_BELOW = 39
TITLE_ABOVE = 15
Y_TICKS_LEFT = 9
Y_LABEL_LEFT = 17  # plus the width of the ticks' text,
Y_LABEL_FURTHEST = 69  # but no further, or it leaves the panel's margin
TURNED_HALF_HEIGHT = 11

# In sizes of the box: marks further off are brought this near, to keep the numbers finite.
FAR_OFF = 20
FAR_BELOW_ON_LOG_AXIS = 0.3  # where 0 is put; the line still plunges at a slant

ARROW_UP, ARROW_DOWN = "^", "v"
ARROW_SIZE = 13
ARROW_INSET = 7
OUTSIDE_BY = 2  # a line that leaves by less is still seen, as it has a width

_GRID = Style("#EEEEEE", linewidth=1)
_SPINE = Style("#000000", linewidth=1)
_LIFT = (np.nan, np.nan)


def draw_panel(drawing: Drawing, panel: Panel, box: Box, letter_x: bool) -> None:
    """Without `letter_x`, the x axis has no text, because the panel below shows the same."""
    if panel.to_scale:
        box = _undistorted(panel, box)
    drawing.boxes.append(box)
    _draw_axes(drawing, panel, box, letter_x)
    lowest = -FAR_BELOW_ON_LOG_AXIS if panel.y.log else -FAR_OFF
    for mark in panel.marks:
        x = box.left + box.width * panel.x.fraction(mark.x).clip(-FAR_OFF, FAR_OFF)
        y = box.bottom + box.height * panel.y.fraction(mark.y).clip(lowest, FAR_OFF)
        if isinstance(mark, Line):
            drawing.stroke(np.column_stack([x, y]), mark.style, box)
            _mark_exits(drawing, x, y, mark.style, box, panel.y.log)
        elif isinstance(mark, Pixels):
            greys = np.rint(mark.values).clip(0, 255).astype(np.uint8)
            drawing.rasters.append(Raster(Box(x[0], y[0], x[1] - x[0], y[1] - y[0]), greys))
        else:
            drawing.label(float(x), float(y), mark.text, TITLE, mark.align, color=mark.color)


def _undistorted(panel: Panel, box: Box) -> Box:
    """The largest box inside this one in which a unit is as long across as it is up."""
    across, up = np.ptp(panel.x.limits), np.ptp(panel.y.limits)
    unit = min(box.width / across, box.height / up)
    width, height = round(unit * across), round(unit * up)
    return Box(box.left + (box.width - width) // 2, box.bottom, width, height)


def _draw_axes(drawing: Drawing, panel: Panel, box: Box, letter_x: bool) -> None:
    left, bottom, right, top = box.left, box.bottom, box.right, box.top
    x_ticks = ticks(panel.x, most=box.width // LEAST_X_TICK_SPACING)
    y_ticks = ticks(panel.y, most=box.height // LEAST_Y_TICK_SPACING)

    grid: list[tuple[float, float]] = []
    spines: list[tuple[float, float]] = []
    if y_ticks:
        spines += [(left, top), (left, bottom), _LIFT]
    if x_ticks:
        spines += [(left, bottom), (right, bottom), _LIFT]
    for place, text in x_ticks:
        x = left + round(place * box.width)
        grid += [(x, bottom), (x, top), _LIFT]
        spines += [(x, bottom), (x, bottom - TICK_LENGTH), _LIFT]
        if letter_x:
            drawing.label(x, bottom - X_TICKS_BELOW, text, TICK)
    for place, text in y_ticks:
        y = bottom + round(place * box.height)
        grid += [(left, y), (right, y), _LIFT]
        spines += [(left, y), (left - TICK_LENGTH, y), _LIFT]
        drawing.label(left - Y_TICKS_LEFT, y, text, TICK, "right")
    drawing.stroke(grid, _GRID)
    drawing.stroke(spines, _SPINE)

    widest_tick = max((text_width(text, TICK) for _, text in y_ticks), default=0)
    _label_y_axis(drawing, panel.y.label, box, widest_tick)
    centre = left + box.width / 2
    if letter_x:
        drawing.label(centre, bottom - X_LABEL_BELOW, panel.x.label)
    drawing.label(centre, top + TITLE_ABOVE, panel.title, PANEL_TITLE)


def _label_y_axis(drawing: Drawing, text: str, box: Box, widest_tick: float) -> None:
    x = box.left - min(Y_LABEL_FURTHEST, Y_LABEL_LEFT + widest_tick)
    y = box.bottom + box.height / 2
    is_symbol = len(text) <= 2
    if is_symbol:  # upright, since its primes would be lost on its side
        drawing.label(x, y, text, SYMBOL, "right")
    else:
        drawing.label(x - TURNED_HALF_HEIGHT, y, text, turned=True)


def _mark_exits(drawing: Drawing, x: Array, y: Array, style: Style, box: Box, log: bool) -> None:
    """An arrowhead on the edge for each stretch of a line that is above or below its panel."""
    for arrow, edge, outwards in [(ARROW_UP, box.top, 1), (ARROW_DOWN, box.bottom, -1)]:
        outside = outwards * (y - edge) > OUTSIDE_BY
        if not outside.any():
            continue
        if log and arrow == ARROW_DOWN and (y >= edge).any():
            continue  # an error that touches 0 plunges; only a line that is lost whole is marked
        crossings = np.flatnonzero(np.diff(outside, prepend=0, append=0))
        first_outside, last_outside = crossings[::2], crossings[1::2] - 1
        middles = (x[first_outside] + x[last_outside]) / 2
        heights = np.full(len(middles), edge - ARROW_INSET * outwards)
        drawing.stroke(np.column_stack([middles, heights]), style.dots(arrow, ARROW_SIZE), box)
