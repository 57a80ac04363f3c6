"""Filling marks into the gradebook that Canvas exported, or into Moodle's grading worksheet."""

import codecs
import re
from collections import Counter
from decimal import Decimal
from pathlib import Path

# Moodle's headings in English, German, French and Spanish. For other languages there is --column.
MOODLE_GRADE = ("grade", "bewertung", "note", "calificación")
MOODLE_MAXIMUM = ("maximum grade", "bestwertung", "note maximale", "calificación máxima")
CANVAS_IDS = ("id", "sis user id", "sis login id")


class Table:
    """A CSV file that is written back byte for byte, but for the cells that were set."""

    def __init__(self, path: Path) -> None:
        content = path.read_bytes()
        marks = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
        self.encoding = marks.get(content[:2], "utf-8")
        if content.startswith((b"PK\3\4", b"\xd0\xcf")):
            raise ValueError(f"{path} is a workbook. Save it as CSV, and name that file.")
        try:
            text = content.decode(self.encoding)
        except UnicodeDecodeError:  # as Excel saves plain CSV; Latin-1 keeps every byte
            self.encoding, text = "latin-1", content.decode("latin-1")
        start = re.match("\ufeff?(sep=.\r?\n)?", text)
        self.start = start[0] if start else ""
        text = text.removeprefix(self.start)
        self.separator = max(",;\t", key=re.sub('"[^"]*"', "", text).partition("\n")[0].count)
        cell = rf'("(?:[^"]|"")*"|[^{self.separator}\r\n]*)({self.separator}|\r\n|\n|\r|\Z)'
        self.rows: list[list[list[str]]] = [[]]  # each cell as it is written, and what follows it
        for raw, after in re.findall(cell, text):
            self.rows[-1].append([raw, after])
            if after != self.separator:
                self.rows.append([])
        self.head = [self.get(0, k).casefold() for k in range(len(self.rows[0]))]

    def get(self, row: int, column: int) -> str:
        raw = self.rows[row][column][0] if column < len(self.rows[row]) else ""
        return (raw[1:-1].replace('""', '"') if raw.startswith('"') else raw).strip()

    def set(self, row: int, column: int, text: str) -> None:
        self.rows[row][column][0] = f'"{text}"' if self.separator in text else text

    def body(self) -> list[int]:
        return [i for i, row in enumerate(self.rows) if i and any(raw for raw, _ in row)]

    def as_bytes(self) -> bytes:
        cells = (raw + after for row in self.rows for raw, after in row)
        return (self.start + "".join(cells)).encode(self.encoding)


def _number(text: str) -> Decimal | None:
    return Decimal(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?|[.,]\d+", text) else None


def fill(sheet_path: Path, export_path: Path, column: str | None, out: Path) -> list[str]:
    """Write `out`, and give the lines of a report."""
    if out.exists():
        raise ValueError(f"{out} exists already. Choose another name, or delete it.")
    sheet, export = Table(sheet_path), Table(export_path)
    if missing := [n for n in ("name", "id", "coding", "written") if n not in sheet.head]:
        raise ValueError(
            f"{sheet_path} has no column {missing[0]!r}. Name the sheet that ends in _students.csv "
            "first, and then the platform's export."
        )
    students = [{name: sheet.get(i, k) for k, name in enumerate(sheet.head)} for i in sheet.body()]
    ids = [student["id"].removeprefix("'").casefold() for student in students]
    target, (by, places) = _mark_column(export, column), _rows_by_id(export, ids)
    report, filled, times = [], set(), Counter(ids)
    for student, identity in zip(students, ids, strict=True):
        who = f"{student['name']} ({student['id']})"
        rows = places.get(identity, [])
        if len(rows) != 1 or times[identity] > 1 or target >= len(export.rows[rows[0]]):
            report.append(f"Unmatched: {who}" + ", whose ID occurs twice" * bool(rows))
            continue
        limit, before = _maximum(export, rows[0], target), export.get(rows[0], target)
        total, fault = _total(student, _number(limit))
        if fault or before.casefold() in ("ex", "excused"):
            report.append(f"{fault or 'Excused in the gradebook'}: {who}")
            continue
        if before and _number(before) != total:
            report.append(f"Replaced {before} by {total}: {who}")
        has_comma = "," in limit or export.separator == ";" and "." not in limit
        export.set(rows[0], target, str(total).replace(".", "," if has_comma else "."))
        filled.add(rows[0])
    with out.open("xb") as file:
        file.write(export.as_bytes())
    left = sum(map(len, places.values())) - len(filled)
    done = f"{len(filled)} mark(s) in {export.get(0, target)!r}, matched by {export.get(0, by)!r}"
    return [*report, f"Wrote {out}: {done}; {left} row(s) are as they were."]


def _total(student: dict[str, str], most: Decimal | None) -> tuple[Decimal, str]:
    total = Decimal()
    for part in ("coding", "written"):
        if (marks := _number(student[part])) is None:
            found = f" is {student[part][:20]!r}" if student[part] else ""
            return total, f"Unmarked ({part}{found})"
        if (limit := _number(student.get(f"{part}_max", ""))) is not None and marks > limit:
            return total, f"Over the maximum ({part} is {marks}, of {limit})"
        total += marks
    return total, f"Over the maximum ({total}, of {most})" * (most is not None and total > most)


def _is_canvas(export: Table) -> bool:
    return "id" in export.head[1:3] and "section" in export.head


def _mark_column(export: Table, column: str | None) -> int:
    wanted = (column or "").strip().casefold()
    # Canvas adds the assignment's number to its title.
    found = [k for k, name in enumerate(export.head) if wanted and name == wanted]
    found = found or [
        k
        for k, name in enumerate(export.head)
        if wanted and re.sub(r" \(\d+\)$", "", name) == wanted
    ]
    if not found and not _is_canvas(export):  # a worksheet is for one assignment
        found = [k for k, name in enumerate(export.head) if name in MOODLE_GRADE]
    if len(found) != 1:
        names = [export.get(0, k) for k in found or range(len(export.head))]
        raise ValueError(f"say which column takes the marks: give --column one of {names}.")
    return found[0]


def _rows_by_id(export: Table, ids: list[str]) -> tuple[int, dict[str, list[int]]]:
    """The column of IDs that fits the sheet best, and the rows of each ID in it."""

    def rows(column: int) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for i in export.body():
            text = export.get(i, column).casefold()
            if column == 0:  # Moodle's "Participant 123"
                text = re.sub(r"^\D*", "", text)
            if text:
                places.setdefault(text, []).append(i)
        return places

    others = CANVAS_IDS if _is_canvas(export) else ("id number", "username", "email address")
    columns = [0] * (not _is_canvas(export)) + [
        k for k, n in enumerate(export.head) if k and n in others
    ]
    best = max(columns, key=lambda column: len(rows(column).keys() & set(ids)))
    return best, rows(best)


def _maximum(export: Table, row: int, target: int) -> str:
    for i in export.body()[:3]:
        if export.get(i, 0).casefold() == "points possible":
            return export.get(i, target)
    columns = [k for k, name in enumerate(export.head) if name in MOODLE_MAXIMUM]
    return export.get(row, columns[0]) if columns else ""
