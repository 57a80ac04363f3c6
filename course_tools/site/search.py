"""The book's text, section by section, for contents.js to look through."""

import html
import re

_HEADING = re.compile(r'<h[1-3] id="([^"]+)">(.*?)</h[1-3]>')
_WITHIN_A_LINE = re.compile(r"</?(a|b|i|em|strong|code|span|wbr|m[a-z]+)\b[^>]*>")
_SAID_TWICE = re.compile(r'<span class="heading">.*?</span> <span>|<button.*?</button>', re.S)


def search_index(pages: dict[str, str]) -> list[dict[str, str]]:
    """`pages` has each page's HTML, by its file's name."""
    sections = []
    for file, text in pages.items():
        _before, *pieces = _HEADING.split(text)
        for name, title, body in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            sections.append(
                {"address": f"{file}#{name}", "title": _plain(title), "text": _plain(body)}
            )
    return sections


def _plain(text: str) -> str:
    text = _WITHIN_A_LINE.sub("", _SAID_TWICE.sub("", text))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", text)).split())
