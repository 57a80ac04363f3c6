"""From a student's function to its syntax tree, and back."""

import ast
import linecache
import warnings
from collections.abc import Iterator
from types import CodeType, FunctionType

from .edits import Definition


def line_of(function: FunctionType, number: int) -> str:
    return linecache.getline(function.__code__.co_filename, number).strip()


def definitions(functions: list[FunctionType]) -> Iterator[tuple[FunctionType, Definition]]:
    """Each function whose source is to be had, with a syntax tree that may be changed."""
    for function in functions:
        if definition := _definition(function):
            yield function, definition


def _definition(function: FunctionType) -> Definition | None:
    """The function's syntax tree, if its source is known and still matches its code."""
    code = function.__code__
    try:
        with warnings.catch_warnings(action="ignore"):
            cell = ast.parse("".join(linecache.getlines(code.co_filename, function.__globals__)))
    except (SyntaxError, ValueError):
        return None
    for node in ast.walk(cell):
        if isinstance(node, Definition) and node.lineno == code.co_firstlineno:
            again = compiled(node, code.co_filename)
            if again and (again.co_name, again.co_names) == (code.co_name, code.co_names):
                return node
    return None


def compiled(definition: Definition, file: str) -> CodeType | None:
    statement = definition if isinstance(definition, ast.FunctionDef) else ast.Expr(definition)
    module = ast.Module([ast.copy_location(statement, definition)], [])
    try:
        with warnings.catch_warnings(action="ignore"):
            constants = compile(module, file, "exec").co_consts
    except (SyntaxError, ValueError, TypeError):  # the edit made no Python
        return None
    functions = [constant for constant in constants if isinstance(constant, CodeType)]
    return functions[-1]  # any before it are its default arguments
