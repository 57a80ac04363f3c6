"""What became of each line of the file: the warnings about those left out, and a summary."""

import re
from collections.abc import Iterator

from course_lib._arrays import Array

from .cells import Options, Row, is_value, kind_of
from .table import Choice, DataTable, Selection

# A number that is no part of a word. A date with its time counts as one.
_NUMBER_IN_TEXT = re.compile(r"(?<![\w.^/])\d+(?:[-/:.]\d+|[ T]\d+:\d+|[eE][-+]?\d+)*(?!\w)")
ROWS_SHOWN = 3
MOST_LISTED = 5


def left_out(table: DataTable, selection: Selection, options: Options) -> Iterator[str]:
    """A warning for all that may have been data, and was not read."""
    if selection.dropped:
        yield _dropped(table, selection, options)
    if selection.timeless:
        yield f"no time of day in {_listed('line', selection.timeless)}; midnight is taken."

    above, below = _outside(table)
    earlier, later = _other_table(above, table), _other_table(below, table)
    if earlier:
        yield (
            f"line {earlier.line} starts an earlier table, which is left out. {earlier.quoted} To "
            "read that one, name its columns with x= and y=, or save it as a file of its own."
        )
    if later:
        yield (
            f"line {below[0].line} is below the end of the table. A second table follows, and is "
            f"left out. {later.quoted} To read it instead, leave out the first "
            f"{_inside(table)[-1].line} lines with skip=; to join them, delete what is between."
        )
    for row in _touching(table, above, below):
        is_in_other_table = (earlier and row in above) or (later and row.line >= later.line)
        if not is_in_other_table and _may_be_a_point(row, table, options):
            yield (
                f"line {row.line} has numbers, but is unlike the table's rows, and is left out. "
                f"{row.quoted} If it is data, write it like them; if not, start it with #."
            )


def _dropped(table: DataTable, selection: Selection, options: Options) -> str:
    dropped = selection.dropped
    noun, place = ("point", "place") if table.sources else ("row", "line")
    plural = "s" if len(dropped) > 1 else ""
    warning = (
        f"dropped {len(dropped)} {noun}{plural} with a missing value ({_listed(place, dropped)})."
    )
    first_x = selection.xs[0].text
    has_dates = bool(options.dates) or kind_of(first_x) == "date"
    if has_dates and options.origin is None and dropped[0] == table.rows[0].line:
        warning += f" So day 0 is {first_x}; pass origin= for another."
    return warning


def _inside(table: DataTable) -> list[Row]:
    return table.sources or table.rows


def _outside(table: DataTable) -> tuple[list[Row], list[Row]]:
    """The lines above the table, and those below it, without the comments."""
    first, last = _inside(table)[0].line, _inside(table)[-1].line
    body = [row for row in table.file.rows if not row.is_comment]
    return [row for row in body if row.line < first], [row for row in body if row.line > last]


def _other_table(rows: list[Row], table: DataTable) -> Row | None:
    """The first of these rows that is like the table's own, or that starts a table of numbers."""
    is_below = bool(rows) and rows[0].line > _inside(table)[-1].line
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        if row is table.title or sum(map(is_value, row.cells)) < 2:
            continue
        if is_below and (table.pattern is None or table.pattern.fits(row)):
            return row
        if following and _is_mostly_values(row) and _is_mostly_values(following):
            return row
    return None


def _is_mostly_values(row: Row) -> bool:
    """Unlike a setting, which starts with its name."""
    cells = [cell for cell in row.cells if cell]
    values = sum(map(is_value, cells))
    return is_value(cells[0]) and values >= 2 and 2 * values >= len(cells)


def _touching(table: DataTable, above: list[Row], below: list[Row]) -> list[Row]:
    """The lines from the header to the data, or the one just above; and the one just below."""
    first, last = _inside(table)[0].line, _inside(table)[-1].line
    if table.title and table.title in above:
        touching = [row for row in above if row.line >= table.title.line]
    else:
        touching = [row for row in above if row.line == first - 1]
    return touching + [row for row in below if row.line == last + 1]


def _may_be_a_point(row: Row, table: DataTable, options: Options) -> bool:
    """Two numbers may. A name with one number is a setting or a total, except under a header."""
    values = sum(is_value(cell, options.dates) for cell in row.cells)
    numbers = max(values, len(_NUMBER_IN_TEXT.findall(row.text)))
    pattern = table.pattern
    if pattern is None:
        return numbers >= 2
    if row is table.title:  # it may be a first row with something in front of it
        has_number = [_NUMBER_IN_TEXT.search(row.at(i)) for i in table.numeric]
        return values > 0 and all(has_number) and bool(pattern.words(row))
    if pattern.is_text(row) and len(row.cells) == table.width and values < 2:  # units, say
        return False
    is_first_under_header = table.title is not None and (
        table.title.line + 1 == row.line == table.rows[0].line - 1
    )
    if is_first_under_header and any(pattern.kind(row, i) == "number" for i in table.numeric):
        return True
    return numbers >= 2 and not pattern.is_format(row)


def summary(
    table: DataTable, choice: Choice, selection: Selection, x: Array, y: Array
) -> list[str]:
    """Which lines and columns were taken and which were not, and the first points."""
    noun = table.noun
    if table.sources:
        taken = [table.sources[i].line for i in choice.columns]
    else:
        taken = [cell.line for cell in selection.xs]
    x_from = f"{noun} {table.describe(choice.x)}"
    if choice.time is not None:
        x_from += f" with {noun} {table.describe(choice.time)}"
    sentences = [
        f"Read {_ranges(taken)}: x from {x_from}, y from {noun} {table.describe(choice.y)}."
    ]

    title = [table.title.line] if table.title and table.header else []
    if title:
        sentences.append(f"The names are from line {title[0]}.")
    all_lines = {row.line for row in table.file.skipped + table.file.rows}
    unread = sorted(all_lines - {*taken, *title})
    others = [table.describe(i) for i in table.used() if i not in choice.columns]
    omitted = [_ranges(unread)] if unread else []
    if others and not table.sources:
        omitted.append(_listed("column", others))
    sentences.append(f"Left out: {'; '.join(omitted) or 'nothing'}.")

    lines = [" ".join(sentences)]
    for i, (x_cell, y_cell) in enumerate(
        zip(selection.xs[:ROWS_SHOWN], selection.ys, strict=False)
    ):
        if table.sources:
            source = f"Point {i + 1}"
        else:
            source = f"Line {x_cell.line}, {table.file.row(y_cell.line).text.strip()!r:.60},"
        lines.append(f"{source} gives x = {x[i]:.10g}, y = {y[i]:.10g}.")
    return lines


def _listed(noun: str, items: list[int] | list[str]) -> str:
    shown = [str(item) for item in items[:MOST_LISTED]]
    if len(items) > MOST_LISTED:
        shown.append("...")
    return f"{noun}{'s' if len(items) > 1 else ''} {', '.join(shown)}"


def _ranges(lines: list[int]) -> str:
    """Such as "lines 2 to 9, 11"."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and line == runs[-1][-1] + 1:
            runs[-1][-1] = line
        else:
            runs.append([line, line])
    spans = [str(first) if first == last else f"{first} to {last}" for first, last in runs]
    if len(spans) > MOST_LISTED:
        spans[MOST_LISTED - 1 : -1] = ["..."]
    return f"line{'s' if len(set(lines)) > 1 else ''} {', '.join(spans)}"
