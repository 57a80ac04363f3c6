"""Where the block of data starts and ends. Only the two chosen columns can decide that."""

from dataclasses import replace

from .cells import Row
from .order import fresh_start, goes_on, runs_one_way
from .pattern import Pattern
from .table import Choice, DataTable

NEIGHBOURS = 5  # rows that show how x runs at an edge


def delimit(table: DataTable, pattern: Pattern, choice: Choice) -> DataTable:
    """The table with all its rows, and none of the next one."""
    body = [row for row in table.file.rows if not row.is_comment]
    start = next(i for i, row in enumerate(body) if row is table.rows[0])
    above = [row for row in body[:start] if not table.title or row.line > table.title.line]

    rows = body[start:]
    rows = rows[: _next_table(rows, table, pattern, choice)]

    # Leave out the footer. Then take back, at both edges, the points that another column spoiled.
    footer = []
    while len(rows) > 1 and not pattern.resembles(rows[-1]):
        footer.append(rows.pop())
    while footer and _is_next_point(footer[-1], rows[-NEIGHBOURS:], pattern, choice):
        rows.append(footer.pop())
    while above and _is_next_point(above[-1], rows[:NEIGHBOURS][::-1], pattern, choice):
        rows.insert(0, above.pop())
    return replace(table, rows=rows)


def _next_table(rows: list[Row], table: DataTable, pattern: Pattern, choice: Choice) -> int:
    """The index of the first row that belongs to what follows the table.

    Between two points there may be blank lines, comments and text. They end the table if they
    hold another header, or if x starts afresh below them. Otherwise comments are passed over, and
    text stays, to be refused as a cell that cannot be read.
    """
    titles = _lines_of_header(table)
    points = [
        i
        for i, row in enumerate(rows)
        if pattern.has_value(row, choice.x) and tuple(row.cells) not in titles
    ]
    gaps = [
        (place, rows[before], rows[before + 1 : after], rows[after])
        for place, (before, after) in enumerate(zip(points, points[1:], strict=False), 1)
        if rows[after].line > rows[before].line + 1
    ]
    if not gaps:
        return len(rows)

    comments = {row.line: row for row in table.file.rows if row.is_comment}
    restart = fresh_start([rows[i].at(choice.x) for i in points])
    for place, before, between, after in gaps:
        lines = range(before.line + 1, after.line)
        everything = between + [comments[line] for line in lines if line in comments]
        text = [row for row in between if pattern.is_text(row)]
        # Rows that only lack their x are data, and no break in them.
        is_a_break = len(between) < len(lines) or not all(map(pattern.resembles, between))

        repeats_header = any(tuple(row.cells) in titles for row in everything)
        is_new_header = any(pattern.is_heading(row) for row in text) and place > 1
        is_new_section = bool(text) and len(lines) > 1
        if repeats_header or is_new_header or is_new_section or (is_a_break and place == restart):
            end = points[place - 1] + 1
            while end < points[place] and _is_data_without_x(rows[end], titles, pattern):
                end += 1
            return end
    return len(rows)


def _is_data_without_x(row: Row, titles: set[tuple[str, ...]], pattern: Pattern) -> bool:
    return pattern.resembles(row) and tuple(row.cells) not in titles


def _lines_of_header(table: DataTable) -> set[tuple[str, ...]]:
    """The cells of the lines with words above the table. Another table may repeat them."""
    above = [row for row in table.file.rows if row.line < table.rows[0].line]
    return {tuple(row.cells) for row in above if any(map(str.isalpha, row.text))}


def _is_next_point(row: Row, neighbours: list[Row], pattern: Pattern, choice: Choice) -> bool:
    """Whether a row at an edge is a point. `neighbours` are the rows that lead up to it."""
    if not (pattern.has_value(row, choice.x) and pattern.has_value(row, choice.y)):
        return False
    xs = [each.at(choice.x) for each in neighbours if pattern.has_value(each, choice.x)]
    if len(xs) >= 2 and runs_one_way(xs):
        return goes_on([*xs, row.at(choice.x)])
    return not pattern.starts_with_a_name(row)
