"""Real nbgrader, on a course folder that holds homework 1."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from course_tools.common.bundled import MASTERS

NAME = "hw1_linear.ipynb"


def nbgrader(folder, *arguments):
    # It calls the program `alembic`, which sits beside this Python.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "nbgrader", *arguments]
    subprocess.run(command, cwd=folder, env=os.environ | {"PATH": path}, check=True)


def generate_assignment(folder):
    (folder / "nbgrader_config.py").write_text("c.CourseDirectory.course_id = 'course'")
    (folder / "source/hw1").mkdir(parents=True)
    shutil.copy(MASTERS / NAME, folder / "source/hw1")
    nbgrader(folder, "generate_assignment", "hw1")
