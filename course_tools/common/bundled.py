"""The course's own files: in a checkout, or inside the installed package."""

from pathlib import Path

from .editions import stamped
from .moved import is_left_behind, warning_about

TOOLS = Path(__file__).resolve().parents[1]
LIBRARY = TOOLS.with_name("course_lib")
PACKAGES = (LIBRARY, TOOLS)
BUNDLE = LIBRARY / "_bundle"  # the `update` of releases 0.2 and 0.3 reads the notebooks from here
IS_CHECKOUT = not BUNDLE.is_dir()
ROOT = TOOLS.parent if IS_CHECKOUT else BUNDLE
NOTEBOOKS = ROOT / "notebooks"
MASTERS = NOTEBOOKS / "solutions"
PACKAGE_SUFFIXES = (".py", ".js", ".css", ".csv", ".html", ".json", ".txt", ".typed", ".sh")


def is_spare_copy(notebook: Path) -> bool:
    """JupyterLab's duplicates and the files that a build set aside are no part of the course."""
    return "-Copy" in notebook.stem or "." in notebook.stem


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


def package_files() -> dict[str, bytes]:
    """Both packages, without the notebooks and solutions that an installed copy has inside it."""
    names = files_of_packages(TOOLS.parent)
    # In a handout, a folder that was left behind could hide the forwarder of the same name.
    return {name: (TOOLS.parent / name).read_bytes() for name in names if not is_left_behind(name)}


def warn_of_files_left_behind() -> None:
    for name in files_of_packages(TOOLS.parent):
        if warning := warning_about(TOOLS.parent, name):
            print(warning, flush=True)


def files_of_packages(folder: Path) -> list[str]:
    """The paths of both packages' files, in a folder that holds the packages."""
    paths = (path for package in PACKAGES for path in (folder / package.name).rglob("*"))
    places = (path.relative_to(folder) for path in paths if path.suffix in PACKAGE_SUFFIXES)
    return sorted(place.as_posix() for place in places if BUNDLE.name not in place.parts)
