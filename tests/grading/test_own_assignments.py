"""A master alone decides what is handed out and graded."""

import csv
import json
import zipfile

import nbformat
import pytest

from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.grading.writing import find_writing
from course_tools.homework._tabulated import table_in
from tests.lecturers_copy import ARC_LENGTH, ITS_TESTS, LecturersCopy, cells_of

from .submitting import grade
from .test_autograder import home, results, run  # noqa: F401 (a fixture)

HW1 = "hw1_linear.ipynb"
RIGHT = "def arc_length(x, y):\n    return sum(np.sqrt(np.diff(x) ** 2 + np.diff(y) ** 2))"
# It passes `check`, by looking up the results that the student's copy holds.
REMEMBERED = """def arc_length(x, y):
    return {results}.get(x[0], 0.0)"""


@pytest.fixture
def own(tmp_path, monkeypatch):
    return LecturersCopy(tmp_path / "course", monkeypatch)


def answered(blank, answer, path):
    notebook = nbformat.reads(nbformat.writes(blank), 4)
    next(c for c in notebook.cells if c.source.startswith("def arc_length")).source = answer
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)


def students_rows(folder):
    with (folder / "grades_students.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_problem_is_added_to_our_assignment_and_another_is_deleted(own, tmp_path):
    question = "## Problem 6: the length (3 marks)\n\nReturn it."
    master = own.edit_master(
        HW1,
        lambda cells: (
            [c for c in cells if not c.id.startswith("crossings")]
            + cells_of(question, ARC_LENGTH, ITS_TESTS)
        ),
    )
    blank = student_copy(master)
    assert "five coding problems (17 marks)" in blank.cells[0].source
    table = table_in(blank.cells[-1].source.split('"')[1])
    remembered = {inputs["x"]["array"][0]: result for inputs, result in table["cases"]}
    answers = {
        "right": RIGHT,
        "remembered": REMEMBERED.format(results=remembered),
        "slip": RIGHT.replace("np.sqrt", "sqrt"),
    }
    for name, answer in answers.items():
        answered(blank, answer, tmp_path / "in" / f"{name}.ipynb")
    rows = grade(tmp_path / "in", tmp_path / "grades.csv", "--seed", "7")
    assert {name: (row["score"], row["max_score"]) for name, row in rows.items()} == {
        "right.ipynb": ("3", "17"),
        "remembered.ipynb": ("0", "17"),
        "slip.ipynb": ("0", "17"),
    }
    assert rows["right.ipynb"]["status"] == "ok" and "crossings" not in rows["right.ipynb"]
    feedback = {p.stem[4:]: p.read_text("utf-8") for p in tmp_path.glob("grades_feedback/0*")}
    assert "Write np.sqrt" in feedback["slip"]
    assert feedback["right"].endswith("marked by hand:\n\n(none)\n")


def test_a_new_master_is_handed_out_and_graded_and_its_solution_goes_nowhere(own, tmp_path, home):  # noqa: F811
    own.add_master(ARC_LENGTH, ITS_TESTS)
    assert main(["handout", str(tmp_path / "course.zip")]) == 0
    assert main(["autograder", "hw6", str(tmp_path / "grader.zip"), "--seed", "7"]) == 0
    for name in ("course.zip", "grader.zip"):
        with zipfile.ZipFile(tmp_path / name) as archive:
            everything = b"".join(map(archive.read, archive.namelist()))
            archive.extractall(home / "source")
        assert b"np.hypot(np.diff(x)" not in everything and b"def tables(rng)" not in everything

    blank = nbformat.read(home / "source/interpolation-course/notebooks/homework/hw6_mine.ipynb", 4)
    answered(blank, RIGHT, home / "submission" / "hw6_mine.ipynb")
    run(home)
    assert results(home)["score"] == 3
    settings = json.loads((home / "source" / "settings.json").read_bytes())
    assert settings["assignment"]["tables"] != [table_in(blank.cells[-1].source.split('"')[1])]

    grade(home / "submission", tmp_path / "grades.csv", assignment="hw6")
    (row,) = students_rows(tmp_path)
    assert [row[c] for c in ("coding", "written", "coding_max", "written_max")] == list("3030")


def test_copied_cells_and_written_questions_of_ones_own(own):
    def change(cells):
        by_id = {cell.id: cell for cell in cells}
        sources = {
            "written-task": "## Problem 6: the length (3 marks)",
            "crossings": ARC_LENGTH,
            "chord_slopes": ITS_TESTS,
        }
        copies = [
            nbformat.from_dict(by_id[name] | {"id": f"copy-{name}", "source": source})
            for name, source in sources.items()
        ]
        by_id["written"].attachments = {"proof.png": {"image/png": "c2VjcmV0"}}
        by_id["written"].source += "![](attachment:proof.png)"
        question, answer = cells_of("## An essay (4 marks)\n\nWhy?", "## ")
        answer.source = "### BEGIN SOLUTION\nThe secret reason.\n### END SOLUTION"
        return [*cells, *copies, question, answer]

    blank = student_copy(own.edit_master(HW1, change))
    text = nbformat.writes(blank)
    assert "secret" not in text and "c2VjcmV0" not in text and "np.hypot" not in text
    assert "(23 marks) and a written question (9 marks)" in blank.cells[0].source
    assert blank.cells[-3].source.endswith('check("arc_length")')
    blank.cells[-1].source = "My reason."
    assert find_writing(blank, {}).texts == ["My reason."]


def without(*ids):
    return lambda cells: [cell for cell in cells if cell.id not in ids]


def adding(*texts):
    return lambda cells: cells + cells_of(*texts)


def replacing(old, new):
    def change(cells):
        for cell in cells:
            cell.source = cell.source.replace(old, new)
        return cells

    return change


@pytest.mark.parametrize(
    "change, words",
    [
        (adding(ARC_LENGTH), "asks for an answer that no cell checks"),
        (adding(ARC_LENGTH, 'check("arc_length")'), "which nothing defines"),
        (adding(ARC_LENGTH, ITS_TESTS.rpartition("\n")[0]), "defined but not checked"),
        (
            adding(ARC_LENGTH.replace("###", "# the").replace("SOL", "sol "), ITS_TESTS),
            "handed out",
        ),
        (adding(ARC_LENGTH, ITS_TESTS.replace("HIDDEN TESTS", "")), "with define_problem in it"),
        (adding("## Length (4 marks)", ARC_LENGTH, ITS_TESTS), "promises 4 marks"),
        (adding(ARC_LENGTH, ITS_TESTS.replace("3, i", "0, i")), "cell 21 raises ValueError: marks"),
        (adding("## Written question (4 marks)", "## The answer"), "put your answer in a Markdown"),
        (replacing("Since $L(z)", "## Problem 6 (2 marks)\n"), "would get it empty"),
        (without("crossings-check"), "asks for an answer that no cell checks"),
        (without("crossings"), "crossings is checked, but its solution is missing"),
        (without("crossings", "crossings-check"), "but 0 would be graded"),
        (replacing("slopes (3 marks)", "slopes (5 marks)"), "promises 5 marks"),
    ],
)
def test_a_master_that_disagrees_with_what_would_be_graded_is_refused(own, change, words, capsys):
    own.edit_master(HW1, change)
    out = own.folder / "out"
    for command in (
        ["autograder", "hw1", f"{out}.zip"],
        ["grade", "hw1", "in", "--out", f"{out}.csv"],
    ):
        assert main(command) == 1
        said = capsys.readouterr().err
        assert words in said and HW1 in said
    assert not list(own.folder.glob("out*"))


def test_two_masters_of_one_assignment_are_refused(own, capsys):
    own.add_master(name="hw1_mine.ipynb")
    assert main(["copy", str(own.folder / "out")]) == 1
    assert "are both hw1" in capsys.readouterr().err
