"""An explorer on a web page. web.js shows it, and says here what the reader does."""

from dataclasses import asdict
from typing import Any

from ...drawing.scene import short
from .model import Model


def described(model: Model) -> dict[str, dict[str, Any]]:
    """The controls, with the values that they have now, and a text for each option."""
    return {
        name: asdict(control)
        | {"value": model.values[name]}
        | {"texts": [o if isinstance(o, str) else short(o, 4) for o in control.options]}
        for name, control in model.controls.items()
    }


def carry_out(model: Model, request: dict[str, Any], content: Any) -> tuple[dict[str, Any], bytes]:
    """Gives what to show, and the frame's points. `content` is any uploaded file."""
    if "room" in request:
        model.resize(**request["room"])
    if "reset" in request:
        model.reset()
    if "upload" in request:
        upload = {"upload": [request["upload"] | {"content": content.to_bytes()}]}
        model.set(request.get("values", {}) | upload)
    elif "values" in request:
        model.set(request["values"])
    if "edit" in request:
        model.drag(**request["edit"])
    frame = model.view.frame
    reply = vars(model.view) | {
        "frame": {"parts": frame.get("parts")},
        "values": {name: value for name, value in model.values.items() if name != "upload"},
        "disabled": list(model.disabled),
    }
    return reply, frame.get("points", b"")
