"""Where the header and the data are among a file's rows, and which columns were asked for."""

from collections import Counter
from dataclasses import dataclass
from numbers import Integral

from .cells import Cell, DateFormat, Row, is_missing, is_value, tidy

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
        spare = iter(i for i in used if i not in chosen)
        i, j = (next(spare) if index is None else index for index in chosen)
        dropped, xs, ys = [], [], []
        for row in self.rows:
            if is_missing(_at(row, i)) or is_missing(_at(row, j)):
                dropped.append(row.line)
            else:
                xs.append(Cell(row.line, row.cells[i]))
                ys.append(Cell(row.line, row.cells[j]))
        if not xs:
            raise ValueError("no row has a value in both columns. Choose others with x= and y=.")
        return dropped, xs, ys

    def _index(self, name: str, wanted: str | int | None, width: int) -> int | None:
        if wanted is None:
            return None
        if isinstance(wanted, str):
            found = [i for i, title in enumerate(self.header) if _key(title) == _key(wanted)]
            exact = [i for i in found if self.header[i] == wanted]
            if len(exact or found) == 1:
                return (exact or found)[0]
            known = f"the columns are {self.header}" if self.header else "there is no header"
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
            "found no row with two numbers or dates. Separate the columns by commas, semicolons, "
            f"tabs or spaces; for unusual dates, pass their format as dates=.{start}"
        )
    counts = Counter(i for row in full for i in values[row.line])
    numeric = {i for i, _ in counts.most_common(2)}
    numeric |= {i for i, count in counts.items() if 2 * count > len(full)}
    width = Counter(len(row.cells) for row in full[::-1]).most_common(1)[0][0]

    def is_heading(row: Row) -> bool:
        labels = [_at(row, i) for i in numeric if _at(row, i)]
        enough = len(labels) >= max(2, len(numeric) - 1) or (labels and len(row.cells) == width)
        return (
            bool(enough)
            and not any(is_value(c, dates) for c in labels)
            and not all(map(is_missing, labels))
        )

    def looks_like_data(row: Row) -> bool:
        words = [i for i in numeric - values[row.line] if not is_missing(_at(row, i))]
        has_value = bool(numeric & values[row.line])
        return has_value and (not words or len(row.cells) == width)

    first = next((r for r in full if looks_like_data(r) and numeric <= values[r.line]), full[0])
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
    _require_aligned(data, titles, width, delimiter)
    return Table(titles if delimiter != " " or len(titles) == width else [], data)


def _require_aligned(data: list[Row], header: list[str], width: int, delimiter: str) -> None:
    """A row with a cell too many or too few would put its values in the wrong columns."""
    if delimiter == "," and header:
        width = len(header)
    for row in data:
        too_many = delimiter in (",", " ") and _width(row) > width
        too_few = delimiter == " " and 1 < len(row.cells) < width
        if too_many or too_few:
            raise ValueError(
                f"line {row.line} has {_width(row)} cells where {width} are expected. Put quotes "
                "round cells that contain the separator, and write NA for a missing value."
            )
