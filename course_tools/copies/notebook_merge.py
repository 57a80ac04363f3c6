"""Merging two editions of a notebook.

Git merges lines, and in a notebook's file the lines that were typed are mixed with commas, outputs
and the stamp. So git is given only what was typed, and the notebook is put together afterwards.
"""

import json
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

from ..common.editions import fingerprint, holds_work
from .git import Git

Json = dict[str, Any]
Field = tuple[list[str], Any]  # the keys that lead to a value in a cell, and the value

# What running a cell, or looking at it, leaves in the cell and in its metadata.
RESULTS = ("outputs", "execution_count")
TRACES = ("collapsed", "scrolled", "execution", "ExecuteTime", "executionInfo", "outputId", "colab")
ALIKE = 0.6  # the share of words that two versions of one cell have in common, at the least
DAMAGED = (ValueError, LookupError, TypeError, AttributeError)


def typed_text(content: bytes) -> bytes:
    """What was typed in a notebook, as lines for git to compare. A damaged one is left as it is."""
    try:
        return _as_text(json.loads(content)["cells"])
    except DAMAGED:
        return content


def merged_notebook(git: Git, base: bytes, mine: bytes, theirs: bytes) -> bytes | None:
    """A notebook with both sides' changes, or None if they clash or a version is damaged."""
    try:
        versions = [json.loads(content) for content in (base, mine, theirs)]
        cells = _merged_cells(git, *(notebook["cells"] for notebook in versions))
        old_metadata, metadata, their_metadata = (dict(each["metadata"]) for each in versions)
    except DAMAGED:
        return None
    if cells is None:
        return None
    _add_results(cells, *(_results(notebook["cells"]) for notebook in versions))
    _make_ids_unique(cells)
    for key, value in their_metadata.items():
        if metadata.get(key) == old_metadata.get(key):
            metadata[key] = value
    merged = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    # Answers must go on counting as work, whereas an edition that `build` has stamped stays blank.
    blank = theirs if holds_work(mine) else json.dumps(merged).encode()
    metadata["course_lib"] = {"blank": fingerprint(blank)}
    layout = json.dumps(merged, indent=1, sort_keys=True, ensure_ascii=False)
    return (layout + "\n").encode(errors="backslashreplace")


def _merged_cells(
    git: Git, base: list[Json], mine: list[Json], theirs: list[Json]
) -> list[Json] | None:
    """First with the cells' ids, which keep git from pairing equal lines of different cells.

    If that clashes, the cells may only have been renumbered, so the text alone is tried as well.
    """
    deleted = _deleted(base, mine, theirs)
    by_ids = [[c for c in cells if c.get("id") not in deleted] for cells in (base, mine, theirs)]
    for versions, with_ids in (by_ids, True), ([base, mine, theirs], False):
        text, clashes = git.merged_lines(*(_as_text(cells, with_ids) for cells in versions))
        if not clashes and (cells := _as_cells(text, with_ids)) is not None:
            return cells
    return None


def _deleted(base: list[Json], mine: list[Json], theirs: list[Json]) -> set[str]:
    """The ids of the cells that I have deleted, which stay deleted even if they were corrected."""
    was, my, their = ({c["id"]: c for c in cells if "id" in c} for cells in (base, mine, theirs))
    added = [cell for cell in mine if cell.get("id") not in was]
    deleted = set()
    for name in (was.keys() - my.keys()) & their.keys():
        has_moved = any(_are_alike(was[name], cell) for cell in added)  # pasting gives a new id
        if not has_moved and _are_alike(was[name], their[name]):  # or else it was renumbered
            deleted.add(name)
    return deleted


def _are_alike(cell: Json, other: Json) -> bool:
    words = ["".join(each["source"]).split() for each in (cell, other)]
    return SequenceMatcher(None, words[0], words[1], autojunk=False).ratio() > ALIKE


def _as_text(cells: list[Json], with_ids: bool = False) -> bytes:
    lines: list[list[Any]] = []
    for cell in cells:
        rows: list[list[Any]] = []
        typed = {key: value for key, value in cell.items() if key not in RESULTS}
        typed["metadata"] = {k: v for k, v in cell["metadata"].items() if k not in TRACES}
        typed["source"] = "".join(cell["source"])
        if not typed["source"].strip() and not typed["metadata"]:
            continue  # Jupyter adds an empty cell when the last one is run
        # An answer is never merged within itself: half of a correction could make it wrong.
        is_answer = typed["metadata"].get("nbgrader", {}).get("solution")
        rows.append(["cell", cell["cell_type"]])
        del typed["cell_type"]
        for keys, value in _fields(typed, []):
            rows.append(["field", keys])
            if keys[-1] in ("source", "question") and isinstance(value, str) and not is_answer:
                # Each line names its kind of cell, so that prose cannot be merged into code.
                rows += [[f"{cell['cell_type']} line", line] for line in value.split("\n")]
            else:
                rows.append(["value", value])
        rows.append(["end", None])
        lines += [[*row, cell.get("id")] for row in rows] if with_ids else rows
    return "".join(json.dumps(line, sort_keys=True) + "\n" for line in lines).encode()


def _fields(group: Json, keys: list[str]) -> Iterator[Field]:
    for key, value in sorted(group.items()):
        if isinstance(value, dict) and value:
            yield from _fields(value, [*keys, key])
        elif [*keys, key] != ["metadata"]:
            yield [*keys, key], value


def _as_cells(text: bytes, with_ids: bool) -> list[Json] | None:
    """The inverse of `_as_text`; or None, if the merged lines are not those of any cells."""
    cells: list[Json] = []
    group: Json = {}
    key = ""
    try:
        for kind, value, *_id in map(json.loads, text.splitlines()):
            if kind == "cell":
                cells.append({"cell_type": value, "metadata": {}})
            elif kind == "field":
                *outer_keys, key = value
                group = cells[-1]
                for outer in outer_keys:
                    group = group.setdefault(outer, {})
            elif kind.endswith(" line") and key in group:
                group[key] += "\n" + value
            elif kind != "end":
                group[key] = value
        if _as_text(cells, with_ids) != text:  # so no line can have been dropped
            return None
    except DAMAGED:
        return None
    return [cell | {"source": cell["source"].splitlines(keepends=True)} for cell in cells]


def _code_cells(cells: list[Json]) -> Iterator[tuple[tuple[str, int], Json]]:
    """Each code cell, named by its code and by how often that code has occurred so far."""
    seen: Counter[str] = Counter()
    for cell in cells:
        if cell["cell_type"] == "code":
            code = "".join(cell["source"])
            seen[code] += 1
            yield (code, seen[code]), cell


Results = dict[tuple[str, int], Json]


def _results(cells: list[Json]) -> Results:
    results = {}
    for name, cell in _code_cells(cells):
        traces = {key: value for key, value in cell["metadata"].items() if key in TRACES}
        results[name] = {key: cell[key] for key in RESULTS if key in cell} | {"metadata": traces}
    return results


def _add_results(cells: list[Json], base: Results, mine: Results, theirs: Results) -> None:
    """A cell gets the outputs of that very code: the course's if they are new, or else mine."""
    renewed = {name: result for name, result in theirs.items() if result != base.get(name)}
    results = theirs | mine | renewed
    for name, cell in _code_cells(cells):
        result = results.get(name, {})
        cell["outputs"] = result.get("outputs", [])
        cell["execution_count"] = result.get("execution_count")
        cell["metadata"] |= result.get("metadata", {})


def _make_ids_unique(cells: list[Json]) -> None:
    """Both sides may have given a new cell the same id, and some editors save none."""
    taken = set()
    for number, cell in enumerate(cells):
        name = cell.get("id", f"cell-{number}")
        while name in taken:
            name += "-2"
        cell["id"] = name
        taken.add(name)
