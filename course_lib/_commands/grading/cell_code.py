"""What to run of a submission's cells."""

import ast
import importlib.util
import re
import warnings

from IPython.core.inputtransformer2 import TransformerManager

_DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)
_INSTALLER = re.compile(r"\b(pip3?|conda|mamba|uv|apt|piplite|micropip)\b.*\b(un)?install\b", re.S)


def as_python(source: str) -> str:
    """The cell with IPython's magics spelt out, and its lines in their places."""
    source = re.sub(r"^([ \t]*)(?=(pip3?|conda) +(un)?install )", r"\1%", source, flags=re.M)
    blank_lines = re.match(r"([ \t]*\n)*", source)
    try:
        return "\n" * blank_lines[0].count("\n") + TransformerManager().transform_cell(source)  # type: ignore[index]
    except (SyntaxError, ValueError, RuntimeError):
        return source


def _parsed(source: str) -> list[ast.stmt] | SyntaxError:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(as_python(source)).body
    except SyntaxError as error:
        return error
    except (ValueError, RecursionError, MemoryError) as error:
        return SyntaxError(str(error))


def statements(source: str) -> list[ast.stmt]:
    return found if isinstance(found := _parsed(source), list) else []


def syntax_error(source: str) -> str:
    """Where and what, or "" if the cell is sound."""
    if isinstance(error := _parsed(source), list):
        return ""
    line = f" ({error.text.strip()[:60]})" if error.text and error.text.strip() else ""
    return f"{type(error).__name__} in line {error.lineno or 1}{line}: {error.msg}"


class WithoutInstalls(ast.NodeTransformer):
    """One student's `%pip install` would change the environment in which the others are graded."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        called = ast.unparse(node.func)
        runs_a_command = re.search(r"get_ipython|system|subprocess|run|call|Popen|pip", called)
        if runs_a_command and _INSTALLER.search(ast.unparse(node)):
            return ast.copy_location(ast.Constant(None), node)
        return self.generic_visit(node)


def _is_blank(statement: ast.stmt) -> bool:
    if not isinstance(statement, ast.FunctionDef):
        return False
    body = statement.body[1:] if ast.get_docstring(statement) else statement.body
    return len(body) == 1 and ast.unparse(body[0]).startswith("raise NotImplementedError")


def without_spare_blanks(cells: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The cells, less any blank copy of a function that is answered elsewhere."""
    parsed = [statements(source) for _, source in cells]
    functions = [s for found in parsed for s in found if isinstance(s, ast.FunctionDef)]
    answered = {function.name for function in functions if not _is_blank(function)}
    spare = {
        function for function in functions if function.name in answered and _is_blank(function)
    }
    return [
        (number, "\n".join(ast.unparse(s) for s in found if s not in spare))
        if spare.intersection(found)
        else (number, source)
        for (number, source), found in zip(cells, parsed, strict=True)
    ]


def definitions_only(source: str) -> str:
    """Of a cell that cost the kernel: its functions, its imports, and assignments with no call."""

    def is_harmless(statement: ast.stmt) -> bool:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            calls = any(isinstance(node, ast.Call) for node in ast.walk(statement))
            return isinstance(statement.value, ast.Lambda) or not calls
        return isinstance(statement, _DEFINITIONS)

    return "\n".join(ast.unparse(s) for s in statements(source) if is_harmless(s))


def mentions(cells: list[tuple[int, str]], names: list[str]) -> bool:
    """Whether any cell defines one of the names."""
    pattern = "|".join(rf"def\s+{name}\b|\b{name}\s*=" for name in names)
    return any(re.search(pattern, source) for _, source in cells)


def packages_to_blame(cells: list[tuple[int, str]], feedback: str) -> set[str]:
    """The packages that are not installed here, and for want of which an answer failed."""
    blamed = set(re.findall(r"No module named '(\w+)", feedback))
    for node in (n for _, source in cells for s in statements(source) for n in ast.walk(s)):
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else []:
            package = (getattr(node, "module", None) or alias.name).partition(".")[0]
            bound = alias.asname or alias.name.partition(".")[0]
            is_missed = (
                f"name '{bound}' is not" in feedback or bound == "*" and "NameError" in feedback
            )
            if is_missed and package != "__main__" and not importlib.util.find_spec(package):
                blamed.add(package)
    return blamed
