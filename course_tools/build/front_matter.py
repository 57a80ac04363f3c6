"""Where a lecturer's title, name, due dates and files appear in the notebooks."""

import datetime
import json
import re
from collections.abc import Collection
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode

from ..common.own_course import START_PAGE, TITLE, OwnCourse
from .student_copies import lock_question, mark_as_the_lecturers

# Not from the machine's locale, since the rest of the sentence is in English.
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_LINK_TO_A_NOTEBOOK = re.compile(r"\[[^][]*\]\(([^)#]*\.ipynb)[^)]*\)")


def in_words(when: datetime.date) -> str:
    words = f"{DAYS[when.weekday()]} {when.day} {MONTHS[when.month - 1]} {when.year}"
    if isinstance(when, datetime.datetime):
        words += f" at {when:%H:%M %Z}".rstrip()
    return words


def as_markdown(text: str) -> str:
    """Markdown that shows this very text. Formulas are not looked for across a tag."""
    text = re.sub(r"[\\`*_\[\]<>&#|~$]", lambda found: f"&#{ord(found[0])};", text)
    return re.sub("&#(36|92);", r"<span>\g<0></span>", text)


def with_title(notebook: NotebookNode, course: OwnCourse) -> None:
    """In the place of the first heading, with the lecturer below it."""
    if course.title == TITLE and not course.lecturer:
        return
    cell = notebook.cells[0]
    heading, _, rest = cell.source.partition("\n")
    if course.title != TITLE:
        heading = f"# {as_markdown(course.title)}"
    byline = f"\n<span>{as_markdown(course.lecturer)}</span>\n" if course.lecturer else ""
    cell.source = f"{heading}\n{byline}{rest}"


def with_due_date(notebook: NotebookNode, when: datetime.date) -> None:
    """Below the assignment's title."""
    sentence = f"**Due on {in_words(when)}.**"
    first = notebook.cells[0]
    if first.cell_type == "markdown" and first.source.startswith("# "):
        heading, _, rest = first.source.partition("\n")
        first.source = f"{heading}\n\n{sentence}\n\n{rest.lstrip()}"
        return
    cell = nbformat.v4.new_markdown_cell(sentence, id="due")
    mark_as_the_lecturers(cell, cell.id)
    lock_question(cell)
    notebook.cells.insert(0, cell)


def title_of(name: str, content: bytes) -> str:
    """A notebook's first heading, as Markdown; or else the file's name."""
    cells = json.loads(content)["cells"] if name.endswith(".ipynb") else []
    for cell in cells:
        heading = re.search(r"^# (.*)", "".join(cell["source"]), re.M)
        if heading and cell["cell_type"] == "markdown":
            return heading[1]
    return as_markdown(name)


def with_own_start(notebook: NotebookNode, course: OwnCourse, files: dict[str, bytes]) -> None:
    """The table of chapters loses what is gone, and a list shows what is due or has been added."""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            rows = (_row_that_stays(line, files) for line in cell.source.split("\n"))
            cell.source = "\n".join(row for row in rows if row is not None)
    linked = {START_PAGE, *_LINK_TO_A_NOTEBOOK.findall("".join(c.source for c in notebook.cells))}
    items = []
    for name, content in files.items():
        if name in course.due or name not in linked:
            due = f", due on {in_words(course.due[name])}" if name in course.due else ""
            items.append(f"- [{title_of(name, content)}]({quote(name)}){due}")
    if items:
        text = "## In this course\n\n" + "\n".join(items)
        notebook.cells.insert(1, nbformat.v4.new_markdown_cell(text, id="in-this-course"))


def _row_that_stays(line: str, files: Collection[str]) -> str | None:
    """A row of a table goes with the chapter that heads it, and an entry with its assignment."""
    if not line.startswith("|"):
        return line
    first_link = _LINK_TO_A_NOTEBOOK.match(line.lstrip("| "))
    if first_link and first_link[1] not in files:
        return None
    return _LINK_TO_A_NOTEBOOK.sub(lambda link: link[0] if link[1] in files else "", line)
