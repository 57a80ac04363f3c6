"""Where the course's notebooks and launcher are: in a checkout, or inside the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
IS_CHECKOUT = not (PACKAGE / "_bundle").is_dir()
ROOT = PACKAGE.parent if IS_CHECKOUT else PACKAGE / "_bundle"
NOTEBOOKS = ROOT / "notebooks"


def is_spare_copy(notebook: Path) -> bool:
    """JupyterLab's duplicates and the files that a build set aside are no part of the course."""
    return "-Copy" in notebook.stem or "." in notebook.stem
