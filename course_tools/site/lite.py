"""JupyterLite, with the chapters and the blank homework."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

import nbformat

from ..build.edition import Edition
from ..common.bundled import TOOLS
from ..common.editions import stamp, stamped
from ..common.own_course import TITLE
from ..common.saving import write_whole
from ..javascript import script_calling
from .addresses import page_name

ASSETS = Path(__file__).with_name("assets") / "lab"
LAB_EXTENSION = TOOLS / "jupyter" / "labextension"
KERNEL = "@jupyterlite/pyodide-kernel-extension"
NOTICE = (
    "> **Your work lives in this browser only.** It is saved here as you go, but it is on no "
    "server and no other device. It is lost if you clear this site's data or close a private "
    "window, and Safari deletes it after seven days without a visit. So press **Download** after "
    "each sitting; that file is also what you hand in.\n>\n"
    "> The first cell takes a while, because it loads Python. To stop a cell that never ends, "
    "restart the kernel with the ⟳ button. Before you hand in, press **Run all**, which starts "
    "Python afresh as the grader does. In a browser NumPy's integers have 32 bits, so use floats "
    "for numbers beyond two billion."
)


def for_the_browser(content: bytes) -> bytes:
    notebook = nbformat.reads(content.decode(), 4)
    notice = nbformat.v4.new_markdown_cell(NOTICE, id="browser-notice")
    # Locked, so that grading does not take it for the student's writing.
    notice.metadata.nbgrader = {"grade": False, "solution": False, "task": False, "locked": True}
    notice.metadata.nbgrader.update(grade_id=notice.id, schema_version=3)
    notice.metadata.slideshow = {"slide_type": "skip"}
    kept = [cell for cell in notebook.cells if "laptop-only" not in cell.metadata.get("tags", [])]
    notebook.cells = [*kept[:1], notice, *kept[1:]]
    notebook.metadata.kernelspec = {
        "name": "python",
        "display_name": "Python (Pyodide)",
        "language": "python",
    }
    # JupyterLite does not join the lines of a stored Markdown output.
    return stamped(nbformat.writes(notebook, split_lines=False).encode())


def build_lite(own: Edition, parts: Path, extensions: list[Path], folder: Path) -> None:
    """`parts` already holds static/pyodide, where JupyterLite looks for it."""
    notebooks = {
        name: for_the_browser(content)
        for name, content in own.files.items()
        if name.endswith(".ipynb")
    }
    for name, content in (own.files | notebooks).items():
        write_whole(parts / "files" / name, content)
    kernel = Path(sys.prefix, "share", "jupyter", "labextensions", KERNEL)
    build = {
        "apps": ["lab"],
        "output_dir": str(folder),
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # whatever else is installed here is no part of the course
        "federated_extensions": [str(path) for path in (kernel, LAB_EXTENSION, *extensions)],
    }
    settings = {
        "appName": TITLE,
        "exposeAppInBrowser": True,  # for lab.js
        "litePluginSettings": {f"{KERNEL}:kernel": {"disablePyPIFallback": True}},
        # autosave.js saves in its place, and says why.
        "settingsOverrides": {"@jupyterlab/docmanager-extension:plugin": {"autosave": False}},
    }
    for name, config in {
        "jupyter_lite_config.json": {"LiteBuildConfig": build},
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings},
    }.items():
        (parts / name).write_text(json.dumps(config), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build"], cwd=parts, capture_output=True
    )
    if done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace")
        raise ValueError(f"JupyterLite could not be built. It ends with:\n{said[-2000:]}")
    pages = {name: page_name(name) for name in own.notebooks if "/" not in name}
    _add_our_script(folder / "lab", notebooks, pages)


def _add_our_script(folder: Path, notebooks: dict[str, bytes], pages: dict[str, str]) -> None:
    editions = {name: stamp(content) for name, content in notebooks.items()}
    script = script_calling(ASSETS / "lab.js", "prepareLab", pages=pages, editions=editions)
    style = (ASSETS / "lab.css").read_bytes()
    write_whole(folder / "course.js", script)
    write_whole(folder / "course.css", style)
    version = hashlib.sha256(script + style).hexdigest()[:12]  # or a browser keeps the earlier ones
    extras = (
        '<link rel="icon" href="favicon.ico">'
        f'<link rel="stylesheet" href="course.css?{version}">'
        f'<script src="course.js?{version}"></script></head>'
    )
    page = folder / "index.html"
    page.write_bytes(page.read_bytes().replace(b"</head>", extras.encode()))
