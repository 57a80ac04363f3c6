"""A problem that is given by a table of inputs and their right results, and by no solution."""

import base64
import binascii
import json
import zlib
from typing import Any

from ._plain_data import pack_inputs, unpack_inputs
from ._problem import LIBRARIES, Inputs, Problem, Trial
from ._problems import OWN_PROBLEMS

Table = dict[str, Any]  # name, marks, tolerance, ban_libraries, and cases of [inputs, result]


def as_text(table: Table) -> str:
    """Packed, so that the right results cannot be read at a glance. It is no secret code."""
    return base64.b64encode(zlib.compress(json.dumps(table).encode())).decode()


def table_in(text: str) -> Table:
    return json.loads(zlib.decompress(base64.b64decode(text)))


def problem_of(table: Table) -> Problem:
    results = {json.dumps(inputs): result for inputs, result in table["cases"]}

    def cases(_: Any) -> list[Inputs]:
        return [unpack_inputs(inputs) for inputs, _result in table["cases"]]

    def expected(trial: Trial) -> Any:
        return results[json.dumps(pack_inputs(trial.inputs))]

    return Problem(
        table["name"],
        table["marks"],
        cases,
        expected=expected,
        banned=LIBRARIES if table["ban_libraries"] else (),
        tolerance=table["tolerance"],
        is_tabulated=True,
    )


def load_problem(tests: str) -> None:
    """Give `check` the test inputs of a lecturer's own problem.

    A student's copy has this call where the master has `define_problem`. Nobody need write it.
    """
    try:
        problem = problem_of(table_in(tests))
    except (binascii.Error, zlib.error, ValueError, TypeError, LookupError):
        raise ValueError(
            "The test inputs in this cell are damaged. Copy the whole cell again from the notebook "
            "that was handed out. Your marks do not depend on it."
        ) from None
    OWN_PROBLEMS[problem.name] = problem
