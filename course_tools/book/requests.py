"""What the page asks of Python. worker.js passes each request here, as JSON."""

import json
from typing import Any

from ..explorers._engine.explorer import model_of
from ..explorers._engine.web import carry_out
from .programs import CellSource, cells_needed, program_for
from .running import Shown, run

_ON_SHOW: dict[int, Shown] = {}  # the page's explorers, by their cells


def answer(text: str, content: Any = None) -> tuple[str, bytes]:
    """The reply, and a picture's points if there is one. `content` is an uploaded file."""
    request = json.loads(text)
    points = b""
    if request["kind"] == "run":
        reply = _run([CellSource(*cell) for cell in request["cells"]], request["cell"])
    elif request["kind"] == "explore":
        shown = _ON_SHOW.get(request["cell"])
        reply, points = (
            carry_out(model_of(shown.explorer), request, content) if shown else ({}, b"")
        )
    else:
        from . import practice  # the homework is slow to import

        reply = practice.answer(request)
    return json.dumps(reply), points


def _run(cells: list[CellSource], target: int) -> dict[str, Any]:
    result = run(cells, target, _ON_SHOW)
    reply: dict[str, Any] = {"html": result.html, "failed": result.error is not None}
    if isinstance(result.error, ModuleNotFoundError):
        reply["missing"] = result.error.name  # the worker may be able to fetch it, and ask again
    if any(cell.text != cell.original for cell in cells if not cell.is_aside):
        reply["needs"] = {k: cells_needed(cells, k) for k in range(len(cells))}
    elif cells[target].is_aside:
        reply["needs"] = {target: cells_needed(cells, target)}
    _ON_SHOW.pop(target, None)
    if result.shown:
        _ON_SHOW[target] = result.shown
        reply["followers"] = _followers(cells, target, result.shown.names)
    return reply


def _followers(cells: list[CellSource], source: int, names: set[str]) -> list[int]:
    """The later cells that read an explorer, such as its points, by one of its names."""
    if not names:
        return []
    return [
        k
        for k in range(source + 1, len(cells))
        if not cells[k].is_aside
        and any(cell == source and found.sets & names for cell, found in program_for(cells, k))
    ]
