"""The list of what the course gave to a copy, by which an update tells our files from others."""

import hashlib
import json
from pathlib import Path

from ..common.saving import write_whole

RECORD = ".course-files"
MADE = ".course-made"  # when a handout was made, as text that sorts by time

Record = dict[str, str]  # each file's path in the copy, and the digest of its content


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def record_of(files: dict[str, bytes]) -> Record:
    return {name: digest(content) for name, content in files.items()}


def as_file(record: Record) -> bytes:
    return json.dumps(record, indent=1, sort_keys=True).encode()


def write_record(folder: Path, record: Record) -> None:
    write_whole(folder / RECORD, as_file(record))


def read_record(folder: Path) -> Record:
    """Copies from before release 0.3 have none. Without one, an update only removes less."""
    try:
        record = dict(json.loads((folder / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    return {name: found for name, found in record.items() if is_inside(folder, name)}


def is_inside(folder: Path, name: str) -> bool:
    return folder.resolve() in (folder / name).resolve().parents
