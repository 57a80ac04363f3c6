"""Inputs as plain data, for JSON. Nothing is ever unpickled."""

from typing import Any

import numpy as np

from ._problem import Formula, Inputs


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
