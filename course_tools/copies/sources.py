"""The new course that `update --from` is given: a zip, or the folder that it was unzipped to."""

import os
import re
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from ..common.editions import fingerprint, holds_work, stamp, stamped
from .receiving import is_notebook
from .record import MADE, RECORD, read_record

ADVICE = "Download the course's new zip, and name it: update --from course.zip"
# What using a folder leaves in it, and what macOS adds to a zip.
NOT_OF_THE_COURSE = {
    *(".git", ".venv", ".replaced", ".ipynb_checkpoints", "__pycache__", "node_modules"),
    *(".DS_Store", "__MACOSX"),
}

Files = dict[str, bytes]  # by their paths from the folder that holds course.py


def files_in(source: str | None) -> Files:
    if source is None:
        raise ValueError(f"this copy is not a git clone. {ADVICE}")
    if Path(source).is_dir():
        files = _in_folder(Path(source))
    elif zipfile.is_zipfile(source):
        files = _in_zip(source)
    else:
        raise ValueError(f"{source} is no zip file, and no folder. {ADVICE}")
    files.pop(RECORD, None)
    for name, content in files.items():
        if is_notebook(name) and fingerprint(content) is not None:
            files[name] = stamped(content)
    return files


def _in_zip(source: str) -> Files:
    try:
        with zipfile.ZipFile(source) as archive:
            entries = {
                PurePosixPath(entry.filename): archive.read(entry)
                for entry in archive.infolist()
                if not entry.is_dir()
            }
    except zipfile.BadZipFile as error:
        raise ValueError(f"{source} is damaged ({error}). Download it again.") from None
    tops = [path.parent for path in entries if path.name == "course.py"]
    top = min(tops, key=lambda path: len(path.parts), default=PurePosixPath())
    return {
        path.relative_to(top).as_posix(): content
        for path, content in entries.items()
        if top in path.parents and NOT_OF_THE_COURSE.isdisjoint(path.parts)
    }


def top_of(folder: Path) -> Path:
    """The folder that holds course.py. Some programs unzip into a folder named after the zip."""
    inner = [path.parent for path in folder.glob("*/course.py")]
    if (folder / "course.py").is_file() or not inner:
        return folder
    if len(inner) > 1:
        names = ", ".join(sorted(path.name for path in inner))
        raise ValueError(
            f"{folder} holds several copies of the course ({names}). Name the new one."
        )
    return inner[0]


def _in_folder(folder: Path) -> Files:
    top = top_of(folder)
    if not (top / "course.py").is_file():
        return {}
    names = list(read_record(top))  # a handout lists its files, and any others are someone's own
    if lost := [name for name in names if not (top / name).is_file()]:
        raise ValueError(f"{top} lacks {lost[0]}. Download and unzip the course again.")
    if not names:
        for place, folders, found in os.walk(top):
            folders[:] = set(folders) - NOT_OF_THE_COURSE
            paths = (Path(place, name) for name in set(found) - NOT_OF_THE_COURSE)
            names += [path.relative_to(top).as_posix() for path in paths]
    files = {name: (top / name).read_bytes() for name in sorted(names)}
    # Answers would be stamped as the course's own text, which the next update replaces.
    for name, content in files.items():
        is_stamped_afresh = (top / RECORD).exists() or name.startswith("notebooks/homework/")
        if is_notebook(name) and is_stamped_afresh and stamp(content) and holds_work(content):
            raise ValueError(
                f"nothing was updated, because someone has typed in {top / name}. Name the zip "
                "itself, or a folder that was unzipped afresh."
            )
    return files


def dating_files_in(source: str) -> Files:
    """Enough of a zip or a folder to tell its age. pip may be given a folder that was edited."""
    if not Path(source).is_dir():
        return _in_zip(source)
    paths = [top_of(Path(source)) / name for name in ("pyproject.toml", MADE)]
    return {path.name: path.read_bytes() for path in paths if path.is_file()}


def refuse_if_older(source: str, files: Files, folder: Path) -> None:
    """`folder` holds the course that would be replaced."""

    def read_ours(name: str) -> bytes | None:
        return (folder / name).read_bytes() if (folder / name).is_file() else None

    (our_release, our_time), (release, time) = _age(read_ours), _age(files.get)
    if release and release < our_release:
        theirs, ours = (".".join(map(str, numbers)) for numbers in (release, our_release))
        difference = f"It holds release {theirs} of the course, and you have {ours}."
    elif release == our_release and time and time < our_time:
        difference = f"It was made on {time}, and yours on {our_time}."
    else:
        return
    raise ValueError(
        f"nothing was updated, because {source} is older than your copy. {difference} Name the "
        "newest download. To look at the older course, unzip it somewhere else."
    )


def _age(read: Callable[[str], bytes | None]) -> tuple[tuple[int, ...], str]:
    """The release's numbers, and when the handout was made. Either is empty if it is unknown."""
    version = re.search(rb'^version = "([\d.]+)', read("pyproject.toml") or b"", re.M)
    numbers = re.findall(rb"\d+", version[1]) if version else []
    return tuple(map(int, numbers)), (read(MADE) or b"").decode(errors="replace").strip()
