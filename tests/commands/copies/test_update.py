"""A lecturer corrects the course in mid-term, after a student has used it."""

import json
import shutil
import subprocess
import zipfile

import pytest

from course_lib._commands.cli import main
from course_lib._commands.common import bundled
from course_lib._commands.common.bundled import ROOT
from course_lib._commands.common.editions import UNSTAMPED, fingerprint, holds_work
from course_lib._commands.copies import update

RAN, TYPED, UNTOUCHED, NOT_CORRECTED = (
    "01_linear.ipynb",
    "homework/hw1_linear.ipynb",
    "03_hermite.ipynb",
    "04_splines.ipynb",
)


def edit(path, words=None):
    """Save a notebook as JupyterLab would after running it, and after typing any words."""
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell["execution_count"] = 99
    notebook["cells"][0]["source"] += [words] if words else []
    notebook["cells"].append({"cell_type": "markdown", "id": "spare", "metadata": {}, "source": []})
    path.write_text(json.dumps(notebook, indent=1), encoding="utf-8")


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@localhost"]
    done = subprocess.run(["git", *identity, *arguments], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Term:
    """The lecturer's course, and a student's copy of the given kind."""

    def __init__(self, kind, folder, monkeypatch):
        self.kind, self.theirs, self.zip = kind, folder / "lecturer", folder / "new.zip"
        self.mine = folder / "my course"
        self.notebooks = self.mine if kind == "copy" else self.mine / "notebooks"
        main(["handout", str(self.zip)])
        zipfile.ZipFile(self.zip).extractall(folder)
        (folder / "interpolation-course").rename(self.theirs)
        if kind == "copy":
            monkeypatch.setattr(bundled, "NOTEBOOKS", self.theirs / "notebooks")
            monkeypatch.setattr(update, "ROOT", self.theirs)
            main(["copy", str(self.mine)])
        elif kind == "handout":
            shutil.copytree(self.theirs, self.mine)
        else:
            git(self.theirs, "init")
            self.publish()
            git(folder, "clone", self.theirs, self.mine)

    def publish(self):
        if "clone" in self.kind:
            git(self.theirs, "add", "-A")
            git(self.theirs, "commit", "-m", "Correct")
        shutil.make_archive(self.zip.with_suffix(""), "zip", self.theirs.parent, "lecturer")

    def correct(self, words):
        for name in (RAN, TYPED, UNTOUCHED):
            edit(self.theirs / "notebooks" / name, words)
        (self.theirs / "course_lib" / "_latex.py").write_text(f"# {words}", encoding="utf-8")
        self.publish()

    def study(self):
        edit(self.notebooks / RAN)
        for name in (TYPED, NOT_CORRECTED):
            edit(self.notebooks / name, "my answer")
        if self.kind == "clone with commits":
            git(self.mine, "commit", "-am", "Work")

    def update(self):
        source = ["--from", str(self.zip)] if self.kind == "handout" else []
        return main(["update", str(self.mine), *source])

    def text(self, name):
        return (self.notebooks / name).read_text(encoding="utf-8")

    def files(self):
        found = (p for p in self.mine.rglob("*") if p.is_file())
        return {p: p.read_bytes() for p in found if not {".git", ".replaced"} & set(p.parts)}


@pytest.fixture(params=["clone", "clone with commits", "handout", "copy"])
def term(request, tmp_path, monkeypatch):
    return Term(request.param, tmp_path, monkeypatch)


def only(*kinds):
    return pytest.mark.parametrize("term", kinds, indirect=True)


def test_what_was_run_is_replaced_and_what_was_typed_is_kept(term, capsys):
    term.study()
    work = {name: term.text(name) for name in (TYPED, NOT_CORRECTED)}
    term.correct("first correction")
    assert term.update() == 0
    beside = "homework/hw1_linear.new.ipynb"
    assert all("first correction" in term.text(name) for name in (RAN, UNTOUCHED, beside))
    assert f"{TYPED}, because you typed in it" in capsys.readouterr().out
    assert len(list(term.notebooks.rglob("*.new*"))) == 1
    assert term.kind == "copy" or "first" in term.text("../course_lib/_latex.py")

    before = term.files()
    assert term.update() == 0 and term.files() == before
    assert "up to date" in capsys.readouterr().out

    edit(term.notebooks / RAN)
    edit(term.notebooks / beside, "more work")
    term.correct("second correction")
    assert term.update() == 0
    assert "more work" in term.text(beside) and {name: term.text(name) for name in work} == work
    assert all("second" in term.text(name) for name in (RAN, "homework/hw1_linear.new2.ipynb"))


def test_a_damaged_notebook_and_one_that_takes_a_new_chapters_name_are_kept(term):
    (term.notebooks / RAN).write_text("{ half a file", encoding="utf-8")
    shutil.copy(term.notebooks / UNTOUCHED, term.notebooks / "07_more.ipynb")
    edit(term.notebooks / "07_more.ipynb", "my notes")
    shutil.copy(term.theirs / "notebooks" / RAN, term.theirs / "notebooks" / "07_more.ipynb")
    term.correct("corrected")
    assert term.update() == 0
    assert term.text(RAN) == "{ half a file" and "my notes" in term.text("07_more.ipynb")
    assert "corrected" in term.text("01_linear.new.ipynb") and term.text("07_more.new.ipynb")


@only("clone")
def test_when_git_refuses_everything_stays_as_it_was(term, capsys):
    term.study()
    (term.mine / "course_lib" / "_latex.py").write_text("# mine", encoding="utf-8")
    term.correct("corrected")
    before = term.files()
    assert term.update() == 1 and term.files() == before
    assert "_latex.py" in capsys.readouterr().err


@only("clone")
def test_in_a_clash_outside_the_notebooks_the_students_lines_win(term):
    (term.mine / "course_lib" / "_latex.py").write_text("# mine", encoding="utf-8")
    git(term.mine, "commit", "-am", "Work")
    term.correct("corrected")
    assert term.update() == 0 and "corrected" in term.text(RAN)
    assert term.text("../course_lib/_latex.py") == "# mine"


def test_a_notebook_that_was_run_is_backed_up_with_its_outputs(term):
    edit(term.notebooks / RAN)
    as_run = (term.notebooks / RAN).read_bytes()
    term.correct("corrected")
    assert term.update() == 0
    assert [path.read_bytes() for path in term.mine.glob(f".replaced/**/{RAN}")] == [as_run]


@only("handout")
def test_changed_and_outdated_modules_are_backed_up(term):
    for name in ("_latex.py", "_gone.py"):
        (term.mine / "course_lib" / name).write_text("# mine", encoding="utf-8")
    assert term.update() == 0 and not (term.mine / "course_lib" / "_gone.py").exists()
    assert [p.read_bytes() for p in term.mine.glob(".replaced/*/course_lib/*")] == [b"# mine"] * 2


@only("handout")
def test_a_wrong_source_changes_nothing(term, capsys):
    before = term.files()
    with zipfile.ZipFile(term.zip, "a") as archive:
        archive.writestr("interpolation-course/../outside.txt", "")
    assert term.update() == 1 and "not a zip of this course" in capsys.readouterr().err
    assert main(["update", str(term.mine)]) == 1 and "--from" in capsys.readouterr().err
    assert main(["update", str(term.zip)]) == 1 and "--from" in capsys.readouterr().err
    assert term.files() == before


def test_the_chapters_are_stamped_and_those_of_the_first_release_are_known():
    assert not any(holds_work(content) for content in bundled.notebook_files(False).values())
    released = (ROOT / "tests/released/0.1/00_start_here.json").read_bytes()
    assert fingerprint(released) in UNSTAMPED and not holds_work(released)
    assert holds_work(released.replace(b"Drag first", b"Drag last"))
