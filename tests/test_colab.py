"""The course in a kernel with the versions that Google Colab pins. Colab itself is not here."""

import json
import os
import re
import sys

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from course_tools import explorers
from course_tools.build.student_copies import student_copy
from course_tools.cli import main
from course_tools.common.bundled import ROOT
from course_tools.copies.handout import HANDOUT_README
from course_tools.jupyter.server_extension import WIDGET_VIEW
from tests.grading.submitting import FULL, grade, solved
from tests.lecturers_copy import ARC_LENGTH, ITS_TESTS, LecturersCopy
from tests.test_install import run

pytestmark = pytest.mark.install

# From pip-freeze.txt in github.com/googlecolab/backend-info.
PINS = """anywidget==0.9.21 ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1
    jupyter_client==7.4.9 matplotlib==3.10.0 numpy==2.1.3 openpyxl==3.1.5 traitlets==5.7.1
    widgetsnbextension==3.6.10"""
(INSTALL,) = re.findall("%pip .*", (ROOT / "docs/troubleshooting.md").read_text(encoding="utf-8"))
# As much of google.colab.output as anywidget asks for.
LIKE_COLAB = """
import sys
from types import SimpleNamespace

sys.modules["google.colab.output"] = SimpleNamespace(
    enable_custom_widget_manager=lambda: None, _widgets=SimpleNamespace(_installed_url="manager")
)
from course_tools import explorers as ex
"""


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """A function that runs cells in a new kernel, and gives each one's outputs."""
    folder = tmp_path_factory.mktemp("colab")
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"

    def execute(*cells):
        manager = AsyncKernelManager()
        manager._kernel_spec = KernelSpec(
            argv=[str(python), "-m", "ipykernel", "-f", "{connection_file}"], language="python"
        )
        notebook = new_notebook(cells=[new_code_cell(cell) for cell in cells])
        NotebookClient(notebook, manager).execute(cwd=str(folder), cleanup_kc=True)
        return [cell.outputs for cell in notebook.cells]

    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)  # course.py sets it to this checkout
        run(sys.executable, "-m", "venv", "env", cwd=folder)
        run(python, "-m", "pip", "install", *PINS.split(), cwd=folder)
        main(["handout", str(folder / "course.zip")])
        before = set(run(python, "-m", "pip", "freeze", cwd=folder).splitlines())
        execute(INSTALL, "import course_lib")  # with no restart
        after = set(run(python, "-m", "pip", "freeze", cwd=folder).splitlines())
        assert [package.split()[0] for package in before ^ after] == ["course-lib"]
        yield execute


def test_every_explorer_is_shown_by_the_custom_widget_manager_and_follows_its_controls(colab):
    calls = [
        f"ex.{name}()"
        for name in explorers.__all__
        if name not in ("Explorer", "show_source", "your_method")
    ]
    calls.append("ex.your_method(lambda x, y, z: 0 * z)")
    moved = "e = ex.end_conditions()\ne.controls['n'].value = 7\nprint(e.values['n'], e.error)"
    _, *shown, (said,) = colab(LIKE_COLAB, *calls, moved)
    for (output,) in shown:
        assert {WIDGET_VIEW, "image/png"} <= set(output.data)
        assert output.metadata[WIDGET_VIEW] == {
            "colab": {"custom_widget_manager": {"url": "manager"}}
        }
    assert said.text == "7 None\n"


def test_a_file_is_uploaded(colab):
    upload = """
e = ex.your_data()
picture = e._in_notebook().picture
picture._handle_custom_msg({"name": "mine.csv"}, [memoryview(b"1,2\\n2,3\\n3,5\\n4,7")])
print(e.points[1], e.reset().error)
"""
    _, (said,) = colab(LIKE_COLAB, upload)
    assert said.text == "[2. 3. 5. 7.] None\n"


@pytest.mark.parametrize("package", ["course_tools", "course_lib"])
def test_practice_and_explorers_have_their_widgets_under_both_names(colab, package):
    practice = f"from {package}.homework import practice\npractice('spline')"
    explorer = f"from {package} import explorers\nexplorers.gap_filling()"
    for (output,) in colab(practice, explorer):
        assert WIDGET_VIEW in output.data


def test_homework_is_checked_and_then_graded_with_the_install_cell_in_it(colab, tmp_path):
    notebook = solved()
    outputs = colab(*(cell.source for cell in notebook.cells if cell.cell_type == "code"))
    assert json.dumps(outputs).count(": correct") == 5
    assert INSTALL in HANDOUT_README
    notebook.cells.insert(0, new_code_cell(INSTALL))
    nbformat.write(notebook, tmp_path / "handed_in.ipynb")
    (row,) = grade(tmp_path / "handed_in.ipynb", tmp_path / "grades.csv").values()
    assert (row["score"], row["status"]) == (str(FULL), "ok")


def test_a_lecturers_own_problem_is_checked_with_hints(colab, tmp_path, monkeypatch):
    master = LecturersCopy(tmp_path, monkeypatch).add_master(ARC_LENGTH, ITS_TESTS)
    _title, imports, _blank, check = (cell.source for cell in student_copy(master).cells)
    twice = ARC_LENGTH.replace("return", "return 2 *")
    said = json.dumps(colab(imports, ARC_LENGTH, check, twice, check))
    assert "arc_length: correct" in said and "2 times the right one" in said
