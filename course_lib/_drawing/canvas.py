"""A drawing in the form that paint.js takes."""

import json
from typing import Any

import numpy as np

from .drawing import Drawing


def as_frame(drawing: Drawing) -> dict[str, Any]:
    """The styles and labels as JSON under "parts", and the strokes' float32 "points" as bytes."""
    strokes = [vars(s.style) | {"count": len(s.points), "clip": s.clip} for s in drawing.strokes]
    size = [drawing.width, drawing.height]
    return {
        "parts": json.dumps({"size": size, "strokes": strokes, "labels": drawing.labels}),
        "points": np.concatenate([s.points for s in drawing.strokes]).astype("<f4").tobytes(),
    }
