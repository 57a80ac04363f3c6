"""A practice problem's boxes and buttons, in a notebook."""

import html
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from .feedback import verdict, worked_solution
from .problems import Posed


def form(current: Callable[[], Posed], pose_another: Callable[[], None]) -> widgets.Widget:
    """The form for the problem that `current` gives. `pose_another` replaces that problem."""
    page = widgets.VBox()
    status = widgets.HTML()
    check = widgets.Button(description="Check")
    another = widgets.Button(description="Another")
    boxes: dict[str, widgets.Text] = {}

    def show() -> None:
        posed = current()
        boxes.clear()
        rows = []
        for step in posed.steps:
            box = widgets.Text(description=step.name, layout={"flex": "none"})
            box.observe(withdraw_verdict, "value")
            boxes[step.name] = box
            rows.append(widgets.HBox([box, widgets.Label(step.asks)], layout={"flex_flow": "wrap"}))
        status.value = ""
        question = widgets.HTML(f"<b>{html.escape(posed.question)}</b>")
        solution = widgets.HTML(worked_solution(posed))
        buttons = widgets.HBox([check, another])
        page.children = [question, *rows, buttons, status, solution]

    def judge(_: Any) -> None:
        entries = {name: box.value for name, box in boxes.items()}
        # An alert, because a screen reader passes over a status that has only just appeared.
        status.value = f'<span role="alert">{html.escape(verdict(current(), entries))}</span>'

    def withdraw_verdict(_: Any) -> None:
        status.value = ""

    def renew(_: Any) -> None:
        pose_another()
        show()

    check.on_click(judge)
    another.on_click(renew)
    show()
    return page
