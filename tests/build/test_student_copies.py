import re

import nbformat
import pytest

from course_tools.build.student_copies import student_copies, student_copy
from course_tools.common.bundled import MASTERS, NOTEBOOKS, TOOLS
from course_tools.common.editions import holds_work
from course_tools.homework._problems import ASSIGNMENTS
from tests.grading.peer import NAME, generate_assignment, nbgrader
from tests.grading.submitting import FULL, grade, marks, solved

every_master = pytest.mark.parametrize(
    "master", sorted(MASTERS.glob("*.ipynb")), ids=lambda p: p.stem
)


def secrets(master):
    """The lines of a master that students must not see, leaving out commonplace ones."""
    lines = []
    for cell in nbformat.read(master, 4).cells:
        if cell.metadata.nbgrader.solution:
            hidden = cell.source.partition("BEGIN SOLUTION")[2] or cell.source
            lines += [line.strip() for line in hidden.splitlines() if len(line.strip()) > 35]
    return lines


def test_student_copies_are_current():
    stored = {
        p.name: p.read_text(encoding="utf-8") for p in (NOTEBOOKS / "homework").glob("*.ipynb")
    }
    assert stored == student_copies(), "run `python3 course.py build`"


@every_master
def test_no_solution_leaks_into_the_copy_or_the_checker(master):
    copy = nbformat.read(NOTEBOOKS / "homework" / master.name, 4)
    visible = "\n".join(cell.source for cell in copy.cells)
    visible += "".join(p.read_text(encoding="utf-8") for p in TOOLS.glob("homework/_problems/*.py"))
    assert secrets(master) and [line for line in secrets(master) if line in visible] == []
    for cell in copy.cells:
        is_question = cell.cell_type == "markdown" and not cell.metadata.nbgrader.solution
        assert cell.metadata.get("editable", True) != is_question
    assert not any(cell.get("outputs") for cell in copy.cells) and "assert_correct" not in visible


@every_master
def test_masters_and_checkers_agree_on_marks_and_rules(master):
    cells = {cell.metadata.nbgrader.grade_id: cell for cell in nbformat.read(master, 4).cells}
    problems = ASSIGNMENTS[master.name[:3]]
    assert len(problems) >= 5 and cells["written"].metadata.nbgrader.grade
    assert f"problems ({marks(master.name[:3])} marks)" in cells["intro"].source
    for problem in problems:
        task = cells[f"{problem.name}-task"].source
        assert cells[f"{problem.name}-check"].metadata.nbgrader.points == problem.points
        assert f"({problem.points} marks)" in task
        assert ("Write it yourself" in task) == bool(problem.banned)


@every_master
def test_a_blank_copy_runs_and_says_not_attempted(master, capsys):
    namespace = {}
    for cell in student_copy(master).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    expected = [f"{problem.name}: not attempted yet." for problem in ASSIGNMENTS[master.name[:3]]]
    assert capsys.readouterr().out.splitlines() == expected


def test_a_misspelt_marker_is_refused(tmp_path):
    text = (MASTERS / "hw1_linear.ipynb").read_text(encoding="utf-8")
    (tmp_path / "m.ipynb").write_text(text.replace("### END HIDDEN", "# END HIDDEN"), "utf-8")
    with pytest.raises(ValueError, match="could leak"):
        student_copy(tmp_path / "m.ipynb")


def test_work_in_a_student_copy_is_noticed_before_a_build_replaces_it():
    blank = student_copies()["hw1_linear.ipynb"]
    assert holds_work(blank.replace("raise NotImplementedError()", "return 1").encode())
    assert not holds_work(blank.encode())


@pytest.mark.nbgrader
def test_nbgrader_gives_the_same_marks(tmp_path):
    from nbgrader.api import Gradebook

    generate_assignment(tmp_path)
    released = nbformat.read(tmp_path / "release/hw1" / NAME, 4)
    assert [c.source for c in released.cells] == [
        c.source for c in student_copy(MASTERS / NAME).cells
    ]

    partly = solved(eval_linear="def eval_linear(x, y, z):\n    return z", crossings=None)
    noisy = "import sys\ncl = check = 1\ndef chord_slopes(x, y):\n    print('x', file=sys.stderr)\n"
    fully = solved(chord_slopes=noisy + "    return np.diff(y) / np.diff(x)")
    for student, notebook in {"blank": released, "partly": partly, "fully": fully}.items():
        (tmp_path / "submitted" / student / "hw1").mkdir(parents=True)
        nbformat.write(notebook, tmp_path / "submitted" / student / "hw1" / NAME)
    nbgrader(tmp_path, "autograde", "hw1")

    rows = grade(tmp_path / "submitted", tmp_path / "grades.csv")
    expected = [0, FULL, marks(without=["eval_linear", "crossings"])]
    assert [int(row["score"]) for row in rows.values()] == expected
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        for submission, row in rows.items():
            student = re.match(r"\w+", submission)[0]
            for problem in ASSIGNMENTS["hw1"]:
                theirs = book.find_grade(f"{problem.name}-check", "hw1_linear", "hw1", student)
                assert theirs.score == int(row[problem.name])
