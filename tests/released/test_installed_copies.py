"""What a copy of an earlier release relies on, and its own `update` to the present course."""

import importlib
import json
import os
import pkgutil
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest

from course_tools.common.bundled import PACKAGES, ROOT, package_files
from course_tools.common.editions import fingerprint
from tests.copies.test_update import edit, git

from .record import COPY, RELEASED

TYPED = "homework/hw1_linear.ipynb"
NEW_CHAPTER = "01_linear.ipynb"  # a recorded copy has only the first page
IMPORTS = """
import course_lib.explorers
from course_lib import explorers, read_points, sample_path
from course_lib.homework import check
from course_tools.explorers import playground
assert explorers.playground is playground and len(read_points(sample_path("co2"))[0]) > 100
"""


@pytest.fixture(params=sorted(RELEASED.glob("*/copy.zip")), ids=lambda path: path.parent.name)
def released(request, tmp_path):
    """The lecturer's folder, with an earlier release in it."""
    with zipfile.ZipFile(request.param) as archive:
        archive.extractall(tmp_path / "lecturer")
    return tmp_path / "lecturer"


def settings(folder):
    return tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))


def test_the_installed_script_still_has_its_target(released):
    (target,) = settings(released)["project"]["scripts"].values()
    with pytest.raises(SystemExit, match="0"):
        pkgutil.resolve_name(target)(["--help"])


def test_the_installed_settings_still_name_the_server_extension(released):
    (path,) = released.rglob("jupyter_server_config.d/*.json")
    (module,) = json.loads(path.read_bytes())["ServerApp"]["jpserver_extensions"]
    assert importlib.import_module(module)._jupyter_server_extension_points()


def test_the_wheel_keeps_its_notebooks_where_the_earlier_update_reads_them(released):
    old, new = (settings(f)["tool"]["hatch"]["build"]["targets"]["wheel"] for f in (released, ROOT))
    assert new["sources"] == old["sources"] == {"notebooks": "course_lib/_bundle/notebooks"}


def run(*arguments, folder, python=sys.executable):
    return run_python("-m", *arguments, folder=folder, python=python)


def run_python(*arguments, folder, python=sys.executable):
    """Python finds the course in the folder first, and otherwise the one that is installed."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    command = [python, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def bring_up_to_date(lecturer):
    for package in PACKAGES:
        shutil.rmtree(lecturer / package.name, ignore_errors=True)  # 0.3 has only the first
    for name in [*COPY, f"notebooks/{NEW_CHAPTER}"]:
        if (ROOT / name).is_dir():
            caches = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(ROOT / name, lecturer / name, ignore=caches, dirs_exist_ok=True)
        else:
            shutil.copy(ROOT / name, lecturer / name)


def assert_updated(notebooks, library):
    assert "my answer" in (notebooks / TYPED).read_text(encoding="utf-8")
    chapter = (ROOT / "notebooks" / NEW_CHAPTER).read_bytes()
    assert fingerprint((notebooks / NEW_CHAPTER).read_bytes()) == fingerprint(chapter)
    modules = {
        path.relative_to(library.parent).as_posix(): path.read_bytes()
        for package in PACKAGES
        for path in (library.parent / package.name).rglob("*.py")
        if "_bundle" not in path.parts
    }
    assert modules == {name: code for name, code in package_files().items() if name.endswith(".py")}


def assert_commands_work(folder, notebooks, *source, python=sys.executable):
    """They run on the new code now, beside whatever the earlier release left behind."""
    run("course_lib", "update", notebooks, *source, folder=folder, python=python)
    said = run("course_lib", "grade", "hw1", notebooks / TYPED, folder=folder, python=python)
    assert "chord_slopes: 0 of 1 right (0%); not attempted yet (1)" in said
    assert "no longer used" not in said
    run_python("-c", IMPORTS, folder=folder, python=python)


def cloned(released, mine):
    git(released, "init")
    commit(released)
    git(mine.parent, "clone", released, mine)
    return mine


def commit(folder):
    git(folder, "add", "-A")
    git(folder, "commit", "-m", "Change")


def test_its_update_brings_a_clone_to_the_present(released, tmp_path):
    mine = cloned(released, tmp_path / "mine")
    edit(mine / "notebooks" / TYPED, "my answer")
    bring_up_to_date(released)
    commit(released)
    run("course_lib", "update", folder=mine)
    assert_updated(mine / "notebooks", mine / "course_lib")
    assert_commands_work(mine, mine / "notebooks")


def test_a_lecturer_is_told_of_each_file_that_0_3s_update_leaves_behind(tmp_path):
    with zipfile.ZipFile(RELEASED / "0.3" / "copy.zip") as archive:
        archive.extractall(released := tmp_path / "released")
    mine = cloned(released, tmp_path / "my course")
    places = {
        "course_lib/homework/_problems/hw1.py": "course_tools/homework/_problems/hw1.py. Make",
        "course_lib/homework/_problems/hw6.py": "course_tools/homework/_problems/hw6.py. Move",
        "course_lib/explorers/__init__.py": "course_tools/explorers/__init__.py. Make",
        "course_lib/_commands/cli.py": "course_tools/cli.py. Make",
    }
    for name in places:
        with (mine / name).open("a", encoding="utf-8") as file:
            file.write("# mine\n")
    commit(mine)
    bring_up_to_date(released)
    commit(released)
    run("course_lib", "update", folder=mine)

    (tmp_path / "taken").write_bytes(b"")  # so that `site` is refused before its long build
    for command in (
        ["grade", "hw1", f"notebooks/{TYPED}", "--out", tmp_path / "grades.csv"],
        ["handout", tmp_path / "new.zip"],
        ["site", tmp_path / "taken"],
    ):
        arguments = [sys.executable, "-m", "course_lib", *command]
        said = subprocess.run(arguments, cwd=mine, capture_output=True, text=True).stdout
        assert said.count("no longer used") == len(places)
        for old, new in places.items():
            assert f"your {old} is no longer used, because it now belongs at {new}" in said

    zipfile.ZipFile(tmp_path / "new.zip").extractall(tmp_path)
    run_python("-c", IMPORTS, folder=tmp_path / "interpolation-course")

    *left_behind, forwarder = places
    git(mine, "rm", *left_behind)
    git(mine, "checkout", "@{upstream}", "--", forwarder)
    assert_commands_work(mine, mine / "notebooks")


def test_its_update_brings_a_handout_to_the_present(released, tmp_path):
    run("course_lib", "handout", tmp_path / "old.zip", folder=released)
    zipfile.ZipFile(tmp_path / "old.zip").extractall(tmp_path)
    mine = tmp_path / "interpolation-course"
    edit(mine / "notebooks" / TYPED, "my answer")
    run("course_lib", "handout", tmp_path / "new.zip", folder=ROOT)
    run("course_lib", "update", "--from", tmp_path / "new.zip", folder=mine)
    assert_updated(mine / "notebooks", mine / "course_lib")
    assert_commands_work(mine, mine / "notebooks", "--from", tmp_path / "new.zip")


@pytest.mark.install
def test_its_update_brings_a_pip_install_to_the_present(released, tmp_path):
    run("venv", "env", folder=tmp_path)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run("pip", "install", released, folder=tmp_path, python=python)
    run("course_lib", "copy", "mine", folder=tmp_path, python=python)
    edit(tmp_path / "mine" / TYPED, "my answer")
    bring_up_to_date(released)
    run("course_lib", "update", "mine", folder=tmp_path, python=python)
    (library,) = tmp_path.glob("env/**/site-packages/course_lib")
    assert_updated(tmp_path / "mine", library)
    assert_commands_work(tmp_path, tmp_path / "mine", python=python)
