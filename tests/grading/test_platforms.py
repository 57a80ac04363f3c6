"""From a platform's zip to its gradebook. The exports are made up, and name no real person."""

import base64
import csv
import io
import json
import re
import subprocess
import sys
import unicodedata
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.common.bundled import MASTERS, NOTEBOOKS
from course_tools.common.editions import stamped
from course_tools.grading import pool, run_submission
from course_tools.grading.submissions import find_submissions

from .submitting import BUT_SLOPES, FULL, RELEASED, SLOPES, grade, solved, zipped

RIGHT = nbformat.writes(solved())
WRONG = nbformat.writes(solved(chord_slopes=SLOPES + "return np.diff(y)"))
CHAPTER = (NOTEBOOKS / "00_start_here.ipynb").read_bytes()
PHOTO = base64.b64encode(b"a photo").decode()


def students(folder, entries):
    (folder / "export.zip").write_bytes(zipped(entries))
    grade(folder / "export.zip", folder / "grades.csv")
    with (folder / "grades_students.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def brief(rows):
    return [(row["name"], row["id"], row["late"], row["coding"]) for row in rows]


def returned(folder):
    with zipfile.ZipFile(folder / "grades_feedback.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


CANVAS = {
    "onestudent_11_901_hw1_linear.ipynb": WRONG,
    "onestudent_11_902_hw1_linear-1.ipynb": RIGHT,
    "onestudent_11_903_01_linear.ipynb": CHAPTER,
    "onestudent_11_904_notes.pdf": "%PDF",
    "onestudent_LATE_12_905_work.zip": zipped({"hw1.ipynb": WRONG}),
    "twostudent_13_906_scan.pdf": "%PDF",
    "twostudent_14_907_hw1.ipynb.json": RIGHT,
}


def test_canvas(tmp_path, no_processes, capsys):
    rows = students(tmp_path, CANVAS)
    assert brief(rows) == [
        ("onestudent", "11", "no", str(FULL)),
        ("onestudent", "12", "yes", str(BUT_SLOPES)),
        ("twostudent", "13", "no", "0"),
        ("twostudent", "14", "no", str(FULL)),
    ]
    assert "the best of 2" in rows[0]["note"] and "notes.pdf" in rows[0]["note"]
    assert "no notebook" in rows[2]["note"] and {row["written"] for row in rows} == {""}
    said = capsys.readouterr().out
    assert "chord_slopes: 2 of 3 right (67%); no division (1)" in said
    files = returned(tmp_path)
    assert list(files) == [
        *(list(CANVAS)[k] for k in (1, 4)),
        "003-twostudent-13.txt",
        list(CANVAS)[6],
    ]
    assert "sent no notebook: 003-twostudent-13.txt" in said
    assert nbformat.reads(files[list(CANVAS)[6]].decode(), 4).cells
    assert f"{FULL} of {FULL}" in nbformat.reads(files[list(CANVAS)[1]].decode(), 4).cells[0].source
    assert f"{BUT_SLOPES} of {FULL}".encode() in zipfile.ZipFile(
        io.BytesIO(files[list(CANVAS)[4]])
    ).read("feedback.txt")


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle(tmp_path, no_processes, joint):
    rows = students(
        tmp_path,
        {
            f"Student One_7_assignsubmission_file{joint}hw1_2_3_final.ipynb": WRONG,
            f"Student One_7_assignsubmission_onlinetext{joint}onlinetext.html": "",
            f"Student One_8_assignsubmission_file{joint}hw1.ipynb": RIGHT,
        },
    )
    assert brief(rows) == [
        ("Student One", "7", "", str(BUT_SLOPES)),
        ("Student One", "8", "", str(FULL)),
    ]
    assert (
        f"{BUT_SLOPES} of {FULL}".encode()
        in returned(tmp_path)["Student One_7_assignsubmission_file_feedback.txt"]
    )


def test_moodles_default_group_has_no_number(tmp_path, no_processes):
    rows = students(tmp_path, {"Default group_assignsubmission_file/hw1.ipynb": RIGHT})
    assert brief(rows) == [("Default group", "", "", str(FULL))]


def test_feedback_under_the_name_of_a_page_is_a_page(tmp_path, no_processes):
    students(tmp_path, {"onestudent_11_text.html": "", "twostudent_12_902_hw1.ipynb": RIGHT})
    assert b"<pre>Note: no notebook" in returned(tmp_path)["onestudent_11_text.html"]


def test_blackboard_counts_the_latest_attempt(tmp_path, no_processes):
    first, second = (f"Homework_1_s_one_attempt_2026-10-0{day}-09-00-00" for day in (1, 2))
    receipt = "Name: Student One (s_one)\r\nAssignment: Homework_1\r\n"
    entries = {f"{first}.txt": receipt, f"{first}_hw1.ipynb": RIGHT}
    (row,) = students(tmp_path, entries | {f"{second}.txt": receipt, f"{second}_hw1.ipynb": WRONG})
    assert brief([row]) == [("Student One", "s_one", "", str(BUT_SLOPES))]
    assert row["note"].split("; ")[0] == "counted the latest of 2 attempts"


def test_gradescope(tmp_path, no_processes):
    metadata = """---
submission_5:
  :submitters:
  - :name: Student One
    :sid: '0042'
    :email: one@example.edu
  - :name: "=Student Two"
    :sid:
    :email: two@example.edu
  :created_at: 2026-10-01 09:00:00.000000000 Z
  :results:
    output: 'no YAML
' at all
...
submission_6:
  :submitters:
  - :name: Student Three
    :sid: 43
"""
    files = {"submission_metadata.yml": metadata, "submission_5/hw1.ipynb": RIGHT}
    files |= {"submission_6/hw1.ipynb": WRONG, "submission_6/metadata.json": "{}"}
    assert brief(students(tmp_path, {f"assignment_1_export/{n}": v for n, v in files.items()})) == [
        ("'=Student Two", "two@example.edu", "", str(FULL)),
        ("Student One", "'0042", "", str(FULL)),
        ("Student Three", "43", "", str(BUT_SLOPES)),
    ]


@pytest.mark.parametrize(
    "names",
    [
        ["a/hw1.ipynb", "a/old/notes.pdf", "b/hw1/hw1.ipynb"],
        ["all/a/hw1.ipynb", "all/b/hw1.ipynb", "all/b/b.pdf"],
        ["all/a.ipynb", "all/a.pdf", "all/b.ipynb", "all/b_photo.png", "all/01_linear.ipynb"],
        ["a/hw1.ipynb", "b/only.pdf"],
    ],
)
def test_without_a_platform_a_student_is_a_folder_or_a_file(tmp_path, no_processes, names):
    entries = {name: CHAPTER if "01_" in name else RIGHT for name in names}
    assert [row["name"] for row in students(tmp_path, entries)] == ["a", "b"]


def test_names_in_a_zip_from_macos(tmp_path):
    name = unicodedata.normalize("NFD", "Zoë.ipynb").encode()
    spare = b"x" * len(name)
    (tmp_path / "mac.zip").write_bytes(zipped({spare.decode(): RIGHT}).replace(spare, name))
    assert [found.name for found in find_submissions(tmp_path / "mac.zip")] == ["Zoë.ipynb"]


def test_a_written_answer_is_found_wherever_it_is_and_stays_text(tmp_path, no_processes):
    def released(change):
        notebook = nbformat.read(RELEASED / "0.1" / "hw1_linear.json", 4)
        notebook.cells[-1].source = "YOUR ANSWER HERE"
        change(notebook.cells)
        return nbformat.writes(notebook)

    hostile = r"<script>a()</script> $\text{<img src=x>} \href{javascript:a}{b}$ ![](http://x/y)"
    photo = {"p.png": {"image/png": PHOTO}}
    changes = {
        "a": lambda cells: cells[-2].update(source=cells[-2].source + " Mine is $h^2$ at most."),
        "b": lambda cells: cells.append(new_code_cell("# by the mean value theorem")),
        "c": lambda cells: cells.insert(3, new_code_cell("In prose, and in the wrong place")),
        "d": lambda cells: cells[-1].update(source="![](attachment:p.png)", attachments=photo),
        "e": lambda cells: cells[-1].update(source=hostile),
        "f": lambda cells: None,
    }
    entries = {f"{name}/hw1.ipynb": released(change) for name, change in changes.items()}
    students(tmp_path, entries | {"g/hw1.ipynb": released(changes["f"]), "g/page.jpg": "a photo"})
    scheme, *answers = (tmp_path / "grades_written.html").read_text("utf-8").split("<section>")
    assert "Marking scheme" in scheme and "(2 marks)" in scheme and "<math" in scheme
    assert "Mine is <math" in answers[0] and "Suppose" not in answers[0]
    assert "by the mean value" in answers[1] and "In prose" in answers[2]
    assert f"data:image/png;base64,{PHOTO}" in answers[3] and f"jpeg;base64,{PHOTO}" in answers[6]
    assert "&lt;script&gt;" in answers[4]
    assert not any(text in answers[4] for text in ("<script", "<img", "href=", 'src="'))
    assert ["No written answer" in answer for answer in answers] == [False] * 5 + [True, False]


def test_a_question_is_compared_with_the_wording_that_the_student_had(tmp_path, no_processes):
    master = nbformat.read(MASTERS / "hw1_linear.ipynb", 4)
    for cell in master.cells:
        if cell.id.endswith("-task"):
            cell.source += "\n\nThis sentence was there in an earlier edition."
    nbformat.write(master, tmp_path / "master.ipynb")
    earlier = stamped(nbformat.writes(student_copy(tmp_path / "master.ipynb")).encode())

    def handed_in(words_in_question="", has_wording=True):
        notebook = nbformat.reads(earlier.decode(), 4)
        notebook.cells[3].source = SLOPES + "return 0"
        notebook.cells[-2].source += words_in_question
        notebook.cells[-1].source = "My answer."
        for cell in notebook.cells:
            if not has_wording:  # as release 0.2 made its copies
                cell.metadata.pop("course_lib", None)
        return nbformat.writes(notebook)

    release = nbformat.read(RELEASED / "0.2" / "hw1_linear.json", 4)
    release.cells[0].source += " Typed here."
    release.cells[-1].source = "My answer."
    entries = {
        "a.ipynb": handed_in(),
        "b.ipynb": handed_in(has_wording=False),
        "c.ipynb": handed_in(" Typed here."),
        "d.ipynb": nbformat.writes(release),
    }
    students(tmp_path, entries)
    _, *answers = (tmp_path / "grades_written.html").read_text("utf-8").split("<section>")
    found = [re.findall("<p>(.*?)</p>", answer, re.S) for answer in answers]
    assert found == [["My answer."]] * 2 + [["Typed here.", "My answer."]] * 2


def test_a_failure_of_the_graders_is_retried_and_never_becomes_a_zero(
    tmp_path, no_processes, monkeypatch
):
    usual, failures = run_submission._run, {"a.ipynb": 2, "b.ipynb": 99}

    def run(result, *rest):
        failures[result.submission.name] -= 1
        if failures[result.submission.name] >= 0:
            raise OSError(24, "Too many open files")
        usual(result, *rest)

    monkeypatch.setattr(run_submission, "_run", run)
    rows = students(tmp_path, {"a.ipynb": RIGHT, "b.ipynb": RIGHT})
    assert [row["coding"] for row in rows] == [str(FULL), ""] and "mark by hand" in rows[1]["note"]
    assert f'b.ipynb,,{FULL},"grading failed'.encode() in (tmp_path / "grades.csv").read_bytes()


def test_a_sheet_that_cannot_be_moved_loses_no_result(tmp_path, no_processes, monkeypatch, capsys):
    def refuse(path, _):
        raise PermissionError(13, "in use by another process", str(path))

    (tmp_path / "in.zip").write_bytes(zipped({"a.ipynb": RIGHT, "b.ipynb": WRONG}))
    (out := tmp_path / "grades.csv").write_bytes(b"open in Excel")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", refuse)
        assert main(["grade", "hw1", str(tmp_path / "in.zip"), "--out", str(out)]) == 1
    assert "goes on from there" in capsys.readouterr().err
    with (log := tmp_path / "grades_progress.jsonl").open("a", encoding="ascii") as file:
        file.write('["cut sho')
    assert [row["score"] for row in grade(tmp_path / "in.zip", out).values()] == [
        str(FULL),
        str(BUT_SLOPES),
    ]
    assert len(no_processes) == 2 and not log.exists()


def test_the_pool_is_no_larger_than_the_cores(monkeypatch):
    monkeypatch.setattr(pool, "usable_cores", lambda: 2)
    assert [pool.pool_size(wanted) for wanted in (0, 1, 14)] == [2, 1, 2]


FEW_FILES = """
import sys
if sys.platform != "win32":
    import resource
    resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100))
from course_tools import cli
from course_tools.grading import pool
pool.usable_cores = lambda: 14
sys.exit(cli.main(["grade", "hw1", "in.zip", "--jobs", "14"]))
"""


def test_many_jobs_with_few_open_files_and_a_missing_package(tmp_path):
    needy = solved(chord_slopes=f"import no_such_package as p\n{SLOPES}return p.slopes(x, y)")
    idle = solved(chord_slopes=f"import unused_package\n{SLOPES}return np.diff(y) / np.diff(x)")
    entries = {f"{k}.ipynb": RIGHT for k in range(12)}
    entries |= {"idle.ipynb": json.dumps(idle), "needy.ipynb": json.dumps(needy)}
    (tmp_path / "in.zip").write_bytes(zipped(entries))
    done = subprocess.run([sys.executable, "-c", FEW_FILES], cwd=tmp_path, capture_output=True)
    sheet = (tmp_path / "grades.csv").read_bytes()
    assert (
        sheet.count(f".ipynb,{FULL},{FULL},".encode()) == 13 and b"Trying again" not in done.stderr
    )
    assert b"no_such_package cost marks in 1" in done.stdout and b"unused_" not in done.stdout
