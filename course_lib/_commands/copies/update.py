"""`course-lib update`: bring corrections to a clone, an unzipped handout or a pip install."""

import importlib.metadata
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path, PurePosixPath

from ..common.bundled import IS_CHECKOUT, PACKAGE, ROOT, notebook_files
from ..common.editions import fingerprint, holds_work, stamp, stamped
from ..common.saving import write_whole

BACKUPS = ".replaced"


def update(folder: Path | None, source: str | None) -> None:
    folder = folder or (ROOT if IS_CHECKOUT else Path("interpolation-course"))
    if not folder.is_dir():
        raise ValueError(
            f"{folder} is no folder. Name the folder that holds your copy of the course; "
            "a new zip goes after --from."
        )
    if (folder.resolve().parent / "course.py").is_file() and folder.resolve().name == "notebooks":
        folder = folder.resolve().parent
    copy, is_whole_course = Copy(folder), (folder / "course.py").is_file()
    if is_whole_course and source is None and (folder / ".git").exists():
        _pull(copy)
    elif is_whole_course:
        _unpack(copy, source)
    else:
        if not IS_CHECKOUT:
            _reinstall(source)
        elif source is not None or (ROOT / ".git").exists():
            update(ROOT, source)
        for name, content in notebook_files((folder / "solutions").is_dir()).items():
            copy.receive(name, content)
    copy.report()


class Copy:
    """Someone's copy of the course. Whatever is replaced in it is first backed up."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.news = folder, 0
        names = (f"{time.strftime('%Y-%m-%d')}.{k}" for k in itertools.count(1))
        self.backups = next(p for name in names if not (p := folder / BACKUPS / name).exists())

    def read(self, name: str) -> bytes | None:
        return (self.folder / name).read_bytes() if (self.folder / name).is_file() else None

    def back_up(self, name: str) -> None:
        if (content := self.read(name)) is not None:
            write_whole(self.backups / name, content)

    def replace(self, name: str, content: bytes) -> None:
        if self.read(name) != content:
            self.back_up(name)
            write_whole(self.folder / name, content)
            self.news += 1
            if name.endswith(".ipynb"):
                print(f"Updated {name}.")

    def receive(self, name: str, new: bytes) -> None:
        """Take a notebook's new edition, unless the old one was typed in."""
        old = self.read(name)
        if old is None or not holds_work(old):
            self.replace(name, new)
        elif fingerprint(new) not in (stamp(old), fingerprint(old)):
            self.put_beside(name, new)

    def put_beside(self, name: str, new: bytes) -> None:
        for k in itertools.count(1):
            beside = f"{name.removesuffix('.ipynb')}.new{k if k > 1 else ''}.ipynb"
            earlier = self.read(beside)
            if earlier is not None and stamp(earlier) == fingerprint(new):
                return
            if earlier is None or not holds_work(earlier):
                break
        self.back_up(beside)
        write_whole(self.folder / beside, stamped(new))
        self.news += 1
        print(f"Kept your {name}, because you typed in it. The new one is {beside}.")

    def report(self) -> None:
        if not self.news:
            print(f"{self.folder} is up to date.")
            return
        print(f"Updated {self.folder}. If JupyterLab is open, close it and start it again.")
        if self.backups.exists():
            print(f"The earlier files are in {self.backups}, which you may delete.")


def _unpack(copy: Copy, source: str | None) -> None:
    if source is None or not zipfile.is_zipfile(source):
        raise ValueError(
            (f"{source} is no zip file. " if source else "this copy is not a git clone. ")
            + "Download the course's new zip, and name it: update --from course.zip"
        )
    try:
        with zipfile.ZipFile(source) as archive:
            entries = {
                PurePosixPath(e): archive.read(e) for e in archive.namelist() if e[-1] != "/"
            }
    except zipfile.BadZipFile as error:
        raise ValueError(f"{source} is damaged ({error}). Download it again.") from None
    tops = [path.parent for path in entries if path.name == "course.py"]
    top = min(tops, key=lambda path: len(path.parts), default=PurePosixPath())
    files = {p.relative_to(top).as_posix(): data for p, data in entries.items() if top in p.parents}
    home = copy.folder.resolve()
    if "course_lib/__init__.py" not in files or any(
        home not in (home / name).resolve().parents for name in files
    ):
        raise ValueError(
            f"{source} is not a zip of this course. Ask your lecturer for the new one."
        )
    for name, content in files.items():
        if name.endswith(".ipynb"):
            copy.receive(name, stamped(content))
        else:
            copy.replace(name, content)
    for path in sorted(copy.folder.glob("course_lib/**/*.py")):
        if (name := path.relative_to(copy.folder).as_posix()) not in files:
            copy.back_up(name)  # a module that was moved could hide its successor
            path.unlink()


def _pull(copy: Copy) -> None:
    """`git pull`, except that notebooks are never merged line by line."""

    def git(*arguments: str, check: bool = True) -> bytes:
        try:
            done = subprocess.run(["git", *arguments], cwd=copy.folder, capture_output=True)
        except FileNotFoundError:
            raise ValueError("git is not installed. Install it, or use --from course.zip") from None
        if done.returncode and check:
            said = (done.stderr + done.stdout).decode(errors="replace").strip()
            raise ValueError(f"nothing was updated, because git says:\n{said}")
        return done.stdout

    git("fetch")
    base = git("merge-base", "HEAD", "@{upstream}").decode().strip()
    listing = git("diff", "--name-only", "--no-renames", "-z", base, "@{upstream}")
    changed = list(filter(None, os.fsdecode(listing).split("\0")))
    mine = {n: old for n in changed if n.endswith(".ipynb") and (old := copy.read(n)) is not None}
    try:
        for name, old in mine.items():
            if old != (committed := git("show", f"HEAD:{name}", check=False)):
                copy.back_up(name)
                (copy.folder / name).unlink()
                git("checkout", "HEAD", "--", name, check=bool(committed))
        with tempfile.TemporaryDirectory() as scratch:
            rules = Path(scratch, "attributes")
            rules.write_bytes(b"*.ipynb merge=binary\n")
            settings = ["-c", f"core.attributesFile={rules}"]
            if not git(
                "config", "user.email", check=False
            ):  # needed only after commits of one's own
                settings += ["-c", "user.name=course-lib", "-c", "user.email=course-lib@localhost"]
            git(*settings, "merge", "--ff", "--no-edit", "--strategy-option=ours", "@{upstream}")
    except BaseException:
        git("merge", "--abort", check=False)
        for name, old in mine.items():
            write_whole(copy.folder / name, old)
        raise
    copy.news += len(changed)
    for name, old in mine.items():
        new = git("show", f"@{{upstream}}:{name}", check=False)  # empty if it was deleted
        handed_out = fingerprint(git("show", f"{base}:{name}", check=False))
        if fingerprint(old) is None or fingerprint(old) not in (handed_out, fingerprint(new)):
            write_whole(copy.folder / name, old)
            if new and fingerprint(new) != handed_out:
                copy.put_beside(name, new)
        elif new:
            write_whole(copy.folder / name, new)
            print(f"Updated {name}.")


def _reinstall(source: str | None) -> None:
    """Install the package again, by default from where pip says that it came."""
    if source is None:
        record = importlib.metadata.distribution("course-lib").read_text("direct_url.json")
        origin = json.loads(record or "{}")
        source, vcs = origin.get("url"), origin.get("vcs_info")
        if vcs:
            branch = vcs.get("requested_revision")
            source = f"{vcs['vcs']}+{source}" + (f"@{branch}" if branch else "")
        if source is None or not os.access(PACKAGE.parent, os.W_OK):  # as on a JupyterHub
            print("Using the course as it is installed; whoever installed it can upgrade it.")
            return
    print("Installing the course again; this may need the internet.", flush=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # A correction need not change the version, so pip must be forced; then any new dependencies.
    for options in (["--force-reinstall", "--no-deps", "--no-cache-dir", source], [source]):
        if subprocess.run([*pip, *options]).returncode:
            raise ValueError(
                "pip could not install the new course; see above. Check the connection, or name "
                "its zip, folder or git+URL with --from. Your notebooks are unchanged."
            )
