"""Answers the grader's requests: one line of JSON in, and one out."""

import json
import os
import sys
import tempfile
import threading
import zlib
from typing import IO, Any

import numpy as np

from ...homework._calling import Caller
from ...homework._coach import hints
from ...homework._judge import examined
from ...homework._plain_data import unpack_inputs
from ...homework._problem import Problem, Trial
from ...homework._problems import PROBLEMS
from ...homework._replica import Replica
from .guard import Guard
from .messages import pack_trial
from .notebook import Notebook

HINT_SECONDS = 0.6  # enough without the search for an edit, which takes seconds


def serve(user: str = "") -> None:
    """Work in the current folder, as the given user if any, until the grader hangs up."""
    requests, replies = _take_the_pipes()
    scratch = os.getcwd()
    guard = Guard(scratch)  # first, while the user's own packages can still be found from home
    _move_into(scratch)
    worker = _Worker(guard, requests, replies)
    guard.install()
    if user:
        _become(user, scratch)
    worker.converse("ready")


def _take_the_pipes() -> tuple[IO[str], IO[str]]:
    """Keep standard input and output for the grader. What the student's code prints is dropped."""
    requests = open(os.dup(0), encoding="ascii")  # noqa: SIM115
    replies = open(os.dup(1), "w", encoding="ascii")  # noqa: SIM115
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    return requests, replies


def _move_into(scratch: str) -> None:
    """Whatever libraries keep at home or in a temporary folder now goes to `scratch`."""
    for name in ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "IPYTHONDIR"):
        os.environ[name] = scratch
    os.environ["MPLBACKEND"] = "agg"
    os.environ.pop("MATPLOTLIBRC", None)
    tempfile.tempdir = scratch
    sys.path.insert(0, scratch)  # for a module that the notebook writes
    sys.dont_write_bytecode = True


def _become(user: str, scratch: str) -> None:
    if sys.platform != "win32":
        import pwd

        account = pwd.getpwnam(user)
        os.chown(scratch, account.pw_uid, account.pw_gid)
        os.setgroups([])
        os.setgid(account.pw_gid)
        os.setuid(account.pw_uid)


class _Worker:
    """Its methods `learn`, `run_cell`, `take`, `call` and `hints` are the grader's requests."""

    def __init__(self, guard: Guard, requests: IO[str], replies: IO[str]) -> None:
        self.requests, self.replies = requests, replies
        self.guard = guard
        self.notebook = Notebook(guard, self._pause_at_a_check)
        self.problems = dict(PROBLEMS)
        self.is_in_a_cell = False
        self.caller: Caller  # of the answer that is being judged
        self.trials: list[Trial] = []

    def converse(self, first_words: Any) -> None:
        """Say this, and then answer requests until the grader says to go on, or hangs up."""
        self._say(first_words)
        for line in iter(self.requests.readline, ""):
            request = json.loads(line)
            action = request.pop("do")
            if action == "go_on":
                return
            self._say(getattr(self, action)(**request))

    def _say(self, message: Any) -> None:
        self.replies.write(json.dumps(message) + "\n")
        self.replies.flush()

    def learn(self, bans: dict[str, list[str]]) -> None:
        """Of a lecturer's own problems."""
        for name, banned in bans.items():
            self.problems[name] = Problem(name, 0, lambda _: [], banned=tuple(banned))

    def run_cell(self, source: str, number: int) -> dict[str, Any]:
        self.is_in_a_cell = True
        troubles = self.notebook.run_cell(source, number)
        self.is_in_a_cell = False
        return {"troubles": troubles}

    def _pause_at_a_check(self, name: Any, function: Any) -> None:
        """The grader judges the answer as it is at this moment, as `check` would."""
        is_main_thread = threading.current_thread() is threading.main_thread()
        if not (self.is_in_a_cell and is_main_thread and name in self.problems):
            return
        cells_refusals = self.guard.take_refusals()
        self.is_in_a_cell = False  # so that a check inside an answer is skipped
        self.converse({"check": name, "version": self._begin(name, function)})
        self.is_in_a_cell = True
        self.guard.refusals = cells_refusals

    def take(self, name: str) -> str:
        """Begin on the answer that has this name now, and give its version."""
        return self._begin(name, self.notebook.names.get(name))

    def _begin(self, name: str, function: Any) -> str:
        self.caller = Caller(self.problems[name], function, is_watched=True)
        self.trials = []
        return _version(function)

    def call(self, inputs: dict[str, Any], is_suspect: bool) -> dict[str, Any]:
        trial = self.caller(unpack_inputs(inputs), is_suspect)
        self.trials.append(trial)
        return pack_trial(trial) | {"refusals": self.guard.take_refusals()}

    def hints(self, failed: int) -> list[tuple[str, str]]:
        """Hints on the answer whose call number `failed`, from 0, was the first to fail."""
        problem, function = self.caller.problem, self.caller.function
        cases = [trial.inputs for trial in self.trials]
        trial = examined(problem, self.trials[failed])
        return list(hints(problem, function, trial, cases, HINT_SECONDS, try_edits=False))


def _version(function: Any) -> str:
    """A text that changes with the answer's code, its helpers and the numbers that they use."""
    replica = Replica(function, most_numbers=0)
    codes = [each.__code__ for each in replica.functions]
    places = [(code.co_filename, code.co_firstlineno) for code in codes]
    values = [(name, _digest(value)) for name, value in replica.names.items()]
    return repr([type(function).__name__, places, values])


def _digest(value: Any, depth: int = 3) -> Any:
    """It changes with a number, and with the numbers in an array, a list or a dictionary."""
    if isinstance(value, int | float | str):
        return hash(value)
    if isinstance(value, np.ndarray):
        return zlib.crc32(value.tobytes())
    if depth and isinstance(value, list | tuple | dict):
        items = value.items() if isinstance(value, dict) else value
        return hash(tuple(_digest(item, depth - 1) for item in items))
    return type(value).__name__
