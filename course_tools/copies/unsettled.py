"""Corrections that an update could not merge.

The course's notebook then lies beside the user's as NAME.new.ipynb. That file is the only record of
the clash, so deleting it settles the matter.
"""

import json
import re
import textwrap
from pathlib import Path

BESIDE = re.compile(r"\.new\d*\.ipynb$")
LINES_SHOWN = 5  # enough to find the places, without burying the advice


def warn_of_unsettled_notebooks(folder: Path) -> None:
    """Warn of each notebook that lacks a correction. `folder` is the one that holds course.py."""
    for name, beside in unsettled_notebooks(folder).items():
        cause = f"{name} lacks a correction, because `update` could not merge it with your changes"
        print(f"Warning: {cause}. {how_to_settle(folder, name, beside)}", flush=True)


def unsettled_notebooks(folder: Path) -> dict[str, list[str]]:
    """The name of each such notebook, with the names of the course's versions beside it."""
    found: dict[str, list[str]] = {}
    for path in sorted((folder / "notebooks").rglob("*.new*.ipynb")):
        place = path.relative_to(folder)
        is_hidden = any(part.startswith(".") for part in place.parts)  # such as a checkpoint
        if BESIDE.search(path.name) and not is_hidden:
            found.setdefault(BESIDE.sub(".ipynb", place.as_posix()), []).append(place.as_posix())
    return found


def how_to_settle(folder: Path, name: str, beside: list[str]) -> str:
    advice = (
        f"The course's version is {beside[-1]}. Copy what you want from it into yours, "
        f"and then delete {' and '.join(beside)}."
    )
    my_cells, their_cells = _cells(folder / name), _cells(folder / beside[-1])
    mine, my_ids = {line for _, lines in my_cells for line in lines}, dict(my_cells).keys()
    # The correction is more probably in a cell that I have than in one that I have deleted.
    their_cells.sort(key=lambda cell: cell[0] not in my_ids)
    missing = [line for _, lines in their_cells for line in lines if line not in mine]
    if not mine or not missing:
        return advice
    shown = [textwrap.shorten(line, 90, placeholder=" ...") for line in missing[:LINES_SHOWN]]
    if len(missing) > LINES_SHOWN:
        shown.append(f"(and {len(missing) - LINES_SHOWN} more)")
    return "\n    ".join([f"{advice} These lines of it are not in yours:", *shown])


def _cells(notebook: Path) -> list[tuple[str | None, list[str]]]:
    """Each cell's id, and its lines that are not blank."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        texts = [(cell.get("id"), "".join(cell["source"])) for cell in cells]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return []
    return [(name, [line for line in text.splitlines() if line.strip()]) for name, text in texts]
