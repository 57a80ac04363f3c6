"""The steps from a file to two columns.

Whatever the layout, these hold, and the tests try them on generated files:

- A line that touches the table and could be a point is read or reported (`block`, `account`).
- The table ends where another header starts, and a second table is reported (the same two).
- A first row that is out of family is reported (`doubts`).
- A column that was not chosen costs no row (`block`, `alignment`).
- Only x has an origin (`columns`).
- A refusal quotes its line or names the format, and no advice loses a good row (here, `formats`).
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from course_lib._arrays import Array

from . import account
from .alignment import aligned
from .block import delimit
from .cells import LineError, Options, UnreadableCell, is_date, is_value
from .columns import read_x, read_y
from .doubts import Variable, doubts
from .files import read_file
from .in_columns import find_in_columns
from .in_rows import find_in_rows, require_as_many
from .table import Choice, Column, DataTable


class Reading(NamedTuple):
    x: Array
    y: Array
    labels: list[str]  # for the two axes
    warnings: list[str]
    summary: list[str]


def open_table(path: Path, x: Column, y: Column, options: Options) -> DataTable:
    """The file's table, far enough to list its columns."""
    names = [column for column in (x, y) if isinstance(column, str)]
    file = read_file(path, names, options)
    try:
        return find_in_rows(file, x, y, options) or find_in_columns(file, names, options)
    except ValueError:
        if file.markup:
            raise ValueError(f"this is {file.markup}") from None
        raise


def read_table(table: DataTable, x: Column, y: Column, options: Options) -> Reading:
    try:
        choice = table.choose(x, y)
        table = _with_final_rows(table, choice)
        selection = table.select(choice, options)
        xs, ys, delimiter = selection.xs, selection.ys, table.file.delimiter
        x_values = np.array(read_x(xs, ys, delimiter, options))
        y_values = np.array(read_y(ys, xs, delimiter, options))
    except ValueError as error:
        raise ValueError(_refusal(error, table, options)) from None

    across = Variable("x", choice.x, xs, x_values, was_asked_for=x is not None)
    up = Variable("y", choice.y, ys, y_values, was_asked_for=y is not None)
    warnings = [*account.left_out(table, selection, options), *doubts(table, across, up, options)]
    labels = [table.name(i) or f"{table.noun} {i}" for i in (choice.x, choice.y)]
    if options.dates or is_date(xs[0].text):
        labels[0] += f" (days since {options.origin or xs[0].text.removesuffix(' 00:00:00')})"
    if is_date(ys[0].text):
        labels[1] += " (days)"
    summary = account.summary(table, choice, selection, x_values, y_values)
    return Reading(x_values, y_values, labels, warnings, summary)


def _with_final_rows(table: DataTable, choice: Choice) -> DataTable:
    if table.pattern is None:
        require_as_many(table, choice.x, choice.y)
        return table
    table = delimit(table, table.pattern, choice)
    table.rows = aligned(table, choice)
    return table


def _refusal(error: ValueError, table: DataTable, options: Options) -> str:
    """The error's message with its line, and with only such advice as loses no other row."""
    sentences = [str(error)]
    if isinstance(error, UnreadableCell):
        sentences.append(_advice(error, table, options))
    if isinstance(error, LineError):
        sentences.append(table.file.row(error.line).quoted)
    sentences.append(table.listing())
    if table.file.markup:
        sentences.insert(0, f"this is {table.file.markup} Read as plain text, it fails:")
    return " ".join(sentences)


def _advice(error: UnreadableCell, table: DataTable, options: Options) -> str:
    if error.is_whole_column:
        advice = f"Choose other {table.noun}s with x= and y=."
        if not table.sources and options.rows is None and len(table.numeric) >= 2:
            advice += " If x and y are rows of the table, pass rows=True."
        return advice
    advice = "Correct the cell."
    if not is_value(error.text):  # as a mark, a value would take its good twins with it
        marks = [*options.missing, error.text]
        advice = f"Correct the cell; or, if it marks a missing value, pass missing={marks!r:.200}."
    if table.sources:
        return advice
    if error.line == table.rows[0].line:
        return f"{advice} If the table starts below this line, pass skip={error.line}."
    return (
        f"{advice} If the line is a remark, start it with #; if it starts a second table, "
        "put a blank line above it."
    )
