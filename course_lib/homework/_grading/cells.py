"""What to run of a submission's cells."""

import ast
import re
import warnings

from IPython.core.inputtransformer2 import TransformerManager

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)


def _statements(source: str) -> list[ast.stmt] | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(TransformerManager().transform_cell(source)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _is_blank(statement: ast.stmt) -> bool:
    if not isinstance(statement, ast.FunctionDef):
        return False
    body = statement.body[1:] if ast.get_docstring(statement) else statement.body
    return len(body) == 1 and ast.unparse(body[0]).startswith("raise NotImplementedError")


def without_spare_blanks(cells: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The cells, less any blank copy of a function that is answered elsewhere."""
    parsed = [_statements(source) or [] for _, source in cells]
    functions = [s for statements in parsed for s in statements if isinstance(s, ast.FunctionDef)]
    answered = {function.name for function in functions if not _is_blank(function)}
    spare = {
        function for function in functions if function.name in answered and _is_blank(function)
    }
    return [
        (number, "\n".join(ast.unparse(s) for s in statements if s not in spare))
        if spare.intersection(statements)
        else (number, source)
        for (number, source), statements in zip(cells, parsed, strict=True)
    ]


def definitions_only(source: str) -> str:
    """A failed cell's functions, imports and constants, each safe from a failure of the others."""
    kept = [s for s in _statements(source) or [] if isinstance(s, _DEFINITIONS) or _is_constant(s)]
    guard = ast.ExceptHandler(ast.Name("Exception"), None, [ast.Pass()])
    return "\n".join(ast.unparse(ast.Try([s], [guard], [], [])) for s in kept)


def _is_constant(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Assign) and isinstance(
        statement.value, ast.Constant | ast.Lambda
    )


def mentions(cells: list[tuple[int, str]], names: list[str]) -> bool:
    """Whether any cell defines one of the names."""
    pattern = "|".join(rf"def\s+{name}\b|\b{name}\s*=" for name in names)
    return any(re.search(pattern, source) for _, source in cells)
