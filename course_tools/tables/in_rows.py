"""Finding a table with x in one row and y in another, and turning it into columns."""

import re
from itertools import zip_longest
from typing import NamedTuple

from .cells import TEXT, LineError, Options, Row, is_value, kind_of
from .files import File
from .in_columns import named_row
from .order import are_alike, runs_one_way
from .table import Column, DataTable, plain

_ASSIGNMENT = re.compile(r"(.*?) ?[=:] ?\[? ?(.*)")  # x = [0, as a first cell
_IN_BRACKETS = re.compile(r"\[[-+.\d].*|.*\d\];?")  # the first or last number of a list


class Series(NamedTuple):
    """A line with a label, perhaps an empty one, and then values."""

    row: Row
    label: str
    cells: list[str]  # without the label
    values: list[str]  # those cells that are numbers or dates


def find_in_rows(file: File, x: Column, y: Column, options: Options) -> DataTable | None:
    """The turned table, if the keywords or the file's shape say that it is in rows."""
    if options.rows is False:
        return None
    names = [name for name in (x, y) if isinstance(name, str)]
    if options.rows is None and not _may_be_in_rows(file, names):
        return None
    runs = _runs(file, options)
    if not runs:
        if options.rows:
            raise ValueError(
                "rows=True, but no two neighbouring lines hold several numbers each. Leave it out."
            )
        return None
    named = [run for run in runs if names and _has_rows_named(run, names)]
    if options.rows:
        return _turned(file, (named or runs)[0], options)
    if named and None in (x, y) and _has_header(named[0], file):
        raise ValueError(
            f"{names[0]!r} names a row, but the header above it holds no numbers to go with it. "
            "Name two rows, with x= and y=."
        )
    if named:
        return _turned(file, named[0], options)
    is_wide = len(runs[0][0].values) > max(map(len, runs))
    if not names and is_wide and _is_in_rows(runs[0], file, x, y):
        return _turned(file, runs[0], options)
    return None


def looks_like_rows(table: DataTable) -> bool:
    """Whether a table that was taken to be in columns could well be in rows."""
    first = table.rows[0]
    if len(table.numeric) <= len(table.rows) or len(table.rows) < 2 or any(table.header):
        return False
    if len({kind_of(first.at(i)) for i in table.numeric}) > 1:  # a date beside numbers, say
        return False
    return len(table.rows) == 2 or runs_one_way([first.at(i) for i in table.numeric])


def _may_be_in_rows(file: File, names: list[str]) -> bool:
    """A quick test, which spares a long table the search."""
    if len(names) == 2:
        return named_row(file.rows, names) is None
    widest = max((len(row.cells) for row in file.rows), default=0)
    return len(file.rows) < 100 + widest


def _has_rows_named(run: list[Series], names: list[str]) -> bool:
    labels = [plain(series.label) for series in run]
    return all(labels[1:]) and set(map(plain, names)) <= set(labels)


def _is_in_rows(run: list[Series], file: File, x: Column, y: Column) -> bool:
    """Whether a few long lines are plainly x and y, and no short table in columns."""
    if _has_header(run, file):
        return False
    first, second = run[:2]
    labels = [series.label for series in run]
    is_in_order = runs_one_way(first.values)
    if all(labels[1:]) and len(set(labels)) == len(labels) and not is_value(first.row.at(0)):
        # In columns, x would be the labels. So it is no loss to turn the table.
        return x in (None, 0) and (len(run) == 2 or is_in_order)

    # Two lines without labels may be two points: if they are short, or alike, or end in remarks.
    if labels != ["", ""] or (x, y) not in ((None, None), (0, 1)) or len(first.values) <= 3:
        return False
    has_remarks = any(kind_of(cell) == TEXT for cell in first.cells)
    return is_in_order and not has_remarks and not are_alike(first.values[1:], second.values[1:])


def _has_header(run: list[Series], file: File) -> bool:
    """Whether the line above has a word for each value."""
    first = run[0]
    above = [row for row in file.rows if row.line < first.row.line]
    if not above:
        return False
    titles = [cell for cell in above[-1].cells if cell]
    is_sentence = file.delimiter == " " and len(titles) != len(first.row.cells)
    return len(titles) >= len(first.values) and not is_sentence


def _runs(file: File, options: Options) -> list[list[Series]]:
    """The groups of two or more neighbouring lines of values. A repeated label starts a new one."""
    runs: list[list[Series]] = [[]]
    for row in file.rows:
        if row.is_comment:
            continue
        series = _as_series(row, file.delimiter, options)
        if series is None:
            runs.append([])
        elif series.label and runs[-1] and series.label == runs[-1][0].label:
            runs.append([series])
        else:
            runs[-1].append(series)
    return [run for run in runs if len(run) >= 2]


def _as_series(row: Row, delimiter: str, options: Options) -> Series | None:
    cells = [cell.strip("[];") if _IN_BRACKETS.fullmatch(cell) else cell for cell in row.cells]
    is_word = [kind_of(cell, options) == TEXT for cell in cells]
    first = next(i for i, cell in enumerate(row.cells) if cell)
    label = ""
    if delimiter == " ":  # a label may have several words
        words = is_word.index(False) if False in is_word else len(cells)
        label = " ".join(cells[:words]).rstrip(" =:")
        cells = cells[words:]
    elif is_word[first]:
        label, cells[first] = cells[first], ""
        assignment = _ASSIGNMENT.fullmatch(label)
        if assignment and (not assignment[2] or is_value(assignment[2])):
            label, cells[first] = assignment.groups()
    values = [cell for cell in cells if is_value(cell, options.dates)]
    return Series(row, label, cells, values) if len(values) >= 2 else None


def _turned(file: File, run: list[Series], options: Options) -> DataTable:
    columns = zip_longest(*(series.cells for series in run), fillvalue="")
    points = [list(cells) for cells in columns if any(cells)]
    while not any(is_value(cell, options.dates) for cell in points[0]):
        del points[0]  # more labels, such as units
    rows = [Row(place, cells, "") for place, cells in enumerate(points, 1)]
    labels = [series.label for series in run]
    sources = [series.row for series in run]
    return DataTable(file, labels, None, rows, list(range(len(run))), len(run), None, sources)


def require_as_many(table: DataTable, x: int, y: int) -> None:
    """Between spaces, nothing shows which value of a short line is the missing one."""
    counts = [sum(bool(row.at(i)) for row in table.rows) for i in (x, y)]
    if table.file.delimiter == " " and counts[0] != counts[1]:
        raise LineError(
            table.sources[y].line,
            f"line {table.sources[y].line} has {counts[1]} values, and line "
            f"{table.sources[x].line} has {counts[0]}. Write NA for a missing value.",
        )
