"""Calls a student's function, and notices endless loops and work that is handed to a library."""

import contextlib
import copy
import dis
import io
import sys
import warnings
from collections.abc import Callable
from types import FrameType
from typing import Any

import numpy as np

from ._problem import Formula, Inputs, Trial

MOST_LINES = 10_000_000  # counted, not timed, so that a slow laptop gets the same verdict


class Endless(BaseException):
    """Not an Exception, so that a student's `except Exception` does not swallow it."""


class Delegated(Exception):
    """Recorded as a trial's error, with the name of the library; never raised."""


class _Beginning(io.StringIO):
    """Keeps the start of what is printed, which may be endless."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, 600 - self.tell())])
        return len(text)


def attempt(function: Callable[..., Any], inputs: Inputs, banned: tuple[str, ...]) -> Trial:
    trial, given = Trial(inputs), copy.deepcopy(inputs)
    watcher, previous = _Watcher(banned), sys.gettrace()
    with (
        contextlib.redirect_stdout(_Beginning()) as printed,
        warnings.catch_warnings(action="ignore"),
    ):
        sys.settrace(watcher.on_call)
        try:
            trial.returned = function(*given.values())
            if hasattr(trial.returned, "__next__"):
                trial.returned = list(trial.returned)
        except (Exception, SystemExit, Endless) as error:
            trial.error = error
        finally:
            sys.settrace(previous)
    trial.printed = printed.getvalue().rstrip()
    if watcher.borrowed:
        trial.error = Delegated(watcher.borrowed)
    for name, value in given.items():
        if isinstance(value, np.ndarray) and not np.array_equal(value, inputs[name]):
            trial.changed.append(name)
    if isinstance(given.get("f"), Formula):
        trial.calls = given["f"].calls
    return trial


class _Watcher:
    def __init__(self, banned: tuple[str, ...]) -> None:
        self.banned, self.borrowed, self.lines = banned, "", 0
        self.seen: dict[object, bool] = {}  # for each piece of code: is it the student's?

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        if frame.f_code not in self.seen:
            self.seen[frame.f_code] = self._inspect(frame)
        return self.on_line if self.seen[frame.f_code] else None

    def on_line(self, frame: FrameType, event: str, _: Any) -> Any:
        self.lines += 1
        if self.lines > MOST_LINES:
            raise Endless
        return self.on_line

    def _inspect(self, frame: FrameType) -> bool:
        module, code = str(frame.f_globals.get("__name__")), frame.f_code
        package = module.partition(".")[0]
        if module.startswith("course_lib.homework"):
            return False
        is_students = package not in ("course_lib", "scipy", "numpy", *sys.stdlib_module_names)
        names = {package, f"{package}.{code.co_name}", f"{package}.linalg.{code.co_name}"}
        # On Python 3.11, `while True: pass` jumps to itself and never reports a new line.
        if is_students and any(
            "JUMP" in i.opname and i.argval == i.offset for i in dis.Bytecode(code)
        ):
            frame.f_trace_opcodes = True
        if is_students:  # SciPy's compiled routines run unseen, so look at what the code names
            for name in code.co_names:
                value = frame.f_globals.get(name)
                origins = (name, getattr(value, "__name__", ""), getattr(value, "__module__", ""))
                if type(value).__name__ == "fortran" or any(
                    str(origin).partition(".")[0] == "scipy" for origin in origins
                ):
                    names.add("scipy")
        self.borrowed = self.borrowed or next((b for b in self.banned if b in names), "")
        return is_students
