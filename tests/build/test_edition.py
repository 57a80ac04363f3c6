"""What course.toml does to the notebooks that students get."""

import itertools
import json
import random
import re
import zipfile

import nbformat
import pytest

from course_tools.build.edition import edition
from course_tools.cli import main
from course_tools.common import bundled
from course_tools.common.editions import holds_work
from tests.lecturers_copy import LecturersCopy, cells_of

SETTINGS = """
title = "MATH 301: Interpolation"
lecturer = "Department of Mathematics"
omit = ["05", "06", "07", "hw5"]
include = ["syllabus.ipynb", "data"]

[due]
hw1 = 2027-02-03
hw2 = 2027-02-17 17:00:00
"""


@pytest.fixture
def own(tmp_path, monkeypatch):
    own = LecturersCopy(tmp_path / "course", monkeypatch)
    syllabus = cells_of("# The syllabus\n\nSkip [chapter 5](05_your_own_data.ipynb#5.1).")
    nbformat.write(nbformat.v4.new_notebook(cells=syllabus), own.notebooks / "syllabus.ipynb")
    (own.notebooks / "data").mkdir()
    (own.notebooks / "data" / "rivière 1.csv").write_bytes(b"0,1\r\n1,2\r\n")
    return own


def text_of(content):
    return "\n\n".join("".join(cell["source"]) for cell in json.loads(content)["cells"])


def test_without_the_file_the_notebooks_are_the_courses_own():
    own = edition()
    assert own.warnings == [] and not own.included
    assert own.notebooks == {n: (bundled.NOTEBOOKS / n).read_bytes() for n in own.notebooks}


def test_a_handout_and_a_copy_of_it_have_the_lecturers_course(own, tmp_path, capsys, monkeypatch):
    own.configure(SETTINGS)
    assert main(["handout", str(tmp_path / "course.zip")]) == 0
    assert main(["copy", str(tmp_path / "copy")]) == 0
    assert "Warning" not in capsys.readouterr().out
    zipfile.ZipFile(tmp_path / "course.zip").extractall(tmp_path)
    monkeypatch.setattr(bundled, "ROOT", tmp_path / "interpolation-course")
    monkeypatch.setattr(bundled, "NOTEBOOKS", bundled.ROOT / "notebooks")
    assert main(["copy", str(tmp_path / "on a hub")]) == 0
    files, *others = (
        {p.relative_to(f).as_posix(): p.read_bytes() for p in f.rglob("[!.]*.*")}
        for f in (bundled.NOTEBOOKS, tmp_path / "copy", tmp_path / "on a hub")
    )
    assert others == [files, files]

    assert files.pop("data/rivière 1.csv") == b"0,1\r\n1,2\r\n"
    assert not any(map(holds_work, files.values()))
    start, lecture = text_of(files["00_start_here.ipynb"]), text_of(files["lecture.ipynb"])
    for text in (start, lecture):
        assert text.startswith("# MATH 301: Interpolation\n\n<span>Department of Mathematics")
    assert "hw2_adaptive.ipynb), due on Wednesday 17 February 2027 at 17:00\n" in start
    assert "[The syllabus](syllabus.ipynb)" in start and "Your own data" not in start
    assert re.findall(r"^# Lecture (\d)", lecture, re.M) == list("12345")
    assert "**Due on Wednesday 3 February 2027.**" in text_of(files["homework/hw1_linear.ipynb"])
    assert "Skip chapter 5." in text_of(files["syllabus.ipynb"])
    intro = json.loads(files["homework/hw1_linear.ipynb"])["cells"][0]
    assert intro["metadata"]["course_lib"]["question"] == "".join(intro["source"])


@pytest.mark.parametrize("seed", range(4))
def test_no_link_leads_to_what_is_omitted_or_deleted(own, seed):
    rng = random.Random(seed)
    paths = [*own.notebooks.glob("0[1-8]*"), own.notebooks / "lecture.ipynb"]
    *omitted, deleted = rng.sample([*sorted(paths), *sorted(own.notebooks.glob("solutions/*"))], 5)
    own.configure(f"omit = {[path.stem.split('_')[0] for path in omitted]}")
    deleted.unlink()
    files = edition().files
    assert len(files) == 10
    for (name, content), gone in itertools.product(files.items(), [*omitted, deleted]):
        assert gone.name not in name and not re.search(rf"\]\([^)]*{gone.name}", text_of(content))


def test_a_file_that_stays_behind_is_named(own):
    (warning,) = edition().warnings
    assert "data/rivière 1.csv, syllabus.ipynb" in warning and "under include" in warning


@pytest.mark.parametrize(
    "settings, words",
    [
        ('titel = "A"', "no key 'titel'; choose from title, lecturer, omit, include, due"),
        ('omit = ["5"]', "choose from 01, 02, 03, 04, 05, 06, 07, 08, lecture, hw1"),
        ('omit = ["0"]', "choose from 01"),
        ('omit = ["00"]', "choose from 01"),
        ("omit = [5]", 'as in omit = ["05", "hw5"]'),
        ('omit = "05"', 'as in omit = ["05", "hw5"]'),
        ('include = ["river.csv"]', "choose from data/rivière 1.csv, syllabus.ipynb"),
        ('include = ["solutions/hw1_linear.ipynb"]', "outside notebooks/solutions"),
        ('include = ["../course.toml"]', "no file of your own"),
        ('include = ["answers.ipynb"]', "holds a solution"),
        ('omit = ["hw2"]\n[due]\nhw2 = 2027-02-03', "choose from hw1, hw3, hw4, hw5"),
        ('[due]\nhw1 = "3 February"', "a date without quotes"),
        ('[due]\nomit = ["05"]', "Move it above"),
        ("title = “A”", "straight quotes"),
    ],
)
def test_a_slip_in_the_file_names_the_right_choices(own, settings, words, capsys):
    if "answers" in settings:
        (own.notebooks / "solutions/hw1_linear.ipynb").rename(own.notebooks / "answers.ipynb")
    own.configure(settings)
    assert main(["copy", str(own.folder / "out")]) == 1
    assert words in capsys.readouterr().err and not (own.folder / "out").exists()


def test_a_handout_warns_of_a_correction_until_it_is_settled(own, tmp_path, capsys):
    own.configure(SETTINGS)
    beside = own.notebooks / "01_linear.new.ipynb"
    beside.write_bytes((own.notebooks / "01_linear.ipynb").read_bytes())
    for is_settled in (False, True):
        assert main(["handout", str(tmp_path / "course.zip")]) == 0
        assert ("01_linear.ipynb lacks a correction" in capsys.readouterr().out) != is_settled
        beside.unlink(missing_ok=True)


@pytest.mark.parametrize("name", ["09_more_problems.ipynb", "data/hw1.py"])
def test_no_file_with_a_solution_is_handed_out(own, name):
    own.configure(SETTINGS)
    (own.notebooks / name).write_bytes((own.notebooks / "solutions/hw1_linear.ipynb").read_bytes())
    with pytest.raises(ValueError, match=f"{name} holds a solution"):
        edition()


def test_a_misnamed_master_is_mentioned(own):
    own.configure(SETTINGS)
    own.add_master(name="hw7.ipynb")
    (warning,) = edition().warnings
    assert "hw7.ipynb is no assignment" in warning
