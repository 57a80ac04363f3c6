"""Hints. Each states the result of an experiment on the student's own code, or a fact about its
output; none is guessed. No mark depends on anything here.
"""

from contextlib import suppress
from typing import Any

from .._allowance import Allowance
from .._problem import Hint, Inputs, Problem, Trial
from .._watch import Delegated, NotFinite
from . import slips
from .bench import Bench, OutOfTime
from .errors import about_error
from .experiments import cure
from .facts import about_state, lookalike, meaning, relation, sizes
from .forms import about_form, about_no_result
from .repair import line_to_mend
from .replay import Replay, Step

SECONDS = 3.0  # of processor time
MOST_HINTS = 2
# These name the whole cause. An edit that happened to pass as well would only distract from them.
CONCLUSIVE = {
    "NameError",
    "left blank",
    "list plus array",
    "* for @",
    "discarded result",
    "shared list",
}


def hints(
    problem: Problem,
    function: Any,
    failed: Trial,
    cases: list[Inputs],
    seconds: float = SECONDS,
    try_edits: bool = True,
) -> list[Hint]:
    """At most two hints on a function that failed the trial `failed`, which is one of `cases`."""
    if isinstance(failed.error, Delegated):
        text = (
            "This problem says to write it yourself, so this earns no marks. You may compare with "
            "the library in another cell, outside your function."
        )
        return [Hint("handed to a library", text)]

    whole_allowance = Allowance(seconds)
    bench = Bench(problem, function, Allowance(seconds / 2))

    # 1. The one input that failed
    at_the_fault = _at_the_fault(bench, failed)
    if at_the_fault and at_the_fault.kind in CONCLUSIVE:
        return [at_the_fault]

    if not (problem.expected or problem.flaw):  # the right results are not known here
        return [at_the_fault] if at_the_fault else []

    # 2. All the inputs: a cause that is proved, or else a pattern in the results
    cause = pattern = by_length = None
    with suppress(OutOfTime):
        trials = bench.survey(cases)
        if form := about_form(problem, failed, trials):
            return [form]
        cause = about_state(bench, failed, trials)
        if cause is None:
            if wrong_method := lookalike(problem, trials):
                return [wrong_method]
            pattern = relation(problem, trials)
        if cause is None and pattern is None:
            # An experiment needs the right results for inputs of its own making.
            cause = None if problem.is_tabulated else cure(bench, trials)
            by_length = None if cause else sizes(trials)

    # 3. Edits of the code
    line = None
    is_explained = cause is not None or bool(failed.changed)
    if try_edits:
        bench.allowance = whole_allowance
        line = line_to_mend(bench, failed, cases, is_explained)

    best_first = [cause, line, at_the_fault, pattern]
    if not is_explained:  # beside a known cause, its consequences would pass for a second fault
        best_first.append(meaning(problem, failed) or by_length)
    return [hint for hint in best_first if hint][:MOST_HINTS]


def _at_the_fault(bench: Bench, failed: Trial) -> Hint | None:
    """What the code and its values show for the one input that failed."""
    needs_a_division = _is_not_finite(failed)
    odd_operations: list[Hint] = []
    divisions: list[Hint] = []

    def notice(step: Step, raised: bool = False) -> None:
        if hint := slips.joins_or_multiplies(step, raised):
            odd_operations.append(hint)
        if needs_a_division and not divisions and (hint := slips.divides_by_zero(step)):
            divisions.append(hint)

    step = None
    with suppress(OutOfTime):
        replay = Replay(bench, failed.inputs, notice)
        if type(replay.trial.error) is type(failed.error):
            step = replay.failing_step()
    if step:
        notice(step, raised=True)

    error = about_error(failed, step)
    if error and error.kind in CONCLUSIVE:
        return error
    found = [*odd_operations, slips.in_the_code(bench), *divisions, error, about_no_result(failed)]
    return next((hint for hint in found if hint), None)


def _is_not_finite(trial: Trial) -> bool:
    if trial.error is None:
        return trial.got is not None and not trial.is_finite
    is_rounded = "convert float" in str(trial.error)  # as in "cannot convert float NaN to integer"
    return is_rounded or isinstance(trial.error, ZeroDivisionError | NotFinite)
