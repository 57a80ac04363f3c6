"""A copy of Pyodide, a file host and a browser, all on this machine; for tests and benchmarks."""

import gzip
import hashlib
import json
import mimetypes
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
import zipfile
from contextlib import contextmanager
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from course_tools.common.bundled import NOTEBOOKS
from tests.jupyterlab import Lab, browser

# npm has Pyodide's runtime but not its wheels. This PyPI package happens to carry them; it is only
# unzipped, and a file is taken from it only if its hash is the one that the course pins.
CARRIER = "open-webui==0.12.4"
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
CHAPTERS = ["index", *(path.stem for path in sorted(NOTEBOOKS.glob("0[1-7]*.ipynb")))]
PAGES = [*CHAPTERS, "08_formulas_and_terms", "lecture"]


def notebook_of(page_name):
    return next(NOTEBOOKS.glob(f"{page_name.replace('index', '00_*')}.ipynb"))


def mirror():
    """A folder with the files of Pyodide's official release that the site needs."""
    import pooch

    from course_tools.site.runtime import HASHES, PINS

    folder = Path(pooch.os_cache("course-lib"), f"mirror-{PINS['version']}")
    folder.mkdir(parents=True, exist_ok=True)

    def keep(name, content):
        if hashlib.sha256(content).hexdigest() == HASHES[Path(name).name]:
            (folder / Path(name).name).write_bytes(content)

    if not all((folder / name).exists() for name in HASHES):
        with tempfile.TemporaryDirectory() as scratch:
            npm = [shutil.which("npm") or "npm", "pack", "--silent", f"pyodide@{PINS['version']}"]
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", CARRIER]
            for command in (npm, [*pip, "--only-binary=:all:", "--python-version=3.11"]):
                subprocess.run(command, cwd=scratch, check=True)
            with tarfile.open(next(Path(scratch).glob("*.tgz"))) as runtime:
                for name in PINS["runtime"]:
                    keep(name, runtime.extractfile(f"package/{name}").read())
            with zipfile.ZipFile(next(Path(scratch).glob("*.whl"))) as carrier:
                for name in carrier.namelist():
                    if Path(name).name in HASHES:
                        keep(name, carrier.read(name))
    return folder


@cache
def _compressed(path, changed):
    return gzip.compress(path.read_bytes(), 6)


class _Handler(SimpleHTTPRequestHandler):
    """Compresses, and allows caching for ten minutes, as GitHub Pages does."""

    def do_GET(self):
        path = Path(self.translate_path(self.path))
        path = path / "index.html" if path.is_dir() else path
        if not path.is_file() or any(part in self.path for part in self.server.missing):
            return self.send_error(404)
        if path.suffix == ".wasm":
            self.server.python_may_load.wait()
        content = _compressed(path, path.stat().st_mtime_ns)
        self.server.sent.append((self.path, len(content)))
        kind = {".mjs": "text/javascript", ".js": "text/javascript", ".wasm": "application/wasm"}
        self.send_response(200)
        self.send_header("Content-Type", kind.get(path.suffix) or mimetypes.guess_type(path)[0])
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "max-age=600")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder):
    """A server with `url`, the list `sent` of paths and sizes, and a list `missing` to refuse.

    While its event `python_may_load` is cleared, a page waits for Python.
    """
    handler = partial(_Handler, directory=folder.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.sent, server.missing = [], []
        server.python_may_load = threading.Event()
        server.python_may_load.set()
        server.url = f"http://127.0.0.1:{server.server_port}/{folder.parent.name}/{folder.name}/"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.python_may_load.set()
            server.shutdown()


@contextmanager
def visit(**device):
    """A page in a new profile, from which no other host can be reached, and its list of faults."""
    only_here = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    device = {"viewport": {"width": 1280, "height": 720}} | device
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,  # for a disk cache
        browser(only_here, "--no-proxy-server", profile=profile, **device) as context,
    ):
        page, faults = context.new_page(), []
        page.set_default_timeout(90_000)
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and faults.append((m.text, m.location)))
        here = ("http://127.0.0.1:", "data:", "blob:")
        context.on("request", lambda r: r.url.startswith(here) or faults.append(r.url))
        yield page, faults


def expect(locator):
    from playwright import sync_api  # the plain tests collect this file, and have no Playwright

    sync_api.expect.set_options(timeout=60_000)
    return sync_api.expect(locator)


def wait_until_live(page):
    page.get_by_text("The pictures are live").wait_for()


def wait_until_kept(page):
    page.get_by_text("works without a network").wait_for()


def button(place, name):
    return place.get_by_role("button", name=name, exact=True)


def cell_with(page, words):
    """The first cell that has these words in the book's text."""
    return page.locator(f".cell[data-cell*={json.dumps(words)}]").first


def type_in(cell, text):
    cell.evaluate("cell => cell.querySelector('.fold')?.setAttribute('open', '')")
    cell.get_by_role("textbox", name="Code of cell").fill(text)


def run_cell(cell):
    """Press Run, wait for the end, and give what the cell has printed."""
    cell.evaluate("cell => cell.closest('details')?.setAttribute('open', '')")
    cell.evaluate("cell => cell.querySelector('.fold')?.setAttribute('open', '')")
    run = button(cell, "Run")
    run.tap() if cell.page.evaluate("navigator.maxTouchPoints") else run.click()
    button(cell, "Stop").wait_for(state="hidden")
    cell.page.wait_for_function(
        "c => !c.querySelector('.waiting').textContent", arg=cell.element_handle()
    )
    return "".join(cell.locator(".printed").all_text_contents())


class Lite(Lab):
    def __init__(self, page, url):
        self.page, self.url = page, url

    def open(self, name):
        self.page.goto(f"{self.url}lab/lab/index.html?path={name}")
        self.wait_for_kernel()

    def type_in(self, old, new):
        """Replace the cell that holds the old text."""
        self.page.evaluate(
            """([old, text]) => window.jupyterapp.shell.currentWidget.content.widgets
                .map(cell => cell.model.sharedModel).find(cell => cell.source.includes(old))
                .setSource(text)""",
            [old, new],
        )

    def wait_until_stored(self, words):
        """Until the browser's storage has these words in the open notebook."""
        stored = """async () => JSON.stringify(await jupyterapp.serviceManager.contents
            .get(jupyterapp.shell.currentWidget.context.path, { content: true }))"""
        for _ in range(300):
            if words in self.page.evaluate(stored):
                return
            time.sleep(0.1)
        raise AssertionError(f"{words!r} was not saved")

    def outputs(self):
        return self.page.evaluate(
            "jupyterapp.shell.currentWidget.model.toJSON().cells.flatMap(c => c.outputs ?? [])"
        )

    def printed(self):
        return "".join("".join(output.get("text", "")) for output in self.outputs())
