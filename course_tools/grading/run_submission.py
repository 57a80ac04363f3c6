"""Grades one submission, so that a fault costs only what it must.

Its code runs in another process, which gets inputs and gives results. The verdict is reached here.
"""

from contextlib import suppress
from typing import Any

from ..homework._calling import NOT_ATTEMPTED, NOT_DEFINED
from ..homework._coach.facts import MEANING
from ..homework._judge import GRADING, inputs_for, verdict_on
from ..homework._problem import Hint, Inputs, Problem, Trial
from ..homework._problems import ASSIGNMENTS
from .cell_code import as_python, definitions_only, mentions, syntax_error, without_spare_blanks
from .process import Limits, Lost, Process, started
from .reports import GRADER_FAILED, WRONG_ASSIGNMENT, Mark, Result
from .submissions import Submission
from .worker.messages import pack_inputs, unpack_trial

MOST_RESTARTS = 15
LONGEST_NOTE = 80


def grade_one(submission: Submission, assignment: str, limits: Limits, seed: int) -> Result:
    result = Result(submission, assignment)
    names = _names(assignment)
    if submission.unusable:
        result.notes.append(submission.unusable)
    elif not mentions(submission.code, names):
        result.notes.append(f"{WRONG_ASSIGNMENT}: {_what_it_is(submission, assignment)}")
    else:
        try:
            _run(result, names, limits, seed)
        except Exception as error:  # one submission must not end the whole run
            cause = f"{type(error).__name__}: {error}"
            result.notes.append(f"{GRADER_FAILED}, so mark by hand ({cause})")
    result.notes = list(dict.fromkeys(result.notes))
    return result


def _names(assignment: str) -> list[str]:
    return [problem.name for problem in ASSIGNMENTS[assignment]]


def _what_it_is(submission: Submission, expected: str) -> str:
    for assignment in ASSIGNMENTS:
        if mentions(submission.code, _names(assignment)):
            return f"this looks like {assignment}"
    return f"it defines none of {expected}'s functions"


def _run(result: Result, names: list[str], limits: Limits, seed: int) -> None:
    """Whenever the process is lost, start a new one and leave out the step that was to blame."""
    cells = _Cells(result.submission)
    for _ in range(MOST_RESTARTS + 1):
        with started(limits) as process, suppress(Lost):
            cells.run(process, result.notes)
            for problem in result.problems:
                if problem.name not in result.verdicts:
                    _mark(process, problem, seed, result)
        if len(result.verdicts) == len(names):
            return
    result.notes.append(f"given up after {MOST_RESTARTS} restarts of the kernel")


class _Cells:
    """A submission's code. A cell that loses the process is cut down, and then left out."""

    def __init__(self, submission: Submission) -> None:
        self.sources = dict(without_spare_blanks(submission.code))
        self.cut_down: set[int] = set()

    def run(self, process: Process, notes: list[str]) -> None:
        for number, source in self.sources.items():
            if error := syntax_error(source):
                notes.append(f"cell {number} raised {error}")
                continue
            process.start_clock()
            try:
                troubles = process.ask(
                    _notes, do="run_cell", source=as_python(source), number=number
                )
            except Lost as lost:
                notes.append(f"cell {number} {lost}")
                self.sources[number] = "" if number in self.cut_down else definitions_only(source)
                self.cut_down.add(number)
                raise
            notes += [f"cell {number} {trouble}" for trouble in troubles]


def _notes(reply: Any) -> list[str]:
    return [str(note)[:LONGEST_NOTE] for note in reply]


class _Answer:
    """Calls one function in the student's process. If that is lost, the remaining inputs fail."""

    def __init__(self, process: Process, name: str) -> None:
        self.process = process
        self.name = name
        self.trials: list[Trial] = []
        self.refusals: list[str] = []
        self.lost: Lost | None = None

    def __call__(self, inputs: Inputs, is_suspect: bool) -> Trial:
        def read(reply: Any) -> Trial:
            self.refusals += _notes(reply["refusals"])
            return unpack_trial(reply, inputs)

        if self.lost is None:
            request = {"name": self.name, "inputs": pack_inputs(inputs), "is_suspect": is_suspect}
            try:
                self.trials.append(self.process.ask(read, do="call", **request))
                return self.trials[-1]
            except Lost as lost:
                self.lost = lost
        trial = Trial(inputs)
        trial.outcome = str(self.lost)
        trial.fault = f"Your function {self.lost}."
        return trial

    def hints(self, failed: Trial) -> list[Hint]:
        def read(reply: Any) -> list[Hint]:
            return [Hint(str(kind), str(text)) for kind, text in reply]

        if self.lost is None:
            self.process.start_clock()
            try:
                index = self.trials.index(failed)
                return self.process.ask(read, do="hints", name=self.name, failed=index)
            except Lost as lost:  # the verdict stands without them
                self.lost = lost
        return []


def _mark(process: Process, problem: Problem, seed: int, result: Result) -> None:
    """Add the problem's mark to the result. Then raise Lost if the process is."""
    answer = _Answer(process, problem.name)
    process.start_clock()
    verdict = verdict_on(problem, answer, inputs_for(problem, GRADING, seed), count=True)
    result.notes += [f"{problem.name} was not allowed {deed}" for deed in answer.refusals]

    hints = answer.hints(verdict.trial) if verdict.trial else []
    feedback = "\nHint: ".join([str(verdict), *(hint.text for hint in hints)])
    kinds = [hint.kind for hint in hints if hint.kind != MEANING]
    mark = Mark(verdict.outcome, feedback, kinds[0] if kinds else "", verdict.share)
    if verdict.outcome in (NOT_DEFINED, NOT_ATTEMPTED):
        mark = _broken_cell(result.submission, problem.name) or mark
    result.verdicts[problem.name] = mark
    if answer.lost:
        raise answer.lost


def _broken_cell(submission: Submission, name: str) -> Mark | None:
    """The mark for an answer that is there, but in a cell with a syntax error."""
    for number, source in submission.code:
        if mentions([(number, source)], [name]) and (fault := syntax_error(source)):
            return Mark("syntax error", f"cell {number} has a {fault}.")
    return None
