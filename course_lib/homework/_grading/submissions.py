"""Finding the notebooks in a learning platform's export.

Archives are only read, never unpacked, so the name of an entry is never used as a path.
"""

import io
import json
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from .._masters import WRITTEN_STUB

MOST_BYTES = 50_000_000
_CLUTTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini", "index.html"}
Opener = Callable[[], IO[bytes]]


@dataclass
class Submission:
    name: str
    code: list[tuple[int, str]] = field(default_factory=list)  # with each cell's number from 1
    writing: list[str] = field(default_factory=list)
    unusable: str = ""  # why it cannot be run


def find_submissions(source: Path) -> list[Submission]:
    if source.is_dir():
        files = (path for path in source.rglob("*") if path.is_file() and not path.is_symlink())
        found = list(_collect({p.relative_to(source).as_posix(): _opener(p) for p in files}))
    elif source.suffix.lower() == ".ipynb" and source.is_file():
        found = [_notebook(source.name, _opener(source))]
    elif zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            found = list(_collect(_entries(archive)))
    else:
        raise ValueError(f"{source} is not a folder, a zip file or a notebook. Check the path.")
    if not found:
        raise ValueError(f"{source} holds no submissions. Check the path.")
    return sorted(found, key=lambda submission: submission.name)


def _opener(path: Path) -> Opener:
    return lambda: path.open("rb")


def _entries(archive: zipfile.ZipFile, prefix: str = "") -> dict[str, Opener]:
    entries: dict[str, Opener] = {}
    for entry in archive.infolist():
        name = prefix + entry.filename.replace("\\", "/")
        while name in entries:  # a zip may hold one name twice
            name = f"again/{name}"
        if not entry.is_dir():
            entries[name] = partial(archive.open, entry)
    return entries


def _is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    hidden = any(part.startswith(".") and part != ".." for part in parts)
    return hidden or bool(_CLUTTER.intersection(parts))


def _collect(files: dict[str, Opener], nested: bool = False) -> Iterator[Submission]:
    names = [name for name in files if not _is_clutter(name)]
    handed_in = [name for name in names if name.lower().endswith((".ipynb", ".zip"))]
    for name in handed_in:
        if name.lower().endswith(".ipynb"):
            yield _notebook(name, files[name])
        elif nested:
            yield Submission(name, unusable="a zip inside a student's zip; unpack it")
        else:
            yield from _inner_zip(name, files[name])
    if not nested:
        for name in _without_notebook(set(names) - set(handed_in), handed_in):
            yield Submission(name, unusable="no notebook (.ipynb) was handed in")


def _without_notebook(others: set[str], handed_in: list[str]) -> set[str]:
    """A student who sent only a PDF needs a row; a data file beside a notebook does not."""
    paths = [PurePosixPath(name) for name in handed_in]
    shared = set.intersection(*(set(p.parents) for p in paths)) if paths else set()
    own_folders = {folder for path in paths for folder in path.parents} - shared
    missing = set()
    for other in map(PurePosixPath, others):
        receipt = any(p.parent == other.parent and p.name.startswith(other.stem) for p in paths)
        if not receipt and not own_folders.intersection(other.parents):
            missing.add(other.as_posix())
    return missing


def _read(opener: Opener) -> bytes:
    with opener() as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"larger than {MOST_BYTES // 10**6} MB")
    return data


def _inner_zip(name: str, opener: Opener) -> list[Submission]:
    try:
        with zipfile.ZipFile(io.BytesIO(_read(opener))) as archive:
            found = list(_collect(_entries(archive, f"{name}/"), nested=True))
    except Exception as error:  # each kind of damage has its own exception
        return [Submission(name, unusable=f"unreadable zip ({error!s:.80})")]
    return found or [Submission(name, unusable="no notebook (.ipynb) was handed in")]


def _notebook(name: str, opener: Opener) -> Submission:
    """Reads only what grading needs, so that a flaw elsewhere in the file costs nothing."""
    submission = Submission(name)
    try:
        cells: list[dict[str, Any]] = json.loads(_read(opener))["cells"]
        for number, cell in enumerate(cells, 1):
            source = "".join(cell.get("source", ""))
            is_question = cell.get("metadata", {}).get("nbgrader", {}).get("locked")
            if cell["cell_type"] == "code":
                submission.code.append((number, source))
            elif not is_question and source.strip() not in ("", WRITTEN_STUB):
                submission.writing.append(source)
    except Exception as error:  # each kind of damage has its own exception
        return Submission(
            name, unusable=f"unreadable notebook ({type(error).__name__}: {error!s:.80})"
        )
    return submission
