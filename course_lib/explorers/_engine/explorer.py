"""An explorer is a set of controls plus a function from their values to a scene."""

import base64
from collections.abc import Callable, Collection
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..._drawing.canvas import as_frame
from ..._drawing.layout import WIDTH, lay_out
from ..._drawing.scene import Points, Scene
from ..._drawing.signature import signature
from .controls import Control

if TYPE_CHECKING:
    from .notebook import NotebookFront


class Explorer:
    """An interactive figure, made by the functions of `course_lib.explorers`.

    Attributes
    ----------
    error : Exception or None
        Why the present setting has no picture, if it has none.
    """

    # A front shows `_controls`, `_values`, `_disabled` and `_view`, which are plain data, and
    # reports back through `_change`, `_drag` and `_resize`.

    def __init__(
        self,
        draw: Callable[..., Scene],
        controls: dict[str, Control],
        start: dict[str, Any],
        alt: str,
        unused: Callable[[dict[str, Any]], Collection[str]] = lambda values: (),
        on_drag: Callable[[Points], dict[str, Any]] | None = None,
        drag_rules: dict[str, Any] | None = None,
    ) -> None:
        self.error: Exception | None = None
        self._draw, self._controls, self._alt, self._unused = draw, controls, alt, unused
        self._on_drag, self._drag_rules = on_drag, drag_rules or {}
        self._values = {name: c.accept(name, c.value) for name, c in controls.items()}
        self._view: dict[str, Any] = {"frame": {}, "alt": alt, "message": "", "handles": {}}
        self._view.update(remark="", suggestions=[])
        self._size: tuple[float, float | None] = (WIDTH, None)
        self._last_drag = 0
        self._scene: Scene | None = None
        self._front: NotebookFront | None = None
        self.set(**start)
        self._start = self.values

    @property
    def controls(self) -> dict[str, Any]:
        """The ipywidgets, by the names that `set` takes."""
        return self._in_notebook().controls

    @property
    def values(self) -> dict[str, Any]:
        """The present value of every control."""
        return dict(self._values)

    def set(self, **values: Any) -> Self:
        """Move several controls, and draw once."""
        for name, value in values.items():
            if name not in self._controls:
                raise TypeError(f"There is no control {name!r}; choose from {list(self._values)}.")
            control = self._front.described(name) if self._front else self._controls[name]
            values[name] = control.accept(name, value)
        self._change(values)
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

    @property
    def _disabled(self) -> Collection[str]:
        return self._unused(self._values)

    def _change(self, values: dict[str, Any]) -> None:
        self._values |= values
        self._update(lambda: self._draw(**self._values))

    def _drag(self, serial: int, points: Points) -> None:
        self._last_drag = serial
        if self._on_drag:
            self._change(self._on_drag(points))

    def _resize(self, width: float, height: float | None) -> None:
        self._size = (width, height)
        if self._scene:
            self._update(self._shown)

    def _update(self, scene: Callable[[], Scene]) -> None:
        try:
            with np.errstate(all="ignore"):
                self._show(scene())
        except Exception as error:  # in a widget's callback nobody would see it
            self._scene, self.error = None, error
            kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
            self._view.update(message=f"{kind}{error}"[:600], remark="")
        if self._front:
            self._front.refresh()

    def _show(self, scene: Scene) -> None:
        drawing = lay_out(scene, *self._size)
        self._scene, self.error = scene, None
        self._view.update(frame=as_frame(drawing), message="", alt=f"{self._alt} {scene.title}")
        self._view["remark"] = scene.remark
        if scene.handles:
            self._view["handles"] = self._drag_rules | {
                "serial": self._last_drag,
                "points": [[float(x), float(y)] for x, y in scene.handles],
                "box": np.divide(drawing.boxes[0], [drawing.width, drawing.height] * 2).tolist(),
                "limits": [scene.panels[0].x.limits, scene.panels[0].y.limits],
            }

    def _shown(self) -> Scene:
        if self._scene is None:
            raise ValueError(f"This setting has no picture: {self.error}")
        return self._scene

    def _file(self, kind: str) -> bytes:
        from ..._drawing.export import as_file

        return as_file(lay_out(self._shown()), kind, signature(self._shown()))

    def _in_notebook(self) -> "NotebookFront":
        from .notebook import NotebookFront

        self._front = self._front or NotebookFront(self)
        return self._front

    def __repr__(self) -> str:
        return f"<Explorer: {self._view['message'] or self._alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # The picture is for readers without a kernel, as on GitHub.
        bundle = self._in_notebook().widget._repr_mimebundle_() | {"text/plain": repr(self)}
        if self.error:
            return bundle, {}
        bundle["image/png"] = base64.b64encode(self._file("png")).decode()
        return bundle, {"image/png": {"alt": self._view["alt"]}}
