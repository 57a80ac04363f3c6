"""`git merge` in a scratch repository, to learn which files belong together and where they go.

None of the user's files, hooks, merge drivers or settings is there, so that it goes the same way
for everyone. `git merge-tree` could do it without a repository, but only from git 2.38 on.
"""

import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from .git import AUTHOR, Entry, Git, Tree, failure

# A file that both sides have changed is left unmerged, so that git lists its three versions.
ATTRIBUTES = "* -merge -text -filter -ident -working-tree-encoding\n"
# A new file stays where it was put, even if the other side has moved all its neighbours.
CONFIG = "[merge]\ndirectoryRenames = false\nrenameLimit = 10000\n[maintenance]\nauto = false\n"


class Versions(NamedTuple):
    """One file in the common ancestor and on the two sides, whatever its names there."""

    base: Entry | None
    mine: Entry | None
    theirs: Entry | None


def merge_trees(
    base: Tree, mine: Tree, theirs: Tree, texts: dict[str, bytes]
) -> tuple[Tree, dict[str, Versions]]:
    """The files that git has decided on, and those that it has not, by their names after the merge.

    `texts` has the text by which git is to compare each blob; no two of them may be the same.
    """
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        git = _new_repository(Path(scratch))
        real_blobs = _commit_all(git, {"base": base, "mine": mine, "theirs": theirs}, texts)
        git.run("checkout", "--force", "mine", "--")
        done = git.attempt("merge", "--no-commit", "theirs")
        if not (git.own_folder / "MERGE_HEAD").exists():
            raise failure(done)
        stages = _stages(git, real_blobs)
        decided = {name: found[0] for name, found in stages.items() if 0 in found}
        undecided = {
            name: Versions(found.get(1), found.get(2), found.get(3))
            for name, found in stages.items()
            if name not in decided
        }
        # Git lists a file that each side has renamed in its own way three times. My name stands.
        for old in [name for name, found in stages.items() if list(found) == [1]]:
            my_name, their_name = (_new_name(git, old, side) for side in ("mine", "theirs"))
            if my_name and their_name and my_name not in theirs and their_name not in mine:
                undecided[my_name] = Versions(base[old], mine[my_name], theirs[their_name])
                undecided.pop(their_name, None)
    # Where a renamed file meets another of that name, git's list mixes the two files' versions.
    for name in undecided.keys() & mine.keys() & theirs.keys():
        undecided[name] = Versions(base.get(name), mine[name], theirs[name])
    return decided, undecided


def _new_repository(scratch: Path) -> Git:
    environment = {k: v for k, v in os.environ.items() if k == "GIT_EXEC_PATH" or k[:4] != "GIT_"}
    environment |= {"HOME": str(scratch), "XDG_CONFIG_HOME": str(scratch)}
    environment |= {"GIT_CONFIG_NOSYSTEM": "1"} | AUTHOR
    (scratch / ".gitconfig").write_text(CONFIG, encoding="utf-8")
    folder = scratch / "merge"
    (folder / ".git" / "info").mkdir(parents=True)
    (folder / ".git" / "info" / "attributes").write_text(ATTRIBUTES, encoding="utf-8")
    git = Git(folder, environment)
    git.run("init", "--template=")
    return git


def _commit_all(git: Git, branches: dict[str, Tree], texts: dict[str, bytes]) -> dict[str, str]:
    """Make a branch of each tree, and return the real blob for each blob of this repository."""
    marks = {blob: number for number, blob in enumerate(texts, 1)}
    script = [
        b"blob\nmark :%d\ndata %d\n%b\n" % (marks[blob], len(text), text)
        for blob, text in texts.items()
    ]
    script += [b"get-mark :%d\n" % mark for mark in marks.values()]
    for branch, tree in branches.items():
        lines = [f"commit refs/heads/{branch}", "committer course-lib <> 0 +0000"]
        lines += [f"data {len(branch)}", branch]
        if branch != "base":
            lines += ["from refs/heads/base", "deleteall"]
        lines += [f"M {e.mode} :{marks[e.blob]} {_quoted(name)}" for name, e in tree.items()]
        script.append("\n".join([*lines, "\n"]).encode())
    blobs = git.text("fast-import", "--quiet", given=b"".join(script)).split()
    return dict(zip(blobs, marks, strict=True))


def _stages(git: Git, real_blobs: dict[str, str]) -> dict[str, dict[int, Entry]]:
    """The index. Stage 0 is a merged file; 1, 2 and 3 are the versions of an unmerged one."""
    stages: dict[str, dict[int, Entry]] = {}
    for name, (mode, blob, stage) in git.rows("ls-files", "--stage", "-z"):
        stages.setdefault(name, {})[int(stage)] = Entry(mode, real_blobs[blob])
    return stages


def _quoted(name: str) -> str:
    """In octal, which spells any name."""
    return '"' + "".join(f"\\{byte:03o}" for byte in os.fsencode(name)) + '"'


def _new_name(git: Git, old: str, side: str) -> str | None:
    options = ["-r", "-z", "-M", "--name-status", "--diff-filter=R"]
    words = git.text("diff-tree", *options, "base", side, "--").split("\0")
    return dict(zip(words[1::3], words[2::3], strict=True)).get(old)
