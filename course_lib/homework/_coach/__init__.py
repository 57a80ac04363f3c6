"""Hints. Each states the result of an experiment on the student's own code, or a fact about its
output; none is guessed. No mark depends on anything here.
"""

import time
from contextlib import suppress
from typing import Any

from .._problem import Hint, Inputs, Problem, Trial
from .._watch import Delegated
from .bench import Bench, OutOfTime
from .experiments import cure
from .facts import about_error, about_state, lookalike, meaning, relation
from .repair import line_to_mend

SECONDS = 3.0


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
    start = time.monotonic()
    bench = Bench(problem, function, start + seconds / 2)
    fact = line = None
    with suppress(OutOfTime):
        trials = bench.survey(cases)
        fact = about_state(bench, failed, trials) or lookalike(problem, trials)
        fact = fact or relation(problem, trials) or cure(bench, trials)
    bench.deadline = start + seconds
    with suppress(OutOfTime):
        line = line_to_mend(bench, failed, cases) if try_edits else None
    plain = about_error(failed) or meaning(problem, failed)
    return [hint for hint in (line, fact, plain) if hint][:2]
