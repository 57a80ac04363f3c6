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
import weakref
from collections.abc import Callable, Iterator
from types import CodeType, FrameType
from typing import Any, NamedTuple

import numpy as np

from ._allowance import MOST_NEW_BYTES, Allowance, Growth
from ._borrowing import Borrowing, is_students
from ._problem import MOST_NUMBERS, Formula, Inputs, TooLarge, Trial

MOST_LINES = 10_000_000  # counted, not timed, so that a slow laptop gets the same verdict
# Slow lines would take minutes to reach that count, so a call's time is limited too. That clock
# starts after its first few lines, in which it may import a library or have a function compiled.
LOOP_SECONDS = 5
FIRST_LINES = 20
LOOK_EVERY = 0.01  # seconds by the clock; looking at the processor and the memory costs more
MOST_PRINTED = 600  # characters
LINES_BETWEEN_MEMORY_CHECKS = 256
# On Python 3.11, `while True: pass` jumps to itself and never reports a new line.
_JUMP_TO_SELF = bytes([dis.opmap["JUMP_BACKWARD"], 1])


class Endless(BaseException):
    """Not an Exception, so that a student's `except Exception` does not swallow it.

    Its message says when the function was stopped, as in "after millions of steps".
    """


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
    allowance: Allowance | None = None,
) -> Trial:
    """Call the function on copies of the inputs, and record what happens. Nothing is judged.

    `banned` names libraries and routines that it must not use. Without an `allowance`, the call
    is limited by its lines alone, and whoever runs it must watch its time and memory.
    """
    trial = Trial(inputs)
    given = {name: copy.copy(value) for name, value in inputs.items()}
    memory = _Memory(most_bytes)
    limits = _Limits(most_lines, allowance)
    borrowing = Borrowing(banned, function)
    tracer = _Tracer(limits, memory, borrowing)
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
            tracer.is_on = False
            sys.settrace(previous_tracer)

    trial.printed = printed.getvalue().rstrip()
    trial.lines = limits.lines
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


class _Limits:
    """Counts the lines of the student's code, and knows when the call must be stopped."""

    def __init__(self, most_lines: int, allowance: Allowance | None) -> None:
        self.most_lines = most_lines
        self.allowance = allowance
        self.growth = Growth()
        self.lines = 0
        self.next_look = time.monotonic() + LOOK_EVERY

    def count_a_line(self) -> None:
        self.lines += 1
        if self.lines == FIRST_LINES and self.allowance:
            self.allowance = Allowance(LOOP_SECONDS, part_of=self.allowance)

    def reason_to_stop(self) -> str:
        if self.lines > self.most_lines:
            return "after millions of steps"
        if self.allowance is None or time.monotonic() < self.next_look:
            return ""
        if self.allowance.is_spent():
            return "because it ran for too long"
        if self.growth.is_too_much():
            return f"because it had taken more than {MOST_NEW_BYTES / 1e6:g} MB of memory"
        self.next_look = time.monotonic() + LOOK_EVERY
        return ""


class _KnownCode(NamedTuple):
    code: CodeType  # held, so that no other code gets its id
    is_students: bool
    banned: str


class _Tracer:
    """Sees every call, and decides whose code it is. Only the student's is followed by line."""

    def __init__(self, limits: _Limits, memory: _Memory, borrowing: Borrowing) -> None:
        self.limits = limits
        self.memory = memory
        self.borrowing = borrowing
        self.known: dict[int, _KnownCode] = {}  # by id, since hashing code is slow
        self.is_on = True

    def on_call(self, frame: FrameType, event: str, _: Any) -> Any:
        if reason := self.limits.reason_to_stop():
            raise self._endless(reason)
        known = self.known.get(id(frame.f_code)) or self._meet(frame)
        if known.banned:
            self.borrowing.notice(frame, known.banned)
        if known.code.co_name == "linspace":
            _refuse_a_huge_grid(frame)
        elif known.code.co_name in ("lstsq", "svd") and not known.is_students:
            _refuse_what_lapack_complains_of(frame)
        return self.on_line if known.is_students else None

    def _meet(self, frame: FrameType) -> _KnownCode:
        """Look at code that runs for the first time."""
        known = _KnownCode(frame.f_code, is_students(frame), self.borrowing.banned_in(frame))
        self.known[id(frame.f_code)] = known
        if known.is_students and _jumps_to_itself(frame.f_code):
            frame.f_trace_opcodes = True  # so that each jump counts as a line
        return known

    def on_line(self, frame: FrameType, event: str, _: Any) -> Any:
        self.limits.count_a_line()
        if reason := self.limits.reason_to_stop():
            raise self._endless(reason)
        if self.limits.lines % LINES_BETWEEN_MEMORY_CHECKS == 0:
            self.memory.check()
        return self.on_line

    def _endless(self, reason: str) -> Endless:
        """Python drops a tracer that raises. If a bare `except` discards the error, we go on."""
        error = Endless(reason)
        weakref.finalize(error, self._trace_again)
        return error

    def _trace_again(self) -> None:
        if not self.is_on:
            return
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_code is not attempt.__code__:
            known = self.known.get(id(frame.f_code))
            if known and known.is_students:
                frame.f_trace = self.on_line
            frame = frame.f_back
        sys.settrace(self.on_call)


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
