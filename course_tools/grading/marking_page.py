"""One page, needing no network, on which to mark the written question."""

import html
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from ..common.mathml import as_mathml
from .writing import Writing

HEAD = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1.05rem/1.5 system-ui }
section { border-top: 2px solid #888; margin-top: 2rem; overflow-wrap: anywhere }
aside { background: #f7f5f1; padding: 0.1rem 1rem }
img { display: block; max-width: 100%; margin: 1rem 0 }
pre { white-space: pre-wrap } math { font-size: 1.15em } small { color: #555 }
</style>"""


class _Text(IPythonRenderer):
    """A student's Markdown, in which HTML stays text and nothing is fetched."""

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f"{text} ({html.escape(url)})" if text != url else text

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return f"<small>[picture: {html.escape(url.removeprefix('attachment:')[:80])}]</small>"

    def heading(self, text: str, level: int, **_: Any) -> str:
        return f"<p><b>{text}</b></p>"

    def block_code(self, code: str, info: str | None = None) -> str:
        return f"<pre>{html.escape(code)}</pre>"

    def inline_math(self, body: str) -> str:
        return _formula(body, display=False)

    def block_math(self, body: str) -> str:
        return _formula(body, display=True)

    def latex_environment(self, name: str, body: str) -> str:
        return _formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", display=True)

    def multiline_math(self, text: str) -> str:
        return text


def _formula(latex: str, display: bool) -> str:
    try:
        return ElementTree.tostring(as_mathml(latex, display), "unicode", method="html")
    except (ValueError, ImportError):  # the marker can still read the LaTeX
        return f"<code>${html.escape(latex)}$</code>"


def _rendered(markdown: str) -> str:
    try:
        return MarkdownWithMath(renderer=_Text(escape=True)).render(markdown)
    except Exception:  # one answer must not cost the page
        return f"<pre>{html.escape(markdown)}</pre>"


def write_marking_page(
    path: Path, title: str, scheme: list[str], answers: list[tuple[str, str, Writing]]
) -> None:
    """Each answer comes with a heading and a note."""
    parts = [HEAD, f"<title>{html.escape(title)}</title><h1>{html.escape(title)}</h1>"]
    parts += ["<aside>", *map(_rendered, scheme), "</aside>"]
    for heading, note, writing in answers:
        parts.append(f"<section><h2>{html.escape(heading)}</h2><small>{html.escape(note)}</small>")
        parts += map(_rendered, writing.texts)
        for kind, data in writing.pictures:
            source = f"data:image/{kind};base64,{re.sub('[^A-Za-z0-9+/=]', '', data)}"
            parts.append(f'<img alt="A picture that the student handed in" src="{source}">')
        if writing == Writing():
            parts.append("<p><i>No written answer was found.</i></p>")
        parts.append("</section>")
    with path.open("x", encoding="utf-8", errors="backslashreplace") as file:
        file.write("\n".join(parts))
