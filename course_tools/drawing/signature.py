"""A record of what a stored picture shows, which does not depend on how fonts are rendered.

It travels inside the picture's file, so that a test can tell when the file is out of date. It is
made from what Matplotlib is told to paint, so it changes only if the picture does. Words and
styles are hashed. Positions differ in their last digits between machines, so they are boiled down
to a few sums, which are compared with a tolerance.
"""

import hashlib
import json
import re

import numpy as np
from numpy.typing import NDArray

from .drawing import Drawing, Stroke
from .export import line_properties, text_properties

SUMS = 24  # few enough for a GIF's comment
STEPS_PER_PIXEL = 10
TOLERANCE = 3  # in those steps
_PATTERN = re.compile(rb"scene-(?P<digest>[0-9a-f]{16})_(?P<sums>[\d_]+)-end")


def signature(*drawings: Drawing) -> str:
    """The text to store in the file that shows these drawings."""
    exact: list[object] = []
    positions: list[float] = []
    for drawing in drawings:
        exact.append([drawing.width, drawing.height, drawing.scale])
        for box, greys in drawing.rasters:
            exact.append(greys.shape)
            positions += [*box, *_mean_greys(greys)]
        for stroke in drawing.strokes:
            exact.append(line_properties(stroke.style))
            positions += _weighted_centre(stroke, drawing)
            positions += stroke.clip or ()
        for label in drawing.labels:
            properties = text_properties(label)
            positions += [properties.pop(name) for name in ("x", "y", "size")]
            exact.append(properties)

    # Read back with every number as a float, so that 2 and 2.0 are the same style.
    exact = json.loads(json.dumps(exact), parse_int=float)
    digest = hashlib.sha256(json.dumps(exact, sort_keys=True).encode()).hexdigest()[:16]
    sums = [round(STEPS_PER_PIXEL * abs(sum(positions[i::SUMS]))) for i in range(SUMS)]
    return f"scene-{digest}_{'_'.join(map(str, sums))}-end"


def _mean_greys(greys: NDArray[np.uint8]) -> list[float]:
    """The picture, shrunk to 3 by 3 pixels."""
    bands = np.array_split(greys, 3)
    return [block.mean() for band in bands for block in np.array_split(band, 3, axis=1)]


def _weighted_centre(stroke: Stroke, drawing: Drawing) -> list[float]:
    """Later points count for more, so that a curve and its mirror image differ."""
    if len(stroke.points) == 0:
        return [0.0, 0.0]
    left, bottom, width, height = stroke.clip or (0, 0, drawing.width, drawing.height)
    visible = np.nan_to_num(stroke.points).clip((left, bottom), (left + width, bottom + height))
    weights = np.linspace(1, 2, len(visible))
    return (weights @ visible / len(visible)).tolist()


def shows(file: bytes, expected: str) -> bool:
    """Whether the picture carries this signature, give or take rounding in the positions."""
    stored = _PATTERN.search(file)
    wanted = _PATTERN.search(expected.encode())
    if stored is None or wanted is None or stored["digest"] != wanted["digest"]:
        return False
    pairs = zip(stored["sums"].split(b"_"), wanted["sums"].split(b"_"), strict=True)
    return all(abs(int(old) - int(new)) <= TOLERANCE for old, new in pairs)
