"""LaTeX as MathML, which a browser shows without a script or a network."""

import html
import re
from collections.abc import Callable
from functools import cache
from xml.etree import ElementTree

_HTML_ENTITY = re.compile(r"&(?!lt|gt|amp)\w+;")  # such as &nbsp;, which XML does not know
# A thin band across a gradient is a diagonal line. It joins the two corners that are not named.
_STRIKE = (
    "linear-gradient(to {}, transparent calc(50% - 1px), currentColor 50%, "
    "transparent calc(50% + 1px))"
)
_CORNERS = {"updiagonalstrike": "top left", "downdiagonalstrike": "top right"}
_BAR = "\u0332"  # what \overline and \underline give


def can_typeset() -> bool:
    """Whether math-core loads. It is compiled, and a student's installation does without it."""
    try:
        _converter()
    except ImportError:
        return False
    return True


@cache
def _converter() -> Callable[..., str]:
    from math_core import LatexToMathML

    return LatexToMathML(fancy_error=False, macros={"mbox": r"\text{#1}"}).convert_with_local_state


def as_mathml(latex: str, display: bool) -> ElementTree.Element:
    """The formula's <math> element. Raises ValueError if it cannot be converted."""
    from math_core import LatexError

    try:
        mathml = _converter()(latex, displaystyle=display)
        math = ElementTree.fromstring(_HTML_ENTITY.sub(lambda e: html.unescape(e[0]), mathml))
    except (LatexError, ElementTree.ParseError) as error:
        raise ValueError(f"the formula {latex} cannot be shown: {error}") from None
    _draw_enclosures(math)
    _draw_bars(math)
    return math


def _draw_enclosures(math: ElementTree.Element) -> None:
    """Chromium does not know <menclose>, and would show a cancelled term as if it stood."""
    for element in math.iter("menclose"):
        notations = element.attrib.pop("notation", "").split()
        strikes = [_STRIKE.format(_CORNERS[name]) for name in notations if name in _CORNERS]
        if strikes:
            style = f"background: {', '.join(strikes)}; print-color-adjust: exact"
        else:
            style = "border: 1px solid; padding: 0.2em"
        element.tag = "mrow"
        element.set("style", style)


def _draw_bars(math: ElementTree.Element) -> None:
    """Without a font for mathematics, the bar over x + y would not stretch beyond the plus."""
    for tag, side in (("mover", "top"), ("munder", "bottom")):
        for element in math.iter(tag):
            if element[-1].text == _BAR:
                del element[-1]
                element.tag = "mrow"
                element.attrib = {"style": f"border-{side}: 1px solid; padding-{side}: 0.1em"}
