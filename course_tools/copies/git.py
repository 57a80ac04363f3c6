"""The few things that an update asks of git. None of them merges into the student's files."""

import io
import os
import subprocess
import tempfile
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

# What git keeps in its folder while an operation waits for the user.
UNFINISHED = {
    "MERGE_HEAD": "merge",
    "rebase-merge": "rebase",
    "rebase-apply": "rebase",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
}
# The student may never have told git their name.
AUTHOR = {
    "GIT_AUTHOR_NAME": "course-lib",
    "GIT_AUTHOR_EMAIL": "course-lib@localhost",
    "GIT_COMMITTER_NAME": "course-lib",
    "GIT_COMMITTER_EMAIL": "course-lib@localhost",
}


class Entry(NamedTuple):
    mode: str
    blob: str  # git's name for the content


Tree = dict[str, Entry]  # by path
Settings = dict[str, str] | None  # environment variables


class Git:
    def __init__(self, folder: Path, environment: Settings = None) -> None:
        self.folder = folder
        self.environment = environment or dict(os.environ)

    def attempt(
        self, *arguments: str, given: bytes = b"", settings: Settings = None
    ) -> subprocess.CompletedProcess[bytes]:
        try:
            return subprocess.run(
                ["git", "--literal-pathspecs", *arguments],
                cwd=self.folder,
                input=given,
                env=self.environment | (settings or {}),
                capture_output=True,
            )
        except FileNotFoundError:
            raise ValueError("git is not installed. Install it, or use --from course.zip") from None

    def run(self, *arguments: str, given: bytes = b"", settings: Settings = None) -> bytes:
        done = self.attempt(*arguments, given=given, settings=settings)
        if done.returncode:
            raise failure(done)
        return done.stdout

    def text(self, *arguments: str, given: bytes = b"", settings: Settings = None) -> str:
        return os.fsdecode(self.run(*arguments, given=given, settings=settings)).strip()

    @cached_property
    def own_folder(self) -> Path:
        return Path(self.text("rev-parse", "--absolute-git-dir"))

    def unfinished(self) -> str | None:
        """The name of the operation that the user has begun and not finished, if there is one."""
        for sign, operation in UNFINISHED.items():
            if (self.own_folder / sign).exists():
                return operation
        return "merge" if self.text("ls-files", "--unmerged") else None

    def is_ancestor(self, commit: str, later: str) -> bool:
        return self.attempt("merge-base", "--is-ancestor", commit, later).returncode == 0

    def tree(self, commit: str) -> Tree:
        rows = self.rows("ls-tree", "-r", "-z", commit)
        return {name: Entry(mode, blob) for name, (mode, _kind, blob) in rows}

    def index(self) -> Tree:
        rows = self.rows("ls-files", "--stage", "-z")
        return {name: Entry(mode, blob) for name, (mode, blob, _stage) in rows}

    def rows(self, *arguments: str) -> list[tuple[str, list[str]]]:
        """Each name in a listing of files, with what git says about it."""
        rows = [row.partition("\t") for row in self.text(*arguments).split("\0") if row]
        return [(name, facts.split()) for facts, _tab, name in rows]

    def contents(self, blobs: Iterable[str]) -> dict[str, bytes]:
        """The content that goes with each of these names."""
        wanted = list(dict.fromkeys(blobs))
        if not wanted:
            return {}
        answer = io.BytesIO(self.run("cat-file", "--batch", given="\n".join(wanted).encode()))
        contents = {}
        for blob in wanted:
            size = answer.readline().split()[-1]
            if not size.isdigit():
                raise ValueError(f"git has lost the file {blob}. Run `git fsck`, or clone again.")
            contents[blob] = answer.read(int(size))
            answer.readline()
        return contents

    def store(self, content: bytes) -> str:
        """Give git this content, and return git's name for it."""
        return self.text("hash-object", "-w", "--stdin", given=content)

    def blobs_on_disk(self, names: list[str]) -> dict[str, str]:
        """Git's names for the contents of those files that exist."""
        present = [name for name in names if (self.folder / name).is_file()]
        blobs = self.text("hash-object", "--stdin-paths", given=os.fsencode("\n".join(present)))
        return dict(zip(present, blobs.split(), strict=True))

    def versions(self, name: str, commit: str) -> list[str]:
        """Git's name for every content that the file has had up to the commit, the latest first."""
        listing = self.text("rev-list", "--objects", "--full-history", commit, "--", name)
        objects = (line.partition(" ") for line in listing.splitlines())
        return [blob for blob, _space, path in objects if path == name]

    def stage(self, entries: dict[str, Entry | None], settings: Settings = None) -> None:
        """Put these in the index, and take out those that are None. No file is touched."""
        gone = [name for name, entry in entries.items() if entry is None]
        rows = [f"{e.mode} {e.blob}\t{name}" for name, e in entries.items() if e is not None]
        for options, lines in ((["--force-remove", "--stdin"], gone), (["--index-info"], rows)):
            self.run("update-index", "-z", *options, given=_listed(lines), settings=settings)

    def write_out(self, names: list[str]) -> None:
        """Write these files as the index has them."""
        self.run("checkout-index", "--force", "--index", "-z", "--stdin", given=_listed(names))

    def merged_lines(self, base: bytes, mine: bytes, theirs: bytes) -> tuple[bytes, bool]:
        """Both sides' changes to a text, and whether any clash. Where they do, mine win."""
        if b"\0" in base + mine + theirs:  # no text, so it has no lines
            return mine, True
        with tempfile.TemporaryDirectory() as scratch:
            paths = [str(Path(scratch, str(k))) for k in range(3)]
            for path, content in zip(paths, (mine, base, theirs), strict=True):
                Path(path).write_bytes(content)
            done = self.attempt("merge-file", "--stdout", *paths)
            if done.returncode == 0:
                return done.stdout, False
            return self.run("merge-file", "--stdout", "--ours", *paths), True

    def commit(self, tree: Tree, parents: list[str], message: str) -> str:
        """A new commit, which is on no branch yet."""
        with tempfile.TemporaryDirectory() as scratch:
            spare_index = {"GIT_INDEX_FILE": str(Path(scratch, "index"))}
            self.stage(dict(tree), spare_index)
            written = self.text("write-tree", settings=spare_index)
        lineage = [word for parent in parents for word in ("-p", parent)]
        options = ["--no-gpg-sign", *lineage, "-m", message]
        return self.text("commit-tree", *options, written, settings=AUTHOR)


def failure(done: subprocess.CompletedProcess[bytes]) -> ValueError:
    said = (done.stderr + done.stdout).decode(errors="replace").strip()
    return ValueError(
        f"the update stopped, and your work is as it was. `git {done.args[2]}` says:\n"
        f"{said}\nMend that, and update again; or use --from with the course's zip."
    )


def _listed(lines: list[str]) -> bytes:
    return os.fsencode("".join(f"{line}\0" for line in lines))
