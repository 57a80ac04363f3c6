"""The end of chapter 5: the reader's own table, by path or by upload."""

import re
import tempfile
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from course_lib._arrays import Array
from course_lib._checks.points import sorted_points

from ...drawing.scene import DATA, Line, Panel, Scene, around
from ...tables import sample_path
from ...tables.cells import Options, tidy
from ...tables.reading import Reading, open_table, read_table
from ...tables.table import DataTable
from .._common.colours import METHOD
from .._common.interpolants import BUILDERS
from .._engine.controls import choice, suggesting, switch, text, upload
from .._engine.explorer import Explorer
from .your_file_advice import NO_DATES, with_names_of_boxes

MOST_DOTS = 2000  # more would only overlap, and slow the picture down
MOST_LARGE_DOTS = 79  # more would hide the curve

# In characters: what fits along each axis, and in the title.
LONGEST_X_LABEL = 60
LONGEST_Y_LABEL = 40
LONGEST_FILE_NAME = 24

# What each entry of a menu means to `read_points`.
_DECIMAL = {"detect": None, "1.5": ".", "1,5": ","}
_DAYFIRST = {"detect": None, "day first": True, "month first": False}
_ROWS = {"detect": None, "in rows": True, "in columns": False}
_ABOUT_THE_FILE = (
    "x",
    "y",
    "rows",
    "decimal",
    "dates",
    "date_format",
    "missing",
    "skip",
    "sheet",
    "average",
)


class YourData(Explorer):
    """An explorer of a table, whose points can be read back."""

    def __init__(self, path: Path | None, start: dict[str, Any]) -> None:
        self._path = path or sample_path("sea_temperature")
        # A change of method or of averaging does not read the file again.
        self._read_cached = lru_cache(maxsize=1)(self._read)
        controls = {
            "upload": upload(),
            "x": suggesting("x column"),
            "y": suggesting("y column"),
            "rows": choice("x and y", _ROWS),
            "method": choice("method", BUILDERS, "pchip"),
            "decimal": choice("decimal", _DECIMAL),
            "dates": choice("dates", _DAYFIRST),
            "date_format": text("format", ""),
            "missing": text("missing", ""),
            "skip": text("skip", ""),
            "sheet": text("sheet", ""),
            "average": switch("average repeated x", False),
        }
        super().__init__(self._plot, controls, start, "A table's points and an interpolant.")
        # Values that were given with a path describe that file; without one, the files to come.
        blank = {name: control.value for name, control in controls.items()}
        fresh = blank if path else self.values
        self._model.for_a_new_file = {name: fresh[name] for name in _ABOUT_THE_FILE}

    @property
    def points(self) -> tuple[Array, Array]:
        """The x and y on show, from left to right."""
        reading = self._reading(self.values)
        return reading.x.copy(), reading.y.copy()

    def _read(self, source: Path | bytes, x: str, y: str, options: Options) -> Reading:
        """Read two columns of a file or of an upload's bytes, and suggest its other columns."""
        x_column, y_column = _column(x), _column(y)
        self._read_cached.cache_clear()  # so that the suggestions are always this file's
        self._model.view.suggestions = []
        with tempfile.TemporaryDirectory() as folder:
            if isinstance(source, bytes):
                path = Path(folder, "upload")
                path.write_bytes(source)
            else:
                path = source
            table = open_table(path, x_column, y_column, options)
        self._model.view.suggestions = _column_names(table)
        return read_table(table, x_column, y_column, options)

    def _reading(self, values: dict[str, Any]) -> Reading:
        """The points that these values of the controls choose, sorted, with each x once."""
        options = _options(values)
        source: Path | bytes = self._path
        if values["upload"]:
            uploaded = values["upload"][0]
            source = bytes(uploaded["content"])
        try:
            reading = self._read_cached(source, values["x"].strip(), values["y"].strip(), options)
        except ValueError as error:
            raise ValueError(with_names_of_boxes(str(error))) from None
        x, y = _without_repeats(reading.x, reading.y, values["average"])
        return reading._replace(x=x, y=y)

    def _plot(self, **values: Any) -> Scene:
        reading = self._reading(values)
        x, y = reading.x, reading.y
        method = values["method"]
        stride = 1 + len(x) // MOST_DOTS
        z = np.union1d(np.linspace(x[0], x[-1], 800), x[::stride])
        dot_size = 8 if len(x) <= MOST_LARGE_DOTS else 4
        marks = [
            Line(z, BUILDERS[method](x, y)(z), METHOD[method]),
            Line(x[::stride], y[::stride], DATA.dots(size=dot_size), "data"),
        ]
        x_label, y_label = reading.labels
        across = around(x_label[:LONGEST_X_LABEL], x, 0.02)
        up = around(y_label[:LONGEST_Y_LABEL], y, 0.25)
        warnings = [f"Warning: {with_names_of_boxes(warning)}" for warning in reading.warnings]
        remark = "\n".join(warnings + reading.summary)
        return Scene(self._title(values, reading), [Panel(across, up, marks)], "A", remark=remark)

    def _title(self, values: dict[str, Any], reading: Reading) -> str:
        name = self._path.name
        if values["upload"]:
            uploaded = values["upload"][0]
            name = uploaded["name"]
        title = f"{name[:LONGEST_FILE_NAME]}, {values['method']}: {len(reading.x)} points"
        dropped = re.match(r"dropped \d+ (row|point)s?", "".join(reading.warnings))
        if dropped:
            title += f", {dropped.group()}"
        if values["average"]:
            title += ", repeats averaged"
        return title


def _column(typed: str) -> int | str | None:
    """A column's index or name, or None to let the reader of tables choose."""
    if typed.isdecimal():
        return int(typed)
    return typed or None


def _column_names(table: DataTable) -> list[str]:
    """What to type for each column, numeric ones first: its name, or failing that its index."""
    others = [i for i in range(len(table.header)) if i not in table.numeric and table.name(i)]
    names = []
    for i in table.numeric + others:
        name = table.name(i)
        is_unique = table.header.count(name) == 1
        if name and is_unique and not name.isdecimal():  # digits would be read as an index
            names.append(name)
        else:
            names.append(str(i))
    return names


def _options(values: dict[str, Any]) -> Options:
    """The controls' values as keywords of `read_points`."""
    skip = values["skip"].strip()
    if skip and not skip.isdecimal():
        raise ValueError(f"skip is {skip!r}; type how many lines to leave out at the top.")
    # `read_points` suggests missing=[-999.0], so a list may be pasted in with its punctuation.
    marks = [mark.strip('[]",') for mark in values["missing"].split()]
    date_format = values["date_format"].strip()
    return Options(
        dates=False if date_format == NO_DATES else date_format or None,
        decimal=_DECIMAL[values["decimal"]],
        dayfirst=_DAYFIRST[values["dates"]],
        sheet=values["sheet"].strip() or None,
        missing=tuple(tidy(mark) for mark in marks),
        skip=int(skip) if skip else 0,
        rows=_ROWS[values["rows"]],
    )


def _without_repeats(x: Array, y: Array, average: bool) -> tuple[Array, Array]:
    """Each x once, in order, with the mean of its y. Unless `average`, a repeat is refused."""
    distinct, group, counts = np.unique(x, return_inverse=True, return_counts=True)
    if counts.max() > 1 and not average:
        raise ValueError(
            f"x repeats the value {distinct[counts.argmax()]:.16g}, but a function has one value "
            "at each point. Tick 'average repeated x', or choose another column."
        )
    means = np.bincount(group, weights=y) / counts
    x, y = sorted_points(distinct, y=means)
    return x, y


def your_data(path: str | PathLike[str] | None = None, **start: Any) -> YourData:
    """Interpolate a table, given by path or uploaded; read it back from ``.points``.

    Controls: x and y (a column's name or index), rows, method, decimal, dates, date_format
    (such as %Y%m%d, or "none"), missing (marks, with spaces between them), skip, sheet, average (of
    the y at a repeated x). A new upload puts all but the method back to how they started.

    Returns
    -------
    YourData
        An Explorer whose ``points`` are the x and y on show.
    """
    for name in ("x", "y", "skip", "missing"):  # text boxes, for which a number is natural too
        if name in start:
            start[name] = str(start[name])
    if isinstance(start.get("rows"), bool):  # as for `read_points`
        start["rows"] = "in rows" if start["rows"] else "in columns"
    return YourData(None if path is None else Path(path), start)
