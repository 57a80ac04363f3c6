"""Updating an unzipped copy from a new zip."""

import zipfile
from pathlib import Path, PurePosixPath

from ..common.bundled import files_of_packages
from ..common.editions import fingerprint, stamped
from .receiving import Copy, is_notebook, receive
from .record import RECORD, is_inside, read_record, record_of, write_record


def unpack(folder: Path, source: str | None) -> None:
    files = _files_in(source)
    if "course_lib/__init__.py" not in files or not all(is_inside(folder, n) for n in files):
        raise ValueError(
            f"{source} is not a zip of this course. Ask your lecturer for the new one."
        )
    notebooks = {name: content for name, content in files.items() if is_notebook(name)}
    others = [name for name in files if name not in notebooks]
    copy = Copy(folder, read_record(folder))

    receive(copy, notebooks)
    # New files first and removals last, so that no module is missing if this is cut short.
    for name in sorted(others, key=lambda name: (folder / name).exists()):
        copy.replace(name, files[name])
    for name in sorted(_ours(copy) - set(files)):
        copy.remove(name)
    write_record(folder, record_of(files))
    copy.report()


def _files_in(source: str | None) -> dict[str, bytes]:
    """The zip's files, by their paths from the folder that holds course.py."""
    if source is None or not zipfile.is_zipfile(source):
        raise ValueError(
            (f"{source} is no zip file. " if source else "this copy is not a git clone. ")
            + "Download the course's new zip, and name it: update --from course.zip"
        )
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
    files = {}
    for path, content in entries.items():
        if top in path.parents and path.name != RECORD:
            name = path.relative_to(top).as_posix()
            can_be_stamped = is_notebook(name) and fingerprint(content) is not None
            files[name] = stamped(content) if can_be_stamped else content
    return files


def _ours(copy: Copy) -> set[str]:
    """The course's files in the copy, other than notebooks."""
    # The packages count even if they are in no record: a module that has moved could hide its heir.
    code = set(files_of_packages(copy.folder))
    return code | {name for name in copy.record if not is_notebook(name)}
