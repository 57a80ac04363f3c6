"""What to run of a submission's cells."""

import ast
import importlib.util
import re
import threading
import warnings
from collections.abc import Iterator
from functools import lru_cache

from .worker.notebook import SHELL

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
_ONE_AT_A_TIME = threading.Lock()  # catch_warnings is not thread-safe
_BARE_INSTALL = re.compile(r"^([ \t]*)(?=(pip3?|conda) +(un)?install )", re.M)
# Magics that only measure or hide their code: "%%time" on a line of its own, and "a = %time f()"
_AROUND_A_CELL = re.compile(r"^%%(time|capture|prun)\b.*", re.M)
_AROUND_A_LINE = re.compile(r"^([ \t]*(?:[\w, ]+= *)?)%time +", re.M)
_GET_IPYTHON = re.compile(r"(?<![\w.])get_ipython(?=\(\))")


@lru_cache(maxsize=1024)  # most cells are the same in every submission
def as_python(source: str) -> str:
    """The cell with its magics turned into Python, and its lines in their places."""
    if not isinstance(_as_it_stands(source), SyntaxError):
        return _GET_IPYTHON.sub(SHELL, source)
    from IPython.core.inputtransformer2 import TransformerManager  # slow, and seldom needed

    source = _BARE_INSTALL.sub(r"\1%", source)
    source = _AROUND_A_CELL.sub("", source)
    source = _AROUND_A_LINE.sub(r"\1", source)
    leading_space = source.removesuffix(source.lstrip())
    try:
        python = TransformerManager().transform_cell(source)  # this drops leading blank lines
    except (SyntaxError, ValueError, RuntimeError):
        return source
    return "\n" * leading_space.count("\n") + _GET_IPYTHON.sub(SHELL, python)


def _parsed(source: str) -> list[ast.stmt] | SyntaxError:
    return _as_it_stands(as_python(source))


def _as_it_stands(python: str) -> list[ast.stmt] | SyntaxError:
    try:
        with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
            return ast.parse(python).body
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError) as error:
        return SyntaxError(str(error))


def statements(source: str) -> list[ast.stmt]:
    """The cell's statements, or none if it has a syntax error."""
    parsed = _parsed(source)
    return [] if isinstance(parsed, SyntaxError) else parsed


def syntax_error(source: str) -> str:
    """Where and what, or "" if the cell is sound."""
    error = _parsed(source)
    if not isinstance(error, SyntaxError):
        return ""
    line = f" ({error.text.strip()[:60]})" if error.text and error.text.strip() else ""
    return f"{type(error).__name__} in line {error.lineno or 1}{line}: {error.msg}"


def definitions_only(source: str) -> str:
    """Of a cell that lost the process: its functions, its imports, and assignments with no call."""

    def is_harmless(statement: ast.stmt) -> bool:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            calls = any(isinstance(node, ast.Call) for node in ast.walk(statement))
            return isinstance(statement.value, ast.Lambda) or not calls
        return isinstance(statement, _DEFINITIONS)

    return "\n".join(ast.unparse(s) for s in statements(source) if is_harmless(s))


def mentions(cells: list[tuple[int, str]], names: list[str]) -> bool:
    """Whether any cell defines one of the names, or has another function checked under it."""
    forms = (r"def\s+{}\b", r"\b{}\s*=", r"check\(\s*.{}.\s*,", r"import\b.*\b{}\b")
    pattern = "|".join(form.format(name) for form in forms for name in names)
    return any(re.search(pattern, source) for _, source in cells)


def packages_to_blame(cells: list[tuple[int, str]], feedback: str) -> set[str]:
    """The packages that are not installed here, and for want of which an answer failed."""
    blamed = set(re.findall(r"No module named '(\w+)", feedback))
    if "NameError" not in feedback:
        return blamed
    for package, bound in _imports(cells):
        is_missed = bound == "*" or f"name '{bound}' is not" in feedback
        if is_missed and package != "__main__" and not importlib.util.find_spec(package):
            blamed.add(package)
    return blamed


def _imports(cells: list[tuple[int, str]]) -> Iterator[tuple[str, str]]:
    """For each name that an import binds: the package that it comes from, and the name."""
    for _, source in cells:
        for node in ast.walk(ast.Module(statements(source), [])):
            if not isinstance(node, ast.Import | ast.ImportFrom):
                continue
            for alias in node.names:
                module = getattr(node, "module", None) or alias.name
                yield module.partition(".")[0], alias.asname or alias.name.partition(".")[0]
