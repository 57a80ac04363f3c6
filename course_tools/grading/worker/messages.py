"""Inputs and results as plain data, for JSON. Nothing is ever unpickled."""

from typing import Any

import numpy as np

from ...homework._calling import CORRECT
from ...homework._problem import Formula, Inputs, Trial

# The fields of a trial that travel as they are, with their types.
_PLAIN_FIELDS = {
    "is_system": bool,
    "printed": str,
    "evaluations": int,
    "distinct_points": int,
    "outcome": str,
    "fault": str,
}


def pack_inputs(inputs: Inputs) -> dict[str, Any]:
    return {name: _packed(value) for name, value in inputs.items()}


def unpack_inputs(message: dict[str, Any]) -> Inputs:
    return {name: _unpacked(value) for name, value in message.items()}


def _packed(value: Any) -> Any:
    if isinstance(value, Formula):
        return {"formula": value.text}
    if isinstance(value, np.ndarray | np.generic):
        return {"array": value.tolist(), "dtype": value.dtype.name}
    return value


def _unpacked(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "formula" in value:
        return Formula(value["formula"])
    array = np.array(value["array"], value["dtype"])
    return array if array.ndim else array[()]


def pack_trial(trial: Trial) -> dict[str, Any]:
    message = {name: getattr(trial, name) for name in _PLAIN_FIELDS}
    message["changed"] = trial.changed
    if trial.got is not None:
        message["shape"] = trial.got.shape
        message["numbers"] = trial.got.ravel().tolist()
    return message


def unpack_trial(message: dict[str, Any], inputs: Inputs) -> Trial:
    """Read in the grader, which takes nothing on trust. A malformed message raises an error."""
    trial = Trial(inputs)
    for name, kind in _PLAIN_FIELDS.items():
        setattr(trial, name, kind(message[name]))
    trial.changed = [str(name) for name in message["changed"]]
    if not trial.fault:
        trial.outcome = ""
        trial.got = np.array(message["numbers"], float).reshape(message["shape"])
    elif trial.outcome == CORRECT:
        raise ValueError("only the grader may call an answer correct")
    return trial
