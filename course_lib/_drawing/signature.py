"""A record of what a stored picture shows, which does not depend on how fonts are rendered.

It travels inside the picture's file, so that a test can tell when the file is out of date.
"""

import hashlib
import re
from pathlib import Path

import numpy as np

from .scene import Line, Scene

_RENDERER = ("layout.py", "lettering.py", "export.py")
_PATTERN = re.compile(rb"scene-([0-9a-f]{16})((?:_\d+)*)-end")


def signature(*scenes: Scene) -> str:
    """A hash of all that is exact (words, styles, the renderer), then a sketch of the geometry."""
    words = [Path(__file__).with_name(name).read_text("utf-8") for name in _RENDERER]
    sketch = []
    for scene in scenes:
        words += [scene.title, scene.layout]
        for panel in scene.panels:
            words.append(panel.title + " to scale" * panel.to_scale)
            for axis in (panel.x, panel.y):
                limits = [f"{limit:.4g}" for limit in axis.limits]
                words.append(repr((axis.label, limits, axis.log, axis.ticks)))
            for mark in panel.marks:
                words.append(
                    repr((mark.style, mark.label))
                    if isinstance(mark, Line)
                    else repr((mark.text, mark.align, mark.color))
                )
                for axis, values in ((panel.x, mark.x), (panel.y, mark.y)):
                    place = np.nan_to_num(axis.fraction(values)).clip(0, 1).ravel()
                    weights = np.linspace(1, 2, len(place))
                    sketch.append(1e4 * (place @ weights) / max(len(place), 1))
    digest = hashlib.sha256("\n".join(words).encode()).hexdigest()[:16]
    sums = [f"{sum(sketch[i::24]):.0f}" for i in range(24)]  # few enough for a GIF's comment
    return "_".join([f"scene-{digest}", *sums]) + "-end"


def shows(file: bytes, expected: str) -> bool:
    """Whether the picture carries this signature, give or take rounding in the geometry."""
    stored, wanted = _PATTERN.search(file), _PATTERN.search(expected.encode())
    if not (stored and wanted and stored[1] == wanted[1]):
        return False
    old, new = (np.array(list(map(int, m[2].split(b"_")[1:]))) for m in (stored, wanted))
    return bool((abs(old - new) <= 3).all())
