"""A scratch copy of the notebooks, in which a test does what a lecturer would."""

import shutil

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from course_tools.common import bundled
from course_tools.grading import master

ARC_LENGTH = '''def arc_length(x, y):
    """The length of the linear interpolant."""
    ### BEGIN SOLUTION
    return np.hypot(np.diff(x), np.diff(y)).sum()
    ### END SOLUTION'''
ITS_TESTS = """### BEGIN HIDDEN TESTS
from course_tools.homework import define_problem

def tables(rng):
    return [dict(x=np.cumsum(rng.uniform(0.5, 2, n)), y=rng.normal(size=n)) for n in (2, 3, 9)]

define_problem(arc_length, marks=3, inputs=tables)
### END HIDDEN TESTS
check("arc_length")"""
IMPORTS = "import numpy as np\n\nfrom course_tools.homework import check"


class LecturersCopy:
    def __init__(self, folder, monkeypatch):
        self.folder, self.notebooks = folder, folder / "notebooks"
        shutil.copytree(bundled.NOTEBOOKS, self.notebooks, ignore=shutil.ignore_patterns(".*"))
        monkeypatch.setattr(bundled, "ROOT", folder)
        monkeypatch.setattr(bundled, "NOTEBOOKS", self.notebooks)
        monkeypatch.setattr(master, "MASTERS", self.notebooks / "solutions")

    def configure(self, text):
        (self.folder / "course.toml").write_text(text, encoding="utf-8")

    def edit_master(self, name, change):
        """`change` takes the list of cells, and gives the new one."""
        path = self.notebooks / "solutions" / name
        notebook = nbformat.read(path, 4) if path.exists() else new_notebook()
        notebook.cells = change(notebook.cells)
        nbformat.write(notebook, path)
        return path

    def add_master(self, *texts, name="hw6_mine.ipynb"):
        return self.edit_master(name, lambda _: cells_of("# Homework 6: mine", IMPORTS, *texts))


def cells_of(*texts):
    is_text = ("# ", "## ")
    return [new_markdown_cell(t) if t.startswith(is_text) else new_code_cell(t) for t in texts]
