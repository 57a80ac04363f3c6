"""Markdown as HTML, by nbconvert's parser."""

import html
import re
from typing import Any, NamedTuple

from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from . import formulas
from .addresses import References, anchor, unlinked

_INLINE_FORMULA = re.compile("<!--formula (\\d+)-->([.,;:?)]*)")


class Heading(NamedTuple):
    level: int
    id: str
    text: str


class Prose(IPythonRenderer):
    """Renders one page's Markdown, and notes its headings."""

    def __init__(self, references: References, chapter: str | None) -> None:
        super().__init__(escape=False)
        self.references, self.chapter = references, chapter
        self.headings: list[Heading] = []
        self._formulas: list[str] = []

    def of(self, markdown: str) -> str:
        text = MarkdownWithMath(renderer=self).render(markdown)
        text = _INLINE_FORMULA.sub(lambda f: formulas.inline(self._formulas[int(f[1])], f[2]), text)
        return re.sub(r"<table>.*?</table>", _labelled_table, text, flags=re.S)

    def heading(self, text: str, level: int, **_: Any) -> str:
        plain = html.unescape(re.sub("<[^>]*>", "", text))
        name = anchor(plain)
        for earlier in self.headings:
            if earlier.text == plain:
                name += "-again"
        self.headings.append(Heading(level, name, plain))
        return f'<h{level} id="{name}">{unlinked(text)}</h{level}>\n'

    def text(self, text: str) -> str:
        if self.headings and self.headings[-1].text == "Further reading":
            return super().text(text)  # its chapters and sections are those of other books
        return self.references.linked(super().text(text), self.chapter)

    def strong(self, text: str) -> str:
        is_a_label = re.fullmatch(r"(Theorem|Exercise) \d+\.?", unlinked(text))
        return super().strong(unlinked(text) if is_a_label else text)

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(unlinked(text), self.references.address_of(url), title)

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return super().image(text, self.references.address_of(url), title)

    def inline_math(self, body: str) -> str:
        """A stand-in, until the punctuation after it is known."""
        self._formulas.append(body)
        return f"<!--formula {len(self._formulas) - 1}-->"

    def block_math(self, body: str) -> str:
        return formulas.displayed(body)


def _labelled_table(found: re.Match[str]) -> str:
    """A table that is too wide for a phone is shown row by row, so each entry has its heading."""
    headings = re.findall(r"<th\b[^>]*>(.*?)</th>", found[0], re.S)
    labels = iter(headings * found[0].count("<tr>"))

    def labelled(entry: re.Match[str]) -> str:
        return f'{entry[1]}<span class="heading">{next(labels)}</span> <span>{entry[2]}</span></td>'

    table = re.sub(r"(<td\b[^>]*>)(.*?)</td>", labelled, found[0], flags=re.S)
    return f'<div class="table">{table}</div>'
