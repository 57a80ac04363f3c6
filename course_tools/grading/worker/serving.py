"""Answers the grader's requests: one line of JSON in, and one out."""

import json
import os
import sys
import tempfile
from typing import IO, Any

from ...homework._calling import Caller
from ...homework._coach import hints
from ...homework._judge import examined
from ...homework._problem import Trial
from ...homework._problems import PROBLEMS
from .guard import Guard
from .messages import pack_trial, unpack_inputs
from .notebook import Notebook

HINT_SECONDS = 0.6  # enough without the search for an edit, which takes seconds


def serve(user: str = "") -> None:
    """Work in the current folder, as the given user if any, until the grader hangs up."""
    requests, replies = _take_the_pipes()
    scratch = os.getcwd()
    guard = Guard(scratch)  # first, while the user's own packages can still be found from home
    _move_into(scratch)
    worker = _Worker(Notebook(guard))
    guard.install()
    if user:
        _become(user, scratch)

    def reply(message: Any) -> None:
        replies.write(json.dumps(message) + "\n")
        replies.flush()

    reply("ready")
    for line in requests:
        request = json.loads(line)
        reply(getattr(worker, request.pop("do"))(**request))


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
    """Each method is a request."""

    def __init__(self, notebook: Notebook) -> None:
        self.notebook = notebook
        self.callers: dict[str, Caller] = {}
        self.trials: dict[str, list[Trial]] = {}

    def run_cell(self, source: str, number: int) -> list[str]:
        return self.notebook.run_cell(source, number)

    def call(self, name: str, inputs: dict[str, Any], is_suspect: bool) -> dict[str, Any]:
        if name not in self.callers:
            self.callers[name] = Caller(PROBLEMS[name], self.notebook.names.get(name))
        trial = self.callers[name](unpack_inputs(inputs), is_suspect)
        self.trials.setdefault(name, []).append(trial)
        return pack_trial(trial) | {"refusals": self.notebook.guard.take_refusals()}

    def hints(self, name: str, failed: int) -> list[tuple[str, str]]:
        """Hints on the problem whose call number `failed`, from 0, was the first to fail."""
        problem, trials = PROBLEMS[name], self.trials[name]
        cases = [trial.inputs for trial in trials]
        function = self.callers[name].function
        trial = examined(problem, trials[failed])
        return list(hints(problem, function, trial, cases, HINT_SECONDS, try_edits=False))
