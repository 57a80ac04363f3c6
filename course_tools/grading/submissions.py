"""Finding the notebooks in a learning platform's export.

Archives are only read, never unpacked, so the name of an entry is never used as a path.
"""

import io
import json
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from .writing import Blank, Writing, find_writing

MOST_BYTES = 50_000_000
_CLUTTER = {
    "__MACOSX",
    "__pycache__",
    "Thumbs.db",
    "desktop.ini",
    "index.html",
    "submission_metadata.yml",
}
Opener = Callable[[], IO[bytes]]


@dataclass
class Submission:
    name: str
    code: list[tuple[int, str]] = field(default_factory=list)  # with each cell's number from 1
    writing: Writing = field(default_factory=Writing)
    unusable: str = ""  # why it cannot be run
    is_other_file: bool = False  # such as a PDF with no notebook beside it


@contextmanager
def files_in(source: Path) -> Iterator[dict[str, Opener]]:
    """Every file of a folder or a zip by its name there, or the one notebook."""
    if source.is_dir():
        paths = (path for path in source.rglob("*") if path.is_file() and not path.is_symlink())
        yield {_composed(path.relative_to(source).as_posix()): _opener(path) for path in paths}
    elif source.is_file() and _is_notebook(source.name, _opener(source)):
        yield {source.name: _opener(source)}
    elif zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            yield _entries(archive)
    else:
        raise ValueError(f"{source} is not a folder, a zip file or a notebook. Check the path.")


def find_submissions(source: Path, blank: Blank | None = None) -> list[Submission]:
    """`blank` is today's student copy, whose words are no student's writing."""
    with files_in(source) as files:
        found = list(_collect(files, blank or {}))
    if not found:
        raise ValueError(f"{source} holds no submissions. Check the path.")
    return sorted(found, key=lambda submission: submission.name)


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)  # macOS writes an accent apart from its letter


def _opener(path: Path) -> Opener:
    return lambda: path.open("rb")


def _entries(archive: zipfile.ZipFile, prefix: str = "") -> dict[str, Opener]:
    entries: dict[str, Opener] = {}
    for entry in archive.infolist():
        name = entry.filename
        if not entry.flag_bits & 0x800:  # macOS writes UTF-8 without the flag that says so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        name = prefix + _composed(name).replace("\\", "/")
        while name in entries:  # a zip may hold one name twice
            name = f"again/{name}"
        if not entry.is_dir():
            entries[name] = partial(archive.open, entry)
    return entries


def is_clutter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    hidden = any(part.startswith(".") and part != ".." for part in parts)
    return hidden or bool(_CLUTTER.intersection(parts))


def _is_notebook(name: str, opener: Opener) -> bool:
    """Browsers and mail programs add .json or .txt to a notebook's name."""
    if name.lower().endswith(".json") or ".ipynb" in name.lower() and name.endswith(".txt"):
        with suppress(Exception):
            return isinstance(json.loads(read(opener))["cells"], list)
    return name.lower().endswith((".ipynb", ".ipynb.json"))


def _collect(files: dict[str, Opener], blank: Blank, nested: bool = False) -> Iterator[Submission]:
    names = [name for name in files if not is_clutter(name)]
    handed_in = [n for n in names if n.lower().endswith(".zip") or _is_notebook(n, files[n])]
    for name in handed_in:
        if not name.lower().endswith(".zip"):
            yield _notebook(name, files[name], blank)
        elif nested:
            yield Submission(name, unusable="a zip inside a student's zip; unpack it")
        else:
            yield from _inner_zip(name, files[name], blank)
    if not nested:
        for name in _without_notebook(set(names) - set(handed_in), handed_in):
            yield Submission(
                name, unusable="no notebook (.ipynb) was handed in", is_other_file=True
            )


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


def read(opener: Opener) -> bytes:
    with opener() as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"larger than {MOST_BYTES // 10**6} MB")
    return data


def _inner_zip(name: str, opener: Opener, blank: Blank) -> list[Submission]:
    try:
        with zipfile.ZipFile(io.BytesIO(read(opener))) as archive:
            found = list(_collect(_entries(archive, f"{name}/"), blank, nested=True))
    except Exception as error:  # each kind of damage has its own exception
        return [Submission(name, unusable=f"unreadable zip ({error!s:.80})")]
    return found or [Submission(name, unusable="no notebook (.ipynb) was handed in")]


def _notebook(name: str, opener: Opener, blank: Blank) -> Submission:
    """Reads only what grading needs, so that a flaw elsewhere in the file costs nothing."""
    submission = Submission(name)
    try:
        notebook = json.loads(read(opener))
        for number, cell in enumerate(notebook["cells"], 1):
            if cell["cell_type"] == "code":
                submission.code.append((number, "".join(cell.get("source", ""))))
        submission.writing = find_writing(notebook, blank)
    except Exception as error:  # each kind of damage has its own exception
        return Submission(
            name, unusable=f"unreadable notebook ({type(error).__name__}: {error!s:.80})"
        )
    return submission
