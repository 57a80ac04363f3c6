"""LaTeX as MathML, which a browser shows without a script or a network."""

import html
import re
from xml.etree import ElementTree

from math_core import LatexError, LatexToMathML

_CONVERTER = LatexToMathML(fancy_error=False, macros={"mbox": r"\text{#1}"})
_HTML_ENTITY = re.compile(r"&(?!lt|gt|amp)\w+;")  # such as &nbsp;, which XML does not know


def as_mathml(latex: str, display: bool) -> ElementTree.Element:
    """The formula's <math> element. Raises ValueError if it cannot be converted."""
    try:
        mathml = _CONVERTER.convert_with_local_state(latex, displaystyle=display)
        return ElementTree.fromstring(_HTML_ENTITY.sub(lambda e: html.unescape(e[0]), mathml))
    except (LatexError, ElementTree.ParseError) as error:
        raise ValueError(f"the formula {latex} cannot be shown: {error}") from None
