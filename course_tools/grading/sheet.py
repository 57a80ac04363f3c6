"""The students' sheet: the one record of an assignment's marks, with a row for each student."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from .csv_file import as_marks, as_signed_marks
from .details import Details
from .reports import as_text, new_sheet

PARTS = ("coding", "written")
# New columns go at the end, since a lecturer's script may count on the places of the earlier ones.
COLUMNS = ["name", "id", "late", *PARTS, "coding_max", "written_max", "notebook", "note"]
COLUMNS += ["comment", "adjust", "assignment", "platform", "details"]
ALWAYS_TEXT = ("name", "notebook", "note")
STARTS_OF_A_FORMULA = tuple("=+-@'")  # the last, so that a reader can tell our apostrophe
# A note that asks for a mark to be looked at again. It holds while the row has that mark.
RECHECK = "check {column} again: {cause} changed after it was set to {mark}"
CAUSES = {"written": "the answer", "coding": "the automatic mark"}


class NoMark(Exception):
    """Why a row of the sheet is left out, in a few words."""


@dataclass(eq=False)
class Entry:
    """A row of the sheet: a student, or a group that handed in together."""

    cells: dict[str, str]  # by column; a lecturer may have added some
    details: Details | None = None
    garbled: set[str] = field(default_factory=set)  # columns whose encoding could not be told

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def __str__(self) -> str:
        return f"{self.text('name')} ({self.text('id')})"

    def typed_over(self) -> dict[str, str]:
        """The cells that the grader had filled in, and that hold something else now."""
        if self.details is None:
            return {}
        originals = {"name": self.details.name, "id": self.details.id} | self.details.cells
        changed = {}
        for column, original in originals.items():
            text = self.cells.get(column, original).strip()
            marks = as_marks(text) if column.endswith("_max") else None
            if text != original.strip() and (marks is None or marks != as_marks(original)):
                changed[column] = text
        return changed

    def marks(self, part: str) -> Decimal:
        typed = self.text(part)
        marks = as_marks(typed)
        if not typed:
            raise NoMark(f"Unmarked ({part})")
        if marks is None:
            raise NoMark(f"Unmarked ({part} is {typed[:20]!r})")
        most = as_marks(self.text(f"{part}_max"))
        if most is not None and marks > most:
            raise NoMark(f"Over the maximum ({part} is {marks}, of {most})")
        return marks

    def adjustment(self) -> Decimal:
        marks = as_signed_marks(self.text("adjust") or "0")
        if marks is None:
            raise NoMark(f"Unmarked (adjust is {self.text('adjust')[:20]!r}, which is no number)")
        return marks

    def total(self) -> Decimal:
        """A penalty takes it no lower than 0."""
        return max(Decimal(0), sum(map(self.marks, PARTS)) + self.adjustment())

    def maximum(self) -> Decimal | None:
        coding, written = (as_marks(self.text(f"{part}_max")) for part in PARTS)
        if coding is None or written is None:
            return None
        return coding + written

    def recheck_note(self, part: str) -> str:
        marks = as_marks(self.text(part))
        shown = self.text(part) if marks is None else f"{marks.normalize():f}"
        return RECHECK.format(column=part, cause=CAUSES[part], mark=shown)

    def needs_rechecking(self, part: str) -> bool:
        return self.recheck_note(part) in self.notes()

    def notes(self) -> list[str]:
        return [note for note in self.text("note").split("; ") if note]

    def add_note(self, note: str) -> None:
        if note not in self.notes():
            self.cells["note"] = "; ".join([note, *self.notes()])


def rechecks(entries: list[Entry]) -> list[str]:
    """A line of a report for each mark that should be looked at again."""
    return [
        f"For {entry}, {entry.recheck_note(part)}. If it stands, delete that note in the sheet."
        for entry in entries
        for part in PARTS
        if entry.needs_rechecking(part)
    ]


def columns_of(entries: list[Entry]) -> list[str]:
    return list(dict.fromkeys([*COLUMNS, *(column for entry in entries for column in entry.cells)]))


def as_written(entry: Entry, columns: list[str]) -> list[str]:
    """The row's cells, such that no spreadsheet runs or reformats any of them."""
    cells = entry.cells | {"details": entry.details.packed() if entry.details else ""}
    return [_guarded(column, cells.get(column, "")) for column in columns]


def _guarded(column: str, text: str) -> str:
    if not text:
        return ""
    if column == "id":  # a spreadsheet leaves a short whole number as it is
        return text if re.fullmatch(r"[1-9]\d{0,10}", text) else as_text(text)
    if column in ALWAYS_TEXT:
        return as_text(text)
    marks = as_signed_marks(text)
    if marks is not None and column in (*PARTS, "adjust"):
        return str(marks)
    could_be_a_formula = marks is None and text.lstrip().startswith(STARTS_OF_A_FORMULA)
    return f"'{text}" if could_be_a_formula else text


def write_students(path: Path, entries: list[Entry]) -> None:
    columns = columns_of(entries)
    with new_sheet(path, [_guarded("", column) for column in columns]) as sheet:
        sheet.writerows(as_written(entry, columns) for entry in entries)
