"""A real JupyterLab on loopback, in the Chromium on PATH; for browser tests and benchmarks."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
import psutil

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SETTINGS = {
    # Every cell is laid out at once, so that tests can see the whole notebook.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false"},
}


class Lab:
    def __init__(self, page, url, folder):
        self.page, self.url, self.folder = page, url, folder

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([n, a]) => { await window.jupyterapp.commands.execute(n, a) }",
            [name, arguments],
        )

    def open(self, name):
        if self.page.url != "about:blank":
            self.page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
        self.page.goto(f"{self.url}lab/tree/{name}?reset")
        self.page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session
                ?.kernel?.status === 'idle'"""
        )
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")
        self.page.evaluate("window.jupyterapp.shell.collapseLeft()")

    def run_all(self):
        self.command("notebook:run-all-cells")

    def run(self, *cells):
        """Open and run a new notebook that has these code cells."""
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        nbformat.write(notebook, self.folder / name)
        self.open(name)
        self.run_all()

    def evaluate(self, expression):
        """The repr of a Python expression in the notebook's kernel."""
        reply = self.page.evaluate(
            """async (e) => (await window.jupyterapp.shell.currentWidget.sessionContext.session
                .kernel.requestExecute({code: '', user_expressions: {e}}).done).content""",
            expression,
        )["user_expressions"]["e"]
        assert reply["status"] == "ok", reply
        return reply["data"]["text/plain"]


def free_port():
    """Jupyter announces a port before it binds it, so two servers must not start from the same."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def stop(process):
    family = psutil.Process(process.pid).children(recursive=True)
    process.kill()
    process.wait()
    for child in family:
        if child.is_running():
            child.kill()


def wait_for_server(runtime, process):
    """What the server wrote about itself: its url, its token and more."""
    for _ in range(3000):
        for file in Path(runtime).glob("jpserver-*.json"):
            if file.read_text().endswith("}"):
                return json.loads(file.read_text())
        assert process.poll() is None, "JupyterLab stopped; see its output"
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


@contextmanager
def jupyterlab(notebooks=None):
    """A Lab that serves a scratch copy of the folder `notebooks`."""
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "chrome"])), 0)
    assert chromium, "Browser tests need Chromium on PATH."
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home, folder = Path(scratch), Path(scratch, "notebooks")
        shutil.copytree(notebooks, folder) if notebooks else folder.mkdir()
        for name, values in SETTINGS.items():
            file = home / f"lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
            file.parent.mkdir(parents=True)
            file.write_text(json.dumps(values))
        places = {f"JUPYTER_{kind}_DIR": scratch for kind in ("CONFIG", "DATA", "RUNTIME")}
        options = ["--no-browser", "--ip=127.0.0.1", "--expose-app-in-browser", "--log-level=ERROR"]
        options += [f"--port={free_port()}", "--ServerApp.port_retries=0"]
        server = subprocess.Popen(
            [sys.executable, "-m", "course_lib", "start", str(folder), *options],
            env=os.environ | places,
            stdout=subprocess.DEVNULL,
        )
        try:
            info = wait_for_server(home, server)
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
                page = browser.new_page(
                    viewport={"width": 1280, "height": 720},
                    extra_http_headers={"Authorization": f"token {info['token']}"},
                )
                page.set_default_timeout(60_000)
                page.on("dialog", lambda dialog: dialog.accept())
                yield Lab(page, info["url"], folder)
        finally:
            stop(server)
