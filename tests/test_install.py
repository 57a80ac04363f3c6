"""Real installs into clean environments."""

import os
import subprocess
import sys
import tempfile
import urllib.error
import zipfile

import nbformat
import pytest

from course_tools.cli import main
from course_tools.common.bundled import ROOT
from tests.copies.test_update import edit
from tests.grading.submitting import FULL, solved
from tests.jupyterlab import free_port, stop, wait_for_server
from tests.servers import DIRECT

pytestmark = pytest.mark.install


@pytest.fixture(autouse=True)
def without_this_checkout(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)  # course.py sets it


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_wheel_carries_a_working_course(tmp_path):
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, cwd=tmp_path)
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    run(programs / "python", "-m", "pip", "install", *tmp_path.glob("*.whl"), cwd=tmp_path)

    run(programs / "course-lib", "copy", "mine", cwd=tmp_path)
    for path in tmp_path.glob("mine/*.ipynb"):
        # As saved from JupyterLab, it would greet its next reader with "model not found".
        assert "vnd.jupyter.widget" not in path.read_text(encoding="utf-8"), "run the build command"
    chapter = tmp_path / "mine" / "05_your_own_data.ipynb"
    run(programs / "jupyter-execute", "--inplace", chapter, cwd=tmp_path)
    assert "widget-view" in chapter.read_text(encoding="utf-8")

    nbformat.write(solved(), tmp_path / "answer.ipynb")
    run(programs / "course-lib", "grade", "hw1", "answer.ipynb", cwd=tmp_path)
    assert f"answer.ipynb,{FULL},{FULL},ok" in (tmp_path / "grades.csv").read_text(encoding="utf-8")

    run(programs / "course-lib", "handout", "installed.zip", cwd=tmp_path)
    main(["handout", str(tmp_path / "checkout.zip")])
    ours, theirs = (zipfile.ZipFile(tmp_path / f"{n}.zip") for n in ("checkout", "installed"))
    assert ours.namelist() == theirs.namelist()
    assert (tmp_path / "env/etc/jupyter/jupyter_server_config.d/course_lib.json").exists()

    # Corrections: first from a source that is named, and then from where the last one came.
    ours.extractall(tmp_path)
    source = tmp_path / "interpolation-course"
    for words, options in [("first correction", ["--from", source]), ("second correction", [])]:
        edit(source / "notebooks" / chapter.name, words)
        run(programs / "python", "-m", "course_lib", "update", "mine", *options, cwd=tmp_path)
        assert words in chapter.read_text(encoding="utf-8")


def test_requirements_then_pytest(tmp_path):
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    run(programs / "python", "-m", "pip", "install", "-r", "requirements.txt", cwd=ROOT)
    report = run(programs / "pytest", "-v", "-k", "00_start_here or test_convergence", cwd=ROOT)
    assert "00_start_here.ipynb::Cell 0 PASSED" in report.replace("::ipynb", ".ipynb")


def starts(script, environment):
    """Start the course, and see that it serves its notebooks, to those who have the token."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as runtime:
        launcher = subprocess.Popen(
            [sys.executable, script, "--no-browser", "--ip=127.0.0.1", f"--port={free_port()}"],
            env=os.environ | environment | {"JUPYTER_RUNTIME_DIR": runtime},
        )
        try:
            server = wait_for_server(runtime, launcher)
            address = f"{server['url']}api/contents/homework/hw1_linear.ipynb"
            assert b"chord_slopes" in DIRECT.open(f"{address}?token={server['token']}").read()
            with pytest.raises(urllib.error.HTTPError, match="403"):
                DIRECT.open(address)
        finally:
            stop(launcher)


def test_the_handout_starts_with_one_command_and_again_after_a_move_offline(tmp_path, capfd):
    main(["handout", str(tmp_path / "handout.zip")])
    zipfile.ZipFile(tmp_path / "handout.zip").extractall(tmp_path / "a folder")
    script = tmp_path / "a folder" / "interpolation-course" / "course.py"
    starts(script, {})
    assert "installing" not in run(sys.executable, script, "copy", "again", cwd=tmp_path)

    folder = script.parent.rename(tmp_path / "moved away")
    for link in folder.glob(".venv/bin/python*"):  # as if Python had moved too
        link.unlink()
    starts(folder / "course.py", {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)})
    assert "used as it is" in capfd.readouterr().out

    run(sys.executable, folder / "course.py", "copy", "again", cwd=tmp_path)
    programs = folder / ".venv" / ("Scripts" if os.name == "nt" else "bin")
    for program in ("pip", "jupyter"):
        assert run(programs / program, "--version", cwd=tmp_path)
