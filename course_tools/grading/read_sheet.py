"""Reading the students' sheet back, as a spreadsheet or an earlier release has left it."""

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from .csv_file import CsvFile
from .details import unpacked
from .released_sheets import complete_from_other_outputs, names_in_other_outputs
from .sheet import COLUMNS, PARTS, Entry

# What Excel's plain "CSV" is written in, by the language of the system
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
CODE_PAGES += ["cp874", "cp932", "gbk", "cp949", "cp950", "mac-roman", "latin-1"]
SAVE_AS_UTF_8 = 'save it as "CSV UTF-8"'


def read_sheet(path: Path, known_text: str = "") -> list[Entry]:
    """`known_text` holds names that the sheet may have too, from which its encoding is told."""
    table = CsvFile(path)
    for name in ("name", "id", *PARTS):
        if name not in table.head:
            raise ValueError(
                f"{path} has no column {name!r}. Name the sheet that ends in _students.csv first."
            )
    entries = _entries(table)
    if not table.is_unicode:
        names = [entry.details.name for entry in entries if entry.details]
        entries = _decoded(path, " ".join([known_text, names_in_other_outputs(path), *names]))
    _drop_copied_details(entries)
    for entry in entries:
        _restore_names(entry)
    if "details" not in table.head:
        complete_from_other_outputs(path, entries)
    return entries


def require_legible_comments(path: Path, entries: list[Entry]) -> None:
    for entry in entries:
        if entry.garbled - (set(COLUMNS) - {"comment"}):
            raise ValueError(
                f"{path} does not say its encoding, so the comment for {entry} cannot be read "
                f"for certain. Open the sheet in your spreadsheet, and {SAVE_AS_UTF_8}."
            )


def _entries(table: CsvFile) -> list[Entry]:
    def text(row: int, column: int) -> str:
        """Without the apostrophe that keeps a spreadsheet from reformatting it."""
        return table.get(row, column).removeprefix("'")

    places: dict[str, int] = {}
    for column, heading in enumerate(table.head):
        name = heading if heading in COLUMNS else text(0, column)
        if name or any(text(row, column) for row in table.body()):
            is_usable = name and name not in places
            places[name if is_usable else f"column {column + 1}"] = column
    entries = []
    for row in table.body():
        cells = {name: text(row, column) for name, column in places.items()}
        entries.append(Entry(cells, unpacked(cells.pop("details", ""))))
    return entries


def _decoded(path: Path, known_text: str) -> list[Entry]:
    """In the code page that shows the most known words. Where several do, they must agree."""
    known = {word for word in re.findall(r"[^\W_]+", _folded(known_text)) if not word.isascii()}
    tables = []
    for code_page in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            tables.append(CsvFile(path, code_page))
    scores = [sum(map(_folded(table.text).__contains__, known)) for table in tables]
    entries, *rivals = (
        _entries(table) for table, score in zip(tables, scores, strict=True) if score == max(scores)
    )
    for rival in rivals:
        for entry, other in zip(entries, rival, strict=False):
            entry.garbled |= {
                name for name, text in entry.cells.items() if other.text(name) != text
            }
    return entries


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _drop_copied_details(entries: list[Entry]) -> None:
    """A row that was copied, to add a student by hand, is not the row that it was copied from."""
    likeness: dict[tuple[str, str], dict[Entry, tuple[bool, bool]]] = defaultdict(dict)
    for entry in entries:
        if details := entry.details:
            is_the_same = entry.text("id") == details.id, entry.text("name") == details.name
            likeness[details.name, details.id][entry] = is_the_same
    for rows in likeness.values():
        original = max(rows, key=rows.__getitem__)
        for copy in rows.keys() - {original}:
            copy.details = None


def _restore_names(entry: Entry) -> None:
    """A code page turns the letters that it lacks into question marks, or into similar letters."""
    if entry.details is None:
        return
    originals = {"name": entry.details.name, "notebook": entry.details.notebook}
    if entry.text("id") == entry.details.id.lstrip("0"):  # it was taken for a number
        entry.cells["id"] = entry.details.id
    was_typed_over = entry.text("id").isascii() and "?" not in entry.text("id")
    if not was_typed_over:
        originals["id"] = entry.details.id
    for column, original in originals.items():
        if not original.isascii():
            entry.cells[column] = original
            entry.garbled.discard(column)
