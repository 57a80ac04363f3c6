"""What the page asks of Python. worker.js passes each request here, as JSON."""

import json
from typing import Any

from ..explorers._engine.explorer import model_of
from ..explorers._engine.web import carry_out
from .cell_source import CellSource
from .running import Runner

_RUNNER = Runner()


def answer(text: str, content: Any = None) -> tuple[str, bytes]:
    """The reply, and a picture's points if there is one. `content` is an uploaded file."""
    request = json.loads(text)
    reply: dict[str, Any] = {}
    points = b""
    if request["kind"] == "run":
        result = _RUNNER.run([CellSource(*cell) for cell in request["cells"]], request["cell"])
        reply = {
            "html": result.html,
            "failed": bool(result.error),
            "errorsAbove": result.errors_above,
            "missing": result.missing,  # the worker may be able to fetch them, and ask again
            "followers": result.followers,
        }
    elif request["kind"] == "explore":
        with _RUNNER.moving(request["cell"]) as explorer:
            if explorer:
                reply, points = carry_out(model_of(explorer), request, content)
    else:
        from . import practice  # the homework is slow to import

        reply = practice.answer(request)
    return json.dumps(reply), points
