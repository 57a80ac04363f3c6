"""Set up the course in .venv, then start it. Needs only Python 3.11 or newer.

python3 course.py                 open JupyterLab at the first notebook
python3 course.py test [OPTIONS]  run the tests; docs/contributing.md lists the slower ones
python3 course.py COMMAND ...     run a course-lib command, such as update, grade or site
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
INSTALLED = VENV / "course-installed"  # a fingerprint of the requirements, then the extras
UNFINISHED = VENV / "course-unfinished"  # exists only while pip runs, or if it was cut short
SET_ASIDE = ROOT / ".venv-old"  # an environment that no longer works, until a new one does
EXTRAS_OF_COMMANDS = {"grade", "site"}  # each is installed by the command of the same name
DISPENSABLE = {"grade"}  # without it, the marking page shows formulas as LaTeX
PROBE = (
    "import numpy, zmq; from importlib.util import find_spec; "
    "assert all(map(find_spec, ['anywidget', 'ipykernel', 'jupyterlab', 'matplotlib']))"
)


def say(message: str) -> None:
    print(f"course: {message}", flush=True)


def fingerprint() -> str:
    # The folder counts too: an install points at the place where it was made.
    # So does JupyterLab's extension, which is the one part that an install copies.
    files = [
        ROOT / "pyproject.toml",
        *sorted(ROOT.glob("course_tools/jupyter/labextension/*/*.js")),
    ]
    return hashlib.sha256(b"".join(map(Path.read_bytes, files)) + os.fsencode(ROOT)).hexdigest()


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def works() -> bool:
    return succeeds(PYTHON, "-c", PROBE)


def relink() -> bool:
    """Point .venv at a Python of the version that its packages were made for. Needs no network."""
    settings = VENV / "pyvenv.cfg"
    made = re.search(rb"version = (\d+\.\d+)", settings.read_bytes() if settings.exists() else b"")
    version = made[1].decode() if made else "unknown"
    is_that_version = f"import sys; assert '%d.%d' % sys.version_info[:2] == {version!r}"
    for python in ([sys.executable], [f"python{version}"], ["py", f"-{version}"]):
        if succeeds(*python, "-c", is_that_version):
            for link in VENV.glob("bin/python*"):
                link.unlink()
            return succeeds(*python, "-m", "venv", "--without-pip", VENV) and works()
    return False


def make_venv() -> None:
    say("making a private Python environment in .venv")
    if INSTALLED.exists() and not SET_ASIDE.exists():
        VENV.rename(SET_ASIDE)
    if subprocess.run([sys.executable, "-m", "venv", "--clear", str(VENV)]).returncode:
        sys.exit(
            "course: could not make .venv. On Debian or Ubuntu, run `sudo apt install "
            "python3-venv`; elsewhere, check that you may write to this folder. Then start again."
        )


def has_moved() -> bool:
    """The programs in .venv name the place where they were installed."""
    pip = PYTHON.with_name("pip" + PYTHON.suffix)
    return pip.exists() and os.fsencode(PYTHON.parent) not in pip.read_bytes()


def install(extras: list[str], can_wait: bool) -> bool:
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if interrupted := UNFINISHED.exists():
        say("the last install was cut short, so it is done again")
        command.append("--ignore-installed")  # pip may take a half-written package for a whole one
    if has_moved():
        say("this folder has moved, so its programs are installed again")
        succeeds(PYTHON, "-m", "venv", "--without-pip", VENV)  # mends the activate scripts
        command += ["--force-reinstall", "pip"]
    say("installing JupyterLab, NumPy and the course; this needs the internet and a few minutes")
    UNFINISHED.touch()
    target = f".[{','.join(extras)}]" if extras else "."
    patience = {"PIP_RETRIES": "1", "PIP_TIMEOUT": "10"} if can_wait else {}
    if subprocess.run([*command, "-e", target], cwd=ROOT, env=os.environ | patience).returncode:
        if can_wait and not interrupted:
            UNFINISHED.unlink()
        return False
    INSTALLED.write_text(" ".join([fingerprint(), *extras]), encoding="ascii")
    UNFINISHED.unlink()
    shutil.rmtree(SET_ASIDE, ignore_errors=True)
    return True


def set_up(extras: set[str]) -> None:
    record = INSTALLED.read_text(encoding="ascii").split() if INSTALLED.exists() else []
    recorded, *present = record or [""]
    usable = bool(recorded) and (works() or relink())
    if usable and recorded == fingerprint() and extras <= set(present) and not UNFINISHED.exists():
        return
    if not usable and (recorded or not succeeds(PYTHON, "-m", "pip", "--version")):
        make_venv()
    if install(sorted(extras | set(present)), can_wait=usable):
        return
    if usable and extras - DISPENSABLE <= set(present) and works():
        say("could not bring .venv up to date (no network?), so it is used as it is")
        return
    if SET_ASIDE.exists():
        shutil.rmtree(VENV)
        SET_ASIDE.rename(VENV)
        say(".venv does not work with the Python that is installed now, and must be made again")
    sys.exit("course: the install failed; see above. Check the connection, then start again.")


def run(arguments: list[str], folder: Path | None = None) -> int:
    environment = dict(os.environ)
    # By PYTHONPATH, the course is found even if its folder has moved since it was installed.
    for name, first in (("PATH", PYTHON.parent), ("PYTHONPATH", ROOT)):
        environment[name] = os.pathsep.join(filter(None, [str(first), environment.get(name)]))
    child = subprocess.Popen([str(PYTHON), "-m", *arguments], cwd=folder, env=environment)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child got it too, and JupyterLab asks before it stops
            continue


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this is the file that an old Python meets)
        sys.exit("course: Python 3.11 or newer is needed; get it from https://www.python.org.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        extras = {name for name in ("browser", "nbgrader", "site") if f"--{name}" in arguments}
        set_up({"test"} | extras | ({"browser"} if "site" in extras else set()))
        return run(["pytest", *arguments[1:]], ROOT)
    set_up(EXTRAS_OF_COMMANDS.intersection(arguments[:1]))
    if not arguments or arguments[0].startswith("-"):  # options are JupyterLab's
        arguments = ["start", *arguments]
    return run(["course_lib", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("course: stopped. Start again to finish the set-up.")
