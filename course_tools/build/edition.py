"""The notebooks as students get them: blank homework, and whatever course.toml asks for."""

import posixpath
import re
import textwrap
from dataclasses import dataclass
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ..common import bundled
from ..common.editions import fingerprint, stamped
from ..common.own_course import FILE, START_PAGE, OwnCourse, own_course, own_files
from .assignments import notebooks_in
from .front_matter import with_due_date, with_own_start, with_title
from .student_copies import student_copies

LECTURE = "lecture.ipynb"
_CODE = r"```.*?```|`[^`\n]*`"
_FORMULA = r"\$\$.*?\$\$|\$[^$\n]*\$"
_WORDS_AND_ADDRESS = r"!?\[([^][]*)\]\(<?([^)#>]*)[^)]*\)"
# Code and formulas come first, so that what only looks like a link inside them is passed over.
_LINK = re.compile(f"{_CODE}|{_FORMULA}|{_WORDS_AND_ADDRESS}", re.S)


@dataclass
class Edition:
    """Files go by their paths in a student's folder."""

    course: OwnCourse
    notebooks: dict[str, bytes]  # the chapters, the lecture and the blank assignments
    included: dict[str, bytes]
    warnings: list[str]

    @property
    def files(self) -> dict[str, bytes]:
        return self.notebooks | self.included

    def warn(self) -> None:
        for warning in self.warnings:
            print(f"Warning: {warning}", flush=True)


def edition() -> Edition:
    course, folder = own_course(), bundled.NOTEBOOKS
    if not bundled.master_names():
        raise ValueError("this copy of the course has no homework masters; use the full course.")
    notebooks_in(folder / "solutions")  # which refuses two masters of one assignment
    names = [name for name in bundled.notebook_names() if name not in course.omitted]
    # Afresh from the masters: the lecturer may have worked in notebooks/homework.
    blanks = student_copies([folder / master for master in _masters_of(names)])
    contents = {f"homework/{name}": text.encode() for name, text in blanks.items()}
    contents = {name: contents.get(name) or (folder / name).read_bytes() for name in names}
    included = {name: (folder / name).read_bytes() for name in course.included}

    editor = _Editor(course, contents | included)
    notebooks = {name: editor.edited(name, content) for name, content in contents.items()}
    for name, content in included.items():
        if name.endswith(".ipynb"):
            included[name] = editor.edited(name, content)
    for name, content in (notebooks | included).items():
        _refuse_solutions(name, content)
    warnings = editor.warnings + _about_what_stays_behind(course)
    return Edition(course, notebooks, included, list(dict.fromkeys(warnings)))


def _about_what_stays_behind(course: OwnCourse) -> list[str]:
    warnings = []
    masters = bundled.master_names()
    for path in sorted((bundled.NOTEBOOKS / "solutions").glob("*.ipynb")):
        if f"solutions/{path.name}" not in masters and not _is_spare(path.name):
            warnings.append(
                f"solutions/{path.name} is no assignment, because of its name. If it is meant to "
                "be one, name it like hw6_mine.ipynb."
            )
    left_out = [name for name in own_files() if name not in course.included and not _is_spare(name)]
    if left_out:
        warnings.append(
            f"notebooks/ also holds {textwrap.shorten(', '.join(left_out), 200)}. "
            f"Students do not get these unless you list them under include in {FILE}."
        )
    return warnings


def files_to_copy(solutions: bool) -> Edition:
    """What `copy` gives, with the masters among the notebooks if they are asked for."""
    if not bundled.master_names():
        if solutions:
            raise ValueError("this copy of the course has no solutions; leave out --solutions.")
        return _as_handed_out()
    found = edition()
    if solutions:
        for master in _masters_of(list(found.notebooks)):
            found.notebooks[master] = stamped((bundled.NOTEBOOKS / master).read_bytes())
    return found


def _as_handed_out() -> Edition:
    """A handout is an edition already, with the included files among its notebooks."""
    folder = bundled.NOTEBOOKS
    notebooks = {name: stamped((folder / name).read_bytes()) for name in bundled.notebook_names()}
    included = {name: (folder / name).read_bytes() for name in own_files() if not _is_spare(name)}
    return Edition(OwnCourse(), notebooks, included, [])


def _masters_of(names: list[str]) -> list[str]:
    return [m for m in bundled.master_names() if m.replace("solutions/", "homework/", 1) in names]


def _is_spare(name: str) -> bool:
    return name.endswith(".ipynb") and bundled.is_spare_copy(bundled.NOTEBOOKS / name)


def _refuse_solutions(name: str, content: bytes) -> None:
    if b"BEGIN SOLUTION" in content:
        raise ValueError(
            f"{name} holds a solution, and would be handed out as it is. Take the solution out, "
            "or make the notebook a master by moving it to notebooks/solutions/hw6_NAME.ipynb."
        )


class _Editor:
    """Fits each notebook to the files that are handed out with it."""

    def __init__(self, course: OwnCourse, files: dict[str, bytes]) -> None:
        self.course, self.files = course, files
        self.warnings: list[str] = []

    def edited(self, name: str, content: bytes) -> bytes:
        if fingerprint(content) is None:
            raise ValueError(f"notebooks/{name} is damaged. Restore it, with git or from a backup.")
        notebook = nbformat.convert(nbformat.v4.reads(content.decode()), 4)
        before = [cell.source for cell in notebook.cells]
        if name == START_PAGE:
            with_own_start(notebook, self.course, self.files)
        if name == LECTURE:
            notebook.cells = self._lectures_that_stay(notebook.cells)
        if name in (START_PAGE, LECTURE):
            with_title(notebook, self.course)
        if name in self.course.due:
            with_due_date(notebook, self.course.due[name])
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                self._unlink_what_is_gone(name, cell)
        is_unchanged = before == [cell.source for cell in notebook.cells]
        return stamped(content if is_unchanged else nbformat.v4.writes(notebook).encode())

    def _lectures_that_stay(self, cells: list[NotebookNode]) -> list[NotebookNode]:
        """A lecture's first cell names its chapter in its metadata."""
        kept, stays = [], True
        for cell in cells:
            if cell.cell_type == "markdown" and cell.source.startswith("# "):
                chapter = cell.metadata.get("chapter")
                stays = chapter is None or any(name.startswith(chapter) for name in self.files)
            if stays:
                kept.append(cell)
        return kept

    def _unlink_what_is_gone(self, name: str, cell: NotebookNode) -> None:
        def replace(link: re.Match[str]) -> str:
            words, address = link.groups()
            if not address or ":" in address or address.startswith("/"):
                return link[0]
            path = unquote(address.partition(' "')[0])  # a title may follow
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), path))
            if target in self.files:
                return link[0]
            if target not in self.course.omitted:
                self.warnings.append(
                    f"students do not get {target}, so the links to it have become plain words."
                )
            return words

        cell.source = _LINK.sub(replace, cell.source)
        if "question" in cell.metadata.get("course_lib", {}):
            cell.metadata.course_lib.question = cell.source
