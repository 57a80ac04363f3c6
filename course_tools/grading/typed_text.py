"""A student's Markdown as HTML that shows what was typed.

Only formulas are typeset. The rest stays as it is, because Markdown would take the asterisks of
M2*h*h for emphasis, a minus sign for a bullet, and a[i](z) for a link.
"""

import html
import re
from xml.etree import ElementTree

from ..common.mathml import as_mathml

_FENCED = re.compile(r"^(?P<fence>`{3,})[^`\n]*\n(?P<code>.*?)\n(?P=fence)[ \t]*$", re.M | re.S)
_INLINE = re.compile(
    r"""`[^`\n]+` | \\\$                                 # code, and a dollar sign that is only that
    | \$\$(?P<displayed>.+?)\$\$
    | \$(?P<inline>(?:\\.|[^$\\\n]|\n(?!\s*\n))+)\$      # it ends within its paragraph
    | \\\\?\[(?P<bracketed>.+?)\\\\?\]
    | \\\\?\((?P<parenthesised>.+?)\\\\?\)
    | (?P<environment>\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})""",
    re.S | re.X,
)
# LaTeX drops what follows a bare percent sign, and these hide what they are given.
_HIDES_TEXT = re.compile(r"(?<!\\)%|\\[hv]?phantom")


def as_html(markdown: str) -> str:
    parts, end = [], 0
    for block in _FENCED.finditer(markdown):
        parts += [_prose(markdown[end : block.start()]), f"<pre>{html.escape(block['code'])}</pre>"]
        end = block.end()
    return "".join([*parts, _prose(markdown[end:])])


def _prose(text: str) -> str:
    text = text.strip()
    parts, end = [], 0
    for found in _INLINE.finditer(text):
        parts += [html.escape(text[end : found.start()]), _formula(found)]
        end = found.end()
    return f"<p>{''.join(parts)}{html.escape(text[end:])}</p>" if text else ""


def _formula(found: re.Match[str]) -> str:
    displayed = found["displayed"] or found["bracketed"] or found["environment"]
    latex = displayed or found["inline"] or found["parenthesised"]
    if latex and not _HIDES_TEXT.search(latex):
        try:
            return ElementTree.tostring(as_mathml(latex, bool(displayed)), "unicode", method="html")
        except (ValueError, ImportError):  # the marker can still read the LaTeX
            pass
    return f"<code>{html.escape(found[0])}</code>"
