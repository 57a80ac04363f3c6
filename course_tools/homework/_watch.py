"""Calls a student's function, and notices endless loops, huge arrays and borrowed work."""

import contextlib
import copy
import dis
import gc
import io
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from types import CodeType, FrameType
from typing import Any

import numpy as np

from ._problem import MOST_NUMBERS, Formula, Inputs, TooLarge, Trial

MOST_LINES = 10_000_000  # counted, not timed, so that a slow laptop gets the same verdict
MOST_PRINTED = 600  # characters
LINES_BETWEEN_MEMORY_CHECKS = 256
# On Python 3.11, `while True: pass` jumps to itself and never reports a new line.
_JUMP_TO_SELF = bytes([dis.opmap["JUMP_BACKWARD"], 1])
_LIBRARIES = {"course_lib", "course_tools", "scipy", "numpy", *sys.stdlib_module_names}
# Such as a Formula, or the grader's stand-in for `display`: using these is no borrowing.
_CHECKERS_OWN = ("course_tools.homework", "course_lib.homework", "course_tools.grading")


class Endless(BaseException):
    """Not an Exception, so that a student's `except Exception` does not swallow it."""


class NotFinite(BaseException):
    """NaN or infinity was about to reach LAPACK. Like Endless, it must not be swallowed."""


class Delegated(Exception):
    """Recorded as a trial's error, with the name of the library; never raised."""


class _Beginning(io.StringIO):
    """Keeps the start of what is printed, which may be endless."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)


def attempt(
    function: Callable[..., Any],
    inputs: Inputs,
    banned: tuple[str, ...] = (),
    most_lines: int = MOST_LINES,
    most_bytes: int | None = None,
    deadline: float | None = None,
) -> Trial:
    """Call the function on copies of the inputs, and record what happens. Nothing is judged.

    `banned` names libraries and routines that it must not use. `deadline` is a time on the
    clock of `time.monotonic`.
    """
    trial = Trial(inputs)
    given = {name: copy.copy(value) for name, value in inputs.items()}
    memory = _Memory(most_bytes)
    steps = _Steps(most_lines, deadline, memory)
    borrowing = _Borrowing(banned)
    tracer = _Tracer(steps, borrowing)
    previous_tracer = sys.gettrace()
    with (
        contextlib.redirect_stdout(_Beginning()) as printed,
        contextlib.redirect_stderr(printed),  # nbgrader gives 0 for a line there
        warnings.catch_warnings(action="ignore"),
        _without_garbage_collection(),
        memory,
    ):
        sys.settrace(tracer.on_call)
        try:
            trial.returned = function(*given.values())
            if hasattr(trial.returned, "__next__"):  # a generator does its work only now
                trial.returned = list(trial.returned)
            memory.check()
        except (Exception, SystemExit, Endless, TooLarge, NotFinite) as error:
            trial.error = error
        finally:
            sys.settrace(previous_tracer)

    trial.printed = printed.getvalue().rstrip()
    trial.lines = steps.lines
    if borrowing.borrowed:
        trial.error = Delegated(borrowing.borrowed)
    for name, value in given.items():
        if isinstance(value, np.ndarray) and value.tolist() != inputs[name].tolist():
            trial.changed.append(name)
    if isinstance(given.get("f"), Formula):
        trial.evaluations = len(given["f"].calls)
        trial.distinct_points = len(set(given["f"].calls))
    return trial


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A collection runs other code, which would be traced. Endless, raised there, would be lost."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Memory:
    """Measures the most memory in use at once. That is slow, so it is done only under a limit."""

    def __init__(self, most_bytes: int | None) -> None:
        self.most_bytes = most_bytes

    def __enter__(self) -> None:
        self.was_tracing = tracemalloc.is_tracing()
        if self.most_bytes:
            tracemalloc.start()
            tracemalloc.reset_peak()
            self.bytes_before, _ = tracemalloc.get_traced_memory()

    def __exit__(self, *_: object) -> None:
        if self.most_bytes and not self.was_tracing:
            tracemalloc.stop()

    def check(self) -> None:
        if self.most_bytes:
            _, peak = tracemalloc.get_traced_memory()
            used = peak - self.bytes_before
            if used > self.most_bytes:
                raise TooLarge(f"it took {used / 1e6:.1f} MB, as much as a whole matrix would")


class _Steps:
    """Counts the lines of the student's code as they run, and stops it at the limit."""

    def __init__(self, most_lines: int, deadline: float | None, memory: _Memory) -> None:
        self.most_lines = most_lines
        self.deadline = deadline
        self.memory = memory
        self.lines = 0

    def check_time(self) -> None:
        if self.deadline and time.monotonic() > self.deadline:
            raise Endless

    def on_line(self, frame: FrameType, event: str, _: Any) -> Any:
        self.lines += 1
        if self.lines > self.most_lines:
            raise Endless
        if self.deadline:
            self.check_time()
        if self.lines % LINES_BETWEEN_MEMORY_CHECKS == 0:
            self.memory.check()
        return self.on_line


class _Borrowing:
    """Remembers the first banned library or routine that is used."""

    def __init__(self, banned: tuple[str, ...]) -> None:
        self.banned = banned
        self.borrowed = ""

    def notice(self, frame: FrameType, package: str, is_students: bool) -> None:
        if self.borrowed or not self.banned:
            return
        routine = frame.f_code.co_name
        used = {package, f"{package}.{routine}", f"{package}.linalg.{routine}"}
        if is_students and uses_scipy(frame.f_code.co_names, frame.f_globals):
            used.add("scipy")
        self.borrowed = next((name for name in self.banned if name in used), "")


class _Tracer:
    """Sees every call, and decides whose code it is. Only the student's is followed by line."""

    def __init__(self, steps: _Steps, borrowing: _Borrowing) -> None:
        self.steps = steps
        self.borrowing = borrowing
        self.is_students: dict[CodeType, bool] = {}

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        self.steps.check_time()
        if frame.f_code not in self.is_students:
            self.is_students[frame.f_code] = self._meet(frame)
        if frame.f_code.co_name == "linspace":
            _refuse_a_huge_grid(frame)
        elif frame.f_code.co_name in ("lstsq", "svd") and not self.is_students[frame.f_code]:
            _refuse_what_lapack_complains_of(frame)
        return self.steps.on_line if self.is_students[frame.f_code] else None

    def _meet(self, frame: FrameType) -> bool:
        """Look at code that runs for the first time. Is it the student's?"""
        module = str(frame.f_globals.get("__name__"))
        if module.startswith(_CHECKERS_OWN):
            return False
        package = module.partition(".")[0]
        is_students = package not in _LIBRARIES
        self.borrowing.notice(frame, package, is_students)
        if is_students and _jumps_to_itself(frame.f_code):
            frame.f_trace_opcodes = True  # so that each jump counts as a line
        return is_students


def _jumps_to_itself(code: CodeType) -> bool:
    if sys.version_info >= (3, 12):
        return False
    place = code.co_code.find(_JUMP_TO_SELF)
    return place >= 0 and place % 2 == 0  # an instruction has two bytes


def _refuse_a_huge_grid(linspace: FrameType) -> None:
    """It would take the memory in one step, which nothing could interrupt."""
    count = linspace.f_locals.get("num")
    if isinstance(count, int | np.integer) and count > MOST_NUMBERS:
        raise TooLarge(f"it asked for {count:,} points")


def _refuse_what_lapack_complains_of(solver: FrameType) -> None:
    """It prints its complaint from compiled code, where Python cannot catch it."""
    for name in ("a", "b"):
        with contextlib.suppress(TypeError, ValueError):  # NumPy will say what is wrong with it
            if not np.isfinite(solver.f_locals.get(name, 0)).all():
                raise NotFinite


def uses_scipy(names: tuple[str, ...], namespace: dict[str, Any]) -> bool:
    """SciPy's compiled routines run unseen, so look at what the code names."""
    for name in names:
        value = namespace.get(name)
        if type(value).__name__ == "fortran":  # a LAPACK wrapper
            return True
        origins = (name, getattr(value, "__name__", ""), getattr(value, "__module__", ""))
        if any(str(origin).partition(".")[0] == "scipy" for origin in origins):
            return True
    return False
