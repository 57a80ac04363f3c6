"""An assignment's problems, which its master alone decides.

A master that says one thing while another would be graded is refused by every command.
"""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..common import bundled
from ..homework._problem import Problem
from ..homework._problems import PROBLEMS
from ..homework._tabulated import Table, problem_of
from .blanks import HIDDEN, SOLUTION, blank_source
from .run_master import tables_of

WRITTEN_MARKS = 5  # for a written question that does not say
_CHECK = re.compile(r"""^[^#\n]*\bcheck\(\s*["'](\w+)["']""", re.M)
_DEFINE = re.compile(r"^[^#\n]*\bdefine_problem\(", re.M)
_FUNCTION = re.compile(r"^def (\w+)\(.*?(?=^[^\s#)]|\Z)", re.M | re.S)
_HEADING = re.compile(r"^#+ (.*)\((\d+) marks?\)", re.M)


class Cell(NamedTuple):
    number: int  # from 1, as a lecturer would count
    is_code: bool
    source: str
    nbgrader: dict[str, Any]

    @property
    def is_written_answer(self) -> bool:
        if self.is_code:
            return str(self.nbgrader.get("grade_id")).startswith("written")
        return bool(self.nbgrader.get("solution") or SOLUTION.search(self.source))

    @property
    def checks(self) -> list[str]:
        """The problems that a student's copy of it checks."""
        return _CHECK.findall(HIDDEN.sub("", self.source)) if self.is_code else []

    @property
    def answers(self) -> list[str]:
        """The functions whose bodies are left for the student to write."""
        if not self.is_code:
            return []
        functions = _FUNCTION.finditer(HIDDEN.sub("", self.source))
        return [found[1] for found in functions if SOLUTION.search(found[0])]


class Section(NamedTuple):
    """A heading that states some marks, and the cells from there to the next such heading."""

    title: str
    marks: int
    cells: list[Cell]

    @property
    def is_written(self) -> bool:
        """Whether a written answer comes before any check, since problems may follow it."""
        first = next((cell for cell in self.cells if cell.is_written_answer or cell.checks), None)
        return first is not None and first.is_written_answer


@dataclass(frozen=True)
class Assignment:
    name: str
    problem_names: list[str]
    tables: list[Table]  # of the lecturer's own problems
    written_marks: int

    @cached_property
    def problems(self) -> list[Problem]:
        known = PROBLEMS | {table["name"]: problem_of(table) for table in self.tables}
        return [known[name] for name in self.problem_names]


def notebooks_in(folder: Path) -> dict[str, Path]:
    """By the assignment's name, such as hw1."""
    found: dict[str, Path] = {}
    for path in sorted(folder.glob("hw*_*.ipynb")):
        if bundled.is_spare_copy(path):
            continue
        name = path.name.partition("_")[0]
        if name in found:
            raise ValueError(f"{found[name].name} and {path.name} are both {name}. Rename one.")
        found[name] = path
    return found


def assignment_files() -> dict[str, Path]:
    """The masters; or, in a copy of the course that has none, the students' notebooks."""
    masters = notebooks_in(bundled.NOTEBOOKS / "solutions")
    return masters or notebooks_in(bundled.NOTEBOOKS / "homework")


def cells_of(path: Path) -> list[Cell]:
    cells = []
    try:
        for number, cell in enumerate(json.loads(path.read_bytes())["cells"], 1):
            is_code, source = cell["cell_type"] == "code", "".join(cell["source"])
            cells.append(Cell(number, is_code, source, cell["metadata"].get("nbgrader", {})))
    except (ValueError, LookupError, TypeError):
        raise ValueError(f"{path} is damaged. Restore it, with git or from a backup.") from None
    return cells


def names_checked_in(path: Path) -> list[str]:
    return list(dict.fromkeys(name for cell in cells_of(path) for name in cell.checks))


def assignment_named(name: str, stream: int, seed: int) -> Assignment:
    files = assignment_files()
    if name not in files:
        raise ValueError(f"there is no assignment {name!r}; choose from {', '.join(files)}.")
    return assignment_in(files[name], stream, seed)


def assignment_in(path: Path, stream: int, seed: int = 1) -> Assignment:
    """The stream and the seed choose the inputs of the lecturer's own problems."""
    cells = cells_of(path)
    last = max((c.number for c in cells if c.is_code and _DEFINE.search(c.source)), default=0)
    code = tuple((cell.number, cell.source) for cell in cells[:last] if cell.is_code)
    tables = tables_of(path, code, stream, seed) if code else []
    name = path.name.partition("_")[0]
    assignment = Assignment(name, names_checked_in(path), tables, _written_marks(cells))
    try:
        _require_known_problems(assignment, cells)
        if path.parent != bundled.NOTEBOOKS / "homework":
            _require_an_answer_for_each(assignment, cells)
            _require_visible_questions(cells)
            _require_the_stated_marks(assignment, cells)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    return assignment


def _sections(cells: list[Cell]) -> list[Section]:
    sections: list[Section] = []
    for cell in cells:
        headings = [] if cell.is_code else _HEADING.findall(SOLUTION.sub("", cell.source))
        if headings:
            title, marks = headings[-1]
            sections.append(Section(title.strip(), int(marks), []))
        if sections:
            sections[-1].cells.append(cell)
    return sections


def _written_marks(cells: list[Cell]) -> int:
    stated = sum(section.marks for section in _sections(cells) if section.is_written)
    return stated or (WRITTEN_MARKS if any(cell.is_written_answer for cell in cells) else 0)


def _require_visible_questions(cells: list[Cell]) -> None:
    for cell in cells:
        is_blanked_whole = cell.is_written_answer and not SOLUTION.search(cell.source)
        if is_blanked_whole and not cell.is_code and _HEADING.match(cell.source):
            raise ValueError(
                f"cell {cell.number} holds a question, but it is a copy of an answer's cell, so "
                "students would get it empty. Put its text in a new cell, and delete this one."
            )


def _require_known_problems(assignment: Assignment, cells: list[Cell]) -> None:
    own = [table["name"] for table in assignment.tables]
    for cell in cells:
        if cell.is_code and _DEFINE.search(blank_source(cell.source, True, False)):
            raise ValueError(
                f"cell {cell.number} would be handed out with define_problem in it. Put that call "
                "and its inputs between ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS."
            )
        for name in cell.checks:
            if name in PROBLEMS or name in own:
                continue
            if "load_problem(" in cell.source:
                raise ValueError(f"{name} can be graded only in the copy that holds its master.")
            raise ValueError(
                f"cell {cell.number} checks {name}, which nothing defines, so it would not be "
                "graded. Correct the name, or call define_problem as docs/teaching.md shows."
            )
    for name in own:
        if name not in assignment.problem_names:
            raise ValueError(f'{name} is defined but not checked. Add check("{name}") to its cell.')
    if not assignment.problem_names:
        raise ValueError("it checks no problem, so there would be nothing to grade.")


def _require_an_answer_for_each(assignment: Assignment, cells: list[Cell]) -> None:
    answered = [name for cell in cells for name in cell.answers]
    shown = [n for c in cells if c.is_code for n in _FUNCTION.findall(HIDDEN.sub("", c.source))]
    for name in assignment.problem_names:
        if name not in answered or shown.count(name) > answered.count(name):
            raise ValueError(
                f"{name} is checked, but its solution is missing or would be handed out. Put the "
                "function's body between ### BEGIN SOLUTION and ### END SOLUTION, or delete the "
                "problem's other cells too."
            )
    for cell in cells:
        is_to_be_answered = (
            cell.is_code and SOLUTION.search(cell.source) and not cell.is_written_answer
        )
        if is_to_be_answered and set(cell.answers).isdisjoint(assignment.problem_names):
            raise ValueError(
                f"cell {cell.number} asks for an answer that no cell checks, so it would not be "
                "graded. Add a cell with define_problem and check below it, or delete it."
            )


def _require_the_stated_marks(assignment: Assignment, cells: list[Cell]) -> None:
    """A heading's marks are those of the first problem below it, or of all of them together."""
    marks = {problem.name: problem.points for problem in assignment.problems}
    for section in _sections(cells):
        below = dict.fromkeys(name for cell in section.cells for name in cell.checks)
        earned = [marks[name] for name in below] or [0]
        if section.is_written or section.marks in (earned[0], sum(earned)):
            continue
        advice = "Make them agree, or delete that cell."
        if not below or "written" in section.title.lower():
            advice = (
                "Delete that cell; or, for a written question, put your answer in a Markdown cell "
                "below it, between ### BEGIN SOLUTION and ### END SOLUTION."
            )
        raise ValueError(
            f"cell {section.cells[0].number} promises {section.marks} marks for “{section.title}”, "
            f"but {sum(earned)} would be graded. {advice}"
        )
    for cell in cells:
        for name in set(cell.checks) & PROBLEMS.keys():
            if cell.nbgrader.get("points", marks[name]) != marks[name]:
                raise ValueError(
                    f"cell {cell.number} gives {cell.nbgrader['points']} points for {name} in its "
                    f"metadata, but {marks[name]} would be graded. Put it back to {marks[name]}."
                )
