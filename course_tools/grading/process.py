"""The process in which one submission's code runs, held to limits of time and memory."""

import json
import math
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import psutil

from ..common.bundled import TOOLS

START_SECONDS = 120
WATCH_SECONDS = 0.02  # between two looks at the clock and the memory
LONGEST_REPLY = 20_000_000  # bytes: several times the longest result
DIED = "killed the kernel"
# A limit is on processor time, which a busy machine does not use up. Behind it stands a limit by
# the clock, for code that only waits.
WAITING_FACTOR = 3
SPARE_WAITING = 20  # seconds
LONGEST_GAP = 0.5  # seconds between two looks; a longer gap is a paused grader, and does not count
WAITED = "by the clock"
# With a deadline, a step may take this share of the time that is left, so some is always left.
SHARE_OF_A_STEP = 1 / 8

# It must load this very copy of the course, and not keep the folder around it on its path.
_START = """
import sys
sys.path.insert(0, sys.argv[1])
from course_tools.grading.worker.serving import serve
del sys.path[0]
user = sys.argv[2]
del sys.argv[1:]
serve(user)
"""
Reply = TypeVar("Reply")


@dataclass(frozen=True)
class Limits:
    seconds: float  # of processor time, for each cell, and for each problem
    megabytes: float
    user: str = ""  # the account to run as, for a grader that is root
    deadline: float = math.inf  # for the whole submission, on the clock of time.monotonic


class Lost(Exception):
    """The process has ended. The message says why, as in "ran for more than 30 s"."""

    @property
    def may_be_the_machines_fault(self) -> bool:
        """A machine that is short of memory kills processes, and a busy one keeps them waiting."""
        return str(self) == DIED or str(self).endswith(WAITED)


@dataclass
class Clock:
    """The time of one step, such as a cell or a problem. It runs while a request is under way."""

    most_work: float  # seconds of processor time
    most_waiting: float  # seconds by the clock
    work: float = 0
    waiting: float = 0

    def overrun(self) -> str:
        if self.work > self.most_work:
            return f"ran for more than {self.most_work:g} s"
        if self.waiting > self.most_waiting:
            return f"ran for more than {self.most_waiting:g} s {WAITED}"
        return ""


def clock_for_a_step(limits: Limits) -> Clock:
    most_waiting = WAITING_FACTOR * limits.seconds + SPARE_WAITING
    share = SHARE_OF_A_STEP * max(0, limits.deadline - time.monotonic())
    return Clock(limits.seconds, min(most_waiting, round(share, 1)))


class Process:
    def __init__(self, scratch: str, limits: Limits) -> None:
        self.limits = limits
        self.running_clock: Clock | None = None
        self.stopped_for = ""
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(TOOLS.parent), limits.user],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=scratch,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )

    def ask(self, clock: Clock, read: Callable[[Any], Reply], **request: Any) -> Reply:
        """Send a request, and `read` the reply. One that it cannot read counts as a crash."""
        assert self.child.stdin and self.child.stdout
        self.running_clock = clock
        try:
            if request:
                self.child.stdin.write(json.dumps(request).encode() + b"\n")
                self.child.stdin.flush()
            return read(json.loads(self.child.stdout.readline(LONGEST_REPLY)))
        except (OSError, ValueError, TypeError, LookupError, OverflowError, RecursionError):
            self.child.kill()
            raise Lost(self.stopped_for or DIED) from None
        finally:
            self.running_clock = None

    def watch(self, finished: threading.Event) -> None:
        """Kill the process at a limit, or when the grader has finished with it."""
        with suppress(psutil.Error):
            watched = psutil.Process(self.child.pid)
            last_look, worked_before = time.monotonic(), 0.0
            while not self.stopped_for and not finished.wait(WATCH_SECONDS):
                now = time.monotonic()
                worked, bytes_in_use = _usage(watched)
                if clock := self.running_clock:
                    clock.work += worked - worked_before
                    clock.waiting += min(now - last_look, LONGEST_GAP)
                    self.stopped_for = clock.overrun()
                if bytes_in_use > self.limits.megabytes * 1e6:
                    self.stopped_for = f"used more than {self.limits.megabytes:g} MB of memory"
                last_look, worked_before = now, worked
            if self.stopped_for or sys.platform == "win32":
                for descendant in watched.children(recursive=True):
                    descendant.kill()
        self.child.kill()


def _usage(process: psutil.Process) -> tuple[float, int]:
    """The seconds of processor time so far, and the bytes in use."""
    family = [process]
    if sys.platform == "win32":  # a virtual environment's python.exe starts the real one
        family += process.children()
    times = [member.cpu_times() for member in family]
    seconds = sum(each.user + each.system for each in times)
    return seconds, sum(member.memory_info().rss for member in family)


@contextmanager
def started(limits: Limits) -> Iterator[Process]:
    """A fresh process in an empty folder. Both are gone afterwards."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        process = Process(scratch, limits)
        finished = threading.Event()
        watchdog = threading.Thread(target=process.watch, args=[finished], daemon=True)
        watchdog.start()
        try:
            try:
                process.ask(Clock(START_SECONDS, START_SECONDS), str)  # it says when it is ready
            except Lost:
                why = process.stopped_for or "ended at once"
                raise RuntimeError(f"Python could not be started: it {why}") from None
            yield process
        finally:
            finished.set()
            watchdog.join()
            with suppress(OSError), process.child:  # this closes the pipes, and waits
                pass
