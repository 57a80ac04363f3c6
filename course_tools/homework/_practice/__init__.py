"""Endless practice by hand."""

import numbers
from random import Random
from typing import Any

from .feedback import verdict, worked_solution
from .problems import TOPICS, pose


def practice(topic: str, seed: int | None = None) -> "Practice":
    """A problem to work by hand. End a notebook cell with it, and enter your numbers there.

    The topics are "linear", "static", "adaptive", "hermite" and "spline". The same seed gives the
    same problem; without one, each is new.

    Returns
    -------
    Practice
        The problem. Without a notebook, print it, and give your numbers to its ``check``.

    Examples
    --------
    >>> problem = practice("hermite", seed=1)
    >>> problem.check(h="100")
    Step 1, h, is the first that is wrong: the step.
    """
    if topic not in list(TOPICS):
        raise ValueError(f"There is no topic {topic!r}; choose one of {list(TOPICS)}.")
    if not (seed is None or isinstance(seed, numbers.Integral)):
        raise TypeError(f"seed is {seed!r}; pass a whole number, or leave it out.")
    return Practice(topic, None if seed is None else int(seed))


class Practice:
    """A problem on one topic. A notebook shows it as a form."""

    def __init__(self, topic: str, seed: int | None) -> None:
        self._topic = topic
        self._pose(seed)

    def check(self, **answers: Any) -> None:
        """Say which step is the first that is wrong. Steps may be left out."""
        names = [step.name for step in self._posed.steps]
        for name in answers:
            if name not in names:
                raise TypeError(f"There is no step {name!r}; the steps are {names}.")
        entries = {name: _as_text(value) for name, value in answers.items()}
        print(verdict(self._posed, entries))

    def _pose(self, seed: int | None = None) -> None:
        self._seed = Random().getrandbits(32) if seed is None else seed
        self._posed = pose(self._topic, Random(self._seed))

    def __repr__(self) -> str:
        steps = "; ".join(f"{step.name}, {step.asks}" for step in self._posed.steps)
        return f"<Practice: {self._posed.question} Steps: {steps}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        from .form import form  # ipywidgets is loaded only now

        widget = form(lambda: self._posed, self._pose)
        # The Markdown is for readers without a kernel.
        markdown = f"{self._posed.question}\n\n{worked_solution(self._posed)}"
        # Written out, because Google Colab's ipywidgets 7 has no method that gives it.
        view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
        return {
            "application/vnd.jupyter.widget-view+json": view,
            "text/plain": repr(self),
            "text/markdown": markdown,
        }


def _as_text(answer: Any) -> str:
    """A number or a sequence of numbers, as it would be typed in the form."""
    if isinstance(answer, str) or not hasattr(answer, "__len__"):
        return str(answer)
    return ", ".join(map(str, answer))
