"""Grading an assignment again: what was typed into the earlier sheet goes into the new one."""

import itertools
from pathlib import Path

from .csv_file import as_marks
from .read_sheet import read_sheet, require_legible_comments
from .same_student import same_students
from .sheet import COLUMNS, Entry, rechecks

ABSENT = "not in the latest download, so this row is as it was"
LEFT_OUT = (
    "{} student(s) of the earlier sheet are not in this download, and are left out because no mark "
    "was typed in that sheet. To have everyone in one sheet, grade all the notebooks together."
)
_THE_GRADERS_OWN = set(COLUMNS) - {"written", "comment", "adjust"}


def earlier_entries(sheet: Path, assignment: str, known_text: str) -> tuple[list[Entry], list[str]]:
    """This assignment's rows from the run before, and lines to report.

    If another assignment was graded here since then, they are in a sheet that was set aside.
    """
    report: list[str] = []
    for path in [sheet, *_set_aside(sheet)] if sheet.is_file() else []:
        try:
            entries = read_sheet(path, known_text)
        except ValueError as error:
            return [], [*report, f"Nothing is carried over, because {error}"]
        assignments = {entry.text("assignment") for entry in entries} - {""}
        if assignments == {assignment}:
            require_legible_comments(path, entries)
            return entries, report
        if path == sheet and any(map(_was_typed_in, entries)):
            whose = " and ".join(sorted(assignments)) or "an assignment that it does not name"
            report.append(f"No mark is carried over from {sheet.name}, which is for {whose}.")
        if not assignments:  # it may be this one's, and newer than those that were set aside
            break
    return [], report


def _set_aside(sheet: Path) -> list[Path]:
    """The latest first."""
    numbered = {}
    for path in sheet.parent.iterdir():
        number = path.stem.removeprefix(f"{sheet.stem}.")
        if path.name == f"{sheet.stem}.{number}{sheet.suffix}" and number.isdecimal():
            numbered[int(number)] = path
    return [numbered[number] for number in sorted(numbered, reverse=True)]


def carry_over(earlier: list[Entry], entries: list[Entry]) -> list[str]:
    """Fill in the entries, and add those who are now absent. Gives lines to report."""
    pairs = same_students(earlier, entries)
    regrouped = {entry.text("notebook") for entry in entries} - {""}
    absent = [
        old
        for old in earlier
        if old not in pairs and (_was_typed_in(old) or old.text("notebook") not in regrouped)
    ]
    if not any(map(_was_typed_in, earlier)):
        return [LEFT_OUT.format(len(absent))] if absent else []

    for old, new in pairs.items():
        _carry(old, new)
    carried = sum(map(_was_typed_in, pairs))
    report = [f"Carried over what you had typed for {carried} student(s)."]
    _keep_apart(entries, absent)
    for old in absent:
        old.add_note(ABSENT)
    if absent:
        names = "; ".join(map(str, absent))
        report.append(f"Kept the rows of those who are not in this download: {names}")
    entries += absent
    entries.sort(key=lambda entry: (entry.text("name").casefold(), entry.text("id")))
    return report + rechecks(entries)


def _has_own_coding(entry: Entry) -> bool:
    """Whether the mark for the coding problems was typed over the grader's."""
    if as_marks(entry.text("coding")) is None or entry.details is None:
        return False
    if not entry.details.automatic:  # then the grader had failed, or an old sheet does not say
        return bool(entry.details.report)
    return as_marks(entry.text("coding")) != as_marks(entry.details.automatic)


def _was_typed_in(entry: Entry) -> bool:
    if entry.details is None or _has_own_coding(entry) or entry.typed_over():
        return True
    return any(text for column, text in entry.cells.items() if column not in _THE_GRADERS_OWN)


def _keep_apart(entries: list[Entry], absent: list[Entry]) -> None:
    """Number a new row whose name and ID an earlier one has, as two files hw1.ipynb would."""
    taken = {(old.details.name, old.details.id) for old in absent if old.details}
    for entry in entries:
        if entry.details and (entry.details.name, entry.details.id) in taken:
            names = (f"{entry.details.name} ({number})" for number in itertools.count(2))
            name = next(name for name in names if (name, entry.details.id) not in taken)
            if "name" not in entry.typed_over():
                entry.cells["name"] = name
            entry.details.name = name


def _carry(old: Entry, new: Entry) -> None:
    assert new.details
    new.cells |= {name: text for name, text in old.cells.items() if name not in _THE_GRADERS_OWN}
    new.cells |= old.typed_over()

    if old.text("written") and (old.needs_rechecking("written") or _answer_differs(old, new)):
        new.add_note(new.recheck_note("written"))
    automatic = as_marks(new.details.automatic)
    was_added_by_hand = old.details is None and old.text("coding")
    if (_has_own_coding(old) or was_added_by_hand) and as_marks(old.text("coding")) != automatic:
        new.cells["coding"] = old.text("coding")
        earlier_automatic = as_marks(old.details.automatic if old.details else "")
        if old.needs_rechecking("coding") or earlier_automatic != automatic:
            new.add_note(new.recheck_note("coding"))


def _answer_differs(old: Entry, new: Entry) -> bool:
    """If the earlier answer is not known, it may differ."""
    if old.details is None or new.details is None:
        return True
    if old.details.answer:
        return old.details.answer != new.details.answer
    return old.details.writing != new.details.writing  # an earlier release kept only the text
