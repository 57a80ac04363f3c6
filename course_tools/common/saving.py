"""Writing files without losing what was there."""

import itertools
import stat
import time
import zipfile
from pathlib import Path


def set_aside(*paths: Path) -> None:
    """Rename those that exist to name.1, name.2, ...: all with the same number, or none at all."""
    for number in itertools.count(1):
        backups = {path: path.with_name(f"{path.stem}.{number}{path.suffix}") for path in paths}
        if not any(backup.exists() for backup in backups.values()):
            break
    renamed: list[Path] = []
    try:
        for path in filter(Path.exists, paths):
            path.rename(backups[path])
            renamed.append(path)
    except BaseException:
        for path in renamed:
            backups[path].replace(path)
        raise
    if renamed:
        earlier = ", ".join(path.name for path in renamed)
        print(f"Kept the earlier {earlier} as {', '.join(backups[path].name for path in renamed)}.")


def write_whole(path: Path, content: bytes) -> None:
    """In two steps, so that an interruption cannot leave half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)


def write_zip(out: Path, files: dict[str, bytes]) -> None:
    """An earlier zip of that name is set aside. A file that starts with #! is made executable."""
    if out.suffix.lower() != ".zip":
        raise ValueError(f"{out} must end in .zip.")
    out.parent.mkdir(parents=True, exist_ok=True)
    set_aside(out)
    with zipfile.ZipFile(out, "x") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name, time.localtime()[:6])
            permissions = 0o755 if content.startswith(b"#!") else 0o644
            entry.external_attr = (stat.S_IFREG | permissions) << 16  # where zip keeps Unix's mode
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
