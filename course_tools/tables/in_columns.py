"""Finding a table whose columns are the variables: its first rows of data, and their header."""

from .cells import Options, Row
from .files import File
from .pattern import Pattern
from .table import DataTable, plain
from .workbook import WORKBOOK

HEADER_LINES = 4  # names, units and the like; the header is among this many above the data
LONG_TABLE = 1000  # rows; a table that is longer is taken to win the vote


def find_in_columns(file: File, names: list[str], options: Options) -> DataTable:
    """The table down to its first line of text. `block.delimit` settles its edges later."""
    body = [row for row in file.rows if not row.is_comment]

    # 1. Look below the line that has the wanted names, and only down to the next header.
    named = named_row(file.rows, names) or _pandas_header(body, options)
    below = [row for row in body if not named or row.line > named.line] or body
    pattern = Pattern(below if named else body, options)
    if named:
        pattern = _pattern_of_first_table(below, pattern)

    # 2. Start at the first row that fits, and take in what resembles data above it.
    first_fit = next(i for i, row in enumerate(below) if pattern.fits(row))
    pattern = _pattern_of_first_table(below[first_fit:], pattern)
    start = first_fit
    while start and len(below[start - 1].cells) > 1 and pattern.resembles(below[start - 1]):
        start -= 1
    data = below[start:first_fit] + _down_to_text(below[first_fit:], pattern)

    # 3. Name the columns.
    above = [row for row in file.rows if row.line < data[0].line]
    header = named if named in above else _header(above, pattern) or named_row(file.skipped, names)
    titles, width = _titles(header, data, pattern, file.delimiter)
    return DataTable(file, titles, header, data, pattern.numeric, width, pattern)


def named_row(rows: list[Row], names: list[str]) -> Row | None:
    """The first row that has all the names, if any are wanted."""
    wanted = set(map(plain, names))
    return next((row for row in rows if wanted and wanted <= set(map(plain, row.cells))), None)


def _pandas_header(body: list[Row], options: Options) -> Row | None:
    """pandas calls columns that have no names 0, 1, 2, ..."""
    width = Pattern(body, options).width
    if width > 2 and body[0].cells == ["", *map(str, range(width - 1))]:
        return body[0]
    return None


def _down_to_text(rows: list[Row], pattern: Pattern) -> list[Row]:
    """The first row and those below it, as far as a line of text or a footer."""
    data = rows[:1]
    for row in rows[1:]:
        if not pattern.has_value(row, pattern.numeric[0]) and pattern.is_text(row):
            break
        data.append(row)
    while len(data) > 1 and not pattern.resembles(data[-1]):
        data.pop()
    return data


def _pattern_of_first_table(rows: list[Row], pattern: Pattern) -> Pattern:
    """A longer table further down must not outvote the first."""
    first_table: list[Row] = []
    for row in rows[:LONG_TABLE]:
        if len(first_table) >= 2 and _ends(first_table, row, pattern):
            return Pattern(first_table, pattern.options)
        if pattern.count_values(row) >= 2:
            first_table.append(row)
    return pattern


def _ends(table: list[Row], row: Row, pattern: Pattern) -> bool:
    """Whether the row is text, or has another width and stands apart."""
    if pattern.count_values(row) < 2:
        return pattern.is_text(row)
    stands_apart = row.line > table[-1].line + 1
    return stands_apart and all(len(row.cells) != len(each.cells) for each in table)


def _header(above: list[Row], pattern: Pattern) -> Row | None:
    """The heading near the data that has the most names, or else a comment just above them."""
    near = [row for row in above if not row.is_comment][-HEADER_LINES:]
    long_enough = [row for row in near[:-1] if len(row.cells) >= len(pattern.kinds)] + near[-1:]
    headings = [
        row
        for row in reversed(long_enough)  # so that the nearer wins a tie
        if pattern.is_heading(row)
    ]
    if headings:
        return max(headings, key=lambda row: _count_names(row, pattern))
    if above and pattern.words(above[-1]) and len(above[-1].cells) == pattern.width:
        return above[-1]
    return None


def _count_names(heading: Row, pattern: Pattern) -> int:
    """A row of names has more different words than one of units, which are often in brackets."""
    words = {heading.at(i) for i in pattern.words(heading)}
    return sum(not word.startswith(("(", "[")) for word in words)


def _titles(
    header: Row | None, data: list[Row], pattern: Pattern, delimiter: str
) -> tuple[list[str], int]:
    """A name for each column, if the header has that; and how many cells a row should have."""
    if header is None:
        return [], pattern.width
    titles = header.cells
    is_numbered = all(row.cells[0] == str(number) for number, row in enumerate(data, 1))
    if len(titles) == pattern.width - 1 and is_numbered and delimiter != ",":
        titles = ["", *titles]  # R gives its row numbers no title
    if delimiter == " ":  # a name with a space in it makes one title too many
        is_one_each = len(pattern.kinds) <= len(titles) <= max(row.width for row in data)
        return titles if is_one_each else [], pattern.width
    # With commas, the header's width counts: decimal commas would split the cells of every row.
    if len(titles) >= pattern.width - 1 or delimiter in (",", WORKBOOK):
        return titles, len(titles)
    return [], pattern.width
