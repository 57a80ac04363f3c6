"""A drawing in the form that paint.js takes."""

import json
from typing import Any

import numpy as np

from .drawing import Drawing


def as_frame(drawing: Drawing) -> dict[str, Any]:
    """JSON under "parts"; and bytes under "points": strokes as float32, then rasters."""
    strokes = [vars(s.style) | {"count": len(s.points), "clip": s.clip} for s in drawing.strokes]
    parts = {
        "size": [drawing.width, drawing.height],
        "strokes": strokes,
        "labels": drawing.labels,
        "rasters": [{"box": r.box, "shape": r.greys.shape} for r in drawing.rasters],
    }
    points = np.concatenate([s.points for s in drawing.strokes]).astype("<f4").tobytes()
    greys = b"".join(raster.greys.tobytes() for raster in drawing.rasters)
    return {"parts": json.dumps(parts), "points": points + greys}
