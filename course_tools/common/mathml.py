"""LaTeX as MathML, which a browser shows without a script or a network."""

import html
import re
from collections.abc import Callable
from functools import cache
from xml.etree import ElementTree

_HTML_ENTITY = re.compile(r"&(?!lt|gt|amp)\w+;")  # such as &nbsp;, which XML does not know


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
        return ElementTree.fromstring(_HTML_ENTITY.sub(lambda e: html.unescape(e[0]), mathml))
    except (LatexError, ElementTree.ParseError) as error:
        raise ValueError(f"the formula {latex} cannot be shown: {error}") from None
