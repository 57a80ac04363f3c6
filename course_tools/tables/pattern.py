"""What a row of data looks like in this file."""

import re
from collections import Counter

from .cells import TEXT, Options, Row, kind_of

_MISTYPED_NUMBER = re.compile(r"[-+<>.]? ?\.?\d|\w\.\d")
_COLUMN_FORMAT = re.compile(r"\d*[sdnSDN]|-+")  # under the header of an RDB file: 12N, 5s
_SETTINGS_VOTE = 0.25  # a row that starts with a name may be one of many settings


class Pattern:
    """The commonest kinds of cells in a row, up to its last value.

    Attributes
    ----------
    kinds : tuple of str
        As `kind_of` names them.
    numeric : list of int
        The columns that hold values: numbers, dates or quantities.
    width : int
        The usual count of cells in such a row.
    """

    def __init__(self, rows: list[Row], options: Options) -> None:
        self.options = options
        widths: dict[tuple[str, ...], list[int]] = {}
        sample = rows[:50] + rows[50 :: 1 + len(rows) // 300]
        for row in reversed(sample):  # so that the later wins a tie
            kinds = [kind_of(cell, options) for cell in row.cells]
            values = _values_among(kinds)
            if len(values) >= 2:
                widths.setdefault(tuple(kinds[: values[-1] + 1]), []).append(len(kinds))
        if not widths:
            raise ValueError(_no_table(rows))

        def votes(kinds: tuple[str, ...]) -> float:
            return len(widths[kinds]) * (_SETTINGS_VOTE if kinds[0] == TEXT else 1)

        self.kinds = max(widths, key=votes)
        self.numeric = _values_among(list(self.kinds))
        self.width = Counter(widths[self.kinds]).most_common(1)[0][0]

    def kind(self, row: Row, column: int) -> str:
        return kind_of(row.at(column), self.options)

    def has_value(self, row: Row, column: int) -> bool:
        return self.kind(row, column) not in (TEXT, "")

    def count_values(self, row: Row) -> int:
        return sum(self.has_value(row, column) for column in range(len(row.cells)))

    def has_word(self, row: Row, column: int) -> bool:
        return self.kind(row, column) == TEXT and not _MISTYPED_NUMBER.match(row.at(column))

    def words(self, row: Row) -> list[int]:
        """The numeric columns in which the row has a word. Beside one, 10cm is a word too."""
        words = [i for i in self.numeric if self.has_word(row, i)]
        if not words:
            return []
        unitless = [i for i in self.numeric if self.kinds[i] != "quantity"]
        return words + [i for i in unitless if self.kind(row, i) == "quantity"]

    def filled(self, row: Row) -> list[int]:
        """The numeric columns in which the row has anything."""
        return [i for i in self.numeric if self.kind(row, i)]

    def starts_with_a_name(self, row: Row) -> bool:
        """As a setting or a total does, in a table whose rows of data do not."""
        if self.kinds[0] != TEXT and self.has_word(row, 0):
            return True
        filled = self.filled(row)
        return bool(filled) and filled[0] in self.words(row)

    def is_format(self, row: Row) -> bool:
        return all(_COLUMN_FORMAT.fullmatch(cell) for cell in row.cells)

    def fits(self, row: Row) -> bool:
        if self.kinds[0] != TEXT and self.kind(row, 0) == TEXT:
            return False
        return all(self.kind(row, i) == self.kinds[i] for i in self.numeric)

    def resembles(self, row: Row) -> bool:
        """Whether the row is data, though a value may be missing or mistyped."""
        if self.fits(row):
            return True
        if self.is_format(row):
            return False
        if len(row.cells) != self.width and (self.words(row) or not self.filled(row)):
            return False
        filled = self.filled(row)
        return not filled or filled[0] not in self.words(row)

    def is_heading(self, row: Row) -> bool:
        """Whether the row may name the columns, or give their units."""
        words = self.words(row)
        if len(words) >= 2:
            return True
        return bool(words) and words == self.filled(row) and len(row.cells) == self.width

    def is_text(self, row: Row) -> bool:
        """Whether the row is a title, a header or a remark: no data, not even mistyped."""
        if self.resembles(row):
            return False
        words = self.words(row)
        if any(self.has_value(row, i) and i not in words for i in self.numeric):
            return False
        is_one_mark_repeated = len(words) >= 2 and len({row.at(i) for i in words}) == 1  # MM MM
        return not is_one_mark_repeated


def _values_among(kinds: list[str]) -> list[int]:
    return [i for i, kind in enumerate(kinds) if kind not in (TEXT, "")]


def _no_table(rows: list[Row]) -> str:
    with_digits = [row for row in rows if re.search(r"\d", row.text)] or rows
    example = f" {with_digits[len(with_digits) // 2].quoted}" if rows else ""
    return (
        f"found no row with two numbers or dates.{example} Separate them by commas, semicolons, "
        "tabs or spaces. For unusual dates, pass dates=."
    )
