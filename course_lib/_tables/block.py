"""Finding the block of data among a file's rows, and then its header above it."""

import re
from collections import Counter

from .cells import TEXT, Options, Row, kind_of
from .files import WORKBOOK
from .table import Table, plain


class Pattern:
    """The commonest kinds of cells in a row, up to its last value. They mark the block."""

    def __init__(self, rows: list[Row], options: Options) -> None:
        votes: dict[tuple[str, ...], list[int]] = {}
        for row in reversed(rows[:50] + rows[50 :: 1 + len(rows) // 300]):  # the later wins a tie
            kinds = [kind_of(cell, options) for cell in row.cells]
            values = [i for i, kind in enumerate(kinds) if kind not in (TEXT, "")]
            if len(values) >= 2:
                weight = 1 if kinds[0] == TEXT else 4  # settings start with their names
                votes.setdefault(tuple(kinds[: values[-1] + 1]), []).extend([len(kinds)] * weight)
        if not votes:
            last = f" Line {rows[-1].line} reads {rows[-1].cells!r:.80}." if rows else ""
            raise ValueError(
                f"found no row with two numbers or dates.{last} Separate them by commas, "
                "semicolons, tabs or spaces. For unusual dates, pass dates=."
            )
        self.kinds, self.options = max(votes, key=lambda kinds: len(votes[kinds])), options
        self.numeric = [i for i, kind in enumerate(self.kinds) if kind not in (TEXT, "")]
        self.width = Counter(votes[self.kinds]).most_common(1)[0][0]

    def kind(self, row: Row, column: int) -> str:
        return kind_of(row.at(column), self.options)

    def words(self, row: Row) -> list[int]:
        """The numeric columns in which the row has text that is not even a mistyped number."""
        texts = (i for i in self.numeric if self.kind(row, i) == TEXT)
        words = [i for i in texts if not re.match(r"[-+<>.]? ?\.?\d|\w\.\d", row.at(i))]
        names = [i for i in self.numeric if self.kind(row, i) == "quantity" != self.kinds[i]]
        return words and words + names  # as in the header: time, 10cm, 20cm

    def fits(self, row: Row) -> bool:
        is_a_setting = self.kind(row, 0) == TEXT != self.kinds[0]
        return all(self.kind(row, i) == self.kinds[i] for i in self.numeric) and not is_a_setting

    def resembles(self, row: Row) -> bool:
        """All that resembles data is data, so that a typo in the first or last row is reported."""
        filled, words = [i for i in self.numeric if self.kind(row, i)], self.words(row)
        if len(row.cells) != self.width and (words or not filled):
            return False
        is_a_format = all(re.fullmatch(r"\d*[sdnSDN]|-+", cell) for cell in row.cells)  # or a rule
        return self.fits(row) or not (is_a_format or filled and filled[0] in words)

    def is_heading(self, row: Row) -> bool:
        words, filled = self.words(row), [i for i in self.numeric if self.kind(row, i)]
        return len(words) >= 2 or bool(words) and words == filled and len(row.cells) == self.width


def find_table(rows: list[Row], delimiter: str, names: list[str], options: Options) -> Table:
    body = [row for row in rows if not row.is_comment]
    pattern, wanted = Pattern(body, options), set(map(plain, names))
    named = [row for row in rows if wanted and wanted <= set(map(plain, row.cells))]
    if pattern.width > 2 and body[0].cells == ["", *map(str, range(pattern.width - 1))]:
        named = body[:1]  # what pandas calls columns that have no names
    below = [row for row in body if not named or row.line > named[0].line] or body
    start, end = _block(below, pattern)
    data, above = below[start:end], [row for row in rows if row.line < below[start].line]

    near = [row for row in above if not row.is_comment][-4:]
    near = [row for row in near if len(row.cells) >= len(pattern.kinds) or row is near[-1]]
    headings = sorted(filter(pattern.is_heading, near), key=lambda row: _names(row, pattern))
    commented = [
        row for row in above[-1:] if pattern.words(row) and len(row.cells) == pattern.width
    ]
    found = [row for row in named if row in above] or headings or commented
    titles, width = found[-1].cells if found else [], pattern.width
    is_numbered = all(row.cells[0] == str(number) for number, row in enumerate(data, 1))
    if len(titles) == width - 1 and is_numbered and delimiter != ",":  # R leaves out that title
        titles = ["", *titles]
    if delimiter == " ":  # a name may hold spaces
        titles = titles if len(pattern.kinds) <= len(titles) <= max(r.width for r in data) else []
    elif len(titles) >= width - 1 or titles and delimiter in (",", WORKBOOK):
        width = len(titles)  # decimal commas would split the cells of every row
    else:
        titles = []
    return Table(titles, data, above, pattern.numeric, width, delimiter)


def _block(rows: list[Row], pattern: Pattern) -> tuple[int, int]:
    """Where the data start and end."""
    start, end = next((i for i, row in enumerate(rows) if pattern.fits(row)), 0), len(rows)
    while start and len(rows[start - 1].cells) > 1 and pattern.resembles(rows[start - 1]):
        start -= 1
    # Directly under a header, a word beside a number is a typo and no setting.
    if start == 2 and pattern.is_heading(rows[0]) and not pattern.is_heading(rows[1]):
        start = 1 if pattern.words(rows[1]) and len(rows[1].cells) == pattern.width else 2
    while end > start + 1 and not pattern.resembles(rows[end - 1]):
        end -= 1
    return start, end


def _names(heading: Row, pattern: Pattern) -> int:
    """A row of names has more different words than one of units, which are often in brackets."""
    return len({heading.at(i) for i in pattern.words(heading) if heading.at(i)[0] not in "(["})
