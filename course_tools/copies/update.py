"""`course-lib update`: bring corrections to a clone, an unzipped handout or a pip install."""

import importlib.metadata
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

from ..common.bundled import IS_CHECKOUT, NOTEBOOKS, ROOT, TOOLS
from .pull import pull
from .receiving import Copy, is_notebook, receive
from .record import RECORD, read_record, record_of, write_record
from .sources import dating_files_in, refuse_if_older, top_of
from .unpack import unpack


def update(folder: Path | None, source: str | None) -> None:
    folder = folder or (ROOT if IS_CHECKOUT else Path("interpolation-course"))
    if not folder.is_dir():
        raise ValueError(
            f"{folder} is no folder. Name the folder that holds your copy of the course; "
            "a new zip goes after --from."
        )
    folder = _whole_copy(folder)
    if not (folder / "course.py").is_file():
        _update_copied_notebooks(folder, source)
    elif source is None and (folder / ".git").exists():
        pull(folder)
    else:
        unpack(folder, source)


def _whole_copy(folder: Path) -> Path:
    """The folder to update. One that is only a part of a copy would be filled with notebooks."""
    place = folder.resolve()
    if place.name == "notebooks" and (place.parent / "course.py").is_file():
        return place.parent
    # Earlier releases have filled such a folder, so that it may now look like a copy.
    is_a_part = place.name in ("homework", "solutions") and _is_a_copy(place.parent)
    if _is_a_copy(place) and not is_a_part:
        return folder
    around = [_whole_copy(parent) for parent in place.parents if _is_a_copy(parent)]
    inside = sorted(child for child in place.iterdir() if _is_a_copy(child))
    if around or inside:
        right = (around or inside)[0]
        raise ValueError(
            f"nothing was updated, because {folder} is not the top of your copy of the course. "
            f'That is {right}, so run: update "{right}", with the same --from if you gave one.'
        )
    return folder


def _is_a_copy(folder: Path) -> bool:
    """Copies from before release 0.3 have no record, but have most of the chapters."""
    if os.path.isfile(folder / "course.py") or os.path.isfile(folder / RECORD):
        return True
    if folder.name == "notebooks" and os.path.isfile(folder.parent / "course.py"):
        return True
    has = [os.path.isfile(folder / path.name) for path in NOTEBOOKS.glob("[0-9][0-9]_*.ipynb")]
    return sum(has) > len(has) / 2


def _update_copied_notebooks(folder: Path, source: str | None) -> None:
    """First the course that they were copied from, and then the notebooks themselves."""
    from ..build.edition import files_to_copy  # now, before its files are replaced

    if not IS_CHECKOUT:
        _reinstall(source)
    elif source is not None or (ROOT / ".git").exists():
        update(ROOT, source)
    files = files_to_copy((folder / "solutions").is_dir()).files
    copy = Copy(folder, read_record(folder))
    receive(copy, {name: content for name, content in files.items() if is_notebook(name)})
    for name, content in files.items():
        if not is_notebook(name):
            copy.replace(name, content)
    write_record(folder, record_of(files))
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
    elif Path(source).is_dir() or zipfile.is_zipfile(source):
        refuse_if_older(source, dating_files_in(source), ROOT)
        source = str(top_of(Path(source)).resolve())  # pip would look a bare name up in its index
    print("Installing the course again; this may need the internet.", flush=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # A correction need not change the version, so pip must be forced; then any new dependencies.
    for options in (["--force-reinstall", "--no-deps", "--no-cache-dir", source], [source]):
        if subprocess.run([*pip, *options]).returncode:
            raise ValueError(
                "pip could not install the new course; see above. Check the connection, or name "
                "its zip, folder or git+URL with --from. Your notebooks are unchanged."
            )
