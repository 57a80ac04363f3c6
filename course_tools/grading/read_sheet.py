"""Reading the students' sheet back, as a spreadsheet or an earlier release has left it."""

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from .csv_file import CsvFile
from .details import unpacked
from .released_sheets import complete_from_other_outputs, names_in_other_outputs
from .sheet import ALWAYS_TEXT, COLUMNS, PARTS, STARTS_OF_A_FORMULA, Entry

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
    _return_details_to_their_rows(entries)
    _drop_copied_details(entries)
    for entry in entries:
        _restore_cells(entry)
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
        written = table.get(row, column)
        bare = written.removeprefix("'")
        is_ours = table.head[column] in ("id", *ALWAYS_TEXT)
        return bare if is_ours or bare.lstrip().startswith(STARTS_OF_A_FORMULA) else written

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


def _return_details_to_their_rows(entries: list[Entry]) -> None:
    """A sort that misses the last column gives each row another's."""
    by_student = {(e.details.name, e.details.id): e.details for e in entries if e.details}
    for entry in entries:
        entry.details = by_student.get((entry.text("name"), entry.text("id")), entry.details)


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


def _restore_cells(entry: Entry) -> None:
    """Undo what a spreadsheet does: its code page, for one, turns other letters into "?"."""
    if entry.details is None:
        return
    entry.cells = entry.details.cells | entry.cells  # for columns that were deleted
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
