"""A call's result as plain data, for JSON. Nothing is ever unpickled."""

from typing import Any

import numpy as np

from ...homework._calling import CORRECT
from ...homework._problem import Inputs, Trial

# The fields of a trial that travel as they are, with their types.
_PLAIN_FIELDS = {
    "is_system": bool,
    "printed": str,
    "evaluations": int,
    "distinct_points": int,
    "outcome": str,
    "fault": str,
}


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
