"""Rows with too many or too few cells, in which the chosen columns may have shifted."""

import re

from .cells import TEXT, LineError, Row, is_number, kind_of
from .table import Choice, DataTable
from .workbook import WORKBOOK

Span = tuple[int, int]  # of characters in a line: the first, and one past the last

_RUN_TOGETHER = re.compile(r"[-+.\deE*]+")  # 23.4-0.4, or -2****


def aligned(table: DataTable, choice: Choice) -> list[Row]:
    """The table's rows, with x and y in their own columns. A row that leaves doubt is refused."""
    if table.file.delimiter == WORKBOOK:
        return table.rows
    last_chosen = max(choice.columns)
    doubtful = {row.line for row in table.rows if _may_have_shifted(row, table, last_chosen)}
    if not doubtful:
        return table.rows
    spans = _fixed_columns(table)
    rows = []
    for row in table.rows:
        placed = _placed(row, spans, choice) if row.line in doubtful else row
        if placed is None:
            raise LineError(
                row.line,
                f"line {row.line} has {row.width} cells where {table.width} are expected. Put "
                "quotes round cells that contain the separator, and write NA for a missing value.",
            )
        rows.append(placed)
    return rows


def _may_have_shifted(row: Row, table: DataTable, last_chosen: int) -> bool:
    """The count of cells proves nothing if what spoils it can be seen after the chosen columns."""
    end_of_numbers = last_chosen + 1
    while end_of_numbers in table.numeric and end_of_numbers < table.width:
        end_of_numbers += 1
    if row.width > table.width:
        return not any(map(_is_remark, row.cells[last_chosen + 1 : end_of_numbers + 1]))
    if table.file.delimiter == " " and 1 < len(row.cells) < end_of_numbers <= table.width:
        return not any(map(_is_run_together, row.cells[last_chosen + 1 :]))
    return False


def _is_remark(text: str) -> bool:
    return text.startswith(("*", "?")) or kind_of(text) == TEXT


def _is_run_together(text: str) -> bool:
    is_long_overflow = text.startswith("****")
    return bool(_RUN_TOGETHER.fullmatch(text)) and (kind_of(text) == TEXT or is_long_overflow)


def _fixed_columns(table: DataTable) -> list[Span]:
    """Where each column stands, if the table is padded with spaces so that they line up."""
    full = [row for row in table.rows if len(row.cells) == table.width]
    if table.file.delimiter != " " or not any("  " in row.text for row in full):
        return []
    columns = []
    for spans in zip(*map(_spans, full), strict=True):
        columns.append((min(start for start, _ in spans), max(end for _, end in spans)))
    are_apart = all(left[1] <= right[0] for left, right in zip(columns, columns[1:], strict=False))
    return columns if are_apart else []


def _spans(row: Row) -> list[Span]:
    text = row.text.expandtabs()
    spans, end = [], 0
    for cell in row.cells:
        start = text.find(cell, end)
        if start < 0:  # it was tidied; this span overlaps all others, so that nothing trusts it
            return [(0, len(text))] * len(row.cells)
        end = start + len(cell)
        spans.append((start, end))
    return spans


def _placed(row: Row, columns: list[Span], choice: Choice) -> Row | None:
    """The row with each chosen cell found by its position; None if one is out of line."""
    if max(choice.columns) >= len(columns):
        return None
    spans = _spans(row)
    cells = [""] * len(columns)
    for i in choice.columns:
        left, right = columns[i]
        # Its room reaches to the neighbouring columns, since a longer number takes more.
        room_left = columns[i - 1][1] if i else 0
        room_right = columns[i + 1][0] if i + 1 < len(columns) else right + 1
        for cell, (start, end) in zip(row.cells, spans, strict=True):
            is_in_room = room_left <= start and end <= room_right
            overlaps = start < right and left < end
            if overlaps and (cells[i] or (is_number(cell) and not is_in_room)):
                return None
            if overlaps:
                cells[i] = cell
    for start, end in spans:
        is_before_chosen = start < columns[max(choice.columns)][1]
        if is_before_chosen and not any(start < right and left < end for left, right in columns):
            return None
    return row._replace(cells=cells)
