"""Runs a submission's cells, with stand-ins for what a notebook would have around it."""

import __future__

import ast
import builtins
import dis
import importlib
import linecache
import math
import re
import sys
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

import course_lib

from ... import homework
from .guard import Guard, Refused

SHELL = "__shell__"  # what a cell calls in place of get_ipython, which it might import anew
_RUNS_A_COMMAND = re.compile(rf"{SHELL}|system|subprocess|run|call|Popen|pip")
_INSTALLER = re.compile(r"\b(pip3?|conda|mamba|uv|apt|piplite|micropip)\b.*\b(un)?install\b", re.S)


class NoKeyboard(Exception):
    pass


def _skip(*_: Any, **__: Any) -> None:
    return None


def _no_keyboard(*_: Any) -> NoReturn:
    raise NoKeyboard("there is nobody to answer input()")


def _is_blank(value: Any) -> bool:
    """Whether it is a function that does nothing but raise NotImplementedError."""
    if not isinstance(value, types.FunctionType):
        return False
    if value.__code__.co_names != ("NotImplementedError",):
        return False
    return not any(step.opname.startswith("RETURN") for step in dis.get_instructions(value))


class Notebook:
    """`on_check` hears of each call of `check`, with the problem's name and the function."""

    def __init__(self, guard: Guard, on_check: Callable[[Any, Any], None]) -> None:
        def check(problem: Any, function: Any = None) -> None:
            on_check(problem, function or sys._getframe(1).f_globals.get(problem))

        self.guard = guard
        sys.modules["__main__"] = module = types.ModuleType("__main__")
        self.names = vars(module)
        # These stand in for an import cell that was moved or deleted.
        self.names.update(np=np, math=math, cl=course_lib, check=check)
        # The old name, course_lib.homework, copies these when a cell imports it.
        vars(homework).update(check=check, assert_correct=_skip)
        vars(homework).update(define_problem=_skip, load_problem=_skip)  # the grader has its own
        shell = _Shell(self)
        vars(builtins).update(display=_skip, input=_no_keyboard, exit=sys.exit, quit=sys.exit)
        vars(builtins).update({SHELL: lambda: shell, "get_ipython": lambda: shell})

    def run_cell(self, source: str, number: int) -> list[str]:
        """Run every statement, so that one that fails costs only itself. Say what went wrong."""
        file = f"<cell {number}>"
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        errors = []
        for statement in _WithoutInstalls().visit(ast.parse(source)).body:
            names_before = dict(self.names)
            try:
                self._run(statement, file)
            except BaseException as error:
                errors.append(error)
            self._restore_answers(names_before)

        troubles = [f"was not allowed {deed}" for deed in self.guard.take_refusals()]
        if errors and isinstance(errors[0], NoKeyboard):
            troubles.append("asked for input()")
        elif errors and not (troubles and isinstance(errors[0], Refused)):
            troubles.append(f"raised {type(errors[0]).__name__}")
        return troubles

    def _restore_answers(self, names_before: dict[str, Any]) -> None:
        """A blank copy never replaces a function, however that function was made."""
        for name, earlier in names_before.items():
            present = self.names.get(name)
            if present is not earlier and callable(earlier) and _is_blank(present):
                self.names[name] = earlier

    def _run(self, statement: ast.stmt, file: str) -> None:
        flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        if self.names.get("annotations") is __future__.annotations:
            flags |= __future__.annotations.compiler_flag  # as in a notebook, it holds from now on
        if isinstance(statement, ast.Import | ast.ImportFrom):
            importlib.invalidate_caches()  # the module may have been written a moment ago
        code = compile(ast.Module([statement], []), file, "exec", flags, dont_inherit=True)
        if coroutine := eval(code, self.names):  # only a statement with `await` gives one
            import asyncio

            asyncio.run(coroutine)


class _WithoutInstalls(ast.NodeTransformer):
    """An install line is harmless in itself, so it is left out and not reported as refused."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if _RUNS_A_COMMAND.search(ast.unparse(node.func)) and _INSTALLER.search(ast.unparse(node)):
            return ast.copy_location(ast.Constant(None), node)
        return self.generic_visit(node)


class _Shell:
    """What magics are turned into calls of. Those that no answer can depend on are skipped."""

    def __init__(self, notebook: Notebook) -> None:
        self.notebook = notebook
        self.system = self.getoutput = notebook.guard.refuse_program  # !ls, and files = !ls

    def run_line_magic(self, name: str, line: str) -> None:
        if name == "run":
            file = _without_options(line)[0].removesuffix(".py") + ".py"
            exec(compile(Path(file).read_bytes(), file, "exec"), self.notebook.names)
        elif name == "pylab":
            exec("from pylab import *", self.notebook.names)

    def run_cell_magic(self, name: str, line: str, body: str) -> None:
        if name in ("writefile", "file"):
            mode = "a" if {"-a", "--append"} & set(line.split()) else "w"
            with open(_without_options(line)[0], mode, encoding="utf-8") as file:
                file.write(body)
        elif name in ("bash", "sh", "script"):
            self.notebook.guard.refuse_program()

    def __getattr__(self, name: str) -> Any:
        return _skip


def _without_options(line: str) -> list[str]:
    return [word.strip("'\"") for word in line.split() if not word.startswith("-")]
