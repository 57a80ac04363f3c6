"""The widget that shows an explorer's frames, its messages and its draggable handles."""

import json
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets

from ._layout import HEIGHT, WIDTH, Drawing


def _read(*names: str) -> str:
    return "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in names)


class Picture(anywidget.AnyWidget):
    _esm = _read("paint.js", "handles.js", "picture.js")
    _css = _read("picture.css")

    size = traitlets.Tuple((WIDTH, HEIGHT)).tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    # The kernel sends `handles` and the browser `edit`. Both carry the serial number of the
    # latest edit they know, so that a late frame never pulls a handle back from under the hand.
    handles = traitlets.Dict().tag(sync=True)
    edit = traitlets.Dict({"serial": 0, "points": []}).tag(sync=True)


def as_frame(drawing: Drawing) -> dict[str, Any]:
    """What paint.js needs. As JSON text it spares ipywidgets searching it for binary parts."""
    strokes = [vars(s.style) | {"count": len(s.points), "clip": s.clip} for s in drawing.strokes]
    return {
        "parts": json.dumps({"strokes": strokes, "labels": drawing.labels}),
        "points": np.concatenate([s.points for s in drawing.strokes]).astype("<f4").tobytes(),
    }
