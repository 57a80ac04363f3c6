import os
import zipfile

from course_lib._commands.cli import main
from course_lib._commands.common.bundled import MASTERS
from tests.commands.build.test_student_copies import secrets


def test_copy_never_overwrites_and_says_what_it_kept(tmp_path, capsys):
    assert main(["copy", str(tmp_path)]) == 0
    assert not (tmp_path / "solutions").exists()
    edited, deleted = tmp_path / "homework/hw1_linear.ipynb", tmp_path / "01_linear.ipynb"
    edited.write_text("my work")
    deleted.unlink()
    assert main(["copy", str(tmp_path), "--solutions"]) == 0
    assert edited.read_text() == "my work" and deleted.exists()
    assert f"Kept your {edited}" in capsys.readouterr().out
    assert len(list(tmp_path.glob("solutions/*"))) == 5
    assert main(["copy", str(edited)]) == 1


def test_start_copies_then_opens_the_first_notebook_with_the_token_on(tmp_path, monkeypatch):
    launches = []
    monkeypatch.setattr("os.environ", dict(os.environ))
    monkeypatch.setattr("jupyterlab.labapp.main", launches.append)
    assert main(["start", "--port", "8899", str(tmp_path)]) == 0
    options = " ".join(launches[0])
    assert (tmp_path / "00_start_here.ipynb").exists()
    assert "00_start_here" in options and "--port=8899" in options and "token" not in options


def test_the_handout_has_the_launcher_and_no_solutions(tmp_path):
    out = tmp_path / "course.zip"
    out.write_text("last year's")
    assert main(["handout", str(out)]) == 0
    assert (tmp_path / "course.1.zip").read_text() == "last year's"
    with zipfile.ZipFile(out) as archive:
        files = {n.partition("/")[2]: archive.read(n).decode() for n in archive.namelist()}
    assert {"course.py", "notebooks/homework/hw4_splines.ipynb", "course_lib/data/co2.csv"} < {
        *files
    }
    assert not any(name.startswith(("tests", "notebooks/solutions")) for name in files)
    homework = "".join(text for name, text in files.items() if "homework" in name)
    assert [line for m in MASTERS.glob("*.ipynb") for line in secrets(m) if line in homework] == []
