"""Grades one submission, so that a fault costs only what it must.

Its code runs in another process, which gets inputs and gives results. The verdict is reached here.
An answer is judged wherever the notebook checks it, and again at the end; the best verdict counts.
"""

import math
import time
from contextlib import suppress
from typing import Any

from ..build.assignments import Assignment, assignment_files, names_checked_in
from .answers import Answers, notes_in
from .cell_code import as_python, definitions_only, mentions, syntax_error
from .process import Limits, Lost, Process, clock_for_a_step, started
from .reports import GRADER_FAILED, WRONG_ASSIGNMENT, Result
from .submissions import Submission

MOST_RESTARTS = 15


def grade_one(submission: Submission, assignment: Assignment, limits: Limits, seed: int) -> Result:
    result = Result(submission, assignment)
    if submission.unusable:
        result.notes.append(submission.unusable)
    elif not is_for(submission, assignment):
        result.notes.append(f"{WRONG_ASSIGNMENT}: {_what_it_is(submission, assignment)}")
    else:
        try:
            _run(result, limits, seed)
        except Exception as error:  # one submission must not end the whole run
            cause = f"{type(error).__name__}: {error}"
            result.notes.append(f"{GRADER_FAILED}, so mark by hand ({cause})")
    result.notes = list(dict.fromkeys(result.notes))
    return result


def is_for(submission: Submission, assignment: Assignment) -> bool:
    return mentions(submission.code, assignment.problem_names)


def _what_it_is(submission: Submission, expected: Assignment) -> str:
    for name, path in assignment_files().items():
        if (problems := names_checked_in(path)) and mentions(submission.code, problems):
            return f"this looks like {name}"
    return f"it defines none of {expected.name}'s functions"


def _run(result: Result, limits: Limits, seed: int) -> None:
    """Whenever the process is lost, start a new one and leave out the step that was to blame."""
    answers = Answers(result, limits, seed)
    cells = _Cells(result, limits)
    restarts = 0
    while not (reason := _reason_to_give_up(restarts, limits)):
        with started(limits) as process, suppress(Lost):
            answers.announce_own_problems(process)
            cells.run(process, answers)
            answers.judge_at_the_end(process)
        if answers.are_final():
            return
        restarts += 1
    answers.drop_those_not_final()
    result.notes.append(f"given up after {reason}")


def _reason_to_give_up(restarts: int, limits: Limits) -> str:
    if limits.deadline < math.inf:  # then time is the only limit
        return "the time for the whole notebook" if time.monotonic() > limits.deadline else ""
    return f"{MOST_RESTARTS} restarts of the kernel" if restarts > MOST_RESTARTS else ""


class _Cells:
    """A submission's code. A cell that loses the process is cut down, and then left out."""

    def __init__(self, result: Result, limits: Limits) -> None:
        self.result = result
        self.limits = limits
        self.sources = dict(result.submission.code)
        self.cut_down: set[int] = set()

    def run(self, process: Process, answers: Answers) -> None:
        for number, source in self.sources.items():
            if error := syntax_error(source):
                troubles = [f"raised {error}"]
            else:
                troubles = self._run_one(process, number, answers)
            self.result.notes += [f"cell {number} {trouble}" for trouble in troubles]

    def _run_one(self, process: Process, number: int, answers: Answers) -> list[str]:
        """The process pauses at each check in the cell. The cell's clock stands still meanwhile."""
        clock = clock_for_a_step(self.limits)
        request = {"do": "run_cell", "source": as_python(self.sources[number]), "number": number}
        checks = 0
        while True:
            try:
                reply = process.ask(clock, _read_progress, **request)
            except Lost as lost:
                self._blame(number, lost)
                raise
            if isinstance(reply, list):
                return reply
            name, version = reply
            checks += 1
            answers.judge_at_a_check(process, name, version, place=(number, checks))
            request = {"do": "go_on"}

    def _blame(self, number: int, lost: Lost) -> None:
        self.result.notes.append(f"cell {number} {lost}")
        self.result.is_doubtful |= lost.may_be_the_machines_fault
        source = self.sources[number]
        self.sources[number] = "" if number in self.cut_down else definitions_only(source)
        self.cut_down.add(number)


def _read_progress(reply: Any) -> list[str] | tuple[str, str]:
    """The troubles of a cell that has ended; or the name and version of an answer to be judged."""
    if "check" in reply:
        return str(reply["check"]), str(reply["version"])
    return notes_in(reply["troubles"])
