"""Grading many submissions at once, within the machine's limits, and losing no finished work."""

import hashlib
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path

import psutil
from tqdm import tqdm

from ..common.bundled import package_files
from .reports import Mark, Result
from .run_submission import Limits, grade_one
from .submissions import Submission

FILES_FOR_A_JOB, SPARE_FILES = 45, 40  # a kernel's sockets and pipes; the grader's own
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
    """More kernels than cores would make honest answers run out of time."""
    most = {
        "cores": usable_cores(),
        "memory": int(psutil.virtual_memory().available // BYTES_FOR_A_JOB),
    }
    if sys.platform != "win32":
        import resource

        if (files := resource.getrlimit(resource.RLIMIT_NOFILE)[0]) > 0:
            most["limit on open files"] = (files - SPARE_FILES) // FILES_FOR_A_JOB
    reason = min(most, key=most.__getitem__)
    size = max(1, min(wanted or most[reason], most[reason]))
    if size < wanted:
        print(f"Running {size} at once, not {wanted}, because of this machine's {reason}.")
    return size


def grade_all(
    submissions: list[Submission], assignment: str, jobs: int, limits: Limits, seed: int, log: Path
) -> list[Result]:
    """Each result is added to `log` as it comes, and those that are there already are reused."""
    course = hashlib.sha256(b"".join(package_files().values())).hexdigest()
    keys = [
        hashlib.sha256(
            ascii([course, assignment, limits, seed, s.name, s.code]).encode()
        ).hexdigest()
        for s in submissions
    ]
    results, saved = {}, _saved(log)
    for i, key in enumerate(keys):
        if key in saved:
            results[i] = Result(submissions[i], assignment, *saved[key])
    if results:
        print(f"Going on from {log.name}, which holds {len(results)} result(s).")
    with log.open("a", encoding="ascii") as file:
        for attempt in range(1 + RETRIES):
            todo = [i for i in range(len(keys)) if i not in results]
            # What failed among others gets the machine to itself.
            pool = ThreadPoolExecutor(1 if attempt else pool_size(jobs))
            try:
                runs = {
                    pool.submit(grade_one, submissions[i], assignment, limits, seed): i
                    for i in todo
                }
                title = "Trying again" if attempt else f"Grading {assignment}"
                for run in tqdm(
                    as_completed(runs), title, len(runs), unit=" notebook", disable=not runs
                ):
                    i, result = runs[run], run.result()
                    # The system, short of memory, may be what killed a kernel.
                    is_doubtful = not attempt and "killed the kernel" in result.status
                    if not result.grader_failed and not is_doubtful:
                        print(
                            "\n" + json.dumps([keys[i], result.notes, result.verdicts]),
                            file=file,
                            flush=True,
                        )
                    elif attempt < RETRIES:
                        continue
                    results[i] = result
            finally:
                pool.shutdown(cancel_futures=True)
    return [results[i] for i in range(len(keys))]


def _saved(log: Path) -> dict[str, tuple[list[str], dict[str, Mark]]]:
    saved = {}
    for line in log.read_bytes().splitlines() if log.exists() else []:
        with suppress(ValueError, TypeError):  # a line that an interruption cut short
            key, notes, verdicts = json.loads(line)
            saved[key] = notes, {name: Mark(*mark) for name, mark in verdicts.items()}
    return saved
