"""Runs one submission in a scratch folder, so that a fault costs only what it must."""

import json
import secrets
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from ...homework._calling import NOT_ATTEMPTED
from ...homework._problems import ASSIGNMENTS
from ..build.kernels import running
from .cell_code import definitions_only, mentions, syntax_error, without_spare_blanks
from .reports import GRADER_FAILED, WRONG_ASSIGNMENT, Mark, Result
from .submissions import Submission

MOST_RESTARTS = 15
_INSIDE = "__import__('importlib').import_module('course_lib._commands.grading.inside')"
_NAMESPACE = "__import__('__main__').__dict__"


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: float


class _KernelLost(Exception):
    pass


class _QuietClient(NotebookClient):
    """Keeps no output: it earns no marks, and a flood of it would fill the grader's memory."""

    def output(self, *_: Any, **__: Any) -> None:
        return None

    def handle_comm_msg(self, *_: Any, **__: Any) -> None:
        return None


class _Kernel:
    def __init__(self, client: Any, limits: Limits) -> None:
        self.client, self.limits = client, limits
        self.process = psutil.Process(client.km.provisioner.pid)
        self.deadline, self.stopped_for = float("inf"), ""

    def run(self, source: str, seconds: float | None = None) -> str:
        """The name of the error that the code raised, or "". Raises _KernelLost if it was fatal."""
        self.client.nb.cells = [cell := nbformat.v4.new_code_cell(source)]
        self.deadline = time.monotonic() + (seconds or self.limits.seconds)
        try:
            self.client.execute_cell(cell, 0)
        except CellExecutionError as error:
            return str(error.ename)[:60]
        except DeadKernelError:
            raise _KernelLost(self.stopped_for or "killed the kernel") from None
        finally:
            self.deadline = float("inf")
        return ""

    def family(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return [self.process, *self.process.children(recursive=True)]
        return []

    def watch(self, finished: threading.Event) -> None:
        family, ticks = self.family(), 0
        while not finished.wait(0.05) and not self.stopped_for:
            if (ticks := ticks + 1) % 10 == 0:  # listing children is slow
                family = self.family()
            with suppress(psutil.Error):
                if time.monotonic() > self.deadline:
                    self.stopped_for = f"ran for more than {self.limits.seconds:g} s"
                elif sum(p.memory_info().rss for p in family) > self.limits.megabytes * 1e6:
                    self.stopped_for = f"used more than {self.limits.megabytes:g} MB of memory"
        for process in self.family():
            with suppress(psutil.Error):
                process.kill()


@contextmanager
def _watched_kernel(scratch: Path, limits: Limits) -> Iterator[_Kernel]:
    with running(nbformat.v4.new_notebook(), scratch, _QuietClient) as client:
        kernel, finished = _Kernel(client, limits), threading.Event()
        watchdog = threading.Thread(target=kernel.watch, args=[finished], daemon=True)
        watchdog.start()
        try:
            if error := kernel.run(f"{_INSIDE}.prepare({_NAMESPACE})", seconds=120):
                raise RuntimeError(f"the grading kernel could not load course_lib ({error})")
            yield kernel
        finally:
            finished.set()
            watchdog.join()
            with suppress(psutil.Error):
                kernel.process.wait(1)  # it has been killed; Jupyter would look only every 0.1 s


def grade_one(submission: Submission, assignment: str, limits: Limits, seed: int) -> Result:
    result = Result(submission, assignment)
    found = [a for a in ASSIGNMENTS if mentions(submission.code, [p.name for p in ASSIGNMENTS[a]])]
    if submission.unusable:
        result.notes.append(submission.unusable)
    elif assignment not in found:
        guess = (
            f"this looks like {found[0]}"
            if found
            else f"it defines none of {assignment}'s functions"
        )
        result.notes.append(f"{WRONG_ASSIGNMENT}: {guess}")
    else:
        try:
            _run(result, [problem.name for problem in ASSIGNMENTS[assignment]], limits, seed)
        except Exception as error:  # one submission must not end the whole run
            result.notes.append(
                f"{GRADER_FAILED}, so mark by hand ({type(error).__name__}: {error})"
            )
    result.notes = list(dict.fromkeys(result.notes))
    return result


def _run(result: Result, names: list[str], limits: Limits, seed: int) -> None:
    """Whenever the kernel is lost, start a new one and leave out the step that was to blame."""
    cells = dict(without_spare_blanks(result.submission.code))
    for _ in range(MOST_RESTARTS + 1):
        with (
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
            _watched_kernel(Path(scratch), limits) as kernel,
        ):
            if _run_cells(kernel, cells, result) and _judge(kernel, names, seed, scratch, result):
                return
        if len(result.verdicts) == len(names):
            return
    result.notes.append(f"given up after {MOST_RESTARTS} restarts of the kernel")


def _run_cells(kernel: _Kernel, cells: dict[int, str], result: Result) -> bool:
    for number, source in cells.items():
        try:
            if error := syntax_error(source):
                result.notes.append(f"cell {number} raised {error}")
            elif error := kernel.run(f"{_INSIDE}.run_cell({_NAMESPACE}, {source!a}, {number})"):
                why = "asked for input()" if "Stdin" in error else f"raised {error}"
                result.notes.append(f"cell {number} {why}")
        except _KernelLost as lost:
            already_blamed = any(note.startswith(f"cell {number} ") for note in result.notes)
            result.notes.append(f"cell {number} {lost}")
            cells[number] = "" if already_blamed else definitions_only(source)
            return False
    return True


def _judge(kernel: _Kernel, names: list[str], seed: int, scratch: str, result: Result) -> bool:
    for name in names:
        if name in result.verdicts:
            continue
        report = Path(scratch, secrets.token_hex(8))
        try:
            error = kernel.run(f"{_INSIDE}.report({_NAMESPACE}, {name!r}, {seed}, {str(report)!r})")
        except _KernelLost as lost:
            result.verdicts[name] = Mark(str(lost), f"{lost}.")
            return False
        if error in ("OSError", "PermissionError", "FileNotFoundError"):  # in writing the report
            raise OSError(f"the grading kernel raised {error}")
        if error or not report.exists():
            result.verdicts[name] = Mark(f"raises {error}", f"testing it ended in {error}.")
        else:
            result.verdicts[name] = Mark(*json.loads(report.read_text(encoding="utf-8")))
        for number, source in result.submission.code:
            is_lost = result.verdicts[name].outcome in ("not defined", NOT_ATTEMPTED)
            if is_lost and mentions([(number, source)], [name]) and (fault := syntax_error(source)):
                result.verdicts[name] = Mark("syntax error", f"cell {number} has a {fault}.")
    return True
