"""What stands below a cell, as HTML. The book's stored outputs and the reader's look the same."""

import io
import json
import re
from html import escape

from ..explorers._engine.model import Model
from ..explorers._engine.web import described

MOST_CHARACTERS = 20_000  # an endless loop may print without end
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_SYMBOLS = {r"\le": "≤", r"\lt": "<", r"\cdot": "·", r"\big": "", r"\;": "", "-": "−"}


class Outputs(io.TextIOBase):
    """Stands in for sys.stdout, and keeps text and pictures in the order of their coming."""

    def __init__(self) -> None:
        self._html = ""
        self._text = ""
        self._printed_so_far = 0

    def write(self, text: str) -> int:
        room = MOST_CHARACTERS - self._printed_so_far
        if room >= 0:
            self._text += text if len(text) <= room else f"{text[:room]}\n(The rest is left out.)"
        self._printed_so_far += len(text)
        return len(text)

    def add(self, html: str) -> None:
        self._html += (printed(self._text) if self._text else "") + html
        self._text = ""

    def html(self) -> str:
        self.add("")
        return self._html


def printed(text: str, kind: str = "printed") -> str:
    """The style sheet shrinks a wide table to fit, so it is told the number of columns."""
    columns = max(map(len, text.split("\n")))
    return f'<pre class="{kind}" style="--columns: {columns}">{escape(text)}</pre>'


def image(address: str, width: int, height: int, alt: str) -> str:
    return f'<img src="{address}" width="{width}" height="{height}" alt="{escape(alt)}">'


def explorer(model: Model, still: str = "") -> str:
    """web.js builds the controls from the figure's data."""
    data = json.dumps({"alt": model.alt, "controls": described(model)})
    return f'<figure class="course-explorer" data-explorer="{escape(data)}">{still}</figure>'


def pieces(latex: str) -> str:
    """A piecewise polynomial's formula as lines of text, which can wrap where MathML cannot."""
    rows = latex.partition(r"\begin{cases}")[2].rpartition(r"\end{cases}")[0]
    rows = re.sub(r"\^\{(-?\d+)\}", lambda power: power[1].translate(_SUPERSCRIPTS), rows)
    for command, symbol in ({r"\quad\vdots": "⋮"} | _SYMBOLS).items():
        rows = rows.replace(command, symbol)
    items = ""
    for row in rows.split(r" \\ "):
        formula, _, interval = row.partition(", & ")
        terms = re.split(r"(?<!\(z) (?=[+−] )", formula)  # at every sign but that of (z − 1)
        text = " ".join(f"<span>{escape(term)}</span>" for term in terms)
        items += f"<li><div>{text}</div> <span>{escape(interval)}</span></li>"
    return f'<ol class="pieces">{items.replace("z", "<i>z</i>")}</ol>'
