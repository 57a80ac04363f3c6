"""Updating a clone.

`git merge` would refuse, or write to, a notebook that was typed in. So the notebooks are received
as in any other copy, and git's part is done in steps that can each be done twice.
"""

from functools import partial
from pathlib import Path

from ..common.editions import fingerprint
from .git import Git, Tree
from .receiving import Copy, is_notebook, receive
from .record import record_of


def pull(folder: Path) -> None:
    git = Git(folder)
    if operation := git.unfinished():
        raise ValueError(
            f"nothing was updated, because you have a git {operation} that is not finished. "
            "`git status` says how to finish it; then update again."
        )

    # 1. Work out what is to change, without touching a file.
    git.run("fetch")
    head, upstream = git.text("rev-parse", "HEAD", "@{upstream}").split()
    base = git.text("merge-base", head, upstream)
    goal = _goal(git, base, head, upstream)
    before, after = git.tree(head), git.tree(goal)
    changed = sorted(name for name in before | after if before.get(name) != after.get(name))
    others = [name for name in changed if not is_notebook(name)]
    _refuse_to_overwrite(git, others, before, goal)

    # 2. The notebooks.
    copy = Copy(folder, record_of(_notebooks(git, base)))
    receive(copy, _notebooks(git, upstream), partial(_was_never_published, git, upstream))

    # 3. Git's index, and then the other files.
    index = git.index()
    with_staged_work = [n for n in changed if is_notebook(n) and index.get(n) != before.get(n)]
    git.stage({name: after.get(name) for name in changed if name not in with_staged_work})
    git.write_out([name for name in others if name in after])
    for name in others:
        if name not in after:
            copy.remove(name)

    # 4. The branch moves last: until then, the next run finds the same work to do.
    git.run("update-ref", "-m", "course-lib update", "HEAD", goal, head)
    copy.has_changed |= goal != head
    copy.report()


def _notebooks(git: Git, commit: str) -> dict[str, bytes]:
    tree = git.tree(commit)
    return {name: git.content(entry.blob) for name, entry in tree.items() if is_notebook(name)}


def _was_never_published(git: Git, upstream: str, name: str, content: bytes) -> bool:
    """The history knows every edition. A stamp may be out of date here, or renewed by `build`."""
    edition = fingerprint(content)
    published = (fingerprint(git.content(version)) for version in git.versions(name, upstream))
    return edition is None or edition not in published


def _goal(git: Git, base: str, head: str, upstream: str) -> str:
    """The commit that holds both the student's commits and the course's."""
    if base == upstream:
        return head
    if base == head:
        return upstream
    earlier, mine, theirs = git.tree(base), git.tree(head), git.tree(upstream)
    merged: Tree = {}
    for name in mine | theirs:
        was, my, their = earlier.get(name), mine.get(name), theirs.get(name)
        if my == was:
            entry = their
        elif was and my and their and their != was and not is_notebook(name):
            entry = git.merged_lines(was, my, their)
        else:
            entry = my
        if entry:
            merged[name] = entry
    return git.commit(merged, [head, upstream], "Merge the course's corrections")


def _refuse_to_overwrite(git: Git, names: list[str], committed: Tree, goal: str) -> None:
    """Whatever these files hold, on disk or staged, must be safe in the history."""
    on_disk, index = git.blobs_on_disk(names), git.index()
    edited = []
    for name in names:
        held = {on_disk.get(name), index[name].blob if name in index else None} - {None}
        if name in committed:
            held.discard(committed[name].blob)
        if held and not held.issubset(git.versions(name, goal)):  # as after an update cut short
            edited.append(name)
    if edited:
        raise ValueError(
            f"nothing was updated, because you and the course both changed {', '.join(edited)}. "
            "Commit your changes with git, and update again: where they clash, your lines win."
        )
