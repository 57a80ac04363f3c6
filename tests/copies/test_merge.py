"""The course is corrected after a lecturer, or a student, has committed changes to a clone."""

import json
import random
import re
import shutil

import nbformat
import pytest

from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.common.bundled import ROOT
from course_tools.common.editions import holds_work, stamped
from course_tools.common.saving import write_whole
from course_tools.copies.git import Git
from course_tools.copies.notebook_merge import merged_notebook
from course_tools.copies.unsettled import warn_of_unsettled_notebooks

from .test_update import git

LINEAR, HERMITE = "notebooks/01_linear.ipynb", "notebooks/03_hermite.ipynb"
HOMEWORK, MASTER = "notebooks/homework/hw1_linear.ipynb", "notebooks/solutions/hw1_linear.ipynb"
LATE_CHAPTERS = [f"notebooks/{path.name}" for path in sorted(ROOT.glob("notebooks/0[567]_*"))]


class Clones:
    """The course's repository, and a clone of it."""

    def __init__(self, folder, files):
        self.theirs, self.mine = folder / "course", folder / "my course"
        for name, content in (files | {"course.py": b"", ".gitignore": b"*.new*.ipynb"}).items():
            write_whole(self.theirs / name, content)
        git(self.theirs, "init", "--template=")
        commit(self.theirs)
        git(folder, "clone", "--template=", self.theirs, self.mine)

    def update(self):
        assert main(["update", str(self.mine)]) == 0

    def commit_and_update(self):
        commit(self.mine)
        commit(self.theirs)
        self.update()

    def text(self, name):
        return (self.mine / name).read_text(encoding="utf-8")

    def warnings(self, capsys):
        capsys.readouterr()
        warn_of_unsettled_notebooks(self.mine)
        return capsys.readouterr().out


def real(*names):
    return {name: (ROOT / name).read_bytes() for name in names}


def start_of(name):
    """A real chapter's first cells, which come before its large pictures."""
    notebook = json.loads((ROOT / name).read_bytes())
    return {name: stamped(json.dumps(notebook | {"cells": notebook["cells"][:6]}).encode())}


def commit(folder):
    git(folder, "add", "-A")
    git(folder, "commit", "--allow-empty", "-m", "Change")


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    names = (path.relative_to(folder).as_posix() for path in paths)
    return {name: (folder / name).read_bytes() for name in names if name[0] != "."}


def change(path, how, builds):
    notebook = json.loads(path.read_bytes())
    how(notebook["cells"])
    content = json.dumps(notebook, indent=1).encode()
    path.write_bytes(stamped(content) if builds else content)


def reword(path, number, words, builds=True):
    """Add words to the line of prose that has this number."""

    def how(cells):
        sources = [cell["source"] for cell in cells if cell["cell_type"] == "markdown"]
        lines = [(each, k) for each in sources for k, line in enumerate(each) if line.strip()]
        source, k = lines[number]
        source[k] = f"{words} {source[k]}"

    change(path, how, builds)


def run(path, picture, builds=False):
    def how(cells):
        for cell in (cell for cell in cells if cell["cell_type"] == "code"):
            cell["execution_count"] = len(picture)
            cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": [picture]}]
            cell["metadata"]["execution"] = {"iopub.status.busy": picture}

    change(path, how, builds)


def answer(path, words, line=-1):
    def how(cells):
        next(cell for cell in cells if cell["id"] == "chord_slopes")["source"][line] = words

    change(path, how, builds=False)


def test_a_lecturers_edition_gets_the_corrections_and_keeps_its_shape(tmp_path, capsys):
    clones = Clones(tmp_path, real(LINEAR, HERMITE, *LATE_CHAPTERS, "course_lib/_latex.py"))
    mine, theirs = clones.mine, clones.theirs
    for name in LATE_CHAPTERS:
        (mine / name).unlink()
    for name in (LINEAR, HERMITE):
        run(mine / name, "drawn on my laptop")
        reword(mine / name, 1, "REWORDED")
        reword(theirs / name, 2, "CORRECTED")
    (mine / LINEAR).rename(mine / "notebooks/01_mine.ipynb")
    (mine / "course_lib/_latex.py").write_text(clones.text("course_lib/_latex.py") + "# mine\n")
    reword(theirs / LATE_CHAPTERS[0], 2, "CORRECTED")
    for name in (HERMITE, LATE_CHAPTERS[1], "course_lib/_latex.py"):
        (theirs / name).rename(theirs / name.replace(".", "_moved."))
    clones.commit_and_update()

    merged = {"notebooks/01_mine.ipynb", "notebooks/03_hermite_moved.ipynb"}
    files = files_in(mine)
    assert set(files) == merged | {"course.py", "course_lib/_latex_moved.py"}
    assert files["course_lib/_latex_moved.py"].endswith(b"# mine\n")
    for name in merged:
        assert all(words in files[name] for words in (b"REWORDED", b"CORRECTED", b"my laptop"))
        assert files[name] == stamped(files[name])
        nbformat.validate(json.loads(files[name]))
    assert git(mine, "status", "--porcelain", "--", "notebooks", "course_lib") == b""
    assert clones.warnings(capsys) == ""
    clones.update()
    assert files_in(mine) == files and "up to date" in capsys.readouterr().out


@pytest.mark.parametrize("builds", [True, False])
def test_a_clash_is_warned_of_until_it_is_settled(tmp_path, capsys, monkeypatch, builds):
    clones = Clones(tmp_path, start_of(LINEAR))
    beside = LINEAR.replace(".", ".new.")
    reword(clones.mine / LINEAR, 1, "REWORDED", builds)
    reword(clones.theirs / LINEAR, 1, "FIRST")
    as_typed = clones.text(LINEAR)
    clones.commit_and_update()
    assert f"delete {beside}" in capsys.readouterr().out and clones.text(LINEAR) == as_typed

    reword(clones.theirs / LINEAR, 5, "SECOND")
    clones.commit_and_update()
    assert "SECOND" in clones.text(LINEAR) and "SECOND" in clones.text(beside)
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        said = clones.warnings(capsys)
    assert f"{LINEAR} lacks a correction" in said and f"delete {beside}" in said
    assert "FIRST" in said and "SECOND" not in said

    reword(clones.mine / LINEAR, 1, "FIRST", builds=False)
    write_whole(clones.mine / "notebooks/.ipynb_checkpoints/01_linear.new.ipynb", b"")
    (clones.mine / beside).unlink()
    clones.update()
    assert clones.warnings(capsys) == "" and "FIRST REWORDED" in clones.text(LINEAR)


def test_a_clash_may_be_settled_by_taking_the_courses_version(tmp_path, capsys):
    clones = Clones(tmp_path, start_of(LINEAR))
    reword(clones.mine / LINEAR, 1, "REWORDED")
    reword(clones.theirs / LINEAR, 1, "CORRECTED")
    clones.commit_and_update()
    (clones.mine / LINEAR.replace(".", ".new.")).replace(clones.mine / LINEAR)
    clones.update()
    assert clones.warnings(capsys) == "" and "CORRECTED" in clones.text(LINEAR)


def test_uncommitted_work_is_not_merged_but_is_warned_of(tmp_path, capsys):
    clones = Clones(tmp_path, start_of(LINEAR) | start_of(HERMITE))
    for name in (LINEAR, HERMITE):
        reword(clones.mine / name, 1, "COMMITTED")
    commit(clones.mine)
    for name in (LINEAR, HERMITE):
        reword(clones.mine / name, 3, "UNCOMMITTED")
    before = files_in(clones.mine)
    reword(clones.theirs / LINEAR, 5, "CORRECTED")
    commit(clones.theirs)
    clones.update()
    assert before.items() < files_in(clones.mine).items()
    said = clones.warnings(capsys)
    assert LINEAR in said and "CORRECTED" in said and HERMITE not in said


def test_committed_answers_stay_as_they_are_and_still_count_as_work(tmp_path, capsys):
    clones = Clones(tmp_path, real(HOMEWORK))
    path, beside = clones.mine / HOMEWORK, HOMEWORK.replace(".", ".new.")
    answer(path, "    return 'my answer'")
    run(path, "my result")
    still_open = path.read_bytes()
    reword(clones.theirs / HOMEWORK, 1, "CORRECTED")
    clones.commit_and_update()
    assert all(words in clones.text(HOMEWORK) for words in ("my answer", "my result", "CORRECTED"))
    assert holds_work(path.read_bytes()) and clones.warnings(capsys) == ""

    path.write_bytes(still_open)  # as JupyterLab would save it
    clones.update()
    assert "CORRECTED" in clones.text(HOMEWORK)
    path.write_bytes(still_open)
    clones.commit_and_update()
    assert path.read_bytes() == still_open and "CORRECTED" in clones.text(beside)

    path.rename(path.with_name("first_try.ipynb"))
    clones.update()
    clones.update()
    assert path.read_bytes() == (clones.theirs / HOMEWORK).read_bytes()


def test_it_needs_no_name_and_runs_no_hook_signer_or_merge_driver(tmp_path, monkeypatch):
    clones = Clones(tmp_path, start_of(LINEAR))
    reword(clones.mine / LINEAR, 1, "REWORDED")
    reword(clones.theirs / LINEAR, 2, "CORRECTED")
    commit(clones.mine)
    commit(clones.theirs)
    home = tmp_path / "home"
    for hook in ("pre-commit", "pre-merge-commit", "commit-msg", "post-checkout"):
        write_whole(home / "hooks" / hook, b"#!/bin/sh\nexit 1\n")
        (home / "hooks" / hook).chmod(0o755)
    write_whole(home / "git" / "attributes", b"*.ipynb merge=other\n")
    (home / ".gitconfig").write_text(
        f"[user]\nuseConfigOnly\n[core]\nhooksPath = {home.as_posix()}/hooks\n[commit]\ngpgSign\n"
        '[gpg]\nprogram = false\n[merge]\nff = only\nverifySignatures\n[merge "other"]\n'
        "driver = false\n"
    )
    for name in ("HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(home))
    clones.update()
    assert "REWORDED" in clones.text(LINEAR) and "CORRECTED" in clones.text(LINEAR)


def lines_of(name):
    return "".join(f"{name} has line {k}\n" for k in range(20)).encode()


def test_no_committed_line_is_lost_where_names_clash(tmp_path, capsys):
    names = ["both.txt", "taken.txt", "dropped.txt", "mine"]
    clones = Clones(tmp_path, {name: lines_of(name) for name in names})
    mine, theirs = clones.mine, clones.theirs
    for name in names:
        (mine / name).write_bytes(b"MINE\n" + lines_of(name))
    (mine / "both.txt").rename(mine / "my näme.txt")
    (mine / "new.txt").write_bytes(b"my new file\n")
    (theirs / "both.txt").unlink()
    (theirs / "their name.txt").write_bytes(lines_of("both.txt") + b"THEIRS\n")
    (theirs / "taken.txt").rename(theirs / "new.txt")
    (theirs / "dropped.txt").unlink()
    expected = files_in(mine)
    expected["my näme.txt"] += b"THEIRS\n"
    clones.commit_and_update()
    assert files_in(mine) == expected and "Kept your dropped.txt" in capsys.readouterr().out

    write_whole(mine / "data", b"my data")
    write_whole(theirs / "data" / "river.csv", b"1,2")
    commit(mine)
    commit(theirs)
    assert main(["update", str(mine)]) == 1 and "git mv" in capsys.readouterr().err
    assert files_in(mine) == expected | {"data": b"my data"}


def test_a_merge_that_was_cut_short_is_finished_though_the_course_has_moved_on(tmp_path, capsys):
    clones = Clones(tmp_path, start_of(LINEAR))
    reword(clones.mine / LINEAR, 1, "REWORDED")
    reword(clones.theirs / LINEAR, 2, "FIRST")
    clones.commit_and_update()
    git(clones.mine, "reset", "--soft", "HEAD^")  # all but the last step is done
    reword(clones.theirs / LINEAR, 3, "SECOND")
    commit(clones.theirs)
    clones.update()
    assert all(words in clones.text(LINEAR) for words in ("REWORDED", "FIRST", "SECOND"))
    assert git(clones.mine, "status", "--porcelain", "notebooks") == b""
    assert clones.warnings(capsys) == ""


def merged(tmp_path, base, mine, theirs):
    return merged_notebook(Git(tmp_path), *(path.read_bytes() for path in (base, mine, theirs)))


def two_copies(tmp_path, name):
    return [shutil.copy(ROOT / name, tmp_path / f"{side}.ipynb") for side in ("mine", "theirs")]


def test_a_merged_assignment_is_the_one_that_its_merged_master_gives(tmp_path):
    def assignment(master):
        path = tmp_path / f"blank {master.name}"
        path.write_bytes(stamped(nbformat.writes(student_copy(master)).encode()))
        return path

    masters = [ROOT / MASTER, *two_copies(tmp_path, MASTER)]
    reword(masters[1], 1, "REWORDED")
    reword(masters[2], 2, "CORRECTED")
    write_whole(both := tmp_path / "both.ipynb", merged(tmp_path, *masters))
    assert merged(tmp_path, *map(assignment, masters)) == assignment(both).read_bytes()


def test_a_correction_inside_an_answer_or_a_damaged_version_is_a_clash(tmp_path):
    mine, theirs = two_copies(tmp_path, HOMEWORK)
    answer(mine, "    return np.diff(y) / np.diff(x)")
    answer(theirs, "def chord_slopes(t, y):\n", line=0)
    assert merged(tmp_path, ROOT / HOMEWORK, mine, theirs) is None
    for damaged in (b"{ half a file", b"[]", b'{"cells": [{}], "metadata": {}}'):
        theirs.write_bytes(damaged)
        assert merged(tmp_path, ROOT / HOMEWORK, mine, theirs) is None


def test_new_cells_keep_their_own_outputs_and_get_different_ids(tmp_path):
    mine, theirs = two_copies(tmp_path, LINEAR)
    for path, place in ((mine, 3), (theirs, 9)):
        cell = nbformat.v4.new_code_cell(f"print('{path.stem}')", id="new")
        change(path, lambda cells, cell=cell, place=place: cells.insert(place, cell), True)
        run(path, path.stem)
    cells = json.loads(merged(tmp_path, ROOT / LINEAR, mine, theirs))["cells"]
    assert [cells[k]["outputs"][0]["text"] for k in (3, 10)] == [["mine"], ["theirs"]]
    assert len({cell["id"] for cell in cells}) == len(cells)


def test_prose_never_ends_up_in_a_code_cell_though_the_cells_are_renumbered(tmp_path):
    base = tmp_path / "base.ipynb"
    base.write_bytes(start_of(LINEAR)[LINEAR])
    results = []
    for place in range(6):
        mine, theirs = two_copies(tmp_path, base)
        for path, kind in ((mine, "markdown"), (theirs, "code")):
            notebook = nbformat.read(path, 4)
            notebook.cells.insert(place, getattr(nbformat.v4, f"new_{kind}_cell")(kind))
            for number, cell in enumerate(notebook.cells if path == theirs else []):
                cell.id = f"c{number:02}"
            nbformat.write(notebook, path)
        results.append(merged(tmp_path, base, mine, theirs))
    cells = [cell for content in results if content for cell in json.loads(content)["cells"]]
    new = [cell for cell in cells if cell["source"] in (["markdown"], ["code"])]
    assert len(new) == 2 * sum(map(bool, results))
    assert [cell["source"] for cell in new] == [[cell["cell_type"]] for cell in new]


def generated(name):
    cells = []
    for k in range(4):
        prose = "\n\n".join(f"{name}, {k}.{j}: " + f"{name}{k}{j} " * 20 for j in range(3))
        cells.append(nbformat.v4.new_markdown_cell(prose, id=f"prose{k}"))
        cells.append(nbformat.v4.new_code_cell(f"{name}({k})", id=f"code{k}"))
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells)).encode()


def change_at_random(path, side, rng):
    """Change a notebook as an author might. The new words name the side and the notebook."""
    words = f"{side} in {path.stem}"
    kind = rng.choice(["reword", "reword", "reword", "insert", "cut", "delete", "leave"])
    place = rng.randrange(8)
    if kind == "reword":
        reword(path, rng.choice([0, 1, 11]), words, builds=False)
    elif kind == "insert":
        cell = nbformat.v4.new_markdown_cell([words], id=side)
        change(path, lambda cells: cells.insert(place, cell), builds=False)
    elif kind == "cut":
        change(path, lambda cells: cells.pop(place), builds=False)
    elif kind == "delete":
        path.unlink()
    if path.exists():
        write_whole(path, nbformat.writes(nbformat.read(path, 4)).encode())
        if rng.random() < 0.2:
            path.rename(path.with_stem(f"{path.stem}_{side}"))


def sources(content):
    return ["".join(cell["source"]) for cell in json.loads(content)["cells"]]


@pytest.mark.parametrize("seed", range(2))
def test_it_does_as_git_merge_would_if_notebooks_had_no_outputs_or_stamps(tmp_path, seed):
    rng = random.Random(seed)
    stems = [f"n{k:02}" for k in range(24)]
    plain = Clones(tmp_path / "plain", {f"notebooks/{s}.ipynb": generated(s) for s in stems})
    ours = Clones(tmp_path / "ours", files_in(plain.theirs))
    for side in ("mine", "theirs"):
        source, twin = getattr(plain, side), getattr(ours, side)
        for stem in stems:
            change_at_random(source / "notebooks" / f"{stem}.ipynb", side, rng)
        shutil.rmtree(twin / "notebooks")
        for path in sorted(shutil.copytree(source / "notebooks", twin / "notebooks").iterdir()):
            run(path, side, builds=rng.random() < 0.5)
        commit(source)
    committed, published = files_in(ours.mine), files_in(ours.theirs)
    git(plain.mine, "pull", "--no-rebase", "--no-edit", clashes=True)
    unmerged = git(plain.mine, "diff", "--name-only", "--diff-filter=U").decode()
    ours.commit_and_update()

    def versions(files, stem):
        return {name: sources(content) for name, content in files.items() if stem in name}

    found, by_git = files_in(ours.mine), files_in(plain.mine)
    clean = [stem for stem in stems if stem not in unmerged]
    assert 0 < len(clean) < len(stems)
    for stem in stems:
        result = versions(found, stem)
        if stem in clean:
            assert result == versions(by_git, stem)
        elif not versions(committed, stem):
            assert result == {}
        elif corrected := re.search(
            f"theirs in {stem}( {stem}, .)?", str(versions(published, stem))
        ):
            is_in_a_cell_that_i_cut = (corrected[1] or "").strip() not in str(
                versions(committed, stem)
            )
            assert corrected[0] in str(result) or is_in_a_cell_that_i_cut
        if f"mine in {stem}" in str(versions(committed, stem)):
            assert f"mine in {stem}" in str([result[n] for n in result if ".new." not in n])
    assert git(ours.mine, "status", "--porcelain", "notebooks") == b""


@pytest.mark.parametrize("clashes", [False, True])
def test_a_master_with_problems_deleted_and_added_gets_its_corrections(tmp_path, capsys, clashes):
    def own_problems(cells):
        last = [cell for cell in cells if cell["id"].startswith("crossings")]
        added = [json.loads(json.dumps(c).replace("crossings", n)) for n in "ab" for c in last]
        cells[5:] = last + added + cells[-2:]
        if clashes:
            last[0]["source"][-1] += " Mine."

    def corrections(cells):
        for cell in cells:
            if cell["id"] in ("find_interval-task", "crossings-task"):
                cell["source"][-1] += f" Corrected {cell['id']}."

    clones = Clones(tmp_path, real(MASTER))
    change(clones.mine / MASTER, own_problems, builds=False)
    change(clones.theirs / MASTER, corrections, builds=True)
    clones.commit_and_update()
    warnings = clones.warnings(capsys)
    assert clones.text(MASTER).count("Corrected crossings") == (not clashes) == (not warnings)
    assert ("Corrected crossings" in warnings) == clashes
    assert "find_interval-task" not in clones.text(MASTER)
