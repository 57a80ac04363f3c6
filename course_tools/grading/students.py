"""Whose file is whose, by the names that Canvas, Moodle, Blackboard and Gradescope give them."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import PurePosixPath
from typing import NamedTuple

import yaml

from .reports import Result
from .submissions import Opener, is_clutter, read

# The number is a participant's or a group's. Moodle's default group has none.
MOODLE = re.compile(r"(?:^|/)(?P<prefix>(?P<name>[^/]*?)(?:_(?P<id>\d+))?)_assignsubmission_")
BLACKBOARD = re.compile(r"(?:^|/)(?P<stem>[^/]*_(?P<id>[^/_]+)_attempt_(?P<time>[\d-]{19}))")
GRADESCOPE = re.compile(r"(?:^|/)(?P<folder>submission_\d+)/")
CANVAS = re.compile(
    r"(?:^|/)(?P<file>(?:(?P<name>[^/A-Z ]+?)_(?P<late>LATE_|late_)?(?P<id>\d+)"
    r"|(?P<anonymous>(?:LATE_)?anon_[A-Za-z0-9]+))_(?:\d+_[^/]+|text\.html|link\.html))"
)
CHAPTER = re.compile(r"(\d\d_[a-z_]+|lecture)\.ipynb")
ANONYMOUS = "anonymous"  # the name for a file that Canvas has given an anonymous ID


class Owner(NamedTuple):
    name: str
    id: str
    late: bool | None = None  # None where the platform does not say
    attempt: str = ""  # later ones sort later
    return_as: str = ""  # the name under which the platform takes feedback for this file


@dataclass
class Student:
    name: str
    id: str
    notebooks: list[tuple[Owner, Result]] = field(default_factory=list)
    others: dict[str, Owner] = field(default_factory=dict)  # files that are no notebooks

    def counted(self) -> tuple[Owner, Result | None, str]:
        """The notebook that counts, and why if there was a choice."""
        fitting = [pair for pair in self.notebooks if pair[1].is_for_the_assignment]
        if not self.notebooks:
            return next(iter(self.others.values())), None, "no notebook was handed in"
        if not fitting:
            return *self.notebooks[0], ""
        owner, result = max(fitting, key=lambda pair: (pair[0].attempt, pair[1].score))
        rivals = sum(other.attempt == owner.attempt for other, _ in fitting)
        attempts = {o.attempt for o in [*self.others.values(), *(o for o, _ in self.notebooks)]}
        why = []
        if owner.attempt < max(attempts):
            why.append("the latest attempt that has a notebook for this assignment")
        elif len(attempts) > 1:
            why.append(f"the latest of {len(attempts)} attempts")
        if rivals > 1:
            why.append(f"the best of {rivals} notebooks")
        return owner, result, f"counted {', and '.join(why)}" if why else ""


def find_students(files: dict[str, Opener], results: list[Result]) -> list[Student]:
    graded = {r.submission.name: r for r in results if not r.submission.is_other_file}
    unpacked = {name[: m.end() - 1] for name in graded if (m := re.search(r"(?i)\.zip/", name))}
    others = [n for n in files if not is_clutter(n) and n not in graded and n not in unpacked]
    plain = _plain_owners([*graded], others)
    exported = _gradescope_metadata(files)
    students: dict[tuple[str, str], Student] = {}
    for name in [*graded, *others]:
        for owner in _platform_owners(name, files, exported) or plain.get(name, []):
            student = students.setdefault((owner.name, owner.id), Student(owner.name, owner.id))
            if name in graded:
                student.notebooks.append((owner, graded[name]))
            else:
                student.others[name] = owner
    return sorted(students.values(), key=lambda student: (student.name.casefold(), student.id))


def platform_of(name: str) -> str:
    """The platform that gives a file such a name, or "" if none does."""
    patterns = {
        "Moodle": MOODLE,
        "Blackboard": BLACKBOARD,
        "Gradescope": GRADESCOPE,
        "Canvas": CANVAS,
    }
    for platform, pattern in patterns.items():
        found = pattern.search(name)
        if found and not CHAPTER.fullmatch(found[0].lstrip("/")):
            return platform
    return ""


def _platform_owners(
    name: str, files: dict[str, Opener], exported: dict[str, list[Owner]]
) -> list[Owner]:
    if found := MOODLE.search(name):
        return_as = f"{found['prefix']}_assignsubmission_file_feedback.txt"
        return [Owner(found["name"], found["id"] or "", return_as=return_as)]
    if found := BLACKBOARD.search(name):
        receipt = files.get(f"{name[: found.end()]}.txt")
        person = receipt and re.match(r"[^:\n]*: *(.*) \((.+)\)\s*\n", _text(receipt))
        full_name, user = person.groups() if person else (found["id"], found["id"])
        return [Owner(full_name, user, attempt=found["time"])]
    if found := GRADESCOPE.search(name):
        return exported.get(found["folder"]) or [Owner(found["folder"], "")]
    if (found := CANVAS.search(name)) and not CHAPTER.fullmatch(found["file"]):
        if anonymous := found["anonymous"]:
            is_late = anonymous.startswith("LATE")
            return [Owner(ANONYMOUS, anonymous.rpartition("_")[2], is_late, "", found["file"])]
        return [Owner(found["name"], found["id"], bool(found["late"]), "", found["file"])]
    return []


def _text(opener: Opener) -> str:
    with suppress(Exception):  # a damaged receipt costs only the full name
        return read(opener).decode("utf-8-sig", "replace")
    return ""


def _gradescope_metadata(files: dict[str, Opener]) -> dict[str, list[Owner]]:
    """Only the head of each entry is parsed: an autograder's output can make the rest no YAML."""
    text = "\n".join(_text(files[n]) for n in files if n.endswith("submission_metadata.yml"))
    owners = {}
    for folder, entry in re.findall(r"^(submission_\d+):\s*\n((?:[ \t].*\n?)*)", text, re.M):
        people = re.search(r"^  :submitters:\s*\n((?:  [- ] .*\n?)*)", entry, re.M)
        created = re.search(r"^  :created_at: (.*)", entry, re.M)
        with suppress(yaml.YAMLError, TypeError, AttributeError):
            owners[folder] = [
                Owner(
                    person.get(":name", folder),
                    person.get(":sid") or person.get(":email", ""),
                    attempt=created[1] if created else "",
                )
                for person in yaml.load(people[1] if people else "", yaml.BaseLoader)
            ]
    return owners


def _plain_owners(notebooks: list[str], others: list[str]) -> dict[str, list[Owner]]:
    """With no platform's naming, a student is a folder; or, among loose files, a notebook."""
    paths = {name: PurePosixPath(name).parts for name in [*notebooks, *others]}
    folders = [path[:-1] for name, path in paths.items() if name in notebooks or len(path) > 1]
    levels = zip(*folders, strict=False)
    wrappers = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
    if len(notebooks) == 1:  # its own folder is no wrapper around a class
        wrappers = min(wrappers, max(0, len(folders[0]) - 1))
    stems: dict[str, str] = {}
    for name, path in paths.items():
        top, *inside = path[wrappers:] or path
        if inside:
            stems[name] = re.sub(r"(?i)\.zip$", "", top)
        elif not CHAPTER.fullmatch(top) or len(notebooks) == 1:
            stems[name] = stem = re.sub(r"(?i)(\.ipynb)?\.\w+$", "", top)
            if name not in notebooks:  # ada_photo.png belongs with ada.ipynb
                known = [stems[notebook] for notebook in notebooks if notebook in stems]
                beside = [k for k in known if re.match(rf"{re.escape(k)}(\W|_|$)", stem)]
                stems[name] = max(beside, key=len, default=stem)
    return {name: [Owner(stem, stem)] for name, stem in stems.items()}
