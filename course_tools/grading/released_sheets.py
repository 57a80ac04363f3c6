"""The students' sheets of releases 0.2 and 0.3, which name neither assignment nor platform.

What they lack is in the other outputs of the same run, if those are still beside them.
"""

import re
from contextlib import suppress
from pathlib import Path

from ..homework._problems import ASSIGNMENTS
from .csv_file import CsvFile
from .details import Details
from .layout import decide_layout
from .platforms import CANVAS, PATTERNS, Platform
from .sheet import Entry

_FEEDBACK = re.compile(
    r"(?P<notebook>.*?)\nCoding problems: (?:(?P<automatic>[\d.]+) of )?.*?\n\n"
    r"(?P<report>.*?)\n\nWritten answer, marked by hand:\n\n(?P<writing>.*)\n",
    re.S,
)


def _other_output(sheet: Path, ending: str, suffix: str) -> Path:
    """As grades_feedback.1 goes with grades_students.1.csv."""
    stem, _, rest = sheet.stem.rpartition("_students")
    number = rest if re.fullmatch(r"\.\d+", rest) else ""
    return sheet.parent / f"{stem or 'grades'}{ending}{number}{suffix}"


def _sheet_of_notebooks(sheet: Path) -> CsvFile | None:
    with suppress(OSError, ValueError):
        return CsvFile(_other_output(sheet, "", ".csv"))
    return None


def names_in_other_outputs(sheet: Path) -> str:
    notebooks = _sheet_of_notebooks(sheet)
    return notebooks.text if notebooks and notebooks.is_unicode else ""


def complete_from_other_outputs(sheet: Path, entries: list[Entry]) -> None:
    paths = [entry.text("notebook") for entry in entries if entry.text("notebook")]
    layout = decide_layout(paths, [])
    assignment = _assignment(sheet)
    feedback = _feedback(_other_output(sheet, "_feedback", ""))
    for entry in entries:
        entry.cells = {"assignment": assignment, "platform": layout.name} | entry.cells
        path = entry.text("notebook")
        found = feedback.get(path, {})
        entry.details = Details(
            entry.text("name"),
            entry.text("id"),
            notebook=path,
            automatic=found.get("automatic", ""),
            report=found.get("report", ""),
            writing=found.get("writing", ""),
            cells={"written_max": "5"},
        )
        if layout.name != CANVAS:  # so anything in this column was typed
            entry.details.cells["late"] = ""
        if layout.name in PATTERNS:
            for owner in Platform(layout.name, {}).owners(path, layout.level):
                entry.details.return_as = owner.return_as


def _assignment(sheet: Path) -> str:
    """By the problems that head the sheet of notebooks; or "" if that is gone."""
    notebooks = _sheet_of_notebooks(sheet)
    for assignment, problems in ASSIGNMENTS.items():
        if notebooks and any(problem.name in notebooks.head for problem in problems):
            return assignment
    return ""


def _feedback(folder: Path) -> dict[str, dict[str, str]]:
    """The parts of each notebook's feedback, by the notebook's path."""
    texts = (path.read_text(encoding="utf-8", errors="replace") for path in folder.glob("*.txt"))
    found = filter(None, map(_FEEDBACK.fullmatch, texts))
    return {parts["notebook"]: parts.groupdict("") for parts in found}
