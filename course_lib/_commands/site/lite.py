"""JupyterLite, with the chapters and the blank homework."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat

from ..build.student_copies import student_notebooks
from ..common.editions import stamped
from ..common.saving import write_whole

ASSETS = Path(__file__).with_name("assets")
KERNEL = "@jupyterlite/pyodide-kernel-extension"
NOTICE = (
    "> **Your work lives in this browser only.** It is saved here as you go, but it is on no "
    "server and no other device, and it is lost if you clear this site's data or close a private "
    "window. To keep it or to hand it in, choose **File ▸ Download**.\n>\n"
    "> The first cell takes a while, because it loads Python. To stop a cell that never ends, "
    "choose **Kernel ▸ Restart Kernel**."
)


def for_the_browser(content: bytes) -> bytes:
    notebook = nbformat.reads(content.decode(), 4)
    notice = nbformat.v4.new_markdown_cell(NOTICE, id="browser-notice")
    # Locked, so that grading does not take it for the student's writing.
    notice.metadata.nbgrader = {"grade": False, "solution": False, "task": False, "locked": True}
    notice.metadata.nbgrader.update(grade_id=notice.id, schema_version=3)
    notice.metadata.slideshow = {"slide_type": "skip"}
    kept = [cell for cell in notebook.cells if "laptop-only" not in cell.metadata.get("tags", [])]
    notebook.cells = [kept[0], notice, *kept[1:]]
    notebook.metadata.kernelspec = {
        "name": "python",
        "display_name": "Python (Pyodide)",
        "language": "python",
    }
    # JupyterLite does not join the lines of a stored Markdown output.
    return stamped(nbformat.writes(notebook, split_lines=False).encode())


def build_lite(parts: Path, extensions: list[Path], folder: Path) -> None:
    """`parts` already holds static/pyodide, where JupyterLite looks for it."""
    for name, content in student_notebooks().items():
        write_whole(parts / "files" / name, for_the_browser(content))
    kernel = Path(sys.prefix, "share", "jupyter", "labextensions", KERNEL)
    build = {
        "apps": ["lab"],
        "output_dir": str(folder),
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # whatever else is installed here is no part of the course
        "federated_extensions": [str(path) for path in (kernel, *extensions)],
    }
    settings = {
        "appName": "Piecewise polynomial interpolation",
        "exposeAppInBrowser": True,  # for stills.js
        "litePluginSettings": {f"{KERNEL}:kernel": {"disablePyPIFallback": True}},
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
    shutil.copy(ASSETS / "stills.js", folder / "lab")
    page = folder / "lab" / "index.html"
    extras = b'<link rel="icon" href="favicon.ico"><script src="stills.js"></script>'
    page.write_bytes(page.read_bytes().replace(b"</head>", extras + b"</head>"))
