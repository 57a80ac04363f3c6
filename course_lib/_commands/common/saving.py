"""Writing files without losing what was there."""

import itertools
from pathlib import Path


def set_aside(*paths: Path) -> None:
    """Rename those that exist to name.1, name.2, ...; they all get the same number."""
    for number in itertools.count(1):
        backups = {path: path.with_name(f"{path.stem}.{number}{path.suffix}") for path in paths}
        if not any(backup.exists() for backup in backups.values()):
            break
    for path, backup in backups.items():
        if path.exists():
            path.rename(backup)
            print(f"Kept the earlier {path.name} as {backup.name}.")


def write_whole(path: Path, content: bytes) -> None:
    """In two steps, so that an interruption cannot leave half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)
