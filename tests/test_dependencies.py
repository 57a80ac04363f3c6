"""What is imported is declared, and a student's installation needs no lecturer's package."""

import importlib.metadata
import re
import subprocess
import sys
import tomllib

import nbformat

from course_tools.common.bundled import ROOT, TOOLS

from .grading.submitting import FULL, solved
from .test_architecture import SOURCES, imported

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NEEDS_NO_DECLARING = {"course_lib", "course_tools", "pyodide_js"}  # the last is part of Pyodide
WITHOUT_MATH_CORE = """
import sys
sys.modules["math_core"] = None  # importing it now fails
from course_tools.cli import main
from course_tools.homework import check
check("chord_slopes", lambda x, y: (y[1:] - y[:-1]) / (x[1:] - x[:-1]))
for command in ["copy mine", "handout a.zip", "autograder hw1 b.zip", "grade hw1 a.ipynb"]:
    assert main(command.split()) == 0, command
import course_tools.build.refresh, course_tools.copies.start, course_tools.copies.update
assert main(["site", "public"]) == 1
"""


def names(requirements):
    return {re.split(r"[^\w.-]", text)[0].lower().replace("_", "-") for text in requirements}


def test_every_package_that_is_imported_is_declared_for_those_who_run_that_code():
    distributions = importlib.metadata.packages_distributions()
    extras = PROJECT["optional-dependencies"]
    undeclared = set()
    for path in SOURCES:
        declared = names(PROJECT["dependencies"])
        if path.is_relative_to(TOOLS / "site"):
            declared |= names(extras["site"])
        if path == TOOLS / "common" / "mathml.py":
            declared |= names(extras["grade"])
        packages = {name.partition(".")[0] for name in imported(path)}
        for package in packages - sys.stdlib_module_names - NEEDS_NO_DECLARING:
            # An extra may not be installed, and then goes by the name that is imported.
            if not names(distributions.get(package, [package])) & declared:
                undeclared.add(f"{path.name} imports {package}")
    assert undeclared == set()


def test_without_math_core_only_the_site_is_refused_and_formulas_are_marked_as_latex(tmp_path):
    nbformat.write(solved(written="It is $h^2/8$."), tmp_path / "a.ipynb")
    command = [sys.executable, "-c", WITHOUT_MATH_CORE]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "chord_slopes: correct" in done.stdout and "math-core is missing" in done.stdout
    assert "build tools are missing" in done.stderr
    assert f"{FULL},{FULL},ok" in (tmp_path / "grades.csv").read_text(encoding="utf-8")
    assert "<code>$h^2/8$</code>" in (tmp_path / "grades_written.html").read_text(encoding="utf-8")
