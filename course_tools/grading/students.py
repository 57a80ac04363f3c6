"""The students of a download, each with the files that its layout says are theirs."""

import mimetypes
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from ..build.assignments import Assignment
from ..common.bundled import NOTEBOOKS
from .layout import FOLDERS, Layout
from .platforms import PATTERNS, Owner, Platform
from .reports import Result
from .run_submission import is_for
from .submissions import Opener, Submission, is_clutter


@dataclass
class Student:
    name: str
    id: str
    notebooks: list[tuple[Owner, Result]] = field(default_factory=list)
    others: dict[str, Owner] = field(default_factory=dict)  # files that are no notebooks

    def __str__(self) -> str:
        return self.name if self.id in ("", self.name) else f"{self.name} ({self.id})"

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


def sort_files(
    files: dict[str, Opener], submissions: list[Submission], assignment: Assignment
) -> tuple[list[str], list[str]]:
    """The paths of the notebooks and of the other files. A chapter of the course is an other."""
    graded = [each for each in submissions if not each.is_other_file]
    chapters = {path.name for path in NOTEBOOKS.glob("*.ipynb")}
    notebooks = [
        each.name
        for each in graded
        if PurePosixPath(each.name).name not in chapters or is_for(each, assignment)
    ]
    opened_zips = {_as_handed_in(each.name) for each in graded} - {each.name for each in graded}
    names = dict.fromkeys([*files, *(each.name for each in graded)])
    not_others = opened_zips.union(notebooks)
    return notebooks, [name for name in names if name not in not_others and not is_clutter(name)]


def find_owners(
    layout: Layout, files: dict[str, Opener], notebooks: list[str], others: list[str]
) -> dict[str, list[Owner]]:
    """For each path, its owner, or all the members of its group, or nobody."""
    if layout.name not in PATTERNS:
        return _plain_owners(layout, notebooks, others)
    platform = Platform(layout.name, files)
    owners = {path: platform.owners(path, layout.level) for path in notebooks + others}
    # A notebook that was put in by hand is a student of its own, with none of the platform's IDs.
    strays = [path for path in notebooks if not owners[path]]
    for path, found in _plain_owners(layout, strays, []).items():
        owners[path] = [owner._replace(id="") for owner in found]
    return owners


def find_students(owners: dict[str, list[Owner]], results: list[Result]) -> list[Student]:
    graded = {r.submission.name: r for r in results if not r.submission.is_other_file}
    students: dict[str, Student] = {}
    for path in sorted(owners):
        for owner in owners[path]:
            student = students.setdefault(owner.key, Student(owner.name, owner.id))
            if path in graded:
                student.notebooks.append((owner, graded[path]))
            else:
                student.others[path] = owner

    # Rows are told apart by name and ID, as ada.ipynb and ada.zip would not be.
    alike = Counter((student.name, student.id) for student in students.values())
    for key, student in students.items():
        if alike[student.name, student.id] > 1:
            student.name = key
    return sorted(students.values(), key=lambda student: (student.name.casefold(), student.id))


def _as_handed_in(path: str) -> str:
    """The zip that holds this file, or else the file itself."""
    in_a_zip = re.match(r"(?i).*?\.zip(?=/)", path)
    return in_a_zip[0] if in_a_zip else path


def _stem(path: str) -> str:
    return re.sub(r"(?i)(\.ipynb)?\.\w+$", "", path)


def _plain_owners(
    layout: Layout, notebooks: list[str], others: list[str]
) -> dict[str, list[Owner]]:
    """Without a platform's names, a student is a folder or a file, and is called after it."""
    inside = {path: "/".join(path.split("/")[layout.level :]) for path in notebooks + others}
    handed_in = {path: _as_handed_in(inside[path]) or path for path in notebooks}
    in_each_folder = Counter(name.partition("/")[0] for name in set(handed_in.values()))

    def owners_of(path: str) -> list[Owner]:
        top, is_in_a_folder, _ = inside[path].partition("/")
        if is_in_a_folder and (layout.name == FOLDERS or in_each_folder[top] <= 1):
            name = re.sub(r"(?i)\.zip$", "", top)
            return [Owner(top, name, name)]
        if path in handed_in:
            notebook = handed_in[path]
        elif layout.name == FOLDERS or not top or path.endswith(".ipynb"):
            return []  # such as a README, or a chapter of the course
        else:
            notebook = _notebook_beside(inside[path], set(handed_in.values()))
        name = _stem(notebook or inside[path])
        return [Owner(notebook or name, name, name)]

    return {path: owners_of(path) for path in notebooks + others}


def _notebook_beside(path: str, notebooks: set[str]) -> str:
    """The one notebook whose name this file has. A photo may add to it, as ada_page2.png does."""
    is_a_picture = str(mimetypes.guess_type(path)[0]).startswith("image/")
    same = [name for name in notebooks if _stem(name) == _stem(path)]
    begun = [name for name in notebooks if re.match(rf"{re.escape(_stem(name))}[\W_]", path)]
    found = same or (begun if is_a_picture else [])
    return found[0] if len(found) == 1 else ""
