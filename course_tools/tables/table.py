"""A block of data with its header, and the choice of two columns from it."""

import re
from dataclasses import dataclass, field
from numbers import Integral
from typing import NamedTuple

from .cells import Options, Row, TableCell, is_date, is_missing, is_time_alone, tidy
from .files import File
from .pattern import Pattern

Column = str | int | None

_DURATION = re.compile(r"duration|elapsed|pace|lap\b|split|length", re.I)


def plain(name: str) -> str:
    return " ".join(tidy(name).lstrip("#%").casefold().split())


class Choice(NamedTuple):
    x: int
    y: int
    time: int | None = None  # the column with the time of day, if x is its date

    @property
    def columns(self) -> list[int]:
        return [self.x, self.y] if self.time is None else [self.x, self.time, self.y]


class Selection(NamedTuple):
    xs: list[TableCell]
    ys: list[TableCell]
    dropped: list[int]  # the lines that lack x or y
    timeless: list[int]  # the lines that have a date, but not its time of day


@dataclass
class DataTable:
    """A table in columns. One that the file has in rows is turned, and has `sources`."""

    file: File
    header: list[str]  # the columns' names
    title: Row | None  # the row that they come from
    rows: list[Row]  # in a turned table, a row's `line` is its place from the left
    numeric: list[int]  # the columns that hold numbers or dates
    width: int
    pattern: Pattern | None  # of a table that was not turned
    sources: list[Row] = field(default_factory=list)  # the line that each column was

    @property
    def noun(self) -> str:
        """What a column is in the file."""
        return "row" if self.sources else "column"

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def describe(self, column: int) -> str:
        return f"{column} ({self.name(column)!r})" if self.name(column) else str(column)

    def listing(self) -> str:
        found = ", ".join(map(self.describe, self.numeric))
        return f"Numbers or dates are in the {self.noun}s {found:.600}."

    def used(self) -> list[int]:
        """The columns that have a name or any content."""
        width = max(len(self.header), *(len(row.cells) for row in self.rows))
        return [i for i in range(width) if self.name(i) or any(row.at(i) for row in self.rows)]

    def choose(self, x: Column, y: Column) -> Choice:
        """The columns that were asked for, and otherwise the first that are in use."""
        used = self.used()
        i, j = self._index("x", x, used[-1] + 1), self._index("y", y, used[-1] + 1)
        is_first_unnamed = any(self.header) and not self.name(used[0]) and not self.sources
        if None in (i, j) and is_first_unnamed and len(used) > 2:
            raise ValueError(
                "the first column has no name and may only count the rows. "
                "Choose the columns with x= and y=."
            )
        if i is None:
            i = next(k for k in used if k != j)
        i, time = self._with_its_time(i, j)
        if j is None:
            others = [k for k in used if k not in (i, time) and not self._is_a_unit(k)]
            if not others:
                raise ValueError(
                    "there is a date and a time, but no column of values. Add one; or, if the "
                    f"times are durations, pass x={i}, y={time}."
                )
            j = others[0]
        return Choice(i, j, time)

    def select(self, choice: Choice, options: Options) -> Selection:
        """The cells of x and y, from the rows that have both."""
        selection = Selection([], [], [], [])
        for row in self.rows:
            x, y = row.at(choice.x), row.at(choice.y)
            if is_missing(x, options.missing) or is_missing(y, options.missing):
                selection.dropped.append(row.line)
                continue
            if choice.time is not None:
                time = row.at(choice.time)
                if is_date(time):
                    x = f"{x.removesuffix(' 00:00:00')} {time}"  # a workbook's date has a midnight
                else:
                    selection.timeless.append(row.line)
            selection.xs.append(TableCell(self._line(row, choice.x), x))
            selection.ys.append(TableCell(self._line(row, choice.y), y))
        if not selection.xs:
            raise ValueError("no row has a value in both columns. Choose others with x= and y=.")
        return selection

    def _line(self, row: Row, column: int) -> int:
        return self.sources[column].line if self.sources else row.line

    def _is_a_unit(self, k: int) -> bool:
        """Where spaces separate, the unit in "21.5 s" is a column of its own."""
        if self.file.delimiter != " " or k in self.numeric or k - 1 not in self.numeric:
            return False
        return len({row.at(k) for row in self.rows}) == 1

    def _with_its_time(self, x: int, y: int | None) -> tuple[int, int | None]:
        """Loggers put the date and the time of day in neighbouring columns. x may be either."""
        for date, time in (x, x + 1), (x - 1, x):
            if date < 0 or y in (date, time) or _DURATION.search(self.name(time)):
                continue
            pairs = [(row.at(date), row.at(time)) for row in self.rows[:5]]
            if any(is_date(d) and not is_time_alone(d) and is_time_alone(t) for d, t in pairs):
                return date, time
        return x, None

    def _index(self, name: str, wanted: Column, width: int) -> int | None:
        if wanted is None:
            return None
        if isinstance(wanted, str):
            return self._index_of_name(name, wanted)
        if not (isinstance(wanted, Integral) and -width <= wanted < width):
            raise ValueError(f"{name}={wanted!r}; pass a name, or an index from 0 to {width - 1}.")
        return int(wanted) % width

    def _index_of_name(self, name: str, wanted: str) -> int:
        found = [i for i, title in enumerate(self.header) if plain(title) == plain(wanted)]
        found = [i for i in found if self.header[i] == wanted] or found
        # A wide table may repeat its first column at the right, for the reader's eye.
        contents = {tuple(row.at(i) for row in self.rows) for i in found}
        if len(contents) == 1:
            return found[0]
        if self.header:
            known = f"the {self.noun}s are {self.header}"
        else:
            known = "no header has one name for each column"
        raise ValueError(
            f"{name}={wanted!r} matches {len(found)} {self.noun}s: {known}. Pass one "
            f"{self.noun}'s name or its index from 0 (and encoding= if the names look garbled)."
            + ("" if self.sources else " If it names a row, pass rows=True.")
        )
