"""`course-lib copy`: put the notebooks in a student's folder."""

from pathlib import Path

from ..common.bundled import notebook_files
from ..common.editions import fingerprint
from .record import digest, read_record, write_record


def copy(folder: Path, solutions: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder to copy the notebooks to.")
    copied = same = 0
    record = read_record(folder)
    for name, content in notebook_files(solutions).items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:
                file.write(content)
            record[name] = digest(content)
            copied += 1
        except FileExistsError:
            if target.is_file() and fingerprint(target.read_bytes()) == fingerprint(content):
                same += 1
            else:
                print(f"Kept your {target}, which differs from the course's; see `update`.")
    if copied:
        write_record(folder, record)
    print(f"Copied {copied} notebook(s) to {folder}; {same} were there already, unchanged.")
