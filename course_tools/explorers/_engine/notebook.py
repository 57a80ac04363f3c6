"""An explorer in a notebook: ipywidgets for its controls, and one more widget for its picture."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from ...drawing.scene import short
from ...javascript import linked
from .controls import Control
from .model import Model

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
LABEL_LETTER, MENU_LETTER = 9, 8  # pixels to allow for one letter


class Picture(anywidget.AnyWidget):
    _esm = f"export default {linked(Path(__file__).with_name('notebook.js'))};"
    _css = Path(__file__).with_name("view.css").read_text(encoding="utf-8")

    frame = traitlets.Dict().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    result = traitlets.Unicode().tag(sync=True)
    message = traitlets.Unicode().tag(sync=True)
    remark = traitlets.Unicode().tag(sync=True)
    suggestions = traitlets.List(traitlets.Unicode())
    # The kernel sends `handles` and the browser `edit`. Both carry the serial number of the
    # latest edit they know, so that a late frame never pulls a handle back from under the hand.
    handles = traitlets.Dict().tag(sync=True)
    edit = traitlets.Dict({"serial": 0, "points": []}).tag(sync=True, echo_update=False)
    room = traitlets.Dict().tag(sync=True)  # from the browser: the width and the height to fill


class _Unseen(traitlets.HasTraits):
    """Holds the value of a control that has no widget, such as the points to drag."""

    value = traitlets.Any()


class _UploadBeforeVersion8(widgets.Button):
    """Google Colab has ipywidgets 7, whose FileUpload has another kind of value, and hides it."""

    value = traitlets.Any()

    def set_state(self, state: dict[str, Any]) -> None:
        self.value = tuple(state.get("value", self.value))


class NotebookFront:
    """Keeps the widgets and the model in step, whichever of them changes."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.picture = Picture(**vars(model.view))
        self.controls = {
            name: _widget(control, model.values[name]) for name, control in model.controls.items()
        }
        self.refresh()
        model.listeners.append(self.refresh)
        for name, control in self.controls.items():
            # Or the kernel would first send each value back, and the picture would queue behind it.
            control._value_metadata = control._index_metadata = {"echo_update": False}
            control.observe(partial(self._moved, name), "value")
        self.picture.observe(lambda change: model.drag(**change.new), "edit")
        self.picture.observe(lambda change: model.resize(**change.new), "room")
        self.picture.on_msg(self._uploaded)
        self.widget = widgets.VBox([self._control_row(), self.picture]).add_class("course-explorer")

    def _control_row(self) -> widgets.Box:
        row = [c for c in self.controls.values() if isinstance(c, widgets.DOMWidget)]
        if self.controls:
            reset = widgets.Button(description="Reset", layout={"width": "80px"})
            reset.on_click(lambda _: self.model.reset())
            row.append(reset)
        full = widgets.Button(description="Full screen", layout={"width": "112px"})
        row.append(full.add_class("course-full-screen"))
        return widgets.Box(row).add_class("course-controls")

    def as_output(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """The data and the metadata of a cell's output that shows this explorer."""
        # Only anywidget's output tells Google Colab to use its manager for custom widgets.
        data, metadata = self.picture._repr_mimebundle_() or ({}, {})
        data[WIDGET_VIEW]["model_id"] = self.widget.model_id
        return data, metadata

    def refresh(self) -> None:
        """Make the widgets show the model."""
        with self.picture.hold_sync():
            for name, value in vars(self.model.view).items():
                setattr(self.picture, name, value)
        for name, control in self.controls.items():
            control.value = self.model.values[name]
            control.disabled = name in self.model.disabled
            if isinstance(control, widgets.Combobox):
                control.options = self.model.view.suggestions

    def adopt_ranges(self) -> None:
        """Give the model the widgets' ranges and options, which a user may have changed."""
        for name, widget in self.controls.items():
            control = self.model.controls[name]
            if control.kind in ("rungs", "choice"):
                options = (o[1] if isinstance(o, tuple) else o for o in widget.options)
                self.model.controls[name] = replace(control, options=tuple(options))
            elif control.kind in ("count", "amount"):
                self.model.controls[name] = replace(control, low=widget.min, high=widget.max)

    def _uploaded(self, _: Any, file: dict[str, Any], buffers: list[memoryview]) -> None:
        self.controls["upload"].set_state({"value": [file | {"content": buffers[0]}]})

    def _moved(self, name: str, change: Any) -> None:
        self.adopt_ranges()
        value = self.model.controls[name].accept(name, change.new)
        if value != self.model.values[name]:  # or else `refresh` moved it
            self.model.set({name: value})


def _widget(control: Control, value: Any) -> Any:
    def look(width: int) -> dict[str, Any]:
        """What every widget is given. `width` is in pixels, without the label."""
        return {
            "value": value,
            "description": control.label,
            "style": {"description_width": "initial"},
            "layout": {"width": f"{width + LABEL_LETTER * len(control.label)}px"},
        }

    match control.kind:
        case "count":
            return widgets.IntSlider(min=control.low, max=control.high, **look(230))
        case "amount":
            span = {"min": control.low, "max": control.high, "step": control.step}
            return widgets.FloatSlider(**span, **look(230))
        case "rungs":
            options = [(short(rung, 4), rung) for rung in control.options]
            return widgets.SelectionSlider(options=options, **look(250)).add_class("course-rungs")
        case "choice":
            width = 60 + MENU_LETTER * max(map(len, control.options))
            return widgets.Dropdown(options=list(control.options), **look(width))
        case "switch":
            return widgets.Checkbox(indent=False, **look(28))
        case "text":
            return widgets.Text(continuous_update=False, **look(100))
        case "suggesting":
            return widgets.Combobox(continuous_update=False, placeholder="pick", **look(110))
        case "upload" if widgets.__version__.startswith("7."):
            button = _UploadBeforeVersion8(description=control.label, layout={"width": "140px"})
            return button.add_class("widget-upload")
        case "upload":
            return widgets.FileUpload(layout={"width": "140px"})
        case "points":
            return _Unseen(value=value)
