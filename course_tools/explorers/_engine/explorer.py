"""An explorer is a set of controls plus a function from their values to a scene."""

import base64
from collections.abc import Callable, Collection
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from ...drawing.layout import lay_out
from ...drawing.scene import Points, Scene
from .controls import Control
from .model import Model

if TYPE_CHECKING:
    from .notebook import NotebookFront


class Explorer:
    """An interactive figure, made by the functions of `course_tools.explorers`."""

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
        self._model = Model(draw, dict(controls), alt, unused, on_drag, drag_rules or {})
        self._front: NotebookFront | None = None
        self.set(**start)
        self._model.start = self.values

    @property
    def controls(self) -> dict[str, Any]:
        """The ipywidgets, by the names that `set` takes."""
        return self._in_notebook().controls

    @property
    def values(self) -> dict[str, Any]:
        """The present value of every control."""
        return dict(self._model.values)

    @property
    def error(self) -> Exception | None:
        """Why the present setting has no picture, or None if it has one."""
        return self._model.error

    def set(self, **values: Any) -> Self:
        """Move several controls, and draw once.

        Returns
        -------
        Explorer
            This explorer, so that a cell can end with the call.
        """
        if self._front:
            self._front.adopt_ranges()
        self._model.set(values)
        return self

    def reset(self) -> Self:
        """Go back to the starting values.

        Returns
        -------
        Explorer
            This explorer.
        """
        return self.set(**self._model.start)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the present picture to a new .svg, .pdf or .png file."""
        path = Path(path)
        content = self._file(path.suffix.lower().lstrip("."))
        if path.exists():
            raise FileExistsError(f"{path} exists already. Choose another name, or delete it.")
        path.write_bytes(content)

    def _file(self, kind: str) -> bytes:
        from ...drawing.export import as_file  # Matplotlib is loaded only now
        from ...drawing.signature import signature

        drawing = lay_out(self._model.scene)
        return as_file(drawing, kind, signature(drawing))

    def _in_notebook(self) -> "NotebookFront":
        from .notebook import NotebookFront  # ipywidgets is loaded only now

        if self._front is None:
            self._front = NotebookFront(self._model)
        return self._front

    def __repr__(self) -> str:
        return f"<Explorer: {self._model.view.message or self._model.alt}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._in_notebook().as_output()
        data["text/plain"] = repr(self)
        if not self.error:  # the picture is for readers without a kernel, as on GitHub
            data["image/png"] = base64.b64encode(self._file("png")).decode()
            metadata["image/png"] = {"alt": self._model.view.alt}
        return data, metadata


def model_of(explorer: Explorer) -> Model:
    """The state behind an explorer, for a front or a command. It is not public."""
    return explorer._model
