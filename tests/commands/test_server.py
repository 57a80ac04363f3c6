"""Real Jupyter servers, without a browser."""

import asyncio
import json
import os
import subprocess
import sys
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from course_lib._commands.build import kernels
from course_lib._commands.server_extension import WIDGET_VIEW
from tests.jupyterlab import free_port, stop, wait_for_server

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def server(home, *command):
    places = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    options = ["--no-browser", "--ip=127.0.0.1", f"--port={free_port()}"]
    process = subprocess.Popen([sys.executable, "-m", *command, *options], env=os.environ | places)

    def ask(path, method="GET", body=None):
        request = urllib.request.Request(
            f"{info['url']}{path}?token={info['token']}", body and json.dumps(body).encode()
        )
        request.method = method
        return DIRECT.open(request).read().decode()

    try:
        info = wait_for_server(home, process)
        yield ask
    finally:
        stop(process)


@pytest.mark.parametrize(
    "manager", ["largefilemanager.AsyncLargeFileManager", "filemanager.FileContentsManager"]
)
def test_a_plain_server_opens_and_saves_explorers_as_stills_and_nothing_else(tmp_path, manager):
    view = {WIDGET_VIEW: {"model_id": "gone", "version_major": 2}}
    outputs = [
        new_output("display_data", view | {"text/plain": text, "image/png": "AAAA"})
        for text in ("<Explorer: Six hats.>", "IntSlider(value=0)")
    ]
    notebook = new_notebook(cells=[new_code_cell("my work", outputs=outputs)])
    nbformat.write(notebook, tmp_path / "old.ipynb")
    kind = f"--ServerApp.contents_manager_class=jupyter_server.services.contents.{manager}"
    with server(tmp_path, "jupyter_server", str(tmp_path), "--allow-root", kind) as ask:
        opened = json.loads(ask("api/contents/old.ipynb"))["content"]
        ask("api/contents/new.ipynb", "PUT", {"type": "notebook", "content": notebook})
    for found in (opened, nbformat.read(tmp_path / "new.ipynb", 4)):
        (cell,) = found["cells"]
        assert [WIDGET_VIEW in output["data"] for output in cell["outputs"]] == [False, True]
        assert cell["source"] == "my work" and cell["outputs"][0]["data"]["image/png"] == "AAAA"


@pytest.mark.parametrize(
    "settings, exists",
    [
        (["ServerApp.root_dir", "ServerApp.preferred_dir", "ServerApp.notebook_dir"], False),
        (["ServerApp.root_dir", "ServerApp.preferred_dir"], True),
        (["FileContentsManager.root_dir", "FileContentsManager.preferred_dir"], True),
        (["ContentsManager.root_dir", "ContentsManager.preferred_dir"], False),
        (["NotebookApp.notebook_dir", "LabApp.preferred_dir", "LabApp.root_dir"], True),
    ],
)
def test_start_opens_the_course_whatever_folders_the_user_has_set(tmp_path, settings, exists):
    elsewhere = tmp_path / "elsewhere"
    if exists:
        elsewhere.mkdir()
    lines = "".join(f"c.{name} = {str(elsewhere)!r}\n" for name in settings)
    for program in ("server", "lab", "notebook"):
        (tmp_path / f"jupyter_{program}_config.py").write_text(lines, encoding="utf-8")
    start = ["course_lib", "start", str(tmp_path / "mine"), "--preferred-dir", str(elsewhere)]
    with server(tmp_path, *start) as ask:
        assert "01_linear.ipynb" in ask("api/contents")
        assert '"preferredPath": "/"' in ask("lab")


def test_on_windows_kernels_are_driven_by_a_selector_loop(tmp_path, monkeypatch):
    class Policy:
        def new_event_loop(self):
            return wanted

    def first_step():
        with pytest.raises(ZeroDivisionError), kernels.running(new_notebook(), tmp_path):
            pass
        return asyncio.get_event_loop()

    wanted = asyncio.SelectorEventLoop()
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", Policy, raising=False)
    monkeypatch.setattr(kernels, "KernelSpecManager", lambda **_: 1 / 0)
    with monkeypatch.context() as patch, ThreadPoolExecutor() as pool:
        patch.setattr(sys, "platform", "win32")
        assert pool.submit(first_step).result() is wanted
    wanted.close()
