"""Executing the text of one cell, and showing its value, its plots or its error."""

import ast
import inspect
import io
import linecache
import re
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from typing import Any

from course_lib._ppform import PiecewisePolynomial

from ..explorers._engine.explorer import Explorer, model_of
from . import outputs
from .outputs import Outputs

MOST_CALLS_SHOWN = 3
# A request for help, such as cl.spline? or ?cl.spline
QUESTION = re.compile(r"^( *)(?=[^#\n]*\?)(\?{0,2})([\w.]+)(\?{0,2}) *(?:#.*)?$", re.M)
PACKAGES = (
    "Check the spelling. A page has NumPy, SciPy, Matplotlib and most of the standard library."
)
ONLY_IN_A_NOTEBOOK = "A line that starts with % or ! needs a notebook. Use Open as a notebook."


@dataclass
class Outcome:
    html: str
    explorer: Explorer | None = None  # if that is the cell's value
    error: str = ""  # in one line
    missing: str | None = None  # the module, if the error is that it was not found


class _Unseen(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


def execute(text: str, number: int, names: dict[str, Any], is_seen: bool = True) -> Outcome:
    """Run the cell with that number among these global names."""
    below = Outputs()
    try:
        with _shown_on(below if is_seen else _Unseen()):
            value = _value_of(text, _file_name(number), names)
        if is_seen and value is not None and not text.rstrip().endswith(";"):
            below.add(_as_html(value))
    except (Exception, SystemExit, KeyboardInterrupt) as error:
        below.add(outputs.printed(_explained(error, number), "printed error"))
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        return Outcome(below.html(), error=_in_one_line(error), missing=missing)
    return Outcome(below.html(), value if issubclass(type(value), Explorer) else None)


def _file_name(number: int) -> str:
    return f"<cell {number}>"


@contextmanager
def _shown_on(screen: Any) -> Iterator[None]:
    with warnings.catch_warnings():
        pass  # which makes Python forget the warnings that it has already shown once
    usual_warning, warnings.showwarning = warnings.showwarning, _print_warning
    with redirect_stdout(screen), redirect_stderr(screen):
        try:
            yield
        finally:
            warnings.showwarning = usual_warning
            if plots := sys.modules.get(f"{__package__}.plots"):  # loaded by the first plot
                plots.show()  # as in a notebook, a plot appears without being asked


def _print_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(f"{category.__name__}: {message}")


def _value_of(text: str, file_name: str, names: dict[str, Any]) -> Any:
    """Run the statements, and give the value of the last if that is an expression."""
    linecache.cache[file_name] = (len(text), None, text.splitlines(keepends=True), file_name)
    try:
        tree = ast.parse(text, file_name)
    except SyntaxError:
        tree = ast.parse(QUESTION.sub(_as_a_call, text), file_name)
    last = None
    if tree.body and isinstance(tree.body[-1], ast.Expr):
        last = compile(ast.Expression(tree.body[-1].value), file_name, "eval")
        tree.body.pop()
    exec(compile(tree, file_name, "exec"), names)
    return eval(last, names) if last else None


def _as_a_call(question: re.Match[str]) -> str:
    indent, before, name, after = question.groups()
    this_module = f"__import__({__name__!r}, fromlist=['describe'])"
    return f"{indent}{this_module}.describe({name}, {name!r}, {len(before + after) > 1})"


def describe(value: Any, name: str, with_source: bool) -> None:
    """Print what a notebook does for `name?`, or with the source for `name??`."""
    try:
        if with_source:
            print(inspect.getsource(value))
            return
        signature = inspect.signature(value)
        parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
        print(f"{name}{inspect.Signature(parameters)}\n")
    except (OSError, TypeError, ValueError):  # it is no function, or was not written in Python
        print(f"{name}: {type(value).__name__}\n")
    print(inspect.getdoc(value) or "It has no docstring.")


def _as_html(value: Any) -> str:
    if isinstance(value, Explorer):
        return outputs.explorer(model_of(value))
    if isinstance(value, PiecewisePolynomial):
        return outputs.pieces(value._repr_latex_())
    if type(value).__name__ == "Practice":  # by name, since the homework is slow to import
        from .practice import form

        return form(value)
    return outputs.printed(repr(value))


def _in_one_line(error: BaseException) -> str:
    message = error.msg if isinstance(error, SyntaxError) else error
    return f"{type(error).__name__}: {message}"


def _explained(error: BaseException, number: int) -> str:
    """The error, after the last few of the reader's own lines that led to it."""
    frames = traceback.extract_tb(error.__traceback__)
    calls = [(f.filename, f.lineno, f.line) for f in frames if f.filename.startswith("<cell ")]
    advice = ""
    if isinstance(error, ModuleNotFoundError):
        advice = f"{PACKAGES}\n"
    if isinstance(error, SyntaxError):
        wrong_line = (error.text or "").strip()
        calls.append((error.filename or "", error.lineno, wrong_line))
        if wrong_line.startswith(("%", "!")):
            advice = f"{ONLY_IN_A_NOTEBOOK}\n"
    text = ""
    for file_name, line_number, line in calls[-MOST_CALLS_SHOWN:]:
        where = "this cell" if file_name == _file_name(number) else "a cell above"
        text += f"Line {line_number} of {where}: {line}\n"
    return f"{text}{_in_one_line(error)}\n{advice}"
