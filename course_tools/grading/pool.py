"""Grading many submissions at once, within the machine's limits, and losing no finished work."""

import hashlib
import json
import os
import sys
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from pathlib import Path

import psutil
from tqdm import tqdm

from ..build.assignments import Assignment
from ..common.bundled import package_files
from .process import Limits
from .reports import Mark, Result
from .run_submission import grade_one
from .submissions import Submission

FILES_FOR_A_JOB = 10  # its pipes, and more while it starts
SPARE_FILES = 40  # the grader's own
BYTES_FOR_A_JOB = 300e6
RETRIES = 2


def usable_cores() -> int:
    cores = os.cpu_count() or 1
    with suppress(AttributeError):  # macOS has no affinity
        cores = len(psutil.Process().cpu_affinity())
    with suppress(OSError, ValueError):  # a container's share
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_bytes().split())
        cores = min(cores, max(1, quota // period))
    return cores


def pool_size(wanted: int) -> int:
    """More jobs than cores would gain nothing, and keep honest answers waiting."""
    most = {
        "cores": usable_cores(),
        "memory": int(psutil.virtual_memory().available // BYTES_FOR_A_JOB),
    }
    if sys.platform != "win32":
        import resource

        files, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
        if files > 0:  # no limit is given as -1
            most["limit on open files"] = (files - SPARE_FILES) // FILES_FOR_A_JOB
    reason = min(most, key=most.__getitem__)
    size = max(1, min(wanted or most[reason], most[reason]))
    if size < wanted:
        print(f"Running {size} at once, not {wanted}, because of this machine's {reason}.")
    return size


def grade_all(
    submissions: list[Submission],
    assignment: Assignment,
    jobs: int,
    limits: Limits,
    seed: int,
    log: Path,
) -> list[Result]:
    """Each result is added to `log` as it comes, and those that are there already are reused."""
    course = hashlib.sha256(b"".join(package_files().values())).hexdigest()
    progress = _Progress(log, settings=[course, assignment, limits, seed])
    results = {}
    for i, submission in enumerate(submissions):
        if earlier := progress.earlier(submission, assignment):
            results[i] = earlier
    if results:
        print(f"Going on from {log.name}, which holds {len(results)} result(s).")

    def grade(submission: Submission) -> Result:
        return grade_one(submission, assignment, limits, seed)

    for attempt in range(1 + RETRIES):
        todo = {i: submission for i, submission in enumerate(submissions) if i not in results}
        if attempt == 0:
            finished = _as_finished(grade, todo, pool_size(jobs), f"Grading {assignment.name}")
        else:  # what failed among others gets the machine to itself
            finished = _as_finished(grade, todo, 1, "Trying again")
        with closing(finished):
            for i, result in finished:
                is_doubtful = attempt == 0 and result.is_doubtful and not result.has_full_marks
                if not result.grader_failed and not is_doubtful:
                    progress.add(result)
                    results[i] = result
                elif attempt == RETRIES:
                    results[i] = result
    return [results[i] for i in range(len(submissions))]


def _as_finished(
    grade: Callable[[Submission], Result], todo: dict[int, Submission], jobs: int, title: str
) -> Generator[tuple[int, Result], None, None]:
    """Each result with its submission's key in `todo`, under a progress bar."""
    pool = ThreadPoolExecutor(jobs)
    try:
        runs = {pool.submit(grade, submission): i for i, submission in todo.items()}
        for run in tqdm(as_completed(runs), title, len(runs), unit=" notebook", disable=not runs):
            yield runs[run], run.result()
    finally:
        pool.shutdown(cancel_futures=True)


class _Progress:
    """The log of finished results. One is reused only for the same code and the same settings."""

    def __init__(self, log: Path, settings: list[object]) -> None:
        self.log = log
        self.settings = settings
        self.saved: dict[str, tuple[list[str], dict[str, Mark]]] = {}
        log.touch()
        for line in log.read_bytes().splitlines():
            with suppress(ValueError, TypeError):  # a line that an interruption cut short
                key, notes, verdicts = json.loads(line)
                self.saved[key] = notes, {name: Mark(*mark) for name, mark in verdicts.items()}

    def _key(self, submission: Submission) -> str:
        described = ascii([*self.settings, submission.name, submission.code])
        return hashlib.sha256(described.encode()).hexdigest()

    def earlier(self, submission: Submission, assignment: Assignment) -> Result | None:
        found = self.saved.get(self._key(submission))
        return Result(submission, assignment, *found) if found else None

    def add(self, result: Result) -> None:
        entry = json.dumps([self._key(result.submission), result.notes, result.verdicts])
        with self.log.open("a", encoding="ascii") as file:
            file.write(f"\n{entry}\n")  # on a new line, even after one that was cut short
