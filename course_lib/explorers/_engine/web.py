"""An explorer on a web page. web.js shows it, and its requests arrive here as JSON."""

import json
from dataclasses import asdict
from typing import Any

from ..._drawing.scene import short
from .explorer import model_of
from .model import Model

_OPEN: dict[int, Model] = {}  # by the explorer's number on the page


def model_from(program: str) -> Model:
    """Run a program that sets the name `explorer`, and give that explorer's model."""
    namespace: dict[str, Any] = {}
    exec(program, namespace)
    return model_of(namespace["explorer"])


def described(model: Model) -> dict[str, dict[str, Any]]:
    """The controls, with the values that they have now, and a text for each option."""
    return {
        name: asdict(control)
        | {"value": model.values[name]}
        | {"texts": [o if isinstance(o, str) else short(o, 4) for o in control.options]}
        for name, control in model.controls.items()
    }


def answer(text: str, content: Any = None) -> tuple[str, bytes]:
    """Carry out a request, with any uploaded file; give what to show, and the frame's points."""
    request = json.loads(text)
    if "program" in request:
        _OPEN[request["id"]] = model_from(request["program"])
    if (model := _OPEN.get(request["id"])) is None:  # the page only asks whether Python is ready
        return "{}", b""
    if "room" in request:
        model.resize(**request["room"])
    if "reset" in request:
        model.reset()
    if "values" in request:
        model.set(request["values"])
    if "upload" in request:
        model.set({"upload": [request["upload"] | {"content": content.to_bytes()}]})
    if "edit" in request:
        model.drag(**request["edit"])
    frame = model.view.frame
    reply = vars(model.view) | {
        "frame": {"parts": frame.get("parts")},
        "values": {name: value for name, value in model.values.items() if name != "upload"},
        "disabled": list(model.disabled),
    }
    return json.dumps(reply), frame.get("points", b"")
