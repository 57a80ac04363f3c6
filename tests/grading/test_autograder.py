"""Gradescope's autograder, unpacked and run as its specification describes."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import nbformat
import pytest

from course_tools.cli import main
from course_tools.common.bundled import MASTERS, NOTEBOOKS
from course_tools.grading import run_submission
from course_tools.grading.autograder import run as autograder
from tests.build.test_student_copies import secrets

from .submitting import BUT_SLOPES, FULL, SLOPES, grade, solved

NEAR_MISS = SLOPES + "return np.diff(y) / np.diff(x) + (len(x) == 30)"
NOT_AS_ROOT = SLOPES + "return np.diff(y) / np.diff(x) * (os.name == 'nt' or os.geteuid() != 0)"


@pytest.fixture
def home():
    """Gradescope's /autograder. Unlike pytest's folders, any user can look into it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder).chmod(0o755)
        for name in ("submission", "results"):
            Path(folder, name).mkdir()
        yield Path(folder)


def unpack(home, *options):
    assert main(["autograder", "hw1", str(home / "grader.zip"), *options]) == 0
    with zipfile.ZipFile(home / "grader.zip") as archive:
        archive.extractall(home / "source")


def results(home):
    return json.loads((home / "results" / "results.json").read_bytes())


def run(home):
    """With the course that is in the zip, and this environment's packages."""
    command = [sys.executable, "-m", "course_tools.grading.autograder.run", home]
    subprocess.run(command, cwd=home / "source" / "course", check=True)
    return results(home)


def test_the_zip_has_the_two_scripts_and_no_solutions(home):
    unpack(home)
    with zipfile.ZipFile(home / "grader.zip") as archive:
        for name in ("setup.sh", "run_autograder"):
            assert archive.read(name).startswith(b"#!/usr/bin/env bash\n")
            assert archive.getinfo(name).external_attr >> 16 & 0o111 == 0o111
        homework = [archive.read(name).decode() for name in archive.namelist() if "home" in name]
        assert not any("solutions" in name or "tests" in name for name in archive.namelist())
    hidden = [line for master in MASTERS.glob("*.ipynb") for line in secrets(master)]
    assert [line for line in hidden if any(line in text for text in homework)] == []


def test_it_gives_the_marks_and_feedback_of_grade_with_the_same_seed(home, tmp_path):
    unpack(home, "--seed", "4711", "--partial")
    nbformat.write(solved(chord_slopes=NEAR_MISS), home / "submission" / "mine.ipynb")
    shutil.copy(NOTEBOOKS / "00_start_here.ipynb", home / "submission")
    report = run(home)
    assert report["score"] == sum(test["score"] for test in report["tests"]) == BUT_SLOPES + 1.5
    assert sum(test["max_score"] for test in report["tests"]) == FULL
    grade(home / "submission" / "mine.ipynb", tmp_path / "grades.csv", "--seed", "4711")
    feedback = (tmp_path / "grades_feedback" / "001_mine.txt").read_text("utf-8")
    assert report["tests"][0]["output"].partition("Hint")[0] in feedback


def test_the_code_is_not_run_as_root_and_is_stopped_within_the_memory(home):
    unpack(home)
    hog = "import time\nkept = b'x' * 500_000_000\ntime.sleep(60)\n"
    notebook = solved(chord_slopes=f"import os\n{NOT_AS_ROOT}")
    notebook.cells.insert(3, nbformat.v4.new_code_cell(hog))
    nbformat.write(notebook, home / "submission" / "mine.ipynb")
    report = run(home)
    assert report["score"] == FULL and "cell 4 used more than 450 MB" in report["output"]


def test_no_notebook_is_0_with_a_reason(home):
    unpack(home)
    assert run(home) == {"score": 0, "output": "No notebook (.ipynb) was handed in."}
    (home / "submission" / "mine.ipynb").write_text("{ half")
    report = run(home)
    assert report["score"] == 0 and "unreadable notebook" in report["output"]


def run_here(home, monkeypatch, total_seconds):
    monkeypatch.setattr(autograder, "TOTAL_SECONDS", total_seconds)
    monkeypatch.setattr(autograder, "UNPRIVILEGED", "")
    autograder.run(home)
    return results(home)


def test_endless_cells_leave_time_for_the_answers_after_them(home, monkeypatch):
    """Without a deadline, these three cells would take 90 seconds."""
    unpack(home)
    notebook = solved()
    notebook.cells[:0] = [nbformat.v4.new_code_cell("while True: pass") for _ in range(3)]
    nbformat.write(notebook, home / "submission" / "mine.ipynb")
    monkeypatch.setattr(run_submission, "MOST_RESTARTS", 1)  # time is the only limit
    report = run_here(home, monkeypatch, 32)
    assert report["score"] == FULL and report["output"].count("by the clock") == 3


def test_there_is_a_result_when_the_time_is_up_or_the_grader_fails(home, monkeypatch):
    unpack(home)
    nbformat.write(solved(), home / "submission" / "mine.ipynb")
    report = run_here(home, monkeypatch, -1)
    assert report["score"] == 0 and "the time for the whole notebook" in report["output"]
    assert autograder.NOT_FINAL in report["output"]

    monkeypatch.setattr(autograder, "grade_one", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run_here(home, monkeypatch, 60)
    assert results(home) == {"score": 0, "output": autograder.NOT_FINAL}


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["hw9", "a.zip"], "choose from"),
        (["hw1", "a"], ".zip"),
        (["hw1", "a.zip", "--seed=-1"], "0 or"),
    ],
)
def test_bad_arguments(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["autograder", *arguments]) == 1 and message in capsys.readouterr().err


@pytest.mark.gradescope
def test_both_scripts_in_a_clean_environment(home):
    unpack(home)
    late_imports = "import os, scipy.optimize, matplotlib.pyplot as plt\nplt.plot([1])\n"
    notebook = solved(chord_slopes=late_imports + NOT_AS_ROOT)
    nbformat.write(notebook, home / "submission" / "mine.ipynb")
    environment = os.environ | {"AUTOGRADER_HOME": str(home), "PYTHONPATH": ""}
    for script in ("setup.sh", "run_autograder"):
        subprocess.run(["bash", home / "source" / script], cwd=home, env=environment, check=True)
    assert results(home)["score"] == FULL and results(home)["output"] == "Graded mine.ipynb."
