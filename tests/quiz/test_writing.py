import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from course_tools.common.bundled import ROOT
from course_tools.quiz import quiz

FILES = ["canvas.zip", "key.html", "moodle.xml", "papers.html"]
WITHOUT_EXTRAS = """
import pathlib, sys
sys.modules.update(math_core=None, jinja2=None, scipy=None)  # importing them now fails
from course_tools.quiz import quiz
quiz(["static", "linear"], 3, 5, pathlib.Path(sys.argv[1]), "Splines", "")
"""


def write(folder, topics=("static", "linear"), versions=3, seed=5, title="Splines"):
    quiz(list(topics), versions, seed, folder, title, "")
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def test_another_python_without_the_extras_writes_the_same_bytes(tmp_path, capsys):
    files = write(tmp_path / "new" / "here")
    printed = capsys.readouterr().out
    assert list(files) == FILES and all(name in printed for name in FILES)
    command = [sys.executable, "-c", WITHOUT_EXTRAS, tmp_path / "there"]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": "1"}, check=True)
    assert files == {name: (tmp_path / "there" / name).read_bytes() for name in FILES}
    with zipfile.ZipFile(tmp_path / "there" / "canvas.zip") as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_a_different_quiz_does_not_replace_an_earlier_one_in_canvas(tmp_path):
    folders = set()
    for k, change in enumerate([{}, {"seed": 6}, {"versions": 4}, {"title": "Resit"}]):
        write(tmp_path / str(k), **change)
        with zipfile.ZipFile(tmp_path / str(k) / "canvas.zip") as archive:
            folders.add(archive.namelist()[-1])
    assert len(folders) == 4


@pytest.mark.parametrize(
    "request_, words",
    [
        ({"topics": []}, "needs a topic. Choose from linear, static"),
        ({"topics": ["linear", "cubic"]}, "no topic 'cubic'. Choose from linear, static"),
        ({"topics": ["linear", "static", "linear"]}, "'linear' is repeated. Name it once"),
        ({"versions": 0}, "is 0. Ask for 1 or more"),
        ({"topics": ["linear", "static"], "versions": 999}, "'static' has only 92 .* 92 or fewer"),
        ({"versions": 93}, "92 or fewer"),
        ({"title": "a\x08eta"}, r"title contains the character '\\x08'"),
    ],
)
def test_a_request_that_cannot_be_met_writes_nothing(tmp_path, request_, words):
    with pytest.raises(ValueError, match=words):
        write(tmp_path / "quiz", **request_)
    assert list(tmp_path.iterdir()) == []


def test_as_many_versions_as_the_message_offers_can_be_made(tmp_path):
    assert write(tmp_path, ["static"], 92)["papers.html"].count(b"<article") == 92


def test_the_lecturer_is_told_when_versions_share_their_answers(tmp_path, capsys):
    write(tmp_path / "ten", ["adaptive"], 10)
    assert "share" not in capsys.readouterr().out
    write(tmp_path / "eleven", ["adaptive"], 11)
    assert "11 adaptive questions differ, but share 10 sets" in capsys.readouterr().out


@pytest.mark.parametrize("name", FILES)
def test_an_existing_file_stops_everything(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(ValueError, match=f"already holds {name}.*another folder"):
        write(tmp_path)
    with pytest.raises(ValueError, match=f"{name} is not a folder"):
        write(tmp_path / name / "quiz")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_full_disk_leaves_no_part_of_a_quiz(tmp_path, monkeypatch):
    real_open = Path.open

    def failing_open(path, *args, **kwargs):
        if path.name == "moodle.xml":
            raise OSError("No space left on device")
        return real_open(path, *args, **kwargs)

    monkeypatch.setattr(Path, "open", failing_open)
    with pytest.raises(OSError, match="No space"):
        write(tmp_path)
    assert list(tmp_path.iterdir()) == []
