"""The grade sheet and the feedback files."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..build.assignments import Assignment
from ..homework._calling import CORRECT, NOT_ATTEMPTED, NOT_RIGHT
from ..homework._problem import Problem
from .submissions import Submission

WRITTEN_ANSWERS = "written_answers.txt"
WRONG_ASSIGNMENT, GRADER_FAILED = "wrong assignment", "grading failed"
NEAR_MISS = 0.75  # with partial marks, this share of the inputs earns half


class Mark(NamedTuple):
    outcome: str
    feedback: str
    kind: str = ""  # of mistake, where a hint names one
    share: float = 0  # of the inputs that pass


@dataclass
class Result:
    submission: Submission
    assignment: Assignment
    notes: list[str] = field(default_factory=list)  # on the file, and on cells that failed
    verdicts: dict[str, Mark] = field(default_factory=dict)
    partial: bool = False  # whether a near miss earns half
    is_doubtful: bool = False  # whether the machine may be to blame for a step that was lost

    @property
    def problems(self) -> list[Problem]:
        return self.assignment.problems

    @property
    def marks(self) -> list[float | None]:
        """None for a problem that the grader did not get to: that is no 0."""
        return [self._earned(problem) for problem in self.problems]

    def _earned(self, problem: Problem) -> float | None:
        mark = self.verdicts.get(problem.name)
        if mark is None:
            return None if self.is_for_the_assignment else 0
        if mark.outcome == CORRECT:
            return problem.points
        if self.partial and mark.share >= NEAR_MISS:
            return _plain(problem.points / 2)
        return 0

    @property
    def score(self) -> float:
        return _plain(sum(filter(None, self.marks)))

    @property
    def has_full_marks(self) -> bool:
        return self.score == sum(problem.points for problem in self.problems)

    @property
    def is_complete(self) -> bool:
        return None not in self.marks

    @property
    def is_for_the_assignment(self) -> bool:
        is_another = any(note.startswith(WRONG_ASSIGNMENT) for note in self.notes)
        return not self.submission.unusable and not is_another

    @property
    def grader_failed(self) -> bool:
        return any(note.startswith(GRADER_FAILED) for note in self.notes)

    @property
    def status(self) -> str:
        """What did not run; "ok" if everything did, whether right or wrong."""
        ordinary = (CORRECT, NOT_RIGHT, NOT_ATTEMPTED)
        trouble = [
            f"{n}: {v.outcome}" for n, v in self.verdicts.items() if v.outcome not in ordinary
        ]
        return "; ".join(self.notes + trouble) or "ok"


def _plain(marks: float) -> float:
    """A whole number is written without ".0"."""
    return int(marks) if marks == int(marks) else marks


def as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, and reformat a number or date."""
    cell = re.sub(r"[\x00-\x1f]", " ", cell)
    risky = cell.lstrip().startswith(tuple("=+-@'")) or not re.search(r"[^\W\deE]", cell)
    return f"'{cell}" if risky else cell


@contextmanager
def new_sheet(path: Path, head: list[str]) -> Iterator[Any]:
    # The byte-order mark tells Excel that this is UTF-8.
    with path.open("x", newline="", encoding="utf-8-sig", errors="backslashreplace") as file:
        sheet = csv.writer(file)
        sheet.writerow(head)
        yield sheet


def write_sheet(path: Path, results: list[Result], problems: list[Problem]) -> None:
    most = sum(problem.points for problem in problems)
    head = ["submission", "score", "max_score", "status", *(p.name for p in problems)]
    with new_sheet(path, head) as sheet:
        for result in results:
            name = as_text(result.submission.name)
            score = result.score if result.is_complete else ""
            sheet.writerow([name, score, most, as_text(result.status), *result.marks])


def written_as_text(result: Result) -> str:
    writing = result.submission.writing
    parts = list(writing.texts)
    if writing.pictures:
        parts.append(f"({len(writing.pictures)} picture(s), which the marking page shows)")
    return "\n\n".join(parts) or "(none)"


def report_on_problems(result: Result) -> str:
    parts = [f"Note: {note}." for note in result.notes]
    for problem, points in zip(result.problems, result.marks, strict=True):
        feedback = result.verdicts.get(problem.name, Mark("", "not run.")).feedback
        earned = "?" if points is None else points
        parts.append(f"{problem.name} ({earned} of {problem.points}): {feedback}")
    return "\n\n".join(parts)


def feedback_for(result: Result) -> str:
    most = sum(problem.points for problem in result.problems)
    score = f"{result.score} of {most}" if result.is_complete else "to be marked by hand"
    return (
        f"{result.submission.name}\nCoding problems: {score}\n\n{report_on_problems(result)}\n\n"
        f"Written answer, marked by hand:\n\n{written_as_text(result)}"
    )


def write_feedback(folder: Path, results: list[Result]) -> None:
    folder.mkdir()
    gathered = []
    for row, result in enumerate(results, 1):
        name = result.submission.name
        # The row number keeps the files apart when names differ only in what is removed here.
        stem = re.sub(r"[^\w-]+", "_", name.removesuffix(".ipynb")).strip("_")[:60]
        _write(folder / f"{row:03}_{stem}.txt", [feedback_for(result)])
        gathered.append(f"{'=' * 72}\n{row:03} {name}\n\n{written_as_text(result)}")
    _write(folder / WRITTEN_ANSWERS, gathered)


def _write(path: Path, parts: list[str]) -> None:
    path.write_text("\n\n".join(parts) + "\n", encoding="utf-8", errors="backslashreplace")
