"""What is written for each student: a row, a part of the marking page, and feedback to return."""

import base64
import mimetypes
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path, PurePosixPath

from ..homework._calling import CORRECT
from ..homework._problem import Problem
from .reports import as_text, new_sheet
from .students import Student
from .submissions import Opener, read
from .writing import PICTURE_TYPES, Writing

WRITTEN_POINTS = 5


def writing_of(student: Student, files: dict[str, Opener]) -> Writing:
    """What the notebook that counts holds, and any photo that was handed in beside it."""
    owner, result, _ = student.counted()
    own = result.submission.writing if result else Writing()
    writing = Writing(list(own.texts), list(own.pictures))
    for name, other in student.others.items():
        kind = str(mimetypes.guess_type(name)[0]).removeprefix("image/")
        if kind in PICTURE_TYPES and other.attempt >= owner.attempt:
            with suppress(Exception):  # the note names the file in any case
                writing.pictures.append((kind, base64.b64encode(read(files[name])).decode()))
    return writing


def note_on(student: Student) -> str:
    _, result, why = student.counted()
    beside = [
        PurePosixPath(n).name for n in student.others if not re.search(r"_[\d-]{19}\.txt$", n)
    ]
    elsewhere = [
        PurePosixPath(other.submission.name).name
        for _, other in student.notebooks
        if result
        and other.is_for_the_assignment
        and other.submission.writing not in (Writing(), result.submission.writing)
    ]
    notes = [why, result.status if result and result.status != "ok" else ""]
    if beside:
        notes.append(f"also handed in: {', '.join(beside)}")
    if elsewhere:
        notes.append(f"another written answer is in {', '.join(elsewhere)}")
    return "; ".join(filter(None, notes))


def write_students(path: Path, students: list[Student], problems: list[Problem]) -> None:
    head = ["name", "id", "late", "coding", "written", "coding_max", "written_max"]
    most = sum(problem.points for problem in problems)
    with new_sheet(path, [*head, "notebook", "note"]) as sheet:
        for student in students:
            owner, result, _ = student.counted()
            coding = 0 if result is None else result.score if result.is_complete else ""
            # A spreadsheet leaves a short whole number as it is.
            identity = (
                student.id if re.fullmatch(r"([1-9]\d{0,10})?", student.id) else as_text(student.id)
            )
            late = {True: "yes", False: "no", None: ""}[owner.late]
            words = [result.submission.name if result else "", note_on(student)]
            row = [as_text(student.name), identity, late, coding, "", most, WRITTEN_POINTS]
            sheet.writerow([*row, *(text and as_text(text) for text in words)])


def summary(students: list[Student], problems: list[Problem]) -> list[str]:
    """For each problem: the share of students who have it right, and the commonest mistakes."""
    counted = [result for student in students if (result := student.counted()[1])]
    lines = []
    for problem in problems:
        found = [
            result.verdicts[problem.name] for result in counted if problem.name in result.verdicts
        ]
        wrong = Counter(
            verdict.kind or verdict.outcome for verdict in found if verdict.outcome != CORRECT
        )
        right = len(found) - wrong.total()
        common = ", ".join(f"{kind} ({count})" for kind, count in wrong.most_common(3))
        share = f"{right} of {len(found)} right ({right / max(len(found), 1):.0%})"
        line = f"{problem.name}: {share}"
        lines.append(f"{line}; {common}" if common else line)
    return lines
