"""Judging the answers in a submission's process, and keeping the best verdict on each."""

from collections import Counter
from typing import Any

from ..homework._calling import CORRECT, ENDLESS, NOT_ATTEMPTED, NOT_DEFINED
from ..homework._coach.facts import MEANING
from ..homework._judge import GRADING, inputs_for, verdict_on
from ..homework._plain_data import pack_inputs
from ..homework._problem import Hint, Inputs, Problem, Trial
from .cell_code import mentions, syntax_error
from .process import Limits, Lost, Process, clock_for_a_step
from .reports import Mark, Result
from .submissions import Submission
from .worker.messages import unpack_trial

LONGEST_NOTE = 80
MOST_CHECKS = 20  # of one version of an answer, since a check may stand in a loop
SYNTAX_ERROR = "syntax error"
NO_ANSWER = (NOT_DEFINED, NOT_ATTEMPTED, SYNTAX_ERROR)


def notes_in(reply: Any) -> list[str]:
    return [str(note)[:LONGEST_NOTE] for note in reply]


class Answers:
    """Fills in a result's verdicts. It outlives the process, so no work is done twice."""

    def __init__(self, result: Result, limits: Limits, seed: int) -> None:
        self.result, self.limits, self.seed = result, limits, seed
        self.problems = {problem.name: problem for problem in result.problems}
        self.final: set[str] = set()  # the problems that are correct, or were judged at the end
        self.places_judged: set[tuple[int, int]] = set()
        self.checks: Counter[tuple[str, str]] = Counter()  # by name and version
        self.endless: set[tuple[str, str]] = set()  # it would be slow to learn that again

    def are_final(self) -> bool:
        return self.final == self.problems.keys()

    def drop_those_not_final(self) -> None:
        for name in self.problems.keys() - self.final:
            self.result.verdicts.pop(name, None)

    def announce_own_problems(self, process: Process) -> None:
        """Only their names and bans, since the right results must stay out of that process."""
        bans = {name: each.banned for name, each in self.problems.items() if each.is_tabulated}
        if bans:
            process.ask(clock_for_a_step(self.limits), str, do="learn", bans=bans)

    def judge_at_a_check(
        self, process: Process, name: str, version: str, place: tuple[int, int]
    ) -> None:
        """`place` is the cell's number, and which of its checks this is."""
        if name not in self.problems or name in self.final or place in self.places_judged:
            return
        self.places_judged.add(place)
        self.checks[name, version] += 1
        if self.checks[name, version] <= MOST_CHECKS:
            self._judge(process, name, version)

    def judge_at_the_end(self, process: Process) -> None:
        for name in self.problems:
            if name in self.final:
                continue
            version = process.ask(clock_for_a_step(self.limits), str, do="take", name=name)
            self.final.add(name)
            self._judge(process, name, version)

    def _judge(self, process: Process, name: str, version: str) -> None:
        """Keep the verdict if it is the best so far. Then raise Lost if the process is."""
        if (name, version) in self.endless:
            return
        problem = self.problems[name]
        answer = _Answer(process, self.limits)
        verdict = verdict_on(problem, answer, inputs_for(problem, GRADING, self.seed), count=True)
        self.result.notes += [f"{name} was not allowed {deed}" for deed in answer.refusals]
        if answer.lost or verdict.outcome == ENDLESS:
            self.endless.add((name, version))
        if answer.lost:
            self.result.is_doubtful |= answer.lost.may_be_the_machines_fault

        mark = Mark(verdict.outcome, str(verdict), share=verdict.share)
        if verdict.outcome in NO_ANSWER:
            mark = _broken_cell(self.result.submission, problem) or mark
        best = self.result.verdicts.get(name)
        if best is None or _merit(mark) > _merit(best):
            hints = answer.hints(verdict.trial) if verdict.trial else []
            self.result.verdicts[name] = _with_hints(mark, hints)
        if verdict.correct:
            self.final.add(name)
        if answer.lost:
            raise answer.lost


def _merit(mark: Mark) -> tuple[bool, float, bool, bool]:
    """Of two equal verdicts the first stays, since that is the one which the student saw."""
    is_attempted, is_defined = mark.outcome not in NO_ANSWER, mark.outcome != NOT_DEFINED
    return mark.outcome == CORRECT, mark.share, is_attempted, is_defined


def _with_hints(mark: Mark, hints: list[Hint]) -> Mark:
    feedback = "\nHint: ".join([mark.feedback, *(hint.text for hint in hints)])
    kinds = [hint.kind for hint in hints if hint.kind != MEANING]
    return mark._replace(feedback=feedback, kind=kinds[0] if kinds else "")


def _broken_cell(submission: Submission, problem: Problem) -> Mark | None:
    """The mark for an answer that is there, but in a cell with a syntax error."""
    for number, source in submission.code:
        if mentions([(number, source)], [problem.name]) and (fault := syntax_error(source)):
            return Mark(SYNTAX_ERROR, f"cell {number} has a {fault}.")
    return None


class _Answer:
    """Calls one function in the student's process. If that is lost, the remaining inputs fail."""

    def __init__(self, process: Process, limits: Limits) -> None:
        self.process = process
        self.limits = limits
        self.clock = clock_for_a_step(limits)
        self.trials: list[Trial] = []
        self.refusals: list[str] = []
        self.lost: Lost | None = None

    def __call__(self, inputs: Inputs, is_suspect: bool) -> Trial:
        def read(reply: Any) -> Trial:
            self.refusals += notes_in(reply["refusals"])
            return unpack_trial(reply, inputs)

        if self.lost is None:
            request = {"inputs": pack_inputs(inputs), "is_suspect": is_suspect}
            try:
                self.trials.append(self.process.ask(self.clock, read, do="call", **request))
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
            clock = clock_for_a_step(self.limits)
            try:
                return self.process.ask(clock, read, do="hints", failed=self.trials.index(failed))
            except Lost as lost:  # the verdict stands without them
                self.lost = lost
        return []
