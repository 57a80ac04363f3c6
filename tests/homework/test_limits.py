"""`check` stops what does not end, by processor time and by memory, and nothing else."""

import sys
import threading
import time
import tracemalloc
from functools import partial

import numpy as np
import pytest

from course_tools.homework import _allowance, _calling, _feedback, _watch, check
from course_tools.homework._allowance import Allowance
from course_tools.homework._coach import hints
from course_tools.homework._judge import GRADING, SELF_CHECK, inputs_for, judge
from course_tools.homework._problems import PROBLEMS

from . import answers
from .right_answers import in_a_cell

SLOPES = PROBLEMS["chord_slopes"]
LOOP = "def chord_slopes(x, y):\n    i, kept = 0, [3]\n    while i < len(x) - 1:\n        "


@pytest.mark.parametrize(
    "body, reason",
    [
        ("kept = np.append(kept, np.diff(y))", "ran for too long"),
        ("print(x, y)", "ran for too long"),
        ("size = (7 + i) ** 50_000", "ran for too long"),
        ("try:\n            np.diff(y)\n        except:\n            pass", "ran for too long"),
        ("kept.append(np.ones(1_000_000))", "MB of memory"),
        ("kept = kept + kept", "MB of memory"),
    ],
)
def test_a_forgotten_increment_is_stopped_and_gets_its_hint(body, reason, monkeypatch, capsys):
    monkeypatch.setattr(_watch, "LOOP_SECONDS", 0.3 if "long" in reason else 60)
    monkeypatch.setattr(_allowance, "MOST_NEW_BYTES", 50e6)
    monkeypatch.setattr(_feedback, "hints", partial(hints, seconds=0.5))
    tracer = sys.gettrace()
    check("chord_slopes", in_a_cell(f"import numpy as np\n{LOOP}{body}")["chord_slopes"])
    said = capsys.readouterr().out
    assert "does not finish" in said and reason in said and "i = 0" in said
    assert sys.gettrace() is tracer


def test_an_answer_that_is_too_slow_for_the_grader_is_not_called_correct(monkeypatch):
    def slow(x, y):
        end = time.thread_time() + 0.05
        while time.thread_time() < end:
            pass
        return np.diff(y) / np.diff(x)

    assert judge(SLOPES, slow, SELF_CHECK).correct
    monkeypatch.setattr(_calling, "PROBLEM_SECONDS", 0.2)
    assert judge(SLOPES, slow, SELF_CHECK).outcome == "does not finish"


def test_a_pause_changes_no_hint(monkeypatch):
    """Just after the coach has begun, the clock on the wall jumps by an hour."""
    wrong = in_a_cell("def chord_slopes(x, y):\n    return (y[1:] + y[:-1]) / (x[1:] - x[:-1])")
    function, cases = wrong["chord_slopes"], inputs_for(SLOPES, SELF_CHECK)
    failed = judge(SLOPES, function, SELF_CHECK).trial
    expected = hints(SLOPES, function, failed, cases)
    usual, start = time.monotonic, time.monotonic()
    monkeypatch.setattr(time, "monotonic", lambda: usual() + 3600 * (usual() > start + 0.002))
    assert hints(SLOPES, function, failed, cases) == expected
    assert any("One small change" in hint.text for hint in expected)


def test_an_allowance_counts_work_and_has_a_limit_on_waiting_behind_it(monkeypatch):
    allowance = Allowance(0.1)
    time.sleep(0.3)
    assert not allowance.is_spent()
    monkeypatch.setattr(_allowance, "SPARE_WAITING", 0)
    part = Allowance(part_of=Allowance(0.05))
    time.sleep(0.3)
    assert part.is_spent()


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts a module into a folder of installed packages."""
    (tmp_path / "any-1.0.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda name, text: (tmp_path / f"{name}.py").write_text(text, encoding="utf-8")
    for path in tmp_path.glob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.parametrize(
    "name, line, outcome",
    [("only_loaded", "pass", "correct"), ("then_used", "then_used.work()", "handed to a library")],
)
def test_what_a_library_does_as_it_loads_is_not_the_students_doing(install, name, line, outcome):
    work = "def work(): np.interp(0, [0, 1], [0, 1])"
    install(name, f"import numpy as np, scipy.interpolate\n{work}\nwork()")
    body = f"import numpy as np, {name}\n    {line}\n    return np.diff(y) / np.diff(x)"
    function = in_a_cell(f"def chord_slopes(x, y):\n    {body}")["chord_slopes"]
    assert judge(SLOPES, function, GRADING).outcome == outcome


def test_a_compiled_function_is_judged_by_the_routines_that_it_names():
    class Compiled:
        """As much of what Numba's @njit gives as the checker looks at."""

        __module__ = "numba.core.registry"

        def __init__(self, function):
            self.py_func = function

        def __call__(self, x, y):
            return np.diff(y) / np.diff(x)

    assert judge(SLOPES, Compiled(lambda x, y: np.diff(y)), GRADING).correct
    verdict = judge(SLOPES, Compiled(lambda x, y: np.interp(x, x, y)), GRADING)
    assert verdict.details == "It uses numpy.interp."


def test_memory_that_another_thread_happens_to_take_costs_no_marks():
    problem, right = PROBLEMS["solve_tridiagonal"], vars(answers)["solve_tridiagonal"]
    bursts = [threading.Thread(target=bytearray, args=[5_000_000])]

    def solve_tridiagonal(*system):
        if tracemalloc.is_tracing() and bursts:
            (burst := bursts.pop()).start()
            burst.join()
        return right(*system)

    assert judge(problem, solve_tridiagonal, SELF_CHECK).correct and not bursts
