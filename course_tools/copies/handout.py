"""`course-lib handout`: a zip of the course for students, without solutions."""

from datetime import UTC, datetime
from pathlib import Path

from ..build.edition import edition
from ..common.bundled import ROOT, package_files
from ..common.saving import write_zip
from .record import MADE, RECORD, as_file, record_of

HANDOUT_README = """# Piecewise polynomial interpolation

You need Python 3.11 or newer. Unzip this folder, open a terminal in it, and run

    python3 course.py

(on Windows: `py course.py`). The first start installs what is needed into `.venv`, which takes
a few minutes and the internet. Then JupyterLab opens at `00_start_here`. Use the same command
every time. Your assignments are in `notebooks/homework`.

When your lecturer sends a new zip, do not unzip it over this folder. Run this here, with the zip
or with the folder that your browser has unzipped it to, and nothing you typed is lost:

    python3 course.py update --from NEW.zip

On Google Colab, drag this zip into the Files pane, and open a notebook with File > Upload notebook.
Put this in a new first cell, with the zip's name, and run it whenever you get a new runtime:

    %pip install --quiet --no-deps course.zip anywidget psygnal
"""


def program_files() -> dict[str, bytes]:
    """All but the notebooks: each file's path and content."""
    launcher = ("course.py", "pyproject.toml", "requirements.txt", "LICENSE")
    files = {name: (ROOT / name).read_bytes() for name in launcher}
    return files | {"README.md": HANDOUT_README.encode()} | package_files()


def handout_files() -> dict[str, bytes]:
    """The course without its solutions."""
    own = edition()
    own.warn()
    return program_files() | {f"notebooks/{name}": content for name, content in own.files.items()}


def handout(out: Path) -> None:
    files = handout_files()
    files[MADE] = f"{datetime.now(UTC):%Y-%m-%d at %H:%M:%S} UTC\n".encode()
    files[RECORD] = as_file(record_of(files))
    write_zip(out, {f"interpolation-course/{name}": content for name, content in files.items()})
    print(f"Wrote {out}: {len(files)} files, no solutions. Students run python3 course.py in it.")
