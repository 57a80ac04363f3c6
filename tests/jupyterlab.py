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
from contextlib import contextmanager, suppress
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
    def __init__(self, page, server, folder):
        self.page, self.url, self.token, self.folder = page, server["url"], server["token"], folder

    def command(self, name, **arguments):
        self.page.evaluate(
            "async ([n, a]) => { await window.jupyterapp.commands.execute(n, a) }",
            [name, arguments],
        )

    def open(self, name):
        if self.page.url != "about:blank":
            self.page.evaluate("window.jupyterapp.serviceManager.sessions.shutdownAll()")
        self.page.goto(f"{self.url}lab/tree/{name}?reset&token={self.token}")
        self.wait_for_kernel()

    def wait_for_kernel(self):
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
    if process.poll() is not None:
        return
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
            if file.read_bytes().endswith(b"}"):
                info = json.loads(file.read_bytes())
                with suppress(OSError), socket.create_connection(("127.0.0.1", info["port"])):
                    return info
        assert process.poll() is None, "JupyterLab stopped; see its output"
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


@contextmanager
def browser(*flags, profile=None, **device):
    """The Chromium on PATH, or an installed Chrome; with COURSE_FIREFOX set, that Firefox."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        kind, options = playwright.chromium, {"args": [*QUIET, *flags]}
        options |= {"executable_path": chromium} if chromium else {"channel": "chrome"}
        if firefox := os.environ.get("COURSE_FIREFOX"):
            kind, options = (
                playwright.firefox,
                {"channel": "moz-firefox", "executable_path": firefox},
            )
        if profile:
            context = kind.launch_persistent_context(profile, **options, **device)
        else:
            context = kind.launch(**options).new_context(**device)
        yield context
        context.close()


@contextmanager
def jupyterlab(notebooks=None, settings=SETTINGS):
    """A plain `jupyter lab` that serves a scratch copy of the folder `notebooks`."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home, folder = Path(scratch), Path(scratch, "notebooks")
        shutil.copytree(notebooks, folder) if notebooks else folder.mkdir()
        for name, values in settings.items():
            file = home / f"lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
            file.parent.mkdir(parents=True)
            file.write_text(json.dumps(values))
        places = {f"JUPYTER_{kind}_DIR": scratch for kind in ("CONFIG", "DATA", "RUNTIME")}
        options = ["--no-browser", "--ip=127.0.0.1", "--expose-app-in-browser", "--log-level=ERROR"]
        options += [f"--port={free_port()}", "--ServerApp.port_retries=0"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.append("--allow-root")
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", str(folder), *options],
            env=os.environ | places,
            stdout=subprocess.DEVNULL,
        )
        try:
            info = wait_for_server(home, server)
            with browser(viewport={"width": 1280, "height": 720}) as context:
                page = context.new_page()
                page.set_default_timeout(60_000)
                page.on("dialog", lambda dialog: dialog.accept())
                yield Lab(page, info, folder)
        finally:
            stop(server)
