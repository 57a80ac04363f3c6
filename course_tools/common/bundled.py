"""The course's own files: in a checkout, or inside the installed package."""

from pathlib import Path

from .editions import stamped

PACKAGE = Path(__file__).resolve().parents[2]
IS_CHECKOUT = not (PACKAGE / "_bundle").is_dir()
ROOT = PACKAGE.parent if IS_CHECKOUT else PACKAGE / "_bundle"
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
    """The library, without the notebooks and solutions that an installed copy has inside it."""
    places = {path.relative_to(PACKAGE.parent): path for path in sorted(PACKAGE.rglob("*"))}
    return {
        place.as_posix(): path.read_bytes()
        for place, path in places.items()
        if path.suffix in PACKAGE_SUFFIXES and "_bundle" not in place.parts
    }
