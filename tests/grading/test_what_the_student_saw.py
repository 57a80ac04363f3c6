"""An answer that `check` calls correct earns its marks, however busy the machine is."""

import json
import random
import re
import subprocess
import sys
import threading
import time

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from course_tools.grading import pool, process
from course_tools.grading.process import Limits, Lost, clock_for_a_step, started
from course_tools.grading.worker.serving import _version
from course_tools.homework._problems import ASSIGNMENTS
from tests.homework.right_answers import in_a_cell

from .submitting import BUT_SLOPES, FULL, SLOPES, grade, solved

POINTS = {problem.name: problem.points for problem in ASSIGNMENTS["hw1"]}
RIGHT = {cell.id: cell.source for cell in solved().cells if cell.id in POINTS}
BLANK = "def chord_slopes(x, y):\n    raise NotImplementedError()"
LIMITS = Limits(seconds=30, megabytes=2000)

# Ways to write an answer and to check it, and things that a student does afterwards.
WAYS = [
    "{right}\ncheck('{name}')",
    "{renamed}\n{name} = mine\ncheck('{name}')",
    "{renamed}\ncheck('{name}', mine)",
    "{renamed}\ndef {name}(*given):\n    return mine(*given)\ncheck('{name}')",
    "if __name__ == '__main__':\n{indented}\n    check('{name}')",
    "{right}\nfor _ in range(2):\n    check('{name}')",
    "def {name}(*given):\n    return 0\ncheck('{name}')\n{right}\ncheck('{name}')",
    "{right}\ndef test():\n    check('{name}')\n    return 1\npassed = test()",
    "def {name}(*given):\n    return 0\ncheck('{name}')",
]
AFTERWARDS = [
    "from numpy import *",
    "{name} = [1, 2]",
    "def mine(): pass",
    "del np",
    "def {name}(*given):\n    return 1",
    "{name} = None\ncheck('{name}')",
    "pass",
]
IMPORTS = "import math\nimport numpy as np\nfrom course_tools.homework import check\n"
# Runs notebooks from the top with the real `check`, but without its slow hints.
AS_A_STUDENT = """
import json, sys
from course_tools.homework import _feedback
_feedback.hints = lambda *_: []
_feedback._show_curves = lambda *_: None
for cells in json.load(sys.stdin):
    print("NOTEBOOK")
    exec(compile("\\n".join(cells), "<cell>", "exec"), {"__name__": "__main__"})
"""


def indented(code):
    return re.sub("^", "    ", code, flags=re.M)


def generated_cells(rng):
    cells = []
    for name in rng.sample(list(POINTS), len(POINTS)):
        right = RIGHT[name]
        renamed = right.replace(f"def {name}", "def mine")
        forms = {"right": right, "renamed": renamed, "indented": indented(right)}
        cells.append(IMPORTS + rng.choice(WAYS).format(name=name, **forms))
        cells.append(rng.choice(AFTERWARDS).format(name=name))
    return cells


def graded(tmp_path, notebooks, *options):
    (tmp_path / "in").mkdir()
    for k, notebook in enumerate(notebooks):
        nbformat.write(notebook, tmp_path / "in" / f"{k:02}.ipynb")
    return list(grade(tmp_path / "in", tmp_path / "grades.csv", *options).values())


def of_cells(cells):
    return new_notebook(cells=list(map(new_code_cell, cells)))


def test_the_marks_are_those_of_the_problems_that_check_called_correct(tmp_path):
    notebooks = [generated_cells(random.Random(seed)) for seed in range(12)]
    command = [sys.executable, "-c", AS_A_STUDENT]
    seen = subprocess.check_output(command, input=json.dumps(notebooks), text=True)
    rows = graded(tmp_path, map(of_cells, notebooks))
    for row, printed in zip(rows, seen.split("NOTEBOOK")[1:], strict=True):
        promised = {name: POINTS[name] * (f"{name}: correct" in printed) for name in POINTS}
        assert {name: int(row[name]) for name in POINTS} == promised, row["submission"]
    assert len({row["score"] for row in rows}) > 2


def test_an_answer_that_is_right_only_at_the_end_counts_and_no_blank_replaces_it(tmp_path):
    right, check = RIGHT["chord_slopes"], "check('chord_slopes')"
    guarded = "if __name__ == '__main__':\n"
    deadly = f"{SLOPES}FATAL and __import__('os')._exit(1)\n    return np.diff(y) / np.diff(x)"
    cases = [
        [BLANK, check, right],
        ["chord_slopes = lambda x, y: np.diff(y) / np.diff(x)", BLANK, check],
        [guarded + indented(right), BLANK],
        [right, guarded + indented(BLANK)],
        [f"{SLOPES}return helper(x, y)", check, right.replace("chord_slopes", "helper")],
        ["FATAL = True", deadly, check, "FATAL = False"],
        ["FATAL = True", deadly, check, right],
        ["import asyncio\nFATAL = await asyncio.sleep(0, False)", deadly, check],
    ]
    assert [row["chord_slopes"] for row in graded(tmp_path, map(of_cells, cases))] == ["3"] * 8


def test_a_near_miss_keeps_its_half_and_its_hint_when_the_name_is_used_again(tmp_path):
    near = f"{SLOPES}return np.diff(y) / np.diff(x) + (len(x) == 30)"
    notebook = of_cells([near, "check('chord_slopes')", "chord_slopes = 5"])
    (row,) = graded(tmp_path, [notebook], "--partial")
    assert row["chord_slopes"] == "1.5" and "chord_slopes" not in row["status"]
    (feedback,) = tmp_path.glob("grades_feedback/001*")
    assert "Hint:" in feedback.read_text(encoding="utf-8")


def run_cell(child, source, limits):
    return child.ask(clock_for_a_step(limits), dict, do="run_cell", source=source, number=1)


def test_work_counts_against_the_limit_and_waiting_does_not():
    limits = Limits(seconds=0.5, megabytes=2000)
    with started(limits) as child:
        assert run_cell(child, "import time\ntime.sleep(1.5)", limits) == {"troubles": []}
        psutil.Process(child.child.pid).suspend()
        threading.Timer(1.5, psutil.Process(child.child.pid).resume).start()
        assert run_cell(child, "pass", limits) == {"troubles": []}
        with pytest.raises(Lost, match=r"ran for more than 0.5 s$") as stop:
            run_cell(child, "while True: pass", limits)
    assert not stop.value.may_be_the_machines_fault


def test_a_paused_grader_does_not_count_the_pause(monkeypatch):
    """To its watchdog, the clock jumps by an hour once the cell has begun."""
    usual, hours = time.monotonic, []
    monkeypatch.setattr(time, "monotonic", lambda: usual() + 3600 * len(hours))
    with started(LIMITS) as child:
        threading.Timer(0.2, hours.append, [1]).start()
        assert run_cell(child, "import time\ntime.sleep(1)", LIMITS) == {"troubles": []}
    assert hours == [1]


def test_a_time_out_by_the_clock_is_tried_again_alone(tmp_path, monkeypatch):
    """The answer sleeps for too long, until the machine is said to be quiet."""
    usual, jobs = pool._as_finished, []

    def as_finished(grade, todo, at_once, title):
        jobs.append((len(todo), at_once))
        monkeypatch.setenv("QUIET", "yes" if len(jobs) > 1 else "")
        monkeypatch.setattr(process, "SPARE_WAITING", 60 if len(jobs) > 1 else 3)
        return usual(grade, todo, at_once, title)

    monkeypatch.setattr(pool, "_as_finished", as_finished)
    monkeypatch.setattr(process, "WAITING_FACTOR", 0)
    slow = "import os, time\n    os.environ.get('QUIET') or time.sleep(99)\n    "
    notebook = solved(chord_slopes=f"{SLOPES}{slow}return np.diff(y) / np.diff(x)")
    (row,) = graded(tmp_path, [notebook])
    assert (row["score"], row["status"]) == (str(FULL), "ok") and jobs[1] == (1, 1)


def test_a_library_that_loads_scipy_is_no_borrowing_but_one_that_uses_it_is(tmp_path):
    answers = [
        "import pandas as pd\n    return pd.Series(y).diff()[1:] / np.diff(x)",
        "import pandas as pd\n    pd.Series([1, None, 2]).interpolate('slinear')\n    return 0",
    ]
    rows = graded(tmp_path, [solved(chord_slopes=SLOPES + answer) for answer in answers])
    assert [(row["score"], row["status"]) for row in rows] == [
        (str(FULL), "ok"),
        (str(BUT_SLOPES), "chord_slopes: handed to a library"),
    ]


@pytest.mark.parametrize("steps", ["[{}]", "np.array([{}])", "{{0: {}}}"])
def test_an_answer_that_was_mended_only_through_its_data_is_a_new_version(steps):
    names = in_a_cell("def f(): return steps[0]")

    def version(step):
        exec(f"steps = {steps.format(step)}", names)
        return _version(names["f"])

    assert version(0) != version(1) == version(1)
