"""Where the course's notebooks and launcher are: in a checkout, or inside the installed package."""

from pathlib import Path

from .editions import stamped

PACKAGE = Path(__file__).resolve().parents[2]
IS_CHECKOUT = not (PACKAGE / "_bundle").is_dir()
ROOT = PACKAGE.parent if IS_CHECKOUT else PACKAGE / "_bundle"
NOTEBOOKS = ROOT / "notebooks"
MASTERS = NOTEBOOKS / "solutions"


def is_spare_copy(notebook: Path) -> bool:
    """JupyterLab's duplicates and the files that a build set aside are no part of the course."""
    return "-Copy" in notebook.stem or "." in notebook.stem


def student_copies() -> dict[str, str]:
    """The text of each assignment's student copy, by file name."""
    import nbformat

    from ..build.student_copies import student_copy

    if not MASTERS.is_dir():
        raise ValueError("this copy of the course has no homework masters; use the full course.")
    masters = [path for path in sorted(MASTERS.glob("hw*_*.ipynb")) if not is_spare_copy(path)]
    return {p.name: stamped(nbformat.writes(student_copy(p)).encode()).decode() for p in masters}
