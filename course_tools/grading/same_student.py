"""Which row of a new sheet is for the same student as a row of the earlier one."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable

from ..common.bundled import NOTEBOOKS
from .details import Details
from .platforms import CANVAS, MOODLE, PATTERNS
from .sheet import Entry

_WORD = re.compile(r"[^\W\d_]+")
_SAY_NOTHING_OF_WHOSE = {"homework", "final", "copy", "of", "untitled", "late", "submission"}
# Beside the assignment's name, a shorter number is probably the year or the course's own number.
SHORTEST_ID = 6
_DATE = re.compile(r"20\d\d[01]\d[0-3]\d")

Key = Callable[[Entry, Details], Hashable]


def same_students(earlier: list[Entry], entries: list[Entry]) -> dict[Entry, Entry]:
    """For each earlier row the new one, where exactly one of each has something in common."""
    pairs: dict[Entry, Entry] = {}
    for key in (_by_name_and_id, _by_id, _by_file, _by_number):
        paired = {*pairs, *pairs.values()}
        olds, news = (_grouped(rows, key, paired) for rows in (earlier, entries))
        for common in olds.keys() & news.keys():
            candidates = [
                (old, new)
                for old in olds[common]
                for new in news[common]
                if _is_same_work(old, new) or (key in (_by_name_and_id, _by_id) and _is_named(old))
            ]
            if len(candidates) == 1:
                pairs.update(candidates)
    return pairs


def _details(entry: Entry) -> Details:
    return entry.details or Details(entry.text("name"), entry.text("id"))


def _grouped(rows: list[Entry], key: Key, paired: set[Entry]) -> dict[Hashable, list[Entry]]:
    groups = defaultdict(list)
    for entry in rows:
        if entry not in paired and (found := key(entry, _details(entry))):
            groups[found].append(entry)
    return groups


def _by_name_and_id(_: Entry, details: Details) -> Hashable:
    return details.name, details.id


def _by_id(entry: Entry, details: Details) -> Hashable:
    """A name may change. Moodle's number alone could be a group's as well as a person's."""
    platform = entry.text("platform")
    return (platform, details.id) if platform in PATTERNS.keys() - {MOODLE} and details.id else None


def _by_file(_: Entry, details: Details) -> Hashable:
    """After --platform has changed the students' names, their files are still the same."""
    return details.notebook


def _by_number(entry: Entry, details: Details) -> Hashable:
    """The number that stays when anonymous marking ends: Moodle's ID, or Canvas's for the file."""
    found = PATTERNS[CANVAS].match(details.return_as)
    if entry.text("platform") == CANVAS and found and found["attachment"]:
        return CANVAS, found["attachment"]
    return (MOODLE, details.id) if entry.text("platform") == MOODLE and details.id else None


def _is_same_work(old: Entry, new: Entry) -> bool:
    """An earlier release recorded no digest of the code."""
    before, now = _details(old), _details(new)
    return bool(before.notebook) and before.writing == now.writing and before.code in ("", now.code)


def _is_named(entry: Entry) -> bool:
    """Whether its name says whose it is. Every student's file begins as hw1_linear.ipynb."""
    details = _details(entry)
    if entry.text("platform") in PATTERNS and details.id:
        return True
    assignments = " ".join(path.stem for path in NOTEBOOKS.glob("homework/hw*.ipynb"))
    common = _SAY_NOTHING_OF_WHOSE.union(_WORD.findall(assignments))
    words = set(_WORD.findall(details.name.casefold()))
    numbers = re.findall(r"\d+", details.name)
    if not words:
        return bool(numbers)
    has_an_id = any(len(n) >= SHORTEST_ID and not _DATE.match(n) for n in numbers)
    return bool(words - common) or has_an_id
