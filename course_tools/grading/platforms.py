"""How Canvas, Moodle, Blackboard and Gradescope name their files, and whose each such file is."""

import re
from collections.abc import Callable
from contextlib import suppress
from os.path import commonprefix
from typing import NamedTuple

from .submissions import Opener, read

CANVAS, MOODLE, BLACKBOARD, GRADESCOPE = "Canvas", "Moodle", "Blackboard", "Gradescope"
# Each matches from the start of the name of a file, or of a folder.
PATTERNS = {
    # The number is a participant's or a group's. Moodle's default group has none.
    MOODLE: re.compile(r"(?P<key>(?P<name>.*?)(?:_(?P<id>\d+))?)_assignsubmission_"),
    BLACKBOARD: re.compile(r"(?P<key>.+?_.+?)_attempt_(?P<time>[\d-]{19})"),
    GRADESCOPE: re.compile(r"(?P<name>submission_(?P<id>\d+))$"),
    CANVAS: re.compile(
        r"(?!hw\d+_|\D*_(?:19|20)\d\d_(?:1[0-2]|0?[1-9])_)"  # an assignment or a date is no student
        r"(?:(?P<name>[^A-Z ]+?)_(?P<late>LATE_|late_)?(?P<id>\d+)"
        r"|(?P<late_anonymous>LATE_)?anon_(?P<anonymous>[A-Za-z0-9]+))"
        r"_(?:(?P<attachment>\d+)_.+|(?P<no_attachment>text|link)\.html)$"
    ),
}
GRADESCOPES_LIST = "submission_metadata.yml"
ANONYMOUS = "anonymous"  # the name for a file that Canvas has given an anonymous ID


class Owner(NamedTuple):
    key: str  # files with the same key are one student's
    name: str
    id: str
    late: bool | None = None  # None where the platform does not say
    attempt: str = ""  # later ones sort later
    return_as: str = ""  # the name under which the platform takes feedback for this file


class Platform:
    """Reads the owners from the names in one download, and from the lists that came with it."""

    def __init__(self, name: str, files: dict[str, Opener]) -> None:
        self.files = files
        readers: dict[str, Callable[[re.Match[str], str], list[Owner]]] = {
            CANVAS: self._from_canvas,
            MOODLE: self._from_moodle,
            BLACKBOARD: self._from_blackboard,
            GRADESCOPE: self._from_gradescope,
        }
        self._pattern, self._read = PATTERNS[name], readers[name]
        self._submitters = _gradescopes_submitters(files) if name == GRADESCOPE else {}

    def owners(self, path: str, level: int) -> list[Owner]:
        """By the first part of the path, from this level down, that the platform has named."""
        parts = path.split("/")
        for depth in range(level, len(parts)):
            if found := self._pattern.match(parts[depth]):
                folder = "".join(f"{part}/" for part in parts[:depth])
                return self._read(found, folder)
        return []

    def _from_canvas(self, found: re.Match[str], _folder: str) -> list[Owner]:
        name = ANONYMOUS if found["anonymous"] else found["name"]
        identity = found["anonymous"] or found["id"]
        is_late = bool(found["late"] or found["late_anonymous"])
        return [Owner(f"{name} {identity}", name, identity, is_late, return_as=found[0])]

    def _from_moodle(self, found: re.Match[str], _folder: str) -> list[Owner]:
        return_as = f"{found['key']}_assignsubmission_file_feedback.txt"
        return [Owner(found["key"], found["name"], found["id"] or "", return_as=return_as)]

    def _from_blackboard(self, found: re.Match[str], folder: str) -> list[Owner]:
        """A user name may hold underscores, so the receipt is asked where it begins."""
        receipts = [
            opener
            for name, opener in self.files.items()
            if re.fullmatch(rf"{re.escape(folder + found['key'])}_attempt_[\d-]{{19}}\.txt", name)
        ]
        person = receipts and re.match(r"[^:\n]*: *(.*) \((.+)\)\s*\n", _text(receipts[0]))
        if person:
            return [Owner(found["key"], person[1], person[2], attempt=found["time"])]
        user = self._after_the_title(found["key"])
        return [Owner(found["key"], user or found["key"], user, attempt=found["time"])]

    def _after_the_title(self, key: str) -> str:
        """The user in TITLE_USER, if there is one underscore or other files show the title."""
        if key.count("_") == 1:
            return key.partition("_")[2]
        matches = (self._pattern.match(path.rpartition("/")[2]) for path in self.files)
        keys = {key, *(match["key"] for match in matches if match)}
        title = commonprefix(list(keys)).rpartition("_")[0]
        return key.removeprefix(f"{title}_") if title and len(keys) > 1 else ""

    def _from_gradescope(self, found: re.Match[str], _folder: str) -> list[Owner]:
        return self._submitters.get(found[0]) or [Owner(found[0], found[0], "")]


def _text(opener: Opener) -> str:
    with suppress(Exception):  # a damaged receipt costs only the full name
        return read(opener).decode("utf-8-sig", "replace")
    return ""


def _gradescopes_submitters(files: dict[str, Opener]) -> dict[str, list[Owner]]:
    """Only the head of each entry is parsed: an autograder's output can make the rest no YAML."""
    import yaml  # here, since no other platform needs it

    text = "\n".join(_text(files[name]) for name in files if name.endswith(GRADESCOPES_LIST))
    owners: dict[str, list[Owner]] = {}
    for folder, entry in re.findall(r"^(submission_\d+):\s*\n((?:[ \t].*\n?)*)", text, re.M):
        people = re.search(r"^  :submitters:\s*\n((?:  [- ] .*\n?)*)", entry, re.M)
        created = re.search(r"^  :created_at: (.*)", entry, re.M)
        with suppress(yaml.YAMLError, TypeError, AttributeError):
            for person in yaml.load(people[1] if people else "", yaml.BaseLoader):
                name, address = person.get(":name", folder), person.get(":email", "")
                identity = person.get(":sid") or address
                key = f"{name} {identity} {address}" if identity else f"{name} {folder}"
                owner = Owner(key, name, identity, attempt=created[1] if created else "")
                owners.setdefault(folder, []).append(owner)
    return owners
