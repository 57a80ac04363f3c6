"""The kinds of control that explorers declare."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets

from ._scene import short


def _look(label: str, width: int) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "initial"},
        "layout": {"width": f"{width + 9 * len(label)}px"},
    }


def count(label: str, low: int, high: int, value: int) -> widgets.Widget:
    return widgets.IntSlider(value, low, high, **_look(label, 230))


def amount(label: str, low: float, high: float, value: float, step: float = 0.1) -> widgets.Widget:
    return widgets.FloatSlider(value, min=low, max=high, step=step, **_look(label, 230))


def rungs(label: str, values: Iterable[float], value: float) -> widgets.Widget:
    """A slider that stops only at the given values."""
    options = [(short(rung, 4), rung) for rung in values]
    return widgets.SelectionSlider(options=options, value=value, **_look(label, 250))


def logarithmic(label: str, low: int, high: int, value: float) -> widgets.Widget:
    """A slider from 10**low to 10**high that stops at round numbers, six to a decade."""
    values = [float(f"{m}e{k}") for k in range(low, high) for m in (1, 1.5, 2, 3, 5, 7)]
    return rungs(label, [*values, float(f"1e{high}")], value)


def choice(label: str, options: Iterable[str], value: str | None = None) -> widgets.Widget:
    options = list(options)
    width = 60 + 8 * max(map(len, options))
    return widgets.Dropdown(options=options, value=value or options[0], **_look(label, width))


def switch(label: str, value: bool) -> widgets.Widget:
    return widgets.Checkbox(value, indent=False, **_look(label, 28))


def text(label: str, value: str) -> widgets.Widget:
    return widgets.Text(value, continuous_update=False, **_look(label, 100))


def require_allowed(name: str, control: Any, value: Any) -> None:
    """A widget would quietly move a value into its range."""
    if hasattr(control, "options"):
        allowed = [option[1] if isinstance(option, tuple) else option for option in control.options]
        if value not in allowed:
            raise ValueError(f"{name} is {value!r}; choose one of {allowed}.")
    elif hasattr(control, "min"):
        whole = isinstance(control, widgets.IntSlider)
        if isinstance(value, str) or not control.min <= value <= control.max or whole and value % 1:
            kind = "a whole number" if whole else "a number"
            raise ValueError(
                f"{name} is {value!r}; pass {kind} from {control.min} to {control.max}."
            )
