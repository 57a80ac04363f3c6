"""Updating a clone.

`git pull` would refuse, or write to, a notebook with uncommitted work. So the commits are merged
out of sight, and the folder is brought to the result in steps that can each be done twice.
"""

from pathlib import Path

from .clone_notebooks import receive_merged
from .git import Git, Tree
from .journal import Journal
from .merge import merge
from .receiving import Copy, is_notebook


def pull(folder: Path) -> None:
    git = Git(folder)
    if operation := git.unfinished():
        raise ValueError(
            f"nothing was updated, because you have a git {operation} that is not finished. "
            "`git status` says how to finish it; then update again."
        )
    git.run("fetch")
    head, upstream = git.text("rev-parse", "HEAD", "@{upstream}").split()
    copy, journal = Copy(folder, {}), Journal(git.own_folder)
    # What an interrupted update has merged is in no commit, and would look like uncommitted work.
    interrupted = journal.begun.get(head, upstream)
    if interrupted != upstream and git.is_ancestor(interrupted, upstream):
        head = _advance(git, copy, journal, head, interrupted)
    _advance(git, copy, journal, head, upstream)
    copy.report()


def _advance(git: Git, copy: Copy, journal: Journal, head: str, upstream: str) -> str:
    """Bring the clone to a commit that holds both of these, and return that commit."""
    # 1. Work out what is to change, without touching a file.
    merged = merge(git, head, upstream)
    before, after = merged.before, merged.after
    changed = sorted(name for name in before | after if before.get(name) != after.get(name))
    others = [name for name in changed if not is_notebook(name)]
    index = git.index()
    _refuse_to_overwrite(git, others, before, index, merged.commit)
    if merged.commit != head:
        journal.begin(head, upstream)

    # 2. The notebooks.
    for remark in merged.remarks:
        print(remark)
    receive_merged(git, copy, merged, journal)
    if merged.commit == head:
        return head

    # 3. Git's index, and then the other files.
    with_staged_work = [n for n in changed if is_notebook(n) and index.get(n) != before.get(n)]
    git.stage({name: after.get(name) for name in changed if name not in with_staged_work})
    git.write_out([name for name in others if name in after])
    for name in others:
        if name not in after:
            copy.remove(name)

    # 4. The branch moves last: until then, the next run finds the same work to do.
    git.run("update-ref", "-m", "course-lib update", "HEAD", merged.commit, head)
    copy.has_changed = True
    return merged.commit


def _refuse_to_overwrite(
    git: Git, names: list[str], committed: Tree, index: Tree, goal: str
) -> None:
    """Whatever these files hold, on disk or staged, must be safe in the history."""
    on_disk = git.blobs_on_disk(names)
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
