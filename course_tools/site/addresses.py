"""Where things are on the site, and links to them from the words that name them."""

import re
from collections.abc import Collection
from urllib.parse import quote, unquote

_NUMBER = r"\d\.\d+"
_REFERENCE = re.compile(
    rf"""(?P<section>[Ss]ections?\ {_NUMBER}(?:(?:,|\ and|\ to)\ {_NUMBER})*)
    | (?P<chapters>[Cc]hapters\ \d\ (?:and|to)\ \d)
    | [Ee]xercise\ (?P<exercise>\d+)(?:\ of\ chapter\ (?P<its_chapter>\d))?
    | (?P<named>Theorem\ \d|[Cc]hapter\ \d|[Hh]omework\ \d)\b""",
    re.VERBOSE,
)
_OUR_LINK = re.compile(r'<a class="reference"[^>]*>(.*?)</a>')


def page_name(notebook: str) -> str:
    return "index.html" if notebook.startswith("00_") else notebook.replace(".ipynb", ".html")


def in_lab(notebook: str) -> str:
    return f"lab/lab/index.html?path={quote(notebook)}"


def as_a_file(name: str) -> str:
    return f"lab/files/{quote(name)}"


def anchor(heading: str) -> str:
    return re.sub(r"\W+", "-", heading.lower()).strip("-")


class References:
    """`texts` has each notebook's Markdown, by its path. The `included` files have no pages."""

    def __init__(self, texts: dict[str, str], included: Collection[str] = ()) -> None:
        self.included = included
        self.addresses = {}
        for name, text in texts.items():
            if homework := re.match(r"homework/hw(\d)", name):
                self.addresses[f"homework {homework[1]}"] = in_lab(name)
            if not (chapter := re.match(r"# (\d)\. ", text)):
                continue
            page = self.addresses[f"chapter {chapter[1]}"] = page_name(name)
            for heading, number in re.findall(rf"^## (({_NUMBER}) .*)", text, re.M):
                self.addresses[number] = f"{page}#{anchor(heading)}"
            for theorem in re.findall(r"^\*\*(Theorem \d)", text, re.M):
                self.addresses[theorem.lower()] = f"{page}#{anchor(theorem)}"
            for exercise in re.findall(r"^\*\*(Exercise \d+)", text, re.M):
                self.addresses[f"{chapter[1]} {exercise.lower()}"] = f"{page}#{anchor(exercise)}"

    def address_of(self, url: str) -> str:
        """Where a link in a notebook leads on the site."""
        path, _, heading = map(unquote, url.partition("#"))
        path = path.removeprefix("./")
        if not path.endswith(".ipynb") or "://" in url:
            return as_a_file(path) if path in self.included else url
        if "/" in path or path in self.included:
            return in_lab(path)
        return page_name(path) + (f"#{anchor(heading)}" if heading else "")

    def linked(self, html: str, chapter: str | None) -> str:
        """The text with its references as links. A bare "exercise 7" is in this chapter."""

        def link(words: str, key: str) -> str:
            address = self.addresses.get(key)
            return f'<a class="reference" href="{address}">{words}</a>' if address else words

        def replace(found: re.Match[str]) -> str:
            if found["section"]:
                return re.sub(_NUMBER, lambda number: link(number[0], number[0]), found[0])
            if found["chapters"]:
                return re.sub(r"\d", lambda n: link(n[0], f"chapter {n[0]}"), found[0])
            if found["exercise"]:
                return link(
                    found[0], f"{found['its_chapter'] or chapter} exercise {found['exercise']}"
                )
            return link(found[0], found[0].lower())

        return _REFERENCE.sub(replace, html)


def unlinked(html: str) -> str:
    return _OUR_LINK.sub(r"\1", html)
