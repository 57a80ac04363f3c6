"""Finds a line on which one small edit makes every test pass."""

import ast
import linecache
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from types import CodeType, FunctionType
from typing import Any

from .._calling import failing_line
from .._judge import SELF_CHECK, inputs_for
from .._problem import Hint, Inputs, Trial
from .._watch import Endless
from .bench import FEW_LINES, Bench
from .edits import QUESTIONS, Definition, Edit, applied, edits, nests_a_list_in_itself

# An edited function must pass the first test in about the effort that the student's own took.
SPARE_LINES = 1_500
LINES_FACTOR = 5
SPARE_SECONDS = 0.03
SECONDS_FOR_A_LINE = 1e-5

# Where any method will do, these can pass without mending a slip.
TUNING = ("number", "missing factor", "term")
CAN_NEST_A_LIST = ("name", "term", "order")


@dataclass
class _Candidate:
    function: FunctionType
    definition: Definition
    edit: Edit

    @property
    def line(self) -> str:
        return linecache.getline(self.function.__code__.co_filename, self.edit.line).strip()

    def code(self) -> CodeType | None:
        """The edited function's code, or None if it makes no sense or is unsafe to run."""
        with applied(self.edit):
            if self.edit.kind in CAN_NEST_A_LIST and nests_a_list_in_itself(self.definition):
                return None
            code = _compiled(self.definition, self.function.__code__.co_filename)
        if code is None or code.co_freevars != self.function.__code__.co_freevars:
            return None
        return code


def line_to_mend(bench: Bench, failed: Trial, cases: list[Inputs]) -> Hint | None:
    first = bench.run(failed.inputs, most_lines=FEW_LINES)
    if not first.fault:  # the fault lies in the state, not in a line
        return None
    most_lines = SPARE_LINES
    if not isinstance(first.error, Endless | RecursionError):
        most_lines += LINES_FACTOR * first.lines
    seconds = SPARE_SECONDS + SECONDS_FOR_A_LINE * most_lines
    # A second set of inputs keeps out an edit that fits the first by chance.
    tests = [*cases, *inputs_for(bench.problem, SELF_CHECK, 2)]

    for candidate in _likeliest_first(bench, failed):
        code = candidate.code()
        if code is None:
            continue
        answer = bench.fresh({candidate.function: code})
        if bench.run(failed.inputs, answer, most_lines, seconds).fault:
            continue
        if _passes_all(bench, answer, tests):
            return _hint(bench, candidate)
    return None


def _likeliest_first(bench: Bench, failed: Trial) -> list[_Candidate]:
    candidates = []
    for function in bench.functions:
        definition = _definition(function)
        if definition is None:  # its source is not to be had
            continue
        for edit in edits(definition):
            if not (bench.problem.is_open and edit.kind in TUNING):
                candidates.append(_Candidate(function, definition, edit))
    raised_at = failing_line(failed.error) if failed.error else None

    def rank(candidate: _Candidate) -> float:
        head_start = 1 if candidate.line == raised_at else 0
        return candidate.edit.rank - head_start

    return sorted(candidates, key=rank)


def _passes_all(bench: Bench, answer: Callable[..., Any], tests: list[Inputs]) -> bool:
    """A test that fails moves to the front, as it will probably catch the next edit too."""
    for i, inputs in enumerate(tests):
        if bench.run(inputs, answer).fault:
            tests.insert(0, tests.pop(i))
            return False
    return True


def _hint(bench: Bench, found: _Candidate) -> Hint:
    place = "this line"
    if found.function is not bench.function:
        place += f" of your function {found.function.__name__}"
    kind = found.edit.kind
    return Hint(
        kind,
        f"One small change at {place} makes every test pass:\n    {found.line}\n{QUESTIONS[kind]}",
    )


def _definition(function: FunctionType) -> Definition | None:
    """The function's syntax tree, if its source is known and still matches its code."""
    code = function.__code__
    try:
        cell = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
    except (SyntaxError, ValueError):
        return None
    for node in ast.walk(cell):
        if isinstance(node, Definition) and node.lineno == code.co_firstlineno:
            again = _compiled(node, code.co_filename)
            if again and (again.co_name, again.co_names) == (code.co_name, code.co_names):
                return node
    return None


def _compiled(definition: Definition, file: str) -> CodeType | None:
    statement = definition if isinstance(definition, ast.FunctionDef) else ast.Expr(definition)
    module = ast.Module([ast.copy_location(statement, definition)], [])
    try:
        with warnings.catch_warnings(action="ignore"):
            constants = compile(module, file, "exec").co_consts
    except (SyntaxError, ValueError, TypeError):  # the edit made no Python
        return None
    functions = [constant for constant in constants if isinstance(constant, CodeType)]
    return functions[-1]  # any before it are its default arguments
