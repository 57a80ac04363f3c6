"""Grading an assignment again: what was typed into the earlier sheet goes into the new one."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from pathlib import Path

from .csv_file import as_marks
from .details import Details
from .platforms import CANVAS, MOODLE, PATTERNS
from .read_sheet import read_sheet, require_legible_comments
from .sheet import COLUMNS, Entry, rechecks

ABSENT = "not in the latest download, so this row is as it was"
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
    if not any(map(_was_typed_in, earlier)):
        return []
    pairs = _same_students(earlier, entries)
    for old, new in pairs.items():
        _carry(old, new)
    carried = sum(map(_was_typed_in, pairs))
    report = [f"Carried over what you had typed for {carried} student(s)."]

    regrouped = {entry.text("notebook") for entry in entries} - {""}
    absent = [
        old
        for old in earlier
        if old not in pairs and (_was_typed_in(old) or old.text("notebook") not in regrouped)
    ]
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
    if entry.details is None or _has_own_coding(entry) or entry.text("id") != entry.details.id:
        return True
    if entry.text("late") and entry.text("platform") != CANVAS:  # no other platform says
        return True
    return any(text for column, text in entry.cells.items() if column not in _THE_GRADERS_OWN)


def _same_students(earlier: list[Entry], entries: list[Entry]) -> dict[Entry, Entry]:
    """For each earlier row the new one, where exactly one of each has something in common."""
    ways: list[Callable[[Entry, Details], Hashable]] = [_by_name_and_id, _by_id, _by_work]
    pairs: dict[Entry, Entry] = {}
    for way in ways:
        sides: dict[Hashable, tuple[list[Entry], list[Entry]]] = defaultdict(lambda: ([], []))
        paired = {*pairs, *pairs.values()}
        for side, rows in enumerate([earlier, entries]):
            for entry in rows:
                details = entry.details or Details(entry.text("name"), entry.text("id"))
                if entry not in paired and (key := way(entry, details)):
                    sides[key][side].append(entry)
        pairs |= {old[0]: new[0] for old, new in sides.values() if len(old) == len(new) == 1}
    return pairs


def _by_name_and_id(_: Entry, details: Details) -> Hashable:
    return details.name, details.id


def _by_id(entry: Entry, details: Details) -> Hashable:
    """A name may change. Moodle's number alone could be a group's as well as a person's."""
    platform = entry.text("platform")
    return (platform, details.id) if platform in PATTERNS.keys() - {MOODLE} and details.id else None


def _by_work(_: Entry, details: Details) -> Hashable:
    """After --platform has changed the names, the same answer in the same file is the same."""
    return (details.notebook, details.writing) if details.notebook else None


def _carry(old: Entry, new: Entry) -> None:
    assert new.details
    for column, text in old.cells.items():
        if column not in _THE_GRADERS_OWN or (column == "late" and not new.text(column)):
            new.cells[column] = text
    if old.details and old.text("id") != old.details.id:
        new.cells["id"] = old.text("id")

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
