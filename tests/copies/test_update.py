"""A lecturer corrects the course in mid-term, after a student has used it."""

import json
import os
import shutil
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import pytest

from course_tools.build.edition import files_to_copy
from course_tools.cli import main
from course_tools.common import bundled
from course_tools.common.bundled import ROOT
from course_tools.common.editions import UNSTAMPED, fingerprint, holds_work, stamped
from course_tools.common.saving import write_whole
from course_tools.copies import update
from course_tools.copies.handout import handout_files
from course_tools.copies.receiving import is_notebook
from course_tools.copies.record import MADE, RECORD, read_record, record_of, write_record

RAN, TYPED, UNTOUCHED, NOT_CORRECTED = (
    "01_linear.ipynb",
    "homework/hw1_linear.ipynb",
    "03_hermite.ipynb",
    "04_splines.ipynb",
)


def edit(path, words=None, cell=0):
    """Save a notebook as JupyterLab would after running it, and after typing any words."""
    notebook = json.loads(path.read_bytes())
    for each in notebook["cells"]:
        if each["cell_type"] == "code":
            each["execution_count"] = 99
    notebook["cells"][cell]["source"] += [words] if words else []
    notebook["cells"].append({"cell_type": "markdown", "id": "spare", "metadata": {}, "source": []})
    path.write_text(json.dumps(notebook, indent=1), encoding="utf-8")


def git(folder, *arguments, clashes=False):
    settings = ["user.name=Test", "user.email=test@localhost", "maintenance.auto=false"]
    options = [word for setting in settings for word in ("-c", setting)]
    done = subprocess.run(["git", *options, *arguments], cwd=folder, capture_output=True)
    assert (done.returncode == 0) != clashes, done.stderr
    return done.stdout


@cache
def small_course():
    """The handout, with only the files that these tests touch, and no pictures."""
    names = ["course.py", "course_lib/__init__.py", "course_lib/_latex.py", "requirements.txt"]
    names += [f"notebooks/{name}" for name in (RAN, TYPED, UNTOUCHED, NOT_CORRECTED)]
    files = {name: content for name, content in handout_files().items() if name in names}
    for name in filter(is_notebook, names):
        notebook = json.loads(files[name])
        files[name] = stamped(json.dumps(notebook | {"cells": notebook["cells"][:2]}).encode())
    return files


class Term:
    """The lecturer's course, and a student's copy of the given kind."""

    def __init__(self, kind, folder, monkeypatch):
        self.kind, self.theirs, self.zip = kind, folder / "lecturer", folder / "new.zip"
        self.mine = folder / "my course"
        self.notebooks = self.mine if kind == "copy" else self.mine / "notebooks"
        for name, content in small_course().items():
            write_whole(self.theirs / name, content)
        if kind == "copy":
            monkeypatch.setattr(bundled, "NOTEBOOKS", self.theirs / "notebooks")
            monkeypatch.setattr(update, "ROOT", self.theirs)
            main(["copy", str(self.mine)])
        elif kind == "handout":
            shutil.copytree(self.theirs, self.mine)
            write_record(self.mine, record_of(small_course()))
            self.publish()
        else:
            git(self.theirs, "init", "--template=")
            self.publish()
            git(folder, "clone", "--template=", self.theirs, self.mine)

    def publish(self):
        if "clone" in self.kind:
            git(self.theirs, "add", "-A")
            git(self.theirs, "commit", "-m", "Correct")
        else:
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

    def holding(self, words):
        """The names of the notebooks that a student can see, and that hold these words."""
        names = (p.relative_to(self.notebooks).as_posix() for p in self.notebooks.rglob("*.ipynb"))
        return {name for name in names if name[0] != "." and words in self.text(name)}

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

    edit(term.notebooks / RAN)
    before = term.files()
    assert term.update() == 0 and term.files() == before
    assert "up to date" in capsys.readouterr().out

    edit(term.notebooks / beside, "more work")
    term.correct("second correction")
    assert term.update() == 0
    assert "more work" in term.text(beside) and {name: term.text(name) for name in work} == work
    assert all("second" in term.text(name) for name in (RAN, "homework/hw1_linear.new2.ipynb"))


@only("clone", "handout", "copy")
def test_a_damaged_notebook_and_one_that_takes_a_new_chapters_name_are_kept(term):
    (term.notebooks / RAN).write_text("{ half a file", encoding="utf-8")
    shutil.copy(term.notebooks / UNTOUCHED, term.notebooks / "07_more.ipynb")
    edit(term.notebooks / "07_more.ipynb", "my notes")
    shutil.copy(term.theirs / "notebooks" / RAN, term.theirs / "notebooks" / "07_more.ipynb")
    term.correct("corrected")
    assert term.update() == 0
    assert term.text(RAN) == "{ half a file" and "my notes" in term.text("07_more.ipynb")
    assert "corrected" in term.text("01_linear.new.ipynb") and term.text("07_more.new.ipynb")


def stops(folder, update):
    """Update the folder, and give a copy of each state that a kill could have left it in."""
    copies = {}

    def watched(action):
        def step(*arguments, **options):
            state = []
            for place, folders, names in os.walk(folder):
                folders[:] = [name for name in folders if name not in ("objects", "logs")]
                state += [(place, name, Path(place, name).read_bytes()) for name in names]
            if frozenset(state) not in copies:
                stop = folder.with_name(f"stop {len(copies)}")
                copies[frozenset(state)] = shutil.copytree(folder, stop)
            return action(*arguments, **options)

        return step

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subprocess, "run", watched(subprocess.run))
        for name in ("write_bytes", "replace", "rename", "unlink"):
            patch.setattr(Path, name, watched(getattr(Path, name)))
        assert update() == 0
    return list(copies.values())


def test_stopped_after_any_step_and_run_again_it_ends_as_if_it_had_never_stopped(term):
    if term.kind == "clone with commits":  # so that one notebook is merged, while another clashes
        edit(term.notebooks / UNTOUCHED, "my note", cell=1)
    term.study()
    (term.theirs / "requirements.txt").rename(term.theirs / "course_lib" / "_new.py")
    (term.theirs / "notebooks" / NOT_CORRECTED).unlink()
    term.correct("corrected")
    stopped = stops(term.mine, term.update)
    assert term.holding("my answer") == {TYPED, NOT_CORRECTED}
    assert term.holding("corrected") == {RAN, UNTOUCHED, "homework/hw1_linear.new.ipynb"}

    def state():
        is_clone = "clone" in term.kind
        return term.files(), is_clone and git(term.mine, "status", "--porcelain")

    goal = state()
    for stop in stopped:
        shutil.rmtree(term.mine)
        stop.rename(term.mine)
        assert term.holding("my answer") == {TYPED, NOT_CORRECTED}
        assert term.update() == 0 and state() == goal, stop.name
    assert len(stopped) > 8


@only("clone")
def test_an_update_that_was_cut_short_is_finished_though_the_course_has_moved_on(term):
    term.correct("first correction")
    head = git(term.mine, "rev-parse", "HEAD").decode().strip()
    assert term.update() == 0
    git(term.mine, "reset", "--soft", head)  # all but the last step is done
    term.correct("second correction")
    assert term.update() == 0 and "second" in term.text("../course_lib/_latex.py")
    assert term.holding("second correction") == {RAN, TYPED, UNTOUCHED}


@only("clone", "handout", "copy")
def test_a_correction_arrives_though_the_notebook_was_renamed(term):
    edit(term.notebooks / TYPED, "my answer")
    (term.notebooks / TYPED).rename(term.notebooks / "homework/hw1_mine.ipynb")
    term.correct("corrected")
    assert term.update() == 0
    assert term.holding("my answer") == {"homework/hw1_mine.ipynb"}
    assert term.holding("corrected") == {RAN, TYPED, UNTOUCHED}


@only("clone", "handout", "copy")
def test_a_correction_arrives_again_after_an_open_jupyterlab_has_overwritten_it(term):
    still_open = {name: (term.notebooks / name).read_bytes() for name in (RAN, TYPED)}
    term.correct("corrected")
    assert term.update() == 0
    for name, words in [(RAN, None), (TYPED, "my answer")]:
        (term.notebooks / name).write_bytes(still_open[name])
        edit(term.notebooks / name, words)
    assert term.update() == 0 and term.holding("my answer") == {TYPED}
    assert term.holding("corrected") == {RAN, UNTOUCHED, "homework/hw1_linear.new.ipynb"}


def test_a_notebook_that_the_course_drops_is_removed_unless_it_was_typed_in(term):
    shutil.copy(term.notebooks / RAN, term.notebooks / "01_mine.ipynb")
    term.study()
    edit(term.theirs / "notebooks" / UNTOUCHED, "corrected")
    for name in (RAN, TYPED):
        (term.theirs / "notebooks" / name).unlink()
    term.publish()
    assert term.update() == 0
    assert term.holding("") == {"01_mine.ipynb", TYPED, UNTOUCHED, NOT_CORRECTED}
    assert TYPED in term.holding("my answer") and term.holding("corrected") == {UNTOUCHED}


@only("clone", "handout", "copy")
def test_a_correction_to_a_picture_alone_arrives(term):
    edit(term.theirs / "notebooks" / UNTOUCHED)
    term.publish()
    assert term.update() == 0 and '"execution_count": 99' in term.text(UNTOUCHED)


@only("clone", "handout")
def test_a_damaged_notebook_of_the_courses_holds_up_nothing_else(term, capsys):
    term.correct("corrected")
    (term.theirs / "notebooks" / RAN).write_text("{ half a file", encoding="utf-8")
    term.publish()
    assert term.update() == 0 and term.holding("corrected") == {TYPED, UNTOUCHED}
    assert "damaged" in capsys.readouterr().out and "half a file" not in term.text(RAN)


@only("clone with commits")
@pytest.mark.parametrize("operation", ["merge", "rebase"])
def test_an_operation_that_the_student_began_is_left_to_them(term, operation, capsys):
    term.study()
    term.correct("corrected")
    git(term.mine, "fetch")
    git(term.mine, operation, "@{upstream}", clashes=True)
    (term.notebooks / TYPED).write_text("my staged answer", encoding="utf-8")
    git(term.mine, "add", "-A")
    before = term.files(), git(term.mine, "status"), git(term.mine, "ls-files", "--stage")
    assert term.update() == 1 and f"git {operation} that is not" in capsys.readouterr().err
    assert before == (term.files(), git(term.mine, "status"), git(term.mine, "ls-files", "--stage"))


@only("clone")
def test_staged_answers_stay_staged_and_the_rest_is_as_git_pull_would_leave_it(term):
    edit(term.notebooks / TYPED, "my staged answer")
    git(term.mine, "add", "-A")
    edit(term.notebooks / TYPED, "my later answer")
    term.correct("corrected")
    assert term.update() == 0
    assert b"my staged answer" in git(term.mine, "show", f":notebooks/{TYPED}")
    assert git(term.mine, "rev-parse", "HEAD") == git(term.theirs, "rev-parse", "HEAD")
    status = git(term.mine, "status", "--porcelain", "--untracked-files=no")
    assert status.decode() == f"MM notebooks/{TYPED}\n"


@only("clone")
def test_a_lecturers_own_edition_counts_as_work_though_build_has_stamped_it(term):
    edit(term.notebooks / RAN, "my own section")
    write_whole(term.notebooks / RAN, stamped((term.notebooks / RAN).read_bytes()))
    term.correct("corrected")
    assert term.update() == 0 and term.holding("my own section") == {RAN}


@only("clone")
def test_changes_to_different_lines_of_a_module_are_both_kept(term):
    module = (term.mine / "course_lib/__init__.py").read_bytes()
    (term.mine / "course_lib/__init__.py").write_bytes(b"# mine\n" + module)
    git(term.mine, "commit", "-am", "Work")
    (term.theirs / "course_lib/__init__.py").write_bytes(module + b"# theirs\n")
    term.publish()
    assert term.update() == 0 and git(term.mine, "status", "--porcelain") == b""
    assert (term.mine / "course_lib/__init__.py").read_bytes() == b"# mine\n%b# theirs\n" % module


@only("clone")
def test_an_uncommitted_change_to_the_library_is_never_overwritten(term, capsys):
    term.study()
    (term.mine / "course_lib" / "_latex.py").write_text("# mine", encoding="utf-8")
    term.correct("corrected")
    before = term.files()
    assert term.update() == 1 and term.files() == before
    assert "_latex.py" in capsys.readouterr().err


@only("clone")
def test_in_a_clash_outside_the_notebooks_the_students_lines_win(term, capsys):
    (term.mine / "course_lib" / "_latex.py").write_text("# mine", encoding="utf-8")
    git(term.mine, "commit", "-am", "Work")
    term.correct("corrected")
    assert term.update() == 0 and "corrected" in term.text(RAN)
    assert term.text("../course_lib/_latex.py") == "# mine"
    assert "Kept your lines in course_lib/_latex.py" in capsys.readouterr().out


@only("clone", "handout", "copy")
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
def test_our_files_that_no_longer_exist_are_removed_and_no_others(term):
    students = {"notes.txt", "notebooks/mine.csv"}
    for name in [*students, "course_lib/old/view.js", "course_lib/old/__pycache__/a.pyc"]:
        write_whole(term.mine / name, b"")
    (term.theirs / "requirements.txt").unlink()
    term.publish()
    assert term.update() == 0 and not (term.mine / "course_lib/old").exists()
    left = {path.relative_to(term.mine).as_posix() for path in term.files()}
    assert left == set(small_course()) - {"requirements.txt"} | students | {".course-files"}


def test_a_handout_lists_its_own_files(tmp_path):
    main(["handout", str(tmp_path / "course.zip")])
    zipfile.ZipFile(tmp_path / "course.zip").extractall(tmp_path)
    folder = tmp_path / "interpolation-course"
    made = {MADE: (folder / MADE).read_bytes()}
    assert read_record(folder) == record_of(handout_files() | made)


@only("handout")
def test_a_wrong_source_changes_nothing(term, capsys):
    before = term.files()
    with zipfile.ZipFile(term.zip, "a") as archive:
        archive.writestr("lecturer/../outside.txt", "")
    assert term.update() == 1 and "not a zip of this course" in capsys.readouterr().err
    assert main(["update", str(term.mine)]) == 1 and "--from" in capsys.readouterr().err
    assert main(["update", str(term.zip)]) == 1 and "--from" in capsys.readouterr().err
    assert term.files() == before


def test_the_chapters_are_stamped_and_those_of_the_first_release_are_known():
    assert not any(holds_work(content) for content in files_to_copy(False).files.values())
    released = (ROOT / "tests/released/0.1/00_start_here.json").read_bytes()
    assert fingerprint(released) in UNSTAMPED and not holds_work(released)
    assert holds_work(released.replace(b"Drag first", b"Drag last"))


def as_built(path):
    path.write_bytes(stamped(path.read_bytes()))


def as_release(folder, version, made=None):
    write_whole(folder / "pyproject.toml", f'[project]\nversion = "{version}"\n'.encode())
    if made:
        write_whole(folder / MADE, made.encode())


@only("handout")
@pytest.mark.parametrize(
    "version, made, is_taken",
    [
        ("0.9.0", "2031-01-01", False),
        ("0.10.0", "2029-12-31", False),
        ("0.10.0", "2030-01-02", True),
        ("0.10.0", None, True),  # as in a zip from the repository's host
        ("0.11.0", "2029-01-01", True),
    ],
)
@pytest.mark.parametrize("is_unzipped", [False, True])
def test_an_older_course_is_refused(term, capsys, version, made, is_taken, is_unzipped):
    as_release(term.mine, "0.10.0", "2030-01-01")
    as_release(term.theirs, version, made)
    term.correct("another text")
    as_built(term.theirs / "notebooks" / TYPED)
    before = term.files()
    code = main(["update", str(term.mine), "--from", str(term.theirs if is_unzipped else term.zip)])
    assert (code == 0) == is_taken == (term.files() != before)
    assert ("is older than your copy" in capsys.readouterr().err) != is_taken


@only("handout")
def test_an_unzipped_folder_does_what_its_zip_does(term, tmp_path, capsys):
    term.study()
    term.correct("first correction")
    as_built(term.theirs / "notebooks" / TYPED)
    term.publish()
    twin = shutil.copytree(term.mine, tmp_path / "twin")
    shutil.unpack_archive(term.zip, download := tmp_path / "Downloads" / "cours été 2")
    for junk in (".DS_Store", ".venv/pyvenv.cfg", "course_lib/__pycache__/a.pyc"):
        write_whole(download / "lecturer" / junk, b"")
    assert main(["update", str(twin), "--from", str(download)]) == term.update() == 0
    assert {path.relative_to(term.mine): content for path, content in term.files().items()} == {
        path.relative_to(twin): path.read_bytes()
        for path in twin.rglob("*")
        if path.is_file() and ".replaced" not in path.parts
    }
    assert main(["update", str(twin), "--from", str(twin)]) != 0
    assert "the very copy" in capsys.readouterr().err


@only("clone", "handout", "copy")
@pytest.mark.parametrize("part", ["homework", "homework/drafts", "scratch"])
def test_a_part_of_a_copy_is_refused_and_the_right_folder_is_named(term, part, capsys, monkeypatch):
    (term.notebooks / part).mkdir(exist_ok=True)
    write_whole(term.notebooks / "homework" / RECORD, b"{}")  # as release 0.3 has left it
    before = term.files()
    monkeypatch.chdir(term.notebooks / part)
    assert main(["update", "."]) != 0 and term.files() == before
    assert f'run: update "{term.mine.resolve()}"' in capsys.readouterr().err


@only("copy")
def test_the_folder_that_holds_a_copy_is_refused(term, tmp_path, capsys):
    (tmp_path / "term").mkdir()
    mine = term.mine.rename(tmp_path / "term" / "mine")
    assert main(["update", str(mine.parent)]) != 0 and list(mine.parent.iterdir()) == [mine]
    assert f'run: update "{mine.resolve()}"' in capsys.readouterr().err
