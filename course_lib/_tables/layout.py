"""Where the header and the data are among a file's rows, and which columns were asked for."""

from collections import Counter
from dataclasses import dataclass
from numbers import Integral

from .cells import Cell, DateFormat, Row, is_date, is_missing, is_time_alone, is_value, tidy
from .files import WORKBOOK

ROWS_EXAMINED = 300


def _key(name: str) -> str:
    return " ".join(tidy(name).casefold().split())


def _at(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _width(row: Row) -> int:
    return max(i for i, cell in enumerate(row.cells, 1) if cell)


@dataclass
class Table:
    header: list[str]
    rows: list[Row]

    def select(
        self, x: str | int | None, y: str | int | None
    ) -> tuple[list[int], list[Cell], list[Cell]]:
        """The lines that lack a value, and the two columns without those lines."""
        width = max(len(self.header), *map(_width, self.rows))
        chosen = [self._index(name, wanted, width) for name, wanted in (("x", x), ("y", y))]
        named = {i for i, name in enumerate(self.header) if name}
        used = [i for i in range(width) if i in named or any(_at(row, i) for row in self.rows)]
        if None in chosen and named and used[0] not in named and len(used) > 2:
            raise ValueError(
                "the first column has no name and may only count the rows. "
                f"Choose the columns with x= and y=, from {self.header}."
            )
        i = next(i for i in used if i != chosen[1]) if chosen[0] is None else chosen[0]
        parts = self._with_its_date_or_time(i)
        j = next((j for j in used if j not in parts), None) if chosen[1] is None else chosen[1]
        if j is None:
            raise ValueError("there is a date and a time, but no column of values. Add one.")
        dropped, xs, ys = [], [], []
        for row in self.rows:
            if any(is_missing(_at(row, column)) for column in (*parts, j)):
                dropped.append(row.line)
            else:
                first, *time = (row.cells[column] for column in parts)
                # A workbook's date cell carries a midnight of its own.
                text = f"{first.removesuffix(' 00:00:00')} {time[0]}" if time else first
                xs.append(Cell(row.line, text))
                ys.append(Cell(row.line, row.cells[j]))
        if not xs:
            raise ValueError("no row has a value in both columns. Choose others with x= and y=.")
        return dropped, xs, ys

    def _with_its_date_or_time(self, i: int) -> list[int]:
        """Loggers put the date and the time of day in neighbouring columns."""
        for first in (i, i - 1)[: i + 1]:
            for row in self.rows[:5]:
                day, time = _at(row, first), _at(row, first + 1)
                is_day = not is_time_alone(day) and is_date(day)
                if is_day and is_time_alone(time):
                    return [first, first + 1]
        return [i]

    def _index(self, name: str, wanted: str | int | None, width: int) -> int | None:
        if wanted is None:
            return None
        if isinstance(wanted, str):
            found = [i for i, title in enumerate(self.header) if _key(title) == _key(wanted)]
            exact = [i for i in found if self.header[i] == wanted]
            if len(exact or found) == 1:
                return (exact or found)[0]
            known = (
                f"the columns are {self.header}"
                if self.header
                else "no header has one name for each column"
            )
            raise ValueError(
                f"{name}={wanted!r} matches {len(found)} columns: {known}. Pass one column's name "
                "or its index from 0 (and encoding= if the names look garbled)."
            )
        if not isinstance(wanted, Integral) or not -width <= wanted < width:
            raise ValueError(f"{name}={wanted!r}; pass a name, or an index from 0 to {width - 1}.")
        return int(wanted) % width


def find_table(rows: list[Row], delimiter: str, names: list[str], dates: DateFormat) -> Table:
    sample = [row for row in rows if not row.is_comment][:ROWS_EXAMINED]
    values = {r.line: {i for i, c in enumerate(r.cells) if is_value(c, dates)} for r in sample}
    full = [row for row in sample if len(values[row.line]) >= 2]
    if not full:
        start = f" Line {sample[-1].line} reads {sample[-1].cells!r:.80}." if sample else ""
        raise ValueError(
            f"found no row with two numbers or dates.{start} Leave units out of the cells, and "
            "separate them by commas, semicolons, tabs or spaces. For unusual dates, pass dates=."
        )
    counts = Counter(i for row in full for i in values[row.line])
    numeric = {i for i, _ in counts.most_common(2)}
    numeric |= {i for i, count in counts.items() if 2 * count > len(full)}
    width = Counter(len(row.cells) for row in full[::-1]).most_common(1)[0][0]

    def is_heading(row: Row) -> bool:
        if row is rows[0] and len(row.cells) > 2 and row.cells == ["", *map(str, range(width - 1))]:
            return True  # what pandas calls columns that have no names
        labels = [_at(row, i) for i in numeric if _at(row, i)]
        enough = len(labels) >= 2 or (labels and len(row.cells) == width)
        return (
            bool(enough)
            and not any(is_value(c, dates) for c in labels)
            and not all(is_missing(c) or c[0] in "0123456789<>" for c in labels)
        )

    def looks_like_data(row: Row) -> bool:
        words = [i for i in numeric - values[row.line] if not is_missing(_at(row, i))]
        has_value = bool(numeric & values[row.line])
        return has_value and (not words or len(row.cells) == width)

    first = next((r for r in full if numeric <= values[r.line] and not is_heading(r)), full[0])
    above = [row for row in rows if row.line < first.line]
    headings = [row for row in above if not row.is_comment and is_heading(row)]
    wanted = set(map(_key, names))
    by_name = [row for row in above if wanted and wanted <= set(map(_key, row.cells))]
    commented = [row for row in above[-1:] if is_heading(row) and len(row.cells) == width]
    header = next((found[-1] for found in (by_name, headings, commented) if found), None)
    if header is None:  # all that resembles data is data, so that a typo in row 1 is reported
        start_line = next((row for row in sample if looks_like_data(row)), first).line
    else:
        start_line = 1 + max(row.line for row in [header, *headings])
    data = [row for row in rows if row.line >= start_line and not row.is_comment]
    titles = header.cells if header else []
    is_numbered = all(row.cells[0] == str(number) for number, row in enumerate(data, 1))
    if len(titles) == width - 1 and is_numbered and delimiter != ",":  # R leaves out that title
        titles = ["", *titles]
    _require_aligned(data, titles, width, delimiter)
    return Table(titles if delimiter != " " or len(titles) == width else [], data)


def _require_aligned(data: list[Row], header: list[str], width: int, delimiter: str) -> None:
    """A row with a cell too many or too few would put its values in the wrong columns."""
    if delimiter != " " and header:
        width = len(header)
    for row in data:
        too_many = delimiter != WORKBOOK and _width(row) > width
        too_few = delimiter == " " and 1 < len(row.cells) < width
        if too_many or too_few:
            raise ValueError(
                f"line {row.line} has {_width(row)} cells where {width} are expected. Put quotes "
                "round cells that contain the separator, write NA for a missing value, and start "
                "a title with #."
            )
