"""A page for each notebook."""

import html
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import nbformat

from ..build.edition import Edition
from ..build.front_matter import in_words
from ..common.saving import write_whole
from .addresses import References, in_lab, page_name
from .bundles import ASSETS, write_bundles, write_offline_worker
from .callouts import with_callouts
from .cells import PageCell, stored_html
from .printing import PRINT, for_print, name_of
from .prose import Heading, Prose
from .search import search_index

NOT_ON_A_PAGE = {"notebook-only", "laptop-only"}  # tags of cells
OPENING = "opening"  # the tag of a cell that stands right below its page's title
SHORT_TITLES = {"index.html": "Start here", "lecture.html": "The lectures"}
RUN_ALL = re.compile(r"^.*\*\*Run ▸ Run All Cells\*\*.*$", re.M)  # a page needs no running
EXAMPLE = re.compile(r"```python\n(.*?)\n?```(?:\n\nThis prints:\n\n```text\n(.*?)```)?", re.S)
CHANGE = re.compile(r"^\*\*Now change this\.\*\* Replace `(.+?)` by `(.+?)`.*$", re.M)
COMPUTER_EXERCISE = re.compile(r"\A(\*\*Exercise \d+\*\* \(computer.*?)(?=<details>)", re.S)
TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(ASSETS), autoescape=True)


@dataclass
class Page:
    file: str
    lab: str  # the address of its notebook
    title: str
    sections: list[Heading]
    html: str

    @property
    def short(self) -> str:
        return SHORT_TITLES.get(self.file, self.title)


def build_pages(own: Edition, folder: Path) -> None:
    """The folder already holds JupyterLite, whose Python the pages share."""
    notebooks = {name: nbformat.reads(data.decode(), 4) for name, data in own.notebooks.items()}
    texts = {name: _markdown_of(notebook) for name, notebook in notebooks.items()}
    references = References(texts, own.included)
    pages, homework = [], {}
    for name, notebook in notebooks.items():
        if "/" in name:
            heading = re.search("^# (.*)", texts[name], re.M)
            due = in_words(own.course.due[name]) if name in own.course.due else ""
            homework[in_lab(name)] = heading[1] if heading else Path(name).stem, due
        else:
            print(f"    {page_name(name)}", flush=True)
            pages.append(_PageMaker(name, references, folder).page(notebook))

    index = search_index({page.file: page.html for page in pages})
    bundles = write_bundles(folder, "".join(page.html for page in pages), index, list(own.included))
    book = {"pages": pages, "homework": homework, "bundles": bundles, "course": own.course}
    for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
        text = TEMPLATES.get_template("page.html").render(
            book, page=page, before=before, after=after
        )
        write_whole(folder / page.file, text.encode())
    chapters = [page for page in pages if page.file != "lecture.html"]
    printed = [
        (name_of(page.file), page.short, for_print(page.file, page.html)) for page in chapters
    ]
    write_whole(
        folder / PRINT, TEMPLATES.get_template(PRINT).render(book, chapters=printed).encode()
    )
    write_offline_worker(folder)


def _markdown_of(notebook: Any) -> str:
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


class _PageMaker:
    """Writes the prose first, with a stand-in for each code cell, and then the cells."""

    def __init__(self, name: str, references: References, folder: Path) -> None:
        self.name, self.folder = name, folder
        self.is_lecture = name == "lecture.ipynb"
        self.prose = Prose(references, None if self.is_lecture else name[1])
        self.cells: list[PageCell] = []

    def page(self, notebook: Any) -> Page:
        text = ""
        for cell in notebook.cells:
            tags = set(cell.metadata.get("tags", []))
            if tags & NOT_ON_A_PAGE:
                continue
            if cell.cell_type == "markdown":
                text += self._markdown(cell)
                continue
            stand_in = self._add(PageCell(cell.id, cell.source, stored=cell.outputs))
            text = (
                text.replace("</h1>", f"</h1>{stand_in}", 1) if OPENING in tags else text + stand_in
            )
        text = re.sub(r"<!--cell (\d+)-->", lambda found: self._cell(int(found[1])), text)

        deepest = 1 if self.is_lecture else 2
        if not self.prose.headings:
            raise ValueError(f"{self.name} has no title. Begin it with a heading, as in # Title.")
        top, *sections = (heading for heading in self.prose.headings if heading.level <= deepest)
        return Page(page_name(self.name), in_lab(self.name), top.text, sections, text)

    def _add(self, cell: PageCell) -> str:
        self.cells.append(cell)
        return f"<!--cell {len(self.cells) - 1}-->"

    def _markdown(self, cell: Any) -> str:
        text = RUN_ALL.sub("", cell.source)
        self.prose.attachments = cell.get("attachments", {})  # pictures that were pasted in
        if self.is_lecture:  # its listings are copies, and its slides need no setting off
            return self.prose.of(text)
        first = len(self.cells)

        def example(found: re.Match[str]) -> str:
            stored = [{"text": found[2]}] if found[2] else []
            return self._add(
                PageCell(f"{cell.id}-{len(self.cells) - first}", found[1], True, stored)
            )

        text = CHANGE.sub(self._with_try_it, text)
        text = COMPUTER_EXERCISE.sub(r"\1```python\n```\n\n", text)  # an empty cell to work in
        return self.prose.of(with_callouts(EXAMPLE.sub(example, text)))

    def _with_try_it(self, found: re.Match[str]) -> str:
        """The change is made in the last cell with the old text, and shows in the last of all."""
        earlier = [k for k, cell in enumerate(self.cells) if not cell.is_aside]
        changed = max(k for k in earlier if found[1] in self.cells[k].text)
        change = {"old": found[1], "new": found[2], "changed": changed, "example": earlier[-1]}
        data = html.escape(json.dumps(change))
        return f'{found[0]}\n\n<div class="try-it" data-change="{data}"></div>'

    def _cell(self, number: int) -> str:
        cell = self.cells[number]
        data = {"id": cell.id, "text": cell.text, "isAside": cell.is_aside}
        return TEMPLATES.get_template("cell.html").render(
            data=json.dumps(data | {"number": number, "standsAlone": cell.source.stands_alone}),
            is_folded=cell.is_folded,
            is_empty=not cell.text,
            code=self.prose.block_code(cell.text, "python"),
            outputs=stored_html(self.cells, number, self.folder),
        )
