"""Judges a student's function by its behaviour. Marks come from here alone, never from a hint."""

import textwrap
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._calling import CORRECT, DELEGATED, NOT_ATTEMPTED, NOT_DEFINED, NOT_RIGHT, Caller
from ._problem import Inputs, Problem, Trial, shown

SELF_CHECK, GRADING = 0, 1  # separate streams of inputs, whatever the seed

# Gives the trial of an input. Its second argument says whether an earlier input has failed.
Call = Callable[[Inputs, bool], Trial]


@dataclass
class Verdict:
    outcome: str  # CORRECT, NOT_ATTEMPTED, or a few words on what went wrong
    details: str = ""
    trial: Trial | None = None  # the smallest that failed
    share: float = 0  # of the inputs, how many are known to pass

    @property
    def correct(self) -> bool:
        return self.outcome == CORRECT

    def __str__(self) -> str:
        return f"{self.outcome}. {self.details}".strip()


def inputs_for(problem: Problem, stream: int, seed: int = 1) -> list[Inputs]:
    return problem.cases(generator_for(problem.name, stream, seed))


def generator_for(name: str, stream: int, seed: int) -> np.random.Generator:
    return np.random.default_rng([zlib.crc32(name.encode()), stream, seed])


def judge(
    problem: Problem, function: Any, stream: int, seed: int = 1, count: bool = False
) -> Verdict:
    """The verdict on a function in this process."""
    caller = Caller(problem, function, is_watched=stream == GRADING)  # as it is by nbgrader
    return verdict_on(problem, caller, inputs_for(problem, stream, seed), count)


def verdict_on(problem: Problem, call: Call, cases: list[Inputs], count: bool) -> Verdict:
    """With `count`, it goes on after the first failure, to say how many inputs pass."""
    failed = None
    passed = 0
    for inputs in cases:
        trial = examined(problem, call(inputs, failed is not None))
        if trial.outcome == DELEGATED:
            return Verdict(DELEGATED, trial.fault, trial)
        if not trial.fault:
            passed += 1
        elif failed is None:
            if trial.outcome == NOT_ATTEMPTED:
                return Verdict(NOT_ATTEMPTED)
            if trial.outcome == NOT_DEFINED:
                return Verdict(NOT_DEFINED, trial.fault)
            failed = trial
            if not count:
                break

    if failed is None:
        return Verdict(CORRECT, f"All {len(cases)} test inputs pass.", share=1)
    details = _account(failed)
    if count:
        details = f"It passes {passed} of {len(cases)} test inputs. {details}"
    return Verdict(failed.outcome or NOT_RIGHT, details, failed, passed / len(cases))


def examined(problem: Problem, trial: Trial) -> Trial:
    """The trial, with `fault` filled in if its result is wrong."""
    if trial.fault:
        return trial
    if trial.changed:
        trial.fault = f"After the call, {trial.changed[0]} had changed."
    elif not trial.is_finite:
        trial.fault = "The result should be finite."
    elif problem.expected or problem.flaw:  # a student's process may have neither
        with np.errstate(all="ignore"):
            trial.fault = problem.fault(trial) or ""
    return trial


def _account(trial: Trial) -> str:
    lines = ["The smallest input that fails is"]
    lines += [f"    {name} = {shown(value)}" for name, value in trial.inputs.items()]
    if trial.printed:
        lines += ["Your function printed", textwrap.indent(trial.printed, "    ")]
    if trial.got is not None and not trial.changed:
        if trial.is_system:
            returned = f"{shown(trial.got[:, :-1])} and {shown(trial.got[:, -1])}"
        else:
            returned = shown(trial.got)
        lines.append(f"Your function returned {returned}.")
    return "\n".join([*lines, trial.fault])
