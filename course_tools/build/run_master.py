"""Running a master in a process of its own, for the tables of the problems that it defines."""

import json
import os
import subprocess
import sys
import tempfile
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..common.bundled import TOOLS
from ..homework._tabulated import Table

MOST_SECONDS = 600


@lru_cache(maxsize=16)
def tables_of(
    master: Path, cells: tuple[tuple[int, str], ...], stream: int, seed: int
) -> list[Table]:
    """`cells` are the code cells to run, each with its number in the notebook."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        reply = Path(scratch, "reply.json")
        request = json.dumps({"cells": cells, "stream": stream, "seed": seed, "reply": str(reply)})
        paths = os.pathsep.join(filter(None, [str(TOOLS.parent), os.environ.get("PYTHONPATH")]))
        settings = {"PYTHONPATH": paths, "IPYTHONDIR": scratch, "MPLBACKEND": "agg"}
        try:
            done = subprocess.run(
                [sys.executable, "-m", __name__],
                input=request.encode(),
                cwd=master.parent,
                env=os.environ | settings,
                capture_output=True,
                timeout=MOST_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise ValueError(f"{master.name} does not finish. Look for an endless loop.") from None
        last_words = done.stderr.decode(errors="replace")[-500:]
        found = (
            json.loads(reply.read_bytes()) if reply.exists() else f"Python stopped. {last_words}"
        )
    if isinstance(found, str):
        raise ValueError(f"{master.name}, {found}")
    return found


def _tables(cells: list[Any], stream: int, seed: int) -> list[Table] | str:
    """The tables, or else what went wrong."""
    from IPython.core.interactiveshell import InteractiveShell

    from .. import homework
    from ..homework._defining import DEFINITIONS

    def skip(*_: Any, **__: Any) -> None:
        """Checking the course's own problems would only take time."""

    vars(homework).update(check=skip, assert_correct=skip)
    shell = InteractiveShell.instance()
    vars(shell)["enable_gui"] = skip  # for %matplotlib
    tables: dict[str, Table] = {}
    for number, source in cells:
        try:
            shell.run_cell(source).raise_error()
            # At once, since a later cell may change a name that the solution uses.
            for name in list(DEFINITIONS):
                if name in tables:
                    raise ValueError(f"{name} is defined twice. Delete one, or rename it.")
                tables[name] = DEFINITIONS.pop(name).table(stream, seed)
        except Exception as error:
            return f"cell {number} raises {type(error).__name__}: {error}"
    return list(tables.values())


if __name__ == "__main__":
    asked = json.load(sys.stdin)
    reply = Path(asked.pop("reply"))
    reply.write_text(json.dumps(_tables(**asked)), encoding="utf-8")
