"""`course-lib copy`: put the notebooks in a student's folder."""

from pathlib import Path

from ..build.edition import files_to_copy
from ..common.editions import fingerprint
from .record import digest, read_record, write_record


def copy(folder: Path, solutions: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder to copy the notebooks to.")
    copied = same = 0
    record = read_record(folder)
    own = files_to_copy(solutions)
    own.warn()
    for name, content in own.files.items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:
                file.write(content)
            record[name] = digest(content)
            copied += 1
        except FileExistsError:
            if target.is_file() and _is_the_same(target.read_bytes(), content):
                same += 1
            else:
                print(f"Kept your {target}, which differs from the course's; see `update`.")
    if copied:
        write_record(folder, record)
    print(f"Copied {copied} file(s) to {folder}; {same} were there already, unchanged.")


def _is_the_same(found: bytes, content: bytes) -> bool:
    """A notebook is still the same after it has been run."""
    return (fingerprint(found) or found) == (fingerprint(content) or content)
