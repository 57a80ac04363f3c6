"""A row of the sheet for each student, and what the lecturer is told about the class."""

import hashlib
import re
from collections import Counter
from pathlib import PurePosixPath

from ..homework._calling import CORRECT
from ..homework._problem import Problem
from .cell_code import packages_to_blame
from .details import Details
from .platforms import PATTERNS, Owner
from .reports import Result, report_on_problems, written_as_text
from .sheet import Entry
from .students import Student
from .written_answers import Answers, digest_of

LATE = {True: "yes", False: "no", None: ""}
_BLACKBOARDS_RECEIPT = re.compile(r"_[\d-]{19}\.txt$")


def entry_for(
    student: Student, answers: Answers, notes: list[str], of_the_class: dict[str, str]
) -> Entry:
    """`of_the_class` has the cells that are the same in every row."""
    owner, result, choice = student.counted()
    details = Details(
        student.name,
        student.id,
        notebook=result.submission.name if result else "",
        automatic=_automatic_mark(result),
        return_as=owner.return_as,
        choice=choice,
        report=report_on_problems(result) if result else "",
        writing=written_as_text(result) if result else "",
        answer=digest_of(answers),
        code=_digest_of_code(result) if result else "",
        cells=of_the_class | {"late": LATE[owner.late]},
    )
    cells = {
        "name": student.name,
        "id": student.id,
        "coding": details.automatic,
        "notebook": details.notebook,
        "note": "; ".join(_notes_on(student, answers) + notes),
    }
    return Entry(cells | details.cells, details)


def _digest_of_code(result: Result) -> str:
    return hashlib.sha256(ascii(result.submission.code).encode()).hexdigest()[:16]


def _automatic_mark(result: Result | None) -> str:
    if result is None:
        return "0"
    return str(result.score) if result.is_complete else ""


def _notes_on(student: Student, answers: Answers) -> list[str]:
    _, result, choice = student.counted()
    beside = [name for name in student.others if not _BLACKBOARDS_RECEIPT.search(name)]
    counted = result.submission.name if result else ""
    elsewhere = [name for name in answers if name != counted and name not in student.others]
    notes = [choice, result.status if result and result.status != "ok" else ""]
    if beside:
        notes.append(f"also handed in: {_file_names(beside)}")
    if elsewhere:
        notes.append(f"another written answer is in {_file_names(elsewhere)}")
    return [note for note in notes if note]


def _file_names(paths: list[str]) -> str:
    return ", ".join(PurePosixPath(path).name for path in paths)


def who_is_who(layout: str, owners: dict[str, list[Owner]], students: list[Student]) -> list[str]:
    """Lines on every file whose owner the lecturer may want to check."""
    lines = []
    for student in students:
        paths = [result.submission.name for _, result in student.notebooks]
        if len(paths) > 1:
            choice = student.counted()[2]
            line = f"Counted as one student's, {student}: {', '.join(paths)}"
            lines.append(f"{line} ({choice})" if choice else line)
    unknown = [student.name for student in students if layout in PATTERNS and not student.id]
    if unknown:
        lines.append(f"These have no ID of {layout}'s, and are kept apart: {'; '.join(unknown)}")
    if nobodys := [path for path, found in owners.items() if not found]:
        lines.append(f"These files are counted as nobody's: {', '.join(nobodys)}")
    return lines


def missing_packages(results: list[Result]) -> list[str]:
    missing: Counter[str] = Counter()
    for result in results:
        said = "\n".join(mark.feedback for mark in result.verdicts.values())
        missing.update(packages_to_blame(result.submission.code, said))
    lines = [
        f"The missing package {package} cost marks in {count} submission(s)."
        for package, count in missing.most_common()
    ]
    return [*lines, "If you allow them, install them here and grade again."] if lines else []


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
