"""`course-lib start`: open JupyterLab at the first notebook."""

import os
import re
from pathlib import Path

from ..common.bundled import IS_CHECKOUT, NOTEBOOKS, TOOLS
from .copy import copy

JUPYTER_SETTINGS = TOOLS / "jupyter" / "settings"
# A user's configuration may name a folder on any of these, and the most specific one would win.
CONTENTS_MANAGERS = ("AsyncLargeFileManager", "LargeFileManager", "FileContentsManager")
FOLDER_OPTION = re.compile(r"--(\w+\.)?(root|preferred|notebook)[-_]dir(=|$)")


def start(folder: Path | None, solutions: bool, jupyter_options: list[str]) -> None:
    from jupyterlab.labapp import main as run_jupyterlab

    if folder is None and IS_CHECKOUT:
        folder = NOTEBOOKS
    else:
        folder = folder or Path("interpolation-course")
        copy(folder, solutions)
    root = folder.resolve()
    options = [
        f"--ServerApp.root_dir={root}",
        f"--ServerApp.preferred_dir={root}",
        "--LabApp.default_url=/lab/tree/00_start_here.ipynb",
    ]
    for manager in CONTENTS_MANAGERS:
        options += [f"--{manager}.root_dir={root}", f"--{manager}.preferred_dir="]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        options.append("--allow-root")
    for option in jupyter_options:
        if FOLDER_OPTION.match(option):
            print(f"Ignoring {option}. To work in another folder, use: start DIR")
        else:
            options.append(option)
    # Prefer this environment's kernel to a "python3" that was registered for the whole account.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    # The server extension is then found even if the course has changed since it was installed.
    settings = [os.environ.get("JUPYTER_CONFIG_PATH"), str(JUPYTER_SETTINGS)]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    print("Opening JupyterLab. Leave this window open; Ctrl+C twice stops it.", flush=True)
    run_jupyterlab(options)
