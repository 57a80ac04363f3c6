"""`course-lib build`: refresh everything in a checkout that is generated."""

import tempfile
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError

from ..common.bundled import MASTERS, NOTEBOOKS, ROOT
from ..common.editions import holds_work, stamped
from ..common.saving import set_aside, write_whole
from ..jupyter.server_extension import keep_stills
from .figures import figure_files
from .kernels import running
from .student_copies import student_copies

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def build() -> None:
    if not (ROOT / "figures").is_dir():
        raise ValueError("build works in a clone of the course's repository, not in a copy.")
    changed = 0
    for path in [*sorted(NOTEBOOKS.glob("*.ipynb")), *sorted(MASTERS.glob("*.ipynb"))]:
        print(f"Running {path.relative_to(ROOT).as_posix()}", flush=True)
        changed += _write(path, stamped(refreshed(path).encode()))
    for name, text in student_copies().items():
        path = NOTEBOOKS / "homework" / name
        if path.exists() and holds_work(path.read_bytes()):
            set_aside(path)
        changed += _write(path, text.encode())
    for name, content in figure_files().items():
        changed += _write(ROOT / "figures" / name, content)
    print(f"{changed} file(s) changed.")


def refreshed(path: Path) -> str:
    """The notebook with fresh outputs, and nothing in it that varies from run to run."""
    notebook = nbformat.read(path, as_version=4)
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        running(notebook, Path(scratch), timeout=120, coalesce_streams=True) as client,
    ):
        for index, cell in enumerate(notebook.cells):
            try:
                client.execute_cell(cell, index, client.code_cells_executed + 1)
            except CellExecutionError as error:
                raise ValueError(
                    f"{path.name} is unchanged, because a cell fails.\n{error}"
                ) from None
            cell.metadata.pop("execution", None)
            for output in cell.get("outputs", []):
                if output.get("name") == "stderr":  # a warning, which would name a local path
                    raise ValueError(
                        f"{path.name} is unchanged, because a cell warns:\n{output.text}"
                    )
                if "alt" in cell.metadata and "image/png" in output.get("data", {}):
                    output.metadata["image/png"] = {"alt": cell.metadata.alt}
    keep_stills(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(METADATA)
    return nbformat.writes(notebook) + "\n"


def _write(path: Path, content: bytes) -> bool:
    if path.exists() and path.read_bytes() == content:
        return False
    write_whole(path, content)
    print(f"Wrote {path.relative_to(ROOT).as_posix()}")
    return True
