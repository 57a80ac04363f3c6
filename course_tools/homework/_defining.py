"""`define_problem`: from a lecturer's solution to a table of inputs and results."""

import inspect
import math
import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._calling import Caller
from ._formula_of import formula_of
from ._judge import GRADING, SELF_CHECK, generator_for
from ._plain_data import pack_inputs
from ._problem import LIBRARIES, TOLERANCE, Inputs, Problem, close, shown
from ._problems import OWN_PROBLEMS, PROBLEMS
from ._tabulated import Table, as_text, problem_of

LONGEST_TESTS = 200_000  # characters in the student's cell; a longer line slows JupyterLab down


@dataclass(frozen=True)
class Definition:
    solution: Callable[..., Any]
    marks: int
    inputs: Callable[[np.random.Generator], Iterable[Inputs]]
    tolerance: float
    ban_libraries: bool

    @property
    def name(self) -> str:
        return self.solution.__name__

    def table(self, stream: int, seed: int = 1) -> Table:
        try:
            cases = [[pack_inputs(each), self._result(each)] for each in self._drawn(stream, seed)]
        except ValueError as error:
            raise ValueError(f"{self.name}: {error}") from None
        options = {"tolerance": self.tolerance, "ban_libraries": self.ban_libraries}
        return {"name": self.name, "marks": self.marks, **options, "cases": cases}

    def _drawn(self, stream: int, seed: int) -> list[Inputs]:
        """From the smallest to the largest, so that a student is shown a small one that fails."""
        drawn = self.inputs(generator_for(self.name, stream, seed))
        cases = list(drawn) if isinstance(drawn, Iterable) else []
        if not cases or not all(isinstance(case, dict) for case in cases):
            raise ValueError("inputs must return a list of dictionaries, as in [dict(x=1, y=2)].")
        cases = [self._as_arguments(case) for case in cases]
        return sorted(cases, key=lambda case: sum(map(np.size, case.values())))

    def _as_arguments(self, case: Inputs) -> Inputs:
        """In the order of the solution's parameters, since a student may rename them."""
        parameters = list(inspect.signature(self.solution).parameters)
        given = parameters[: len(case)]
        if not case or set(given) != set(case):
            raise ValueError(
                f"an input has the keys {list(case)}; use the arguments, {parameters}."
            )
        return {name: _as_input(name, case[name]) for name in given}

    def _result(self, inputs: Inputs) -> Any:
        """The solution is held to the rules that a student's answer will be."""
        banned = LIBRARIES if self.ban_libraries else ()
        call = Caller(Problem(self.name, self.marks, lambda _: [], banned=banned), self.solution)
        trial, again = call(inputs, False), call(inputs, False)
        if trial.fault:
            fault = trial.fault
        elif trial.changed:
            fault = f"It changes its argument {trial.changed[0]}; work on a copy."
        elif not trial.is_finite:
            fault = "Its result is not finite."
        elif again.got is None or not close(again.got, trial.got, self.tolerance):
            fault = "It gives another result when it is called again."
        else:
            return trial.got.tolist()
        arguments = ", ".join(f"{name} = {shown(value)}" for name, value in inputs.items())
        raise ValueError(
            f"the solution itself would earn no marks for {arguments}. {fault}\n"
            "Correct the solution or the inputs."
        )


DEFINITIONS: dict[str, Definition] = {}


def define_problem(
    solution: Callable[..., Any],
    *,
    marks: int,
    inputs: Callable[[np.random.Generator], Iterable[Inputs]],
    tolerance: float = TOLERANCE,
    ban_libraries: bool = False,
) -> None:
    """Make a function in a master notebook into a homework problem of the same name.

    Call it between ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS. Only inputs and the solution's
    results for them ever leave the master.

    Parameters
    ----------
    solution
        It returns a number, an array, or a tuple of arrays of one shape.
    marks
        What a right answer earns.
    inputs
        Takes a NumPy generator, and returns a list of dictionaries of arguments, some of them drawn
        from it. An argument is a number, an array, or a function of x that is written with NumPy.
    tolerance
        The error that is allowed, relative to the largest right number, or to 1 if that is larger.
    ban_libraries
        Whether an answer that uses course_lib, course_tools, SciPy or np.interp earns nothing.
    """
    _check_arguments(solution, marks, inputs, tolerance)
    definition = Definition(solution, int(marks), inputs, float(tolerance), bool(ban_libraries))
    name, table = definition.name, definition.table(SELF_CHECK)
    if table["cases"] == definition.table(GRADING)["cases"]:
        raise ValueError(
            f"{name}: the inputs are always the same, so an answer could copy the results from "
            "`check`. Draw some of them from the generator that your function is given."
        )
    if _inputs_in(table) != _inputs_in(definition.table(SELF_CHECK)):
        raise ValueError(
            f"{name}: the inputs change although the seed does not, so grading could not be "
            "repeated. Draw them only from the generator that your function is given."
        )
    if len(as_text(table)) > LONGEST_TESTS:
        raise ValueError(
            f"{name}: the inputs and results are too large. Use fewer or shorter ones."
        )
    _require_telling_results(name, [result for _inputs, result in table["cases"]], tolerance)
    DEFINITIONS[name] = definition
    OWN_PROBLEMS[name] = problem_of(table)


def _require_telling_results(name: str, results: list[Any], tolerance: float) -> None:
    """Small results, such as errors, may all lie within the tolerance of anything else small."""
    wrong_answers = {
        "always returns the same": [results[0]] * len(results),
        "is twice the right one": [2 * np.array(result) for result in results],
    }
    for words, wrong in wrong_answers.items():
        if all(close(got, right, tolerance) for got, right in zip(wrong, results, strict=True)):
            raise ValueError(
                f"{name}: an answer that {words} would pass. Add inputs with larger and more "
                "varied results, or lower the tolerance, which is absolute for results below 1."
            )


def _inputs_in(table: Table) -> list[Any]:
    return [inputs for inputs, _result in table["cases"]]


def _check_arguments(solution: Any, marks: Any, inputs: Any, tolerance: Any) -> None:
    if not inspect.isfunction(solution) or not solution.__name__.isidentifier():
        raise TypeError(f"solution is {solution!r}; pass a function that was made with def.")
    if solution.__name__ in PROBLEMS:
        raise ValueError(f"{solution.__name__} is one of the course's problems. Rename yours.")
    if not isinstance(marks, numbers.Integral) or int(marks) < 1:
        raise ValueError(f"marks is {marks!r}; pass a whole number, 1 or more.")
    if not callable(inputs):
        raise TypeError("inputs must be a function that takes a generator, and returns the inputs.")
    if not isinstance(tolerance, numbers.Real) or not 0 < float(tolerance) < math.inf:
        raise ValueError(f"tolerance is {tolerance!r}; pass a positive number, such as 1e-6.")


def _as_input(name: str, value: Any) -> Any:
    if callable(value):
        return formula_of(value)
    try:
        array = np.array(value)
    except ValueError:  # rows of unequal lengths
        array = np.array(None)
    if array.dtype.kind not in "biuf" or not np.isfinite(array).all():
        raise ValueError(
            f"the input {name} is {value!r:.60}; use finite numbers, an array or a function of x."
        )
    return array if array.ndim else array.item()
