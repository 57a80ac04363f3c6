"""What an update does to each notebook, wherever the new ones come from.

Every run decides afresh from what is in the folder, and a notebook that holds the only copy of some
work is never moved or written to. So an update that was cut short is finished by the next one.
"""

import itertools
import shutil
import time
from pathlib import Path

from ..common.editions import fingerprint, holds_work, stamp, stamped
from ..common.saving import write_whole
from .record import Record, digest

BACKUPS = ".replaced"


class Copy:
    """Someone's copy of the course. `record` says what the course gave it last time."""

    def __init__(self, folder: Path, record: Record) -> None:
        self.folder = folder
        self.record = record
        self.has_changed = False
        names = (f"{time.strftime('%Y-%m-%d')}.{k}" for k in itertools.count(1))
        self.backups = next(p for name in names if not (p := folder / BACKUPS / name).exists())

    def read(self, name: str) -> bytes | None:
        path = self.folder / name
        return path.read_bytes() if path.is_file() else None

    def replace(self, name: str, content: bytes) -> None:
        if self.read(name) != content:
            self._back_up(name)
            write_whole(self.folder / name, content)
            self.has_changed = True

    def remove(self, name: str) -> None:
        """Remove a file, and the folders that hold nothing else but Python's caches."""
        if self.read(name) is None:
            return
        self._back_up(name)
        (self.folder / name).unlink()
        self.has_changed = True
        for parent in Path(name).parents[:-1]:
            if any(path.name != "__pycache__" for path in (self.folder / parent).iterdir()):
                break
            shutil.rmtree(self.folder / parent)

    def _back_up(self, name: str) -> None:
        content = self.read(name)
        if content is not None and digest(content) != self.record.get(name):
            write_whole(self.backups / name, content)

    def report(self) -> None:
        if not self.has_changed:
            print(f"{self.folder} is up to date.")
            return
        print(f"Updated {self.folder}. If JupyterLab is open, close it and start it again.")
        if self.backups.exists():
            print(f"The earlier files are in {self.backups}, which you may delete.")


def is_notebook(name: str) -> bool:
    return name.endswith(".ipynb")


def receive(copy: Copy, notebooks: dict[str, bytes]) -> None:
    """Give the copy the course's present notebooks, and take back those that it has dropped."""
    for name, new in notebooks.items():
        old = copy.read(name)
        if old == new or is_left_out(name, new):
            continue
        if old is None or not holds_work(old):
            renew(copy, name, new)
        elif not has_edition(old, new):
            beside = put_beside(copy, name, new)
            if beside:
                print(f"Kept your {name}, because you typed in it. The new one is {beside}.")
    for name in filter(is_notebook, copy.record):
        old = copy.read(name)
        if name not in notebooks and old is not None:
            take_back(copy, name, holds_work(old))


def is_left_out(name: str, new: bytes) -> bool:
    """Whether the course's notebook is damaged. If so, the user is told."""
    is_damaged = fingerprint(new) is None
    if is_damaged:
        print(f"Left out {name}, because the course's is damaged. Tell your lecturer.")
    return is_damaged


def has_edition(old: bytes, new: bytes) -> bool:
    """Whether the old notebook has the new one's text, or had it before it was typed in."""
    return fingerprint(new) in (stamp(old), fingerprint(old))


def renew(copy: Copy, name: str, new: bytes) -> None:
    """Replace a notebook that holds no work, or none that the new one lacks."""
    old = copy.read(name)
    was_only_run = old is not None and fingerprint(old) == fingerprint(new)
    if old == new or was_only_run and copy.record.get(name) == digest(new):
        return  # there is nothing new, not even a picture, so it keeps its outputs
    copy.replace(name, new)
    print(f"Updated {name}.")


def take_back(copy: Copy, name: str, was_typed_in: bool) -> None:
    if was_typed_in:
        print(f"Kept your {name}, because you typed in it. The course has dropped or renamed it.")
    else:
        copy.remove(name)
        print(f"Removed {name}, which the course has dropped or renamed.")


def put_beside(copy: Copy, name: str, new: bytes) -> str | None:
    """As NAME.new.ipynb; if that was typed in too, as NAME.new2.ipynb, and so on.

    Returns the name that it was given, or None if this edition was there already.
    """
    for k in itertools.count(1):
        beside = f"{name.removesuffix('.ipynb')}.new{k if k > 1 else ''}.ipynb"
        earlier = copy.read(beside)
        if earlier is not None and stamp(earlier) == fingerprint(new):
            return None
        if earlier is None or not holds_work(earlier):
            break
    copy.replace(beside, stamped(new))
    return beside
