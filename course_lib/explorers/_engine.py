"""An explorer is a set of controls plus a function from their values to a scene."""

import base64
from collections.abc import Callable, Collection
from os import PathLike
from pathlib import Path
from typing import Any, Self

import ipywidgets as widgets
import numpy as np

from ._controls import require_allowed
from ._files import as_file
from ._layout import HEIGHT, WIDTH, lay_out
from ._picture import Picture, as_frame
from ._scene import Points, Scene
from ._signature import signature


class Explorer:
    """An interactive figure, made by the functions of `course_lib.explorers`.

    Attributes
    ----------
    controls : dict
        The widgets, by the names that `set` takes.
    error : Exception or None
        Why the present setting has no picture, if it has none.
    """

    def __init__(
        self,
        draw: Callable[..., Scene],
        controls: dict[str, Any],
        start: dict[str, Any],
        alt: str,
        unused: Callable[[dict[str, Any]], Collection[str]] = lambda values: (),
        on_drag: Callable[[Points], dict[str, Any]] | None = None,
        drag_rules: dict[str, Any] | None = None,
    ) -> None:
        self.controls = controls
        self.error: Exception | None = None
        self._draw, self._alt, self._unused = draw, alt, unused
        self._on_drag, self._drag_rules = on_drag, drag_rules or {}
        self._picture = Picture()
        self._scene: Scene | None = None
        self._setting = False
        self.set(**start)
        self._start = self.values

        for control in controls.values():
            control.observe(lambda _: None if self._setting else self._update(), "value")
        self._picture.observe(self._dragged, "edit")
        reset = widgets.Button(description="Reset", layout={"width": "80px"})
        reset.on_click(lambda _: self.reset())
        shown = [c for c in controls.values() if isinstance(c, widgets.DOMWidget)]
        row = widgets.Box([*shown, reset]).add_class("course-controls")
        self._widget = widgets.VBox([row, self._picture]).add_class("course-explorer")

    @property
    def values(self) -> dict[str, Any]:
        """The present value of every control."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> Self:
        """Move several controls, and draw once."""
        for name, value in values.items():
            if name not in self.controls:
                raise TypeError(f"There is no control {name!r}; choose from {list(self.controls)}.")
            require_allowed(name, self.controls[name], value)
        self._setting = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._setting = False
            self._update()
        return self

    def reset(self) -> Self:
        """Return to the starting values."""
        return self.set(**self._start)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the present picture to a new .svg, .pdf or .png file."""
        path = Path(path)
        content = self._file(path.suffix.lower().lstrip("."))
        if path.exists():
            raise FileExistsError(f"{path} exists already. Choose another name, or delete it.")
        path.write_bytes(content)

    def _shown(self) -> Scene:
        if self._scene is None:
            raise ValueError(f"This setting has no picture: {self.error}")
        return self._scene

    def _file(self, kind: str) -> bytes:
        return as_file(lay_out(self._shown()), kind, signature(self._shown()))

    def _dragged(self, change: Any) -> None:
        if self._on_drag:
            try:
                self.set(**self._on_drag(change.new["points"]))
            except ValueError as error:
                self._fail(error)

    def _update(self) -> None:
        values = self.values
        unused = self._unused(values)
        for name, control in self.controls.items():
            control.disabled = name in unused
        try:
            with np.errstate(all="ignore"):
                scene = self._draw(**values)
                drawing = lay_out(scene)
        except Exception as error:  # in a widget's callback nobody would see it
            self._fail(error)
            return
        self._scene, self.error = scene, None
        with self._picture.hold_sync():
            self._picture.frame, self._picture.message = as_frame(drawing), ""
            self._picture.alt = f"{self._alt} {scene.title}"
            if scene.handles:
                self._picture.handles = self._drag_rules | {
                    "serial": self._picture.edit["serial"],
                    "points": [[float(x), float(y)] for x, y in scene.handles],
                    "box": np.divide(drawing.boxes[0], [WIDTH, HEIGHT] * 2).tolist(),
                    "limits": [scene.panels[0].x.limits, scene.panels[0].y.limits],
                }

    def _fail(self, error: Exception) -> None:
        self._scene, self.error = None, error
        kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
        self._picture.message = f"{kind}{error}"[:400]

    def __repr__(self) -> str:
        return f"<Explorer: {self._picture.message if self.error else self._alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # The picture is for readers without a kernel, as on GitHub.
        bundle = self._widget._repr_mimebundle_() | {"text/plain": repr(self)}
        if self.error:
            return bundle, {}
        bundle["image/png"] = base64.b64encode(self._file("png")).decode()
        return bundle, {"image/png": {"alt": self._picture.alt}}
