"""The steps from a file to two columns."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._checks.numbers import Array
from .block import find_table
from .cells import Options, is_date
from .columns import read_columns
from .doubts import doubts
from .files import read_rows
from .table import Column, Table


class Reading(NamedTuple):
    x: Array
    y: Array
    labels: list[str]
    warnings: list[str]


def open_table(path: Path, x: Column, y: Column, options: Options) -> Table:
    names = [column for column in (x, y) if isinstance(column, str)]
    return find_table(*read_rows(path, names, options), names, options)


def read_table(table: Table, x: Column, y: Column, options: Options) -> Reading:
    try:
        parts, j = table.choose(x, y)
        dropped, xs, ys = table.select(parts, j, options)
        points = [np.array(values) for values in read_columns(xs, ys, table.delimiter, options)]
    except ValueError as error:
        raise ValueError(f"{error} {table.listing()}") from None
    columns = {"x": (parts[0], xs, points[0]), "y": (j, ys, points[1])}
    warnings = list(doubts(table, columns, ["x"] * (x is None) + ["y"] * (y is None)))
    labels = [table.name(i) or f"column {i}" for i in (parts[0], j)]
    if has_dates := bool(options.dates) or is_date(xs[0].text):
        labels[0] += f" (days since {options.origin or xs[0].text.removesuffix(' 00:00:00')})"
    if dropped:
        shown = ", ".join(map(str, dropped[:5])) + ", ..." * (len(dropped) > 5)
        plural = "s" * (len(dropped) > 1)
        warnings.insert(
            0, f"dropped {len(dropped)} row{plural} with a missing value (line{plural} {shown})."
        )
        if has_dates and options.origin is None and dropped[0] < xs[0].line:
            warnings[0] += f" So day 0 is {xs[0].text}; pass origin= for another."
    return Reading(points[0], points[1], labels, warnings)
