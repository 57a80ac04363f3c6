"""The end of chapter 5: the reader's own table, by path or by upload."""

import re
import tempfile
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ... import sample_path
from ..._checks.numbers import Array
from ..._checks.points import sorted_points
from ..._drawing.scene import DATA, Line, Panel, Scene, around
from ..._tables.cells import Options, tidy
from ..._tables.reading import Reading, open_table, read_table
from .._common.colours import METHOD
from .._common.interpolants import BUILDERS
from .._engine.controls import choice, suggesting, switch, text, upload
from .._engine.explorer import Explorer

MOST_DOTS = 2000
_DECIMAL = {"detect": None, "1.5": ".", "1,5": ","}
_DAYFIRST = {"detect": None, "day first": True, "month first": False}


class YourData(Explorer):
    def __init__(self, path: Path, start: dict[str, Any]) -> None:
        self._path, self._remembered = path, lru_cache(maxsize=1)(self._read)
        controls = {
            "upload": upload(),
            "x": suggesting("x column"),
            "y": suggesting("y column"),
            "method": choice("method", BUILDERS, "pchip"),
            "decimal": choice("decimal", _DECIMAL),
            "dates": choice("dates", _DAYFIRST),
            "missing": text("missing", ""),
            "skip": text("skip", ""),
            "sheet": text("sheet", ""),
            "average": switch("average repeated x", False),
        }
        super().__init__(self._plot, controls, start, "A table's points and an interpolant.")

    @property
    def points(self) -> tuple[Array, Array]:
        """The x and y on show, from left to right."""
        x, y, *_ = self._reading(**self.values)
        return x.copy(), y.copy()

    def _read(self, source: Path | bytes, x: str, y: str, options: Options) -> Reading:
        first, second = (int(column) if column.isdecimal() else column or None for column in (x, y))
        self._remembered.cache_clear()  # so that the suggestions are always this file's
        self._model.view.suggestions = []
        with tempfile.TemporaryDirectory() as folder:
            if isinstance(source, bytes):
                content, source = source, Path(folder, "upload")
                source.write_bytes(content)
            table = open_table(source, first, second, options)
        sparse = [i for i in range(len(table.header)) if i not in table.numeric and table.name(i)]
        names = [(table.name(i), str(i)) for i in table.numeric + sparse]
        self._model.view.suggestions = [
            name if table.header.count(name) == 1 and name and not name.isdecimal() else index
            for name, index in names
        ]
        return read_table(table, first, second, options)

    def _reading(self, upload: Any, average: bool, **typed: str) -> Reading:
        x, y, skip, sheet = (typed[name].strip() for name in ("x", "y", "skip", "sheet"))
        if skip and not skip.isdecimal():
            raise ValueError(f"skip is {skip!r}; type how many lines to leave out at the top.")
        options = Options(
            _DECIMAL[typed["decimal"]],
            _DAYFIRST[typed["dates"]],
            sheet=sheet or None,
            missing=tuple(tidy(mark.strip('[]",')) for mark in typed["missing"].split()),
            skip=int(skip or 0),
        )
        read = self._remembered(
            bytes(upload[0]["content"]) if upload else self._path, x, y, options
        )
        xs, group, counts = np.unique(read.x, return_inverse=True, return_counts=True)
        if counts.max() > 1 and not average:
            raise ValueError(
                f"x repeats the value {xs[counts.argmax()]:.16g}, but a function has one value at "
                "each point. Tick 'average repeated x', or choose another column."
            )
        xs, ys = sorted_points(xs, y=np.bincount(group, read.y) / counts)
        return read._replace(x=xs, y=ys)

    def _plot(self, method: str, **values: Any) -> Scene:
        xs, ys, labels, warnings = self._reading(**values)
        dots = slice(None, None, 1 + len(xs) // MOST_DOTS)
        z = np.union1d(np.linspace(xs[0], xs[-1], 800), xs[dots])
        marks = [
            Line(z, BUILDERS[method](xs, ys)(z), METHOD[method]),
            Line(xs[dots], ys[dots], DATA.dots(size=8 if len(xs) < 80 else 4), "data"),
        ]
        panel = Panel(around(labels[0][:60], xs, 0.02), around(labels[1][:40], ys, 0.25), marks)
        name = values["upload"][0]["name"] if values["upload"] else self._path.name
        dropped = re.match(r"dropped \d+ rows?", "".join(warnings))
        title = f"{name[:24]}, {method}: {len(xs)} points" + (f", {dropped[0]}" if dropped else "")
        title += ", repeats averaged" * values["average"]
        return Scene(title, [panel], "A", remark="\n".join(f"Warning: {w}" for w in warnings))


def your_data(path: str | PathLike[str] | None = None, **start: Any) -> YourData:
    """Interpolate a table, given by path or uploaded; read it back from ``.points``.

    Controls: x and y (a column's name or index), method, decimal, dates, missing (marks, with
    spaces between them), skip, sheet, average (of the y at a repeated x).
    """
    start |= {name: str(start[name]) for name in ("x", "y", "skip", "missing") if name in start}
    return YourData(sample_path("sea_temperature") if path is None else Path(path), start)
