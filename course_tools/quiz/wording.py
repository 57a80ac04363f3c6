"""How a problem is put to a student, in the same words on paper and on both platforms."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from html import escape
from typing import NamedTuple

from ..homework._practice.problems import Posed, Step, listed

HEADINGS = {
    "linear": "Linear interpolation",
    "static": "The static method",
    "adaptive": "The adaptive method",
    "hermite": "A Hermite cubic",
    "spline": "A cubic spline",
}
# In the book, the chapter around a practice problem supplies these conventions.
_NEWTON_FORM = (
    "a + b(z − x<sub>L</sub>) + c(z − x<sub>L</sub>)² + d(z − x<sub>L</sub>)²(z − x<sub>R</sub>)"
).replace(" ", "&nbsp;")
_CONVENTIONS = {
    "linear": "Below, z is the point at which L is evaluated.",
    "static": "The bound is on the error of linear interpolation.",
    "adaptive": "Give errors as absolute values, and list numbers from left to right.",
    "hermite": f"The Newton form is {_NEWTON_FORM}.",
    "spline": (
        "Count from 0, and write the middle row so that the coefficient of s₁ is 2(h₀ + h₁). "
        f"The Newton form of a piece is {_NEWTON_FORM}."
    ),
}
# Where a step's name is not its symbol, or it has several numbers: the text before each box.
_LABELS = {
    ("m2", 1): ["M₂ ="],
    ("h", 2): ["h₀ =", "h₁ ="],
    ("m", 2): ["m₀ =", "m₁ ="],
    ("s", 3): ["s₀ =", "s₁ =", "s₂ ="],
    ("row", 4): ["", "s₀ +", "s₁ +", "s₂ ="],
    ("gap", 1): [""],
    ("halves", 2): ["left", "right"],
    ("quarters", 2): ["left", "right"],
    ("x", 4): ["", "<", "<", "<"],
    ("value", 1): [""],
}


class Box(NamedTuple):
    """The place for one number, which earns one mark."""

    name: str  # unique within a problem
    label: str
    value: Fraction


def boxes(step: Step) -> list[Box]:
    labels = _LABELS.get((step.name, len(step.values)), [f"{step.name} ="])
    pairs = zip(labels, step.values, strict=True)
    return [Box(f"{step.name}_{k}", label, value) for k, (label, value) in enumerate(pairs)]


def all_boxes(posed: Posed) -> list[Box]:
    return [box for step in posed.steps for box in boxes(step)]


def marks(posed: Posed) -> int:
    return len(all_boxes(posed))


def question_html(posed: Posed) -> str:
    return escape(re.sub(r"-(?=\d)", "−", posed.question))


def statement_html(topic: str, posed: Posed) -> str:
    return f"<p>{question_html(posed)}</p><p>{_CONVENTIONS[topic]}</p>"


def steps_html(posed: Posed, box_html: Callable[[Box], str]) -> str:
    """The numbered steps, in which `box_html` gives the markup of each box."""
    items = []
    for step in posed.steps:
        fields = [f"{escape(box.label)} {box_html(box)}".strip() for box in boxes(step)]
        line = " ".join(f'<span style="white-space: nowrap">{field}</span>' for field in fields)
        items.append(f"<li><div>{escape(step.asks)}<div>{line}</div></div></li>")
    return f"<ol>{''.join(items)}</ol>"


def solution_html(posed: Posed) -> str:
    items = []
    for step in posed.steps:
        working = f"{escape(step.asks)}: {escape(step.working)}"
        items.append(f"<li>{working}. So <b>{listed(step.values)}</b>.</li>")
    return f"<ol>{''.join(items)}</ol>"


def decimal(value: Fraction) -> str:
    """Such as -0.375 or 12. It is exact, because the pools hold only decimals that end."""
    return f"{Decimal(value.numerator) / value.denominator:f}"
