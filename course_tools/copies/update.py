"""`course-lib update`: bring corrections to a clone, an unzipped handout or a pip install."""

import importlib.metadata
import json
import os
import subprocess
import sys
from pathlib import Path

from ..common.bundled import IS_CHECKOUT, ROOT, TOOLS, notebook_files
from .pull import pull
from .receiving import Copy, receive
from .record import read_record, record_of, write_record
from .unpack import unpack


def update(folder: Path | None, source: str | None) -> None:
    folder = folder or (ROOT if IS_CHECKOUT else Path("interpolation-course"))
    if not folder.is_dir():
        raise ValueError(
            f"{folder} is no folder. Name the folder that holds your copy of the course; "
            "a new zip goes after --from."
        )
    if (folder.resolve().parent / "course.py").is_file() and folder.resolve().name == "notebooks":
        folder = folder.resolve().parent
    if not (folder / "course.py").is_file():
        _update_copied_notebooks(folder, source)
    elif source is None and (folder / ".git").exists():
        pull(folder)
    else:
        unpack(folder, source)


def _update_copied_notebooks(folder: Path, source: str | None) -> None:
    """First the course that they were copied from, and then the notebooks themselves."""
    if not IS_CHECKOUT:
        _reinstall(source)
    elif source is not None or (ROOT / ".git").exists():
        update(ROOT, source)
    notebooks = notebook_files((folder / "solutions").is_dir())
    copy = Copy(folder, read_record(folder))
    receive(copy, notebooks)
    write_record(folder, record_of(notebooks))
    copy.report()


def _reinstall(source: str | None) -> None:
    """Install the package again, by default from where pip says that it came."""
    if source is None:
        record = importlib.metadata.distribution("course-lib").read_text("direct_url.json")
        origin = json.loads(record or "{}")
        source, vcs = origin.get("url"), origin.get("vcs_info")
        if vcs:
            branch = vcs.get("requested_revision")
            source = f"{vcs['vcs']}+{source}" + (f"@{branch}" if branch else "")
        if source is None or not os.access(TOOLS.parent, os.W_OK):  # as on a JupyterHub
            print("Using the course as it is installed; whoever installed it can upgrade it.")
            return
    print("Installing the course again; this may need the internet.", flush=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # A correction need not change the version, so pip must be forced; then any new dependencies.
    for options in (["--force-reinstall", "--no-deps", "--no-cache-dir", source], [source]):
        if subprocess.run([*pip, *options]).returncode:
            raise ValueError(
                "pip could not install the new course; see above. Check the connection, or name "
                "its zip, folder or git+URL with --from. Your notebooks are unchanged."
            )
