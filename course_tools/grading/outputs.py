"""Replacing a run's outputs all together or not at all, and saying why if it cannot be done."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..common.saving import set_aside

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_REFUSED = (errno.EACCES, errno.EPERM, errno.EBUSY)


class InUse(OSError):
    """A file could not be renamed, although its folder can be written to."""


@contextmanager
def replacing(outputs: list[Path]) -> Iterator[Path]:
    """Gives a folder in which to write these outputs, by their names. They share one folder.

    The earlier ones are set aside only once the new ones are complete.
    """
    folder = outputs[0].parent
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(".part", ".", folder, ignore_cleanup_errors=True) as drafts:
        yield Path(drafts)
        try:
            set_aside(*outputs)
        except OSError as error:
            if error.errno in _REFUSED:
                raise InUse(error.errno, error.strerror, error.filename) from None
            raise
        for path in outputs:
            Path(drafts, path.name).replace(path)


def explained(error: OSError, out: Path) -> str:
    """The cause and the cure, for an error in writing beside `out`."""
    folder = out.resolve().parent
    if isinstance(error, InUse):
        return (
            f"{error.filename} could not be renamed, so no output was changed. If it is open in "
            "a spreadsheet or another program, close it."
        )
    if error.errno in _NO_ROOM:
        return f"the disk that holds {folder} is full. Make room, or choose another with --out."
    path = Path(error.filename or folder)
    if error.errno in _REFUSED and path.is_file() and os.access(path.parent, os.W_OK):
        return f"{path} cannot be opened ({error.strerror}). Close any program that has it open."
    is_there = path.resolve().is_relative_to(folder) or not folder.exists()
    if error.errno in (errno.EROFS, *_REFUSED) and is_there:
        return (
            f"{folder} is read-only, or you may not write to it ({error.strerror}). "
            "Choose another folder with --out."
        )
    return f"{error}."
