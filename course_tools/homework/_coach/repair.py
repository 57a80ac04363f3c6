"""Finds a line on which one small edit makes every test pass."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any

from .._allowance import Allowance
from .._calling import failing_line
from .._judge import SELF_CHECK, inputs_for
from .._problem import Hint, Inputs, Trial
from .._problems import OWN_PROBLEMS, PROBLEMS
from .._watch import Endless
from .bench import FEW_LINES, Bench, OutOfTime
from .edits import QUESTIONS, Definition, Edit, applied, edits, nests_a_list_in_itself
from .source import compiled, definitions, line_of

# An edited function must pass the first test in about the effort that the student's own took.
SPARE_LINES = 1_500
LINES_FACTOR = 5
SPARE_SECONDS = 0.03
SECONDS_FOR_A_LINE = 1e-5

# Where any method will do, these can pass without mending a slip.
TUNING = ("number", "power", "factor", "missing factor", "term")
# These add a step, and so can make up for a slip at a line that is sound.
WORKAROUNDS = {
    "absolute value",
    "rounding",
    "own copy",
    "sorting",
    "shape",
    "extreme case",
    "order",
    "power",
    "factor",
    "missing factor",
    "term",
}
FAR_FETCHED = ("missing factor", "term")  # thousands, tried only while nothing has been found
MOST_LINES_SHOWN = 3
CAN_NEST_A_LIST = ("name", "term", "order")


@dataclass
class _Candidate:
    function: FunctionType
    definition: Definition
    edit: Edit

    @property
    def line(self) -> str:
        return line_of(self.function, self.edit.line)

    def code(self) -> CodeType | None:
        """The edited function's code, or None if it makes no sense or is unsafe to run."""
        with applied(self.edit):
            if self.edit.kind in CAN_NEST_A_LIST and nests_a_list_in_itself(self.definition):
                return None
            code = compiled(self.definition, self.function.__code__.co_filename)
        if code is None or code.co_freevars != self.function.__code__.co_freevars:
            return None
        return code


def line_to_mend(
    bench: Bench, failed: Trial, cases: list[Inputs], is_explained: bool
) -> Hint | None:
    """If another hint explains the fault, this one only shows the place, and asks no question."""
    found: list[_Candidate] = []
    with suppress(OutOfTime):
        for candidate in _mending(bench, failed, cases, is_explained):
            found.append(candidate)
            if len(found) == MOST_LINES_SHOWN:
                break
    return _hint(bench, found, ask=not is_explained) if found else None


def _mending(
    bench: Bench, failed: Trial, cases: list[Inputs], is_explained: bool
) -> Iterator[_Candidate]:
    """One edit that passes every test for each line that has one, the likeliest first."""
    first = bench.run(failed.inputs, most_lines=FEW_LINES)
    if not first.fault:  # the fault lies in the state, not in a line
        return
    most_lines = SPARE_LINES
    if not isinstance(first.error, Endless | RecursionError):
        most_lines += LINES_FACTOR * first.lines
    seconds = SPARE_SECONDS + SECONDS_FOR_A_LINE * most_lines
    tests = list(cases)

    mended: set[str] = set()
    for candidate in _likeliest_first(bench, failed):
        kind = candidate.edit.kind
        if candidate.line in mended or (is_explained and kind in WORKAROUNDS):
            continue
        if mended and kind in FAR_FETCHED:
            return
        code = candidate.code()
        if code is None:
            continue
        answer = bench.fresh({candidate.function: code})
        if bench.run(failed.inputs, answer, most_lines, seconds).fault:
            continue
        if _passes_all(bench, answer, tests):
            mended.add(candidate.line)
            yield candidate


def _likeliest_first(bench: Bench, failed: Trial) -> list[_Candidate]:
    candidates = []
    for function, definition in definitions(bench.functions):
        if function is not bench.function and _is_a_right_answer(function):
            continue
        for edit in edits(definition):
            if not (bench.problem.is_open and edit.kind in TUNING):
                candidates.append(_Candidate(function, definition, edit))
    raised_at = failing_line(failed.error) if failed.error else None

    def rank(candidate: _Candidate) -> float:
        head_start = 1 if candidate.line == raised_at else 0
        return candidate.edit.rank - head_start

    return sorted(candidates, key=rank)


def _is_a_right_answer(helper: FunctionType) -> bool:
    """An earlier problem's answer that passes its own tests is not the place to mend."""
    problem = (PROBLEMS | OWN_PROBLEMS).get(helper.__name__)
    if problem is None:
        return False
    bench = Bench(problem, helper, Allowance())
    return not any(bench.run(inputs).fault for inputs in inputs_for(problem, SELF_CHECK))


def _passes_all(bench: Bench, answer: Callable[..., Any], tests: list[Inputs]) -> bool:
    """A test that fails moves to the front, as it will probably catch the next edit too."""
    for i, inputs in enumerate(tests):
        if bench.run(inputs, answer).fault:
            tests.insert(0, tests.pop(i))
            return False
    return True


def _hint(bench: Bench, found: list[_Candidate], ask: bool) -> Hint:
    likeliest = found[0]
    kind = likeliest.edit.kind
    place = "this line" if len(found) == 1 else "any one of these lines"
    helpers = {each.function for each in found}
    if len(helpers) == 1 and likeliest.function is not bench.function:
        place += f" of your function {likeliest.function.__name__}"
    lines = [f"One small change at {place} makes every test pass:"]
    lines += [f"    {each.line}" for each in sorted(found, key=lambda each: each.edit.line)]
    if len(found) > 1:
        lines.append("They work together, and only one of them need be wrong.")
    elif ask:
        lines.append(QUESTIONS[kind])
        lines.append("If the line is as you mean it, the slip is in one that works with it.")
    return Hint(kind, "\n".join(lines))
