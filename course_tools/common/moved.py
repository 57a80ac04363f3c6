"""Files that an earlier release's `update` has left at a path where nothing reads them.

Until release 0.3 all the code was in course_lib. That release's `update` does not follow a file
that has moved, so one that a lecturer had edited or added stays where it was.
"""

import hashlib
from pathlib import Path

# How a path began in release 0.3, and how it begins now. The first that fits counts.
MOVED = {
    "course_lib/_methods/examples.py": "course_lib/methods/humps.py",
    "course_lib/_methods/": "course_lib/methods/",
    "course_lib/_book/": "course_tools/book/",
    "course_lib/_drawing/": "course_tools/drawing/",
    "course_lib/_tables/": "course_tools/tables/",
    "course_lib/data/": "course_tools/tables/data/",
    "course_lib/explorers/": "course_tools/explorers/",
    "course_lib/homework/": "course_tools/homework/",
    "course_lib/_commands/grading/gradebook/table.py": "course_tools/grading/csv_file.py",
    "course_lib/_commands/grading/gradebook/sheet.py": "course_tools/grading/sheet.py",
    "course_lib/_commands/jupyter/": "course_tools/jupyter/settings/",
    "course_lib/_commands/labextension/": "course_tools/jupyter/labextension/",
    "course_lib/_commands/server_extension.py": "course_tools/jupyter/server_extension.py",
    "course_lib/_commands/": "course_tools/",
}
FORWARDERS = (
    "course_lib/_commands/__init__.py",
    "course_lib/_commands/cli.py",
    "course_lib/_commands/server_extension.py",
)
# From a zip, release 0.2's `update` removes only Python files. These are the SHA-256 digests, cut
# short, of the other files of releases 0.1 and 0.2; one that has such a digest was never edited.
AS_RELEASED = (
    *("0500daa6", "0e6c0651", "1398a7aa", "1b631583", "39efb12c", "4e856751", "8dac4b46"),
    *("93d0b691", "9791eb97", "9fdb14fb", "a15e2b54", "a3bd5b73", "ad40ff24", "bb235a80"),
    *("c591703b", "e0ccaa15", "e472e9d5", "e74d76b2", "ebc4cef5", "f10a7c32", "f6081e35"),
)


def new_path(name: str) -> str | None:
    """Where the code that had this path is now, or None if it has not moved."""
    for old, new in MOVED.items():
        if name.startswith(old):
            return new + name.removeprefix(old)
    return None


def is_left_behind(name: str) -> bool:
    return name not in FORWARDERS and new_path(name) is not None


def warning_about(folder: Path, name: str) -> str | None:
    """What to tell the owner of this file of the packages, if it holds work that is not used."""
    new = new_path(name)
    if new is None:
        return None
    content = (folder / name).read_bytes()
    if name in FORWARDERS:
        if b"def " not in content:  # with a lecturer's change, git has kept the earlier code
            return None
        cure = f"Make your changes there, and then run: git checkout @{{upstream}} -- {name}"
    elif hashlib.sha256(content).hexdigest().startswith(AS_RELEASED):
        return None
    elif (folder / new).exists():
        cure = "Make your changes in that file, and then delete the old one."
    else:
        cure = "Move it there, and write its imports as the files beside it do."
    return f"Warning: your {name} is no longer used, because it now belongs at {new}. {cure}"
