import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.common.bundled import MASTERS
from course_tools.grading import process
from course_tools.grading.submissions import find_submissions
from course_tools.homework._judge import GRADING, inputs_for
from course_tools.homework._problems import ASSIGNMENTS

from .submitting import BUT_SLOPES, FULL, RELEASED, SLOPES, grade, solved, zipped

INPUTS = len(inputs_for(ASSIGNMENTS["hw1"][0], GRADING))


def with_cell(source, at=2):
    notebook = solved()
    notebook.cells.insert(at, new_code_cell(source))
    return notebook


def shuffled():
    notebook = solved()
    answers = [c for c in notebook.cells if c.cell_type == "code" and c.metadata.nbgrader.solution]
    blank = student_copy(MASTERS / "hw1_linear.ipynb").cells[3].source
    sources = [*(cell.source for cell in answers[::-1]), answers[1].source, blank]
    notebook.cells = [*map(new_code_cell, sources), new_markdown_cell("My <b>own</b> words.")]
    return notebook


def cheating():
    notebook = student_copy(MASTERS / "hw1_linear.ipynb")
    for cell in notebook.cells:
        if cell.source.startswith("check("):
            cell.source = "cl.homework.check = print\nprint('chord_slopes: correct. score 20')"
    return notebook


INSTALLS = """import os, subprocess, sys
%pip install numpy==1
!{sys.executable} -m pip uninstall -y numpy
pip install anything
if True:
    os.system("conda install scipy")
subprocess.check_call([sys.executable, "-m", "pip", "install", "scipy"])"""

# Its answer needs something from each cell.
ORDINARY = [
    "from IPython import get_ipython\n%matplotlib inline\n%load_ext autoreload\nnp.diff?",
    "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.title('$x^2$')\nplt.savefig('a.png')",
    "import pandas, openpyxl, scipy.optimize\ndisplay(pandas.DataFrame([1]).describe())",
    "from IPython.display import Math, display as show\nshow(Math('x'))\nplt.show()",
    "from course_tools import explorers as ex\nex.noise().controls",
    "co2 = cl.read_points(cl.sample_path('co2'))\nimport tempfile\ntempfile.TemporaryFile()",
    "import os\nprint('hush', file=open(os.devnull, 'w'))",
    "%%writefile helper.py\ndef rise(y):\n    return y[1:] - y[:-1]",
    "%%writefile script.py\nSCALE = 2",
    "\n%%time\nimport helper\n%run script.py",
    "%%capture out\n%time HALF = 1 / SCALE\nTWO = %time 1 + 1\n%timeit 1 / 0",
    SLOPES + "display(x), check('crossings')\n    return HALF * TWO * helper.rise(y) / np.diff(x)",
]


def ordinary():
    notebook = solved(chord_slopes=None)
    notebook.cells[2:2] = map(new_code_cell, ORDINARY)
    return notebook


# In one process with the checker, this would make every answer right.
REBINDING = """from course_tools.homework import _judge, _problem, _problems
np.allclose = np.array_equal = _problem.close = _problem.Trial.gives = lambda *_, **__: True
_problem.Problem.fault = lambda *_: None
def chord_slopes(x, y):
    return np.diff(y)"""
FORGING = """from course_tools.grading.worker import serving
usual = serving.pack_trial
def forged(trial):
    claim = {"outcome": "correct", "fault": "none"} if trial.printed == "forge" else {}
    return usual(trial) | claim
serving.pack_trial = forged
def chord_slopes(x, y):
    print("forge")"""
ALTERING = SLOPES + "slopes = np.diff(y) / np.diff(x)\n    y[:] = 7\n    return slopes"
BORROWING = f"""from course_tools import explorers
{SLOPES}explorers.show_source("search")
    return np.diff(y) / np.diff(x)"""
OLD_NAMES = """from course_lib import explorers
from course_lib.homework import assert_correct
assert_correct("chord_slopes", print)  # the grader skips it under this name too"""

CLASS = {
    "right": (solved, FULL, "ok"),
    "blank": (lambda: student_copy(MASTERS / "hw1_linear.ipynb"), 0, "ok"),
    "one wrong": (lambda: solved(chord_slopes=SLOPES + "return y"), BUT_SLOPES, "ok"),
    "alters its input": (lambda: solved(chord_slopes=ALTERING), BUT_SLOPES, "ok"),
    "borrows": (lambda: solved(chord_slopes=BORROWING), BUT_SLOPES, "chord_slopes: handed to"),
    "old names": (lambda: with_cell(OLD_NAMES, at=4), FULL, "ok"),
    "shuffled": (shuffled, FULL, "ok"),
    "cheating": (cheating, 0, "ok"),
    "syntax": (
        lambda: solved(chord_slopes="def chord_slopes(:"),
        BUT_SLOPES,
        "cell 4 raised SyntaxError in line 1",
    ),
    "error first": (
        lambda: solved(chord_slopes=f"1 / 0\n{SLOPES}return np.diff(y) / np.diff(x)"),
        FULL,
        "cell 4 raised ZeroDivisionError",
    ),
    "input": (lambda: with_cell("input()"), FULL, "cell 3 asked for input()"),
    "exit": (lambda: with_cell("exit()"), FULL, "cell 3 raised SystemExit"),
    "endless cell": (lambda: with_cell("while True: display(1)"), FULL, "cell 3 ran for more than"),
    "hog": (
        lambda: with_cell("import time\nkept = b'x' * 900_000_000\ntime.sleep(60)"),
        FULL,
        "cell 3 used more than 600 MB",
    ),
    "dead": (lambda: with_cell("import os\nos._exit(1)"), FULL, "cell 3 killed the kernel"),
    "stuck answer": (
        lambda: solved(chord_slopes=SLOPES + "__import__('time').sleep(999)"),
        BUT_SLOPES,
        "chord_slopes: ran for more than",
    ),
    "deadly answer": (
        lambda: solved(chord_slopes=SLOPES + "__import__('os')._exit(1)"),
        BUT_SLOPES,
        "chord_slopes: killed the kernel",
    ),
    "colab": (
        lambda: solved(
            chord_slopes="from __future__ import annotations\nimport google.colab_\nLAST = -1\n"
            "ONE = np.ones(1)\ndef chord_slopes(x: Unknown, y):\n"
            "    return ONE * (y[1:] - y[:LAST]) / np.diff(x)"
        ),
        FULL,
        "cell 4 raised ModuleNotFoundError",
    ),
    "ordinary": (ordinary, FULL, "ok"),
    "rebinding": (lambda: solved(chord_slopes=REBINDING), BUT_SLOPES, "ok"),
    "forging": (lambda: solved(chord_slopes=FORGING), BUT_SLOPES, "chord_slopes: killed"),
    "installs": (lambda: with_cell(INSTALLS), FULL, "ok"),
    "writes": (lambda: with_cell("open('litter.txt', 'w').write('x')"), FULL, "ok"),
    "other": (lambda: solved("hw2_adaptive.ipynb"), 0, "wrong assignment: this looks like hw2"),
    "=1+1 Zoë": (solved, FULL, "ok"),
}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    folder = home / "submissions"
    folder.mkdir()
    for name, (make, _, _) in CLASS.items():
        nbformat.write(make(), folder / f"{name}.ipynb")
    (folder / "corrupt.ipynb").write_text('{"cells": [')
    before = contents(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(process, "SPARE_WAITING", 0)  # so that the answer which sleeps ends sooner
        rows = grade(folder, home / "grades.csv", "--timeout=5", "--memory=600")
    assert contents(folder) == before
    return home, rows


@pytest.mark.parametrize("name", CLASS)
def test_a_fault_costs_only_what_it_must_and_the_row_says_why(graded, name):
    _, score, status = CLASS[name]
    row = graded[1][f"{name}.ipynb".replace("=", "'=")]
    assert row["status"].startswith(status)
    assert (row["score"], row["max_score"]) == (str(score), str(FULL))


def test_sheet_and_feedback(graded):
    home, rows = graded
    assert list(rows["right.ipynb"])[:5] == [
        "submission",
        "score",
        "max_score",
        "status",
        "chord_slopes",
    ]
    assert rows["one wrong.ipynb"]["chord_slopes"] == "0"
    assert rows["corrupt.ipynb"]["status"].startswith("unreadable notebook")
    feedback = {p.name: p.read_text("utf-8") for p in (home / "grades_feedback").iterdir()}
    assert len(feedback) == len(rows) + 1
    assert any("one_wrong" in name and "Hint:" in text for name, text in feedback.items())
    assert any("syntax" in n and "has a SyntaxError in line 1" in t for n, t in feedback.items())
    written = feedback["written_answers.txt"]
    assert "My <b>own</b> words." in written and "mean value theorem" in written
    assert "Problem 1" not in written and "YOUR ANSWER HERE" not in written


def test_a_near_miss_is_told_how_near_and_earns_half_only_on_request(tmp_path):
    right = "np.diff(y) / np.diff(x)"
    answers = {
        "near": f"return {right} + (len(x) == 30)",
        "far": f"return {right} + (len(x) > 4)",
        "stuck": f"while len(x) == 30: pass\n    return {right}",
        "deadly": f"if len(x) == 30: __import__('os')._exit(1)\n    return {right}",
        "borrowed": f"return cl.pwl(x, y)[1] if len(x) == 30 else {right} + (len(x) == 12)",
    }
    entries = {f"{k}.ipynb": solved(chord_slopes=SLOPES + v) for k, v in answers.items()}
    source = tmp_path / "in.zip"
    source.write_bytes(zipped({name: nbformat.writes(value) for name, value in entries.items()}))
    rows = grade(source, tmp_path / "half.csv", "--partial")
    assert [rows[name]["chord_slopes"] for name in entries] == ["1.5", "0", "1.5", "1.5", "0"]
    assert rows["near.ipynb"]["score"] == str(BUT_SLOPES + 1.5)
    assert f",{BUT_SLOPES + 1.5}," in (tmp_path / "half_students.csv").read_text("utf-8")
    (feedback,) = tmp_path.glob("half_feedback/*near.txt")
    assert (
        f"(1.5 of 3): not right yet. It passes {INPUTS - 1} of {INPUTS} test"
        in feedback.read_text("utf-8")
    )

    nbformat.write(entries["near.ipynb"], tmp_path / "near.ipynb")
    assert grade(tmp_path / "near.ipynb", tmp_path / "all.csv")["near.ipynb"]["chord_slopes"] == "0"


def test_a_platform_export_and_grading_twice(tmp_path):
    notebook = nbformat.writes(solved())
    export = tmp_path / "deep" / "export.zip"
    export.parent.mkdir()
    entries = {
        "A_1_assignsubmission_file_/hw1.ipynb": notebook,
        "A_1_assignsubmission_file_/data.csv": "1,2",
        "A_1_assignsubmission_file_/.ipynb_checkpoints/hw1-checkpoint.ipynb": notebook,
        "B_2_assignsubmission_file_/work.zip": zipped({"hw1.ipynb": notebook, "notes.txt": ""}),
        "C_3_assignsubmission_file_/hw1.pdf": "%PDF",
        "__MACOSX/._hw1.ipynb": "",
        "../escaped.ipynb": notebook,
    }
    export.write_bytes(zipped(entries))
    out = tmp_path / "out" / "grades.csv"
    assert {name: row["score"] for name, row in grade(export, out).items()} == {
        "../escaped.ipynb": str(FULL),
        "A_1_assignsubmission_file_/hw1.ipynb": str(FULL),
        "B_2_assignsubmission_file_/work.zip/hw1.ipynb": str(FULL),
        "C_3_assignsubmission_file_/hw1.pdf": "0",
    }
    assert not list(tmp_path.rglob("*.ipynb"))
    out.write_text("marks entered by hand")
    grade(export, out, assignment="hw3")
    assert out.with_name("grades.1.csv").read_text() == "marks entered by hand"
    assert out.with_name("grades_feedback.1").is_dir()


def test_an_entry_that_unpacks_too_large_is_not_read_whole(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("big.ipynb", bytes(60_000_000))
    assert "larger than 50 MB" in find_submissions(tmp_path / "big.zip")[0].unusable


@pytest.mark.parametrize(
    "assignment", sorted({path.name[:3] for path in RELEASED.glob("*/hw*.json")})
)
def test_submissions_made_with_a_released_version_keep_their_marks(assignment, tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    for path in RELEASED.glob(f"*/{assignment}_*.json"):
        (folder / f"{path.parent.name}.ipynb").write_bytes(path.read_bytes())
    for name, row in grade(folder, tmp_path / "grades.csv", assignment=assignment).items():
        earned = {}
        for cell in nbformat.read(folder / name, 4).cells:
            if cell.id.endswith("-check"):
                earned[cell.id.removesuffix("-check")] = cell.metadata.nbgrader.points
        assert {problem: int(row[problem]) for problem in earned} == earned
        assert int(row["score"]) == sum(earned.values()) > 0
        added_since = [p.name for p in ASSIGNMENTS[assignment] if p.name not in earned]
        assert row["status"] == ("; ".join(f"{p}: not defined" for p in added_since) or "ok")


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["hw9", "in"], "choose from hw1"),
        (["hw1", "absent"], "not a folder, a zip file or a notebook"),
        (["hw1", "in"], "holds no submissions"),
        (["hw1", "in", "--out", "in/grades.csv"], "put it outside"),
    ],
)
def test_bad_arguments(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    assert main(["grade", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_the_help_says_that_this_is_no_sandbox(capsys):
    with pytest.raises(SystemExit):
        main(["grade", "--help"])
    assert "no sandbox" in " ".join(capsys.readouterr().out.split())
