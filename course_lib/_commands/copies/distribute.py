"""`course-lib copy` and `course-lib handout`: getting the course to students."""

import zipfile
from pathlib import Path

from ..common.bundled import NOTEBOOKS, PACKAGE, ROOT, is_spare_copy, student_copies
from ..common.editions import fingerprint, stamped
from ..common.saving import set_aside

PACKAGE_SUFFIXES = (".py", ".js", ".css", ".csv", ".html", ".json", ".txt", ".typed")
HANDOUT_README = """# Piecewise polynomial interpolation

You need Python 3.11 or newer. Unzip this folder, open a terminal in it, and run

    python3 course.py

(on Windows: `py course.py`). The first start installs what is needed into `.venv`, which takes
a few minutes and the internet. Then JupyterLab opens at `00_start_here`. Use the same command
every time. Your assignments are in `notebooks/homework`.

When your lecturer sends a new zip, do not unzip it. Run this here, and nothing you typed is lost:

    python3 course.py update --from NEW.zip
"""


def notebook_files(solutions: bool) -> dict[str, bytes]:
    """The notebooks to hand out, by their paths from the folder that holds them."""
    # By pattern, so that a lecturer's stray files (grades, a marked copy) never travel along.
    patterns = ["[0-9][0-9]_*.ipynb", "lecture.ipynb", "homework/hw*_*.ipynb"]
    if solutions:
        if not (NOTEBOOKS / "solutions").is_dir():
            raise ValueError("this copy of the course has no solutions; leave out --solutions.")
        patterns.append("solutions/hw*_*.ipynb")
    found = (path for pattern in patterns for path in sorted(NOTEBOOKS.glob(pattern)))
    return {
        path.relative_to(NOTEBOOKS).as_posix(): stamped(path.read_bytes())
        for path in found
        if not is_spare_copy(path)
    }


def student_notebooks() -> dict[str, bytes]:
    # Afresh from the masters: the lecturer may have worked in notebooks/homework.
    chapters = {name: data for name, data in notebook_files(False).items() if "/" not in name}
    return chapters | {f"homework/{name}": text.encode() for name, text in student_copies().items()}


def package_files() -> dict[str, bytes]:
    """The library, without the notebooks and solutions that an installed copy has inside it."""
    places = {path.relative_to(PACKAGE.parent): path for path in sorted(PACKAGE.rglob("*"))}
    return {
        place.as_posix(): path.read_bytes()
        for place, path in places.items()
        if path.suffix in PACKAGE_SUFFIXES and "_bundle" not in place.parts
    }


def copy(folder: Path, solutions: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder to copy the notebooks to.")
    copied = same = 0
    for name, content in notebook_files(solutions).items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:
                file.write(content)
            copied += 1
        except FileExistsError:
            if target.is_file() and fingerprint(target.read_bytes()) == fingerprint(content):
                same += 1
            else:
                print(f"Kept your {target}, which differs from the course's; see `update`.")
    print(f"Copied {copied} notebook(s) to {folder}; {same} were there already, unchanged.")


def handout(out: Path) -> None:
    if out.suffix.lower() != ".zip":
        raise ValueError(f"{out} must end in .zip.")
    launcher = ("course.py", "pyproject.toml", "requirements.txt", "LICENSE")
    files = {name: (ROOT / name).read_bytes() for name in launcher}
    files["README.md"] = HANDOUT_README.encode()
    files |= {f"notebooks/{name}": content for name, content in student_notebooks().items()}
    files |= package_files()
    out.parent.mkdir(parents=True, exist_ok=True)
    set_aside(out)
    with zipfile.ZipFile(out, "x", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"interpolation-course/{name}", content)
    print(f"Wrote {out}: {len(files)} files, no solutions. Students run python3 course.py in it.")
