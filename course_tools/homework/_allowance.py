"""How much processor time and memory a student's function may take.

Processor time is what counts, so that a busy or a paused machine changes no verdict and no hint.
"""

import math
import sys
import time

MOST_NEW_BYTES = 300e6  # far more than an answer needs, even one that imports a large library
BROWSERS_BYTES = 1e9  # all of Python's memory there, which never shrinks
# Behind the processor time stands a limit by the clock, for a function that mostly sleeps.
WAITING_FACTOR = 5
SPARE_WAITING = 30  # seconds
LONGEST_GAP = 1.0  # seconds between two looks; a longer gap is probably a paused machine


def processor_time() -> float:
    """In seconds, for this thread alone, since a kernel's other threads are not the student's."""
    if sys.platform == "emscripten":  # a browser has no such clock
        return time.monotonic()
    return time.thread_time()


def _bytes_in_use() -> float:
    if sys.platform == "emscripten":
        import pyodide_js

        return max(pyodide_js._module.HEAP8.length, BROWSERS_BYTES - MOST_NEW_BYTES)
    import psutil

    return psutil.Process().memory_info().rss


class Allowance:
    """So many seconds from now. A part of another allowance is spent when that one is."""

    def __init__(self, seconds: float = math.inf, part_of: "Allowance | None" = None) -> None:
        self._whole = part_of
        self._end = processor_time() + seconds
        self._waiting_left = WAITING_FACTOR * seconds + SPARE_WAITING
        self._last_look = time.monotonic()
        self._is_spent = False

    def is_spent(self) -> bool:
        gap = time.monotonic() - self._last_look
        if not self._is_spent:
            self._last_look += gap
            self._waiting_left -= min(gap, LONGEST_GAP)
            self._is_spent = processor_time() > self._end or self._waiting_left < 0
        return self._is_spent or (self._whole is not None and self._whole.is_spent())


class Growth:
    """Notices a call that fills the memory, as a loop does that appends without end."""

    def __init__(self) -> None:
        self._most_bytes = math.inf  # until the first look, which a short call escapes

    def is_too_much(self) -> bool:
        in_use = _bytes_in_use()
        self._most_bytes = min(self._most_bytes, in_use + MOST_NEW_BYTES)
        return in_use > self._most_bytes
