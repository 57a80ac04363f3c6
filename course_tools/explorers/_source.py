"""Showing the library's real code."""

import ast
import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from course_lib.methods.hermite import newton_form, pwc
from course_lib.methods.linear import chords, pwl
from course_lib.methods.locate import search
from course_lib.methods.pchip import end_slope, pchip_slopes
from course_lib.methods.spline import end_row, periodic_slopes, spline_system
from course_lib.methods.tridiagonal import eliminate

# Notebooks ask for private routines by topic, so that those can be renamed.
TOPICS: dict[str, list[Callable[..., Any]]] = {
    "search": [search],
    "pchip slopes": [pchip_slopes, end_slope],
    "spline system": [spline_system, end_row],
    "tridiagonal solve": [eliminate],
    "periodic slopes": [periodic_slopes],
}
# These public routines only check their input, so the formulas that they call are shown too.
_FORMULAS: dict[object, list[Callable[..., Any]]] = {pwl: [chords], pwc: [newton_form]}


@dataclass
class Listing:
    """Source code, which a notebook shows highlighted."""

    code: str

    def __repr__(self) -> str:
        return self.code

    def _repr_markdown_(self) -> str:
        return f"```python\n{self.code}\n```"


def show_source(*routines: Callable[..., Any] | str) -> Listing:
    """The highlighted source, without docstrings, of functions or of topics such as "search".

    Returns
    -------
    Listing
        End a notebook cell with it to show it. Its ``code`` is the plain text.
    """
    functions = []
    for routine in routines:
        functions += _functions_behind(routine)
    sources = [_without_docstring(function) for function in functions]
    return Listing("\n\n\n".join(sources))


def _functions_behind(routine: Callable[..., Any] | str) -> list[Callable[..., Any]]:
    if not isinstance(routine, str):
        return [routine, *_FORMULAS.get(routine, [])]
    if routine not in TOPICS:
        raise ValueError(f"There is no topic {routine!r}; pass a function or one of {[*TOPICS]}.")
    return TOPICS[routine]


def _without_docstring(function: Callable[..., Any]) -> str:
    """The function's source from its `def` on, less the docstring."""
    source = textwrap.dedent(inspect.getsource(function))
    lines = source.splitlines()
    definition = ast.parse(source).body[0]
    if isinstance(definition, ast.FunctionDef):
        if ast.get_docstring(definition):
            docstring = definition.body[0]
            del lines[docstring.lineno - 1 : docstring.end_lineno]
        del lines[: definition.lineno - 1]  # decorators
    return "\n".join(lines)
