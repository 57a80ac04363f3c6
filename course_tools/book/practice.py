"""A practice problem's boxes and buttons, on a page. Its topic and seed are all its state."""

from html import escape
from typing import Any

from ..homework._practice import Practice, practice
from ..homework._practice.feedback import verdict, worked_solution


def form(problem: Practice) -> str:
    posed = problem._posed
    rows = "".join(
        f'<label><b>{step.name}</b> <input name="{step.name}" autocomplete="off"> '
        f"<span>{escape(step.asks)}</span></label>"
        for step in posed.steps
    )
    return (
        f'<form class="practice" data-topic="{problem._topic}" data-seed="{problem._seed}">'
        f"<p>{escape(posed.question)}</p>{rows}"
        '<div><button>Check</button> <button type="button" class="another">Another</button></div>'
        f'<p role="status"></p>{worked_solution(posed)}</form>'
    )


def answer(request: dict[str, Any]) -> dict[str, str]:
    """The verdict on the entries; or, without any, a new problem on the same topic."""
    if "entries" not in request:
        return {"html": form(practice(request["topic"]))}
    problem = practice(request["topic"], int(request["seed"]))
    return {"verdict": verdict(problem._posed, request["entries"])}
