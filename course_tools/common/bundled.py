"""The course's own files: in a checkout, or inside the installed package."""

from pathlib import Path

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


def _matching(*patterns: str) -> list[str]:
    """By pattern, so that a lecturer's stray files (grades, a marked copy) never travel along."""
    found = (path for pattern in patterns for path in sorted(NOTEBOOKS.glob(pattern)))
    return [path.relative_to(NOTEBOOKS).as_posix() for path in found if not is_spare_copy(path)]


def master_names() -> list[str]:
    return _matching("solutions/hw*_*.ipynb")


def notebook_names() -> list[str]:
    """The chapters, the lecture and the assignments, by their paths in a student's folder."""
    from_masters = [name.replace("solutions/", "homework/", 1) for name in master_names()]
    homework = from_masters or _matching("homework/hw*_*.ipynb")
    return _matching("[0-9][0-9]_*.ipynb", "lecture.ipynb") + homework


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
