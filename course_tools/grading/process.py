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
    seconds: float  # for each cell, and for each problem
    megabytes: float
    user: str = ""  # the account to run as, for a grader that is root


class Lost(Exception):
    """The process has ended. The message says why, as in "ran for more than 30 s"."""


class Process:
    def __init__(self, scratch: str, limits: Limits) -> None:
        self.limits = limits
        self.seconds_left = limits.seconds
        self.deadline = math.inf
        self.stopped_for = ""
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(TOOLS.parent), limits.user],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=scratch,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )

    def start_clock(self, seconds: float | None = None) -> None:
        """The requests from now on have so much time between them."""
        self.seconds_left = seconds or self.limits.seconds

    def ask(self, read: Callable[[Any], Reply], **request: Any) -> Reply:
        """Send a request, and `read` the reply. One that it cannot read counts as a crash."""
        assert self.child.stdin and self.child.stdout
        self.deadline = time.monotonic() + self.seconds_left
        try:
            if request:
                self.child.stdin.write(json.dumps(request).encode() + b"\n")
                self.child.stdin.flush()
            return read(json.loads(self.child.stdout.readline(LONGEST_REPLY)))
        except (OSError, ValueError, TypeError, LookupError, OverflowError, RecursionError):
            self.child.kill()
            raise Lost(self.stopped_for or DIED) from None
        finally:
            self.seconds_left = self.deadline - time.monotonic()
            self.deadline = math.inf

    def watch(self, finished: threading.Event) -> None:
        """Kill the process at a limit, or when the grader has finished with it."""
        with suppress(psutil.Error):
            watched = psutil.Process(self.child.pid)
            while not self.stopped_for and not finished.wait(WATCH_SECONDS):
                if time.monotonic() > self.deadline:
                    self.stopped_for = f"ran for more than {self.limits.seconds:g} s"
                elif _bytes_in_use(watched) > self.limits.megabytes * 1e6:
                    self.stopped_for = f"used more than {self.limits.megabytes:g} MB of memory"
            if self.stopped_for or sys.platform == "win32":
                for descendant in watched.children(recursive=True):
                    descendant.kill()
        self.child.kill()


def _bytes_in_use(process: psutil.Process) -> int:
    family = [process]
    if sys.platform == "win32":  # a virtual environment's python.exe starts the real one
        family += process.children()
    return sum(member.memory_info().rss for member in family)


@contextmanager
def started(limits: Limits) -> Iterator[Process]:
    """A fresh process in an empty folder. Both are gone afterwards."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        process = Process(scratch, limits)
        finished = threading.Event()
        watchdog = threading.Thread(target=process.watch, args=[finished], daemon=True)
        watchdog.start()
        try:
            process.start_clock(START_SECONDS)
            try:
                process.ask(str)  # it says when it is ready
            except Lost:
                why = process.stopped_for or "ended at once"
                raise RuntimeError(f"Python could not be started: it {why}") from None
            yield process
        finally:
            finished.set()
            watchdog.join()
            with suppress(OSError), process.child:  # this closes the pipes, and waits
                pass
