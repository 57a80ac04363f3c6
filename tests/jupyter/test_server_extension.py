import json
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from course_tools.jupyter.server_extension import WIDGET_VIEW
from tests.servers import server


def assert_opens_and_saves_explorers_as_stills_and_nothing_else(tmp_path, option):
    view = {WIDGET_VIEW: {"model_id": "gone", "version_major": 2}}
    outputs = [
        new_output("display_data", view | {"text/plain": text, "image/png": "AAAA"})
        for text in ("<Explorer: Six hats.>", "IntSlider(value=0)")
    ]
    notebook = new_notebook(cells=[new_code_cell("my work", outputs=outputs)])
    nbformat.write(notebook, tmp_path / "old.ipynb")
    with server(tmp_path, "jupyter_server", str(tmp_path), "--allow-root", option) as ask:
        opened = json.loads(ask("api/contents/old.ipynb"))["content"]
        ask("api/contents/new.ipynb", "PUT", {"type": "notebook", "content": notebook})
    for found in (opened, nbformat.read(tmp_path / "new.ipynb", 4)):
        (cell,) = found["cells"]
        assert [WIDGET_VIEW in output["data"] for output in cell["outputs"]] == [False, True]
        assert cell["source"] == "my work" and cell["outputs"][0]["data"]["image/png"] == "AAAA"


@pytest.mark.parametrize(
    "manager", ["largefilemanager.AsyncLargeFileManager", "filemanager.FileContentsManager"]
)
def test_in_a_plain_server(tmp_path, manager):
    kind = f"--ServerApp.contents_manager_class=jupyter_server.services.contents.{manager}"
    assert_opens_and_saves_explorers_as_stills_and_nothing_else(tmp_path, kind)


@pytest.mark.install
def test_beside_jupytext_which_replaces_the_contents_manager(tmp_path, monkeypatch, capfd):
    pip = [sys.executable, "-m", "pip", "install", "--target", tmp_path / "packages", "--no-deps"]
    subprocess.run([*pip, "jupytext"], check=True)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "packages"))
    jupytext = "--ServerApp.jpserver_extensions=jupyterlab_jupytext=True"
    assert_opens_and_saves_explorers_as_stills_and_nothing_else(tmp_path, jupytext)
    assert "TextFileContentsManager from" in capfd.readouterr().err
