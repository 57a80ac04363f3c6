"""Updating an unzipped copy from a new handout."""

from pathlib import Path

from ..common.bundled import files_of_packages
from .receiving import Copy, is_notebook, receive
from .record import is_inside, read_record, record_of, write_record
from .sources import files_in, refuse_if_older, top_of


def unpack(folder: Path, source: str | None) -> None:
    if source and top_of(Path(source)).resolve() == folder.resolve():
        raise ValueError(
            f"nothing was updated, because {source} is the very copy that would be updated. Run "
            "this in the copy that holds your work, and name the new download after --from."
        )
    files = files_in(source)
    if "course_lib/__init__.py" not in files or not all(is_inside(folder, n) for n in files):
        raise ValueError(
            f"{source} is not a zip of this course, nor its folder. Ask your lecturer for it."
        )
    refuse_if_older(str(source), files, folder)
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


def _ours(copy: Copy) -> set[str]:
    """The course's files in the copy, other than notebooks."""
    # The packages count even if they are in no record: a module that has moved could hide its heir.
    code = set(files_of_packages(copy.folder))
    return code | {name for name in copy.record if not is_notebook(name)}
