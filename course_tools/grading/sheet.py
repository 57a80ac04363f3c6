"""The sheet of students that `grade` wrote, and in which a lecturer has entered written marks."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from .csv_file import CsvFile, as_marks

PARTS = ("coding", "written")


class NoMark(Exception):
    """Why a row of the sheet is left out, in a few words."""


@dataclass(eq=False)
class Entry:
    """A row of the sheet: a student, or a group that handed in together."""

    cells: dict[str, str]

    def text(self, column: str) -> str:
        """Without the apostrophe that keeps a spreadsheet from reformatting it."""
        return self.cells.get(column, "").removeprefix("'")

    def __str__(self) -> str:
        return f"{self.text('name')} ({self.text('id')})"

    def total(self) -> Decimal:
        total = Decimal()
        for part in PARTS:
            written = self.cells[part]
            marks = as_marks(written)
            if not written:
                raise NoMark(f"Unmarked ({part})")
            if marks is None:
                raise NoMark(f"Unmarked ({part} is {written[:20]!r})")
            most = as_marks(self.text(f"{part}_max"))
            if most is not None and marks > most:
                raise NoMark(f"Over the maximum ({part} is {marks}, of {most})")
            total += marks
        return total

    def maximum(self) -> Decimal | None:
        coding, written = (as_marks(self.text(f"{part}_max")) for part in PARTS)
        if coding is None or written is None:
            return None
        return coding + written


def read_sheet(path: Path) -> list[Entry]:
    table = CsvFile(path)
    for name in ("name", "id", *PARTS):
        if name not in table.head:
            raise ValueError(
                f"{path} has no column {name!r}. Name the sheet that ends in _students.csv "
                "first, and then the platform's export."
            )
    return [
        Entry({name: table.get(row, column) for column, name in enumerate(table.head)})
        for row in table.body()
    ]
