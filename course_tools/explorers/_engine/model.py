"""An explorer's state, which is all that a front knows of it.

A front shows `controls`, `values`, `disabled` and `view`, which are plain data. It reports what
the reader does through `set`, `reset`, `drag` and `resize`, and hears of changes as a listener.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...drawing.canvas import as_frame
from ...drawing.drawing import Drawing
from ...drawing.layout import WIDTH, lay_out
from ...drawing.scene import Points, Scene
from .controls import Control

LONGEST_MESSAGE = 600  # characters; more would not fit on the picture


@dataclass
class View:
    """What a front shows besides the controls. view.js reads these fields by name."""

    alt: str
    frame: dict[str, Any] = field(default_factory=dict)  # the latest picture, for paint.js
    handles: dict[str, Any] = field(default_factory=dict)  # what can be dragged, for handles.js
    result: str = ""  # the part of `alt` that changes with the picture
    message: str = ""  # why the present values have no picture
    remark: str = ""  # text below the picture
    suggestions: list[str] = field(default_factory=list)  # for controls of the kind "suggesting"


@dataclass
class Model:
    draw: Callable[..., Scene]  # takes the controls' values as keywords
    controls: dict[str, Control]
    alt: str
    unused: Callable[[dict[str, Any]], Collection[str]]  # which controls these values disable
    on_drag: Callable[[Points], dict[str, Any]] | None  # the values that dragged handles stand for
    drag_rules: dict[str, Any]  # passed on to handles.js

    def __post_init__(self) -> None:
        self.values = {name: c.accept(name, c.value) for name, c in self.controls.items()}
        self.start = dict(self.values)
        # The values that an upload brings with it, since those that suited the last file may not.
        self.for_a_new_file: dict[str, Any] = {}
        self.view = View(self.alt)
        self.error: Exception | None = None
        self.listeners: list[Callable[[], None]] = []
        self._scene: Scene | None = None
        self._size: tuple[float, float | None] = (WIDTH, None)
        self._last_drag = 0

    @property
    def disabled(self) -> Collection[str]:
        """The names of the controls that have no effect at the present values."""
        return self.unused(self.values)

    @property
    def scene(self) -> Scene:
        """What the present values show. Raises ValueError if they have no picture."""
        if self._scene is None:
            raise ValueError(f"This setting has no picture: {self.error}")
        return self._scene

    def set(self, values: dict[str, Any]) -> None:
        """Take new values for some controls, and draw once. If one is refused, none is taken."""
        accepted = {}
        for name, value in values.items():
            if name not in self.controls:
                raise TypeError(f"There is no control {name!r}; choose from {list(self.values)}.")
            accepted[name] = self.controls[name].accept(name, value)
        if accepted.get("upload"):
            accepted = self.for_a_new_file | accepted
        self._change(accepted)

    def reset(self) -> None:
        self.set(self.start)

    def drag(self, serial: int, points: Points) -> None:
        """The handles were moved to `points`, in the browser's edit of that serial number."""
        self._last_drag = serial
        if self.on_drag:
            self._change(self.on_drag(points))

    def resize(self, width: float, height: float | None) -> None:
        """Lay the same scene out again, to fill so many pixels."""
        self._size = (width, height)
        if self._scene:
            self._update(lambda: self.scene)

    def _change(self, values: dict[str, Any]) -> None:
        self.values |= values
        self._update(lambda: self.draw(**self.values))

    def _update(self, make_scene: Callable[[], Scene]) -> None:
        try:
            with np.errstate(all="ignore"):
                self._show(make_scene())
        except Exception as error:  # in a widget's callback nobody would see it
            self._show_error(error)
        for listener in self.listeners:
            listener()

    def _show(self, scene: Scene) -> None:
        drawing = lay_out(scene, *self._size)
        self._scene, self.error = scene, None
        self.view.frame = as_frame(drawing)
        self.view.result = scene.in_words()
        self.view.alt = f"{self.alt} {self.view.result}"
        self.view.message = ""
        self.view.remark = scene.remark
        if scene.handles:
            self.view.handles = self._handles(scene, drawing)

    def _show_error(self, error: Exception) -> None:
        self._scene, self.error = None, error
        kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
        self.view.message = f"{kind}{error}"[:LONGEST_MESSAGE]
        self.view.remark = ""

    def _handles(self, scene: Scene, drawing: Drawing) -> dict[str, Any]:
        """The points to drag, and where their panel lies, in fractions of the picture."""
        panel, box = scene.panels[0], drawing.boxes[0]
        return self.drag_rules | {
            "serial": self._last_drag,
            "points": [[float(x), float(y)] for x, y in scene.handles],
            "box": [
                box.left / drawing.width,
                box.bottom / drawing.height,
                box.width / drawing.width,
                box.height / drawing.height,
            ],
            "limits": [panel.x.limits, panel.y.limits],
        }
