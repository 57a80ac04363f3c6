"""Shares out the room of a picture among its title, its panels and its legend."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .drawing import TEXT, TITLE, Box, Drawing
from .lettering import flow, text_width
from .panel import ARROW_DOWN, ARROW_SIZE, ARROW_UP, draw_panel
from .scene import INK, Axis, Panel, Scene, Style

WIDTH, HEIGHT = 960, 460  # at this size, a unit of the drawing is one pixel
SMALLEST_SCALE = 0.75  # any smaller, and ticks are hard to read; panels stack instead

# Across
NARROWEST_COLUMN = 380  # with less for each column of panels, they stack
RIGHT_MARGIN = 12
Y_LETTERING = 90  # the room left of a panel for its ticks and label
NO_Y_LETTERING = 18
COLUMN_GAP = 6

# Down
TEXT_ROW = 25  # from one row of text to the next
FIRST_TITLE_ROW = 19  # from the top edge
TOP_MARGIN = 15
PANEL_TITLE_ROW = 22
X_LETTERING = 52  # the room under a panel for its ticks and label
ROW_GAP = 12
BOTTOM_MARGIN = 7
LEAST_PANEL_HEIGHT = 100
NARROW_PANEL_HEIGHT = 210  # for each row, on a narrow screen that sets no height,
NARROW_PANELS_HEIGHT = 320  # and the least for all rows together

# The legend
LAST_LEGEND_ROW = 16  # from the bottom edge
LEGEND_MARGIN = 8
MARKER_KEY = 14  # the width of the sample beside an entry's text
LINE_KEY = 40
KEY_GAP = 8
ENTRY_GAP = 24

HALF_PIXEL = 0.5  # a thin line along the middle of a row of pixels is sharp


@dataclass(frozen=True)
class _Grid:
    """Where the panels go, and the height that text takes around them."""

    cells: NDArray[np.str_]  # each cell holds its panel's letter
    stacked: bool
    title_rows: int
    legend_rows: int
    above: int
    between: int
    below: int

    @property
    def rows(self) -> int:
        return self.cells.shape[0]

    @property
    def columns(self) -> int:
        return self.cells.shape[1]

    @property
    def text_height(self) -> int:
        return self.above + self.between * (self.rows - 1) + self.below


def lay_out(scene: Scene, width: float = WIDTH, height: float | None = None) -> Drawing:
    """Fill so many pixels. Without a height, or with too little, it takes what the panels need."""
    scale = width / WIDTH
    if height:
        scale = min(scale, height / HEIGHT)
    scale = max(scale, SMALLEST_SCALE)

    width = round(width / scale)
    grid = _grid(scene, width)
    if height:
        height = max(round(height / scale), grid.text_height + LEAST_PANEL_HEIGHT * grid.rows)
    elif width >= WIDTH:
        height = HEIGHT
    else:
        height = grid.text_height + max(NARROW_PANEL_HEIGHT * grid.rows, NARROW_PANELS_HEIGHT)

    drawing = Drawing(width, height, scale)
    _draw_title(drawing, scene.title, grid.title_rows)
    for letter, panel in zip(np.unique(grid.cells), scene.panels, strict=True):
        _place_panel(drawing, grid, letter, panel)
    entries = scene.legend()
    if any(stroke.style.marker in (ARROW_UP, ARROW_DOWN) for stroke in drawing.strokes):
        entries["goes off the panel"] = INK.dots(ARROW_UP, ARROW_SIZE)
    _draw_legend(drawing, entries, grid.legend_rows)
    return drawing


def _is_lettered(axis: Axis) -> bool:
    return axis.label != "" or axis.ticks != ()


def _grid(scene: Scene, width: float) -> _Grid:
    cells = np.array([list(row) for row in scene.layout.split(";")])
    panel_of = dict(zip(np.unique(cells), scene.panels, strict=True))
    stacked = width < min(WIDTH, NARROWEST_COLUMN * cells.shape[1])
    if stacked:
        cells = np.unique(cells)[:, None]

    # Rows of text are reserved by the width alone, so that the panels hold still.
    title_rows = math.ceil(WIDTH / width)
    legend_rows = 1 if title_rows == 1 else title_rows + 1

    above = TOP_MARGIN + TEXT_ROW * title_rows
    between = ROW_GAP
    below = BOTTOM_MARGIN + TEXT_ROW * legend_rows
    if any(panel.title for panel in scene.panels):
        above += PANEL_TITLE_ROW
    if any(panel_of[letter].title for letter in cells[1:].flat):
        between += PANEL_TITLE_ROW
    if any(_is_lettered(panel.x) for panel in scene.panels):
        below += X_LETTERING
        if stacked:
            between += X_LETTERING
    return _Grid(cells, stacked, title_rows, legend_rows, above, between, below)


def _place_panel(drawing: Drawing, grid: _Grid, letter: str, panel: Panel) -> None:
    """Draw the panel across all the cells that hold its letter."""
    rows, columns = np.nonzero(grid.cells == letter)
    first_row, last_row = int(rows.min()), int(rows.max())
    first_column, last_column = int(columns.min()), int(columns.max())

    # A cell includes the lettering on its left and the gap below it.
    cell_width = (drawing.width - RIGHT_MARGIN) // grid.columns
    cell_height = (drawing.height - grid.text_height) // grid.rows + grid.between
    lettering = Y_LETTERING if _is_lettered(panel.y) else NO_Y_LETTERING
    left = first_column * cell_width + lettering
    right = (last_column + 1) * cell_width - COLUMN_GAP
    top = drawing.height - grid.above - first_row * cell_height
    bottom = drawing.height - grid.above - (last_row + 1) * cell_height + grid.between

    box = Box(left + HALF_PIXEL, bottom + HALF_PIXEL, right - left, top - bottom)
    draw_panel(drawing, panel, box, letter_x=grid.stacked or last_row == grid.rows - 1)


def _draw_title(drawing: Drawing, title: str, most_rows: int) -> None:
    words = title.split(" ")
    widths = [text_width(word, TITLE) for word in words]
    shrink, rows = flow(widths, text_width(" ", TITLE), drawing.room_for_text, most_rows)
    for k, row in enumerate(rows):
        text = " ".join(words[i] for i in row)
        y = drawing.height - FIRST_TITLE_ROW - k * TEXT_ROW
        drawing.label(drawing.width / 2, y, text, shrink * TITLE)


def _draw_legend(drawing: Drawing, entries: dict[str, Style], most_rows: int) -> None:
    """Centred rows under the panels."""
    texts, styles = list(entries), list(entries.values())
    keys = [MARKER_KEY if style.dashes is None else LINE_KEY for style in styles]
    widths = [key + KEY_GAP + text_width(text, TEXT) for key, text in zip(keys, texts, strict=True)]
    shrink, rows = flow(widths, ENTRY_GAP, drawing.width - 2 * LEGEND_MARGIN, most_rows)
    for k, row in enumerate(rows):
        row_width = sum(widths[i] + ENTRY_GAP for i in row) - ENTRY_GAP
        x = (drawing.width - shrink * row_width) / 2
        y = LAST_LEGEND_ROW + TEXT_ROW * (most_rows - 1 - k)
        for i in row:
            _draw_key(drawing, x, y, shrink * keys[i], styles[i])
            drawing.label(x + shrink * (keys[i] + KEY_GAP), y, texts[i], shrink * TEXT, "left")
            x += shrink * (widths[i] + ENTRY_GAP)


def _draw_key(drawing: Drawing, x: float, y: float, width: float, style: Style) -> None:
    if style.dashes is None:
        drawing.stroke([(x + width / 2, y)], style)
    else:
        drawing.stroke([(x, y), (x + width, y)], replace(style, marker=""))
