"""Running one cell.

Each run starts with no names at all, and first runs what the cell needs. So a result depends on the
page's text alone, and never on the order in which the reader has pressed the buttons.
"""

import ast
import linecache
import sys
import traceback
import warnings
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any

from course_lib._ppform import PiecewisePolynomial

from ..explorers._engine.explorer import Explorer, model_of
from . import outputs
from .outputs import Outputs
from .programs import CellSource, Line, program_for

MOST_CALLS_SHOWN = 3


@dataclass
class Shown:
    """An explorer on the page. Later cells must get this very one, with the reader's points."""

    explorer: Explorer
    names: set[str]  # those that its cell gave it
    text: str  # of that cell


@dataclass
class Result:
    html: str
    shown: Shown | None = None
    error: BaseException | None = None


def run(cells: list[CellSource], target: int, on_show: dict[int, Shown]) -> Result:
    """`on_show` has the page's explorers, by their cells."""
    program = program_for(cells, target)
    namespace: dict[str, Any] = {"__name__": "__main__"}
    below = Outputs()
    value = None
    try:
        for k in sorted({line.cell for line in program} | {target}):
            _load(cells[k], k)
            # What the earlier cells print or plot is already below them.
            screen = below if k == target else Outputs()
            shown = on_show.get(k) if k != target else None
            lines = [line for line in program if line.cell == k]
            value = _run_lines(lines, namespace, screen, _still_true(shown, cells[k]))
        below.add(_as_html(value))
    except (Exception, SystemExit) as error:
        below.add(outputs.printed(_explained(error, target), "printed error"))
        return Result(below.html(), error=error)
    if not isinstance(value, Explorer):
        return Result(below.html())
    names = {name for name, found in namespace.items() if found is value}
    return Result(below.html(), Shown(value, names, cells[target].text))


def _still_true(shown: Shown | None, cell: CellSource) -> dict[str, Explorer]:
    if shown is None or shown.text != cell.text:
        return {}
    return dict.fromkeys(shown.names, shown.explorer)


def _file_name(cell: int) -> str:
    return f"<cell {cell}>"


def _load(cell: CellSource, number: int) -> None:
    """Raise the cell's SyntaxError, if it has one; and let tracebacks quote its lines."""
    name = _file_name(number)
    linecache.cache[name] = (len(cell.text), None, cell.text.splitlines(keepends=True), name)
    ast.parse(cell.text, name)


def _run_lines(
    lines: list[Line], namespace: dict[str, Any], screen: Outputs, explorers: dict[str, Explorer]
) -> Any:
    """Gives the value of the last statement, if that is an expression."""
    value = None
    with redirect_stdout(screen), redirect_stderr(screen), warnings.catch_warnings():
        warnings.simplefilter("default")
        warnings.showwarning = _print_warning
        try:
            for cell, statement in lines:
                value = _execute(statement.node, _file_name(cell), namespace)
                namespace |= {name: explorers[name] for name in statement.sets & set(explorers)}
        finally:
            if plots := sys.modules.get(f"{__package__}.plots"):  # loaded by the first plot
                plots.show()  # as in a notebook, a plot appears without being asked
    return value


def _execute(node: ast.stmt, file_name: str, namespace: dict[str, Any]) -> Any:
    if isinstance(node, ast.Expr):
        return eval(compile(ast.Expression(node.value), file_name, "eval"), namespace)
    exec(compile(ast.Module([node], []), file_name, "exec"), namespace)
    return None


def _print_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(f"{category.__name__}: {message}")


def _as_html(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, Explorer):
        return outputs.explorer(model_of(value))
    if isinstance(value, PiecewisePolynomial):
        return outputs.pieces(value._repr_latex_())
    if type(value).__name__ == "Practice":  # by name, since the homework is slow to import
        from .practice import form

        return form(value)
    return outputs.printed(repr(value))


def _explained(error: BaseException, target: int) -> str:
    """The error, after the last few of the reader's own lines that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    calls = [(f.filename, f.lineno, f.line) for f in frames if f.filename.startswith("<cell ")]
    message = str(error)
    if isinstance(error, SyntaxError):
        calls.append((error.filename or "", error.lineno, (error.text or "").strip()))
        message = error.msg
    text = ""
    for file_name, number, line in calls[-MOST_CALLS_SHOWN:]:
        where = "this cell" if file_name == _file_name(target) else "a cell above"
        text += f"Line {number} of {where}: {line}\n"
    return f"{text}{type(error).__name__}: {message}\n"
