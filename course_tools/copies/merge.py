"""Merging a clone's commits with the course's, without touching its files, index or branch."""

from dataclasses import dataclass, field
from pathlib import PurePosixPath

from .git import Entry, Git, Tree
from .notebook_merge import merged_notebook, typed_text
from .receiving import is_notebook
from .tree_merge import Versions, merge_trees

SUBMODULE = "160000"  # the mode of a repository inside the repository, which has no content


@dataclass
class Merge:
    commit: str  # it holds both sides, and may be on no branch yet
    upstream: str  # the course's commit
    base: Tree  # the common ancestor
    before: Tree
    after: Tree
    course: Tree  # the course's own version of each file, by the file's name after the merge
    clashes: set[str] = field(default_factory=set)  # notebooks that are left without a correction
    remarks: list[str] = field(default_factory=list)


def merge(git: Git, head: str, upstream: str) -> Merge:
    ancestor = git.text("merge-base", head, upstream)
    mine, theirs = git.tree(head), git.tree(upstream)
    if ancestor == upstream:
        return Merge(head, upstream, theirs, mine, mine, theirs)
    if ancestor == head:
        return Merge(upstream, upstream, mine, mine, theirs, theirs)
    base = git.tree(ancestor)
    my_changes, their_changes = _changes(base, mine), _changes(base, theirs)
    _refuse_a_file_in_place_of_a_folder(my_changes & mine.keys(), their_changes & theirs.keys())

    # 1. Git follows deletions and renames. It is shown only the files that a side has changed.
    shown = my_changes | their_changes
    trees = [
        {name: entry for name, entry in tree.items() if name in shown and entry.mode != SUBMODULE}
        for tree in (base, mine, theirs)
    ]
    contents = git.contents(entry.blob for tree in trees for entry in tree.values())
    decided, undecided = merge_trees(trees[0], trees[1], trees[2], _texts(trees, contents))
    untouched = {name: entry for name, entry in mine.items() if name not in trees[1]}
    merged = Merge("", upstream, base, mine, untouched | decided, dict(theirs))
    their_blobs = {theirs[name].blob for name in their_changes & theirs.keys()}
    merged.course |= {name: entry for name, entry in decided.items() if entry.blob in their_blobs}

    # 2. The files that both sides have changed.
    for name, versions in undecided.items():
        if entry := _decide(git, merged, name, versions, contents):
            merged.after[name] = entry

    # 3. A file of mine that has gone nowhere, as when its new name is taken, stays where it is.
    placed = {entry.blob for entry in decided.values()}
    placed |= {versions.mine.blob for versions in undecided.values() if versions.mine}
    for name in my_changes & trees[1].keys():
        if mine[name].blob not in placed:
            merged.after[name] = mine[name]

    merged.commit = git.commit(merged.after, [head, upstream], "Merge the course's corrections")
    return merged


def _changes(base: Tree, side: Tree) -> set[str]:
    return {name for name in base | side if base.get(name) != side.get(name)}


def _refuse_a_file_in_place_of_a_folder(mine: set[str], theirs: set[str]) -> None:
    for files, others in ((mine, theirs), (theirs, mine)):
        folders = {str(folder) for name in others for folder in PurePosixPath(name).parents}
        if both := ", ".join(sorted(files & folders)):
            raise ValueError(
                f"nothing was updated, because you and the course both have {both}, one as a file "
                "and the other as a folder. Rename yours with `git mv`, commit, and update again."
            )


def _texts(trees: list[Tree], contents: dict[str, bytes]) -> dict[str, bytes]:
    """What git compares. By its text, a renamed notebook is known though its pictures differ."""
    notebooks = {entry.blob for tree in trees for name, entry in tree.items() if is_notebook(name)}
    return contents | {blob: typed_text(contents[blob]) + blob.encode() for blob in notebooks}


def _decide(
    git: Git, merged: Merge, name: str, versions: Versions, contents: dict[str, bytes]
) -> Entry | None:
    """What a file that both sides have changed becomes. Nothing that I have typed gives way."""
    if versions.mine is None:
        if versions.theirs:
            merged.remarks.append(f"Left out the course's {name}, because you have deleted it.")
        return None
    base = contents[versions.base.blob] if versions.base else b""
    mine = contents[versions.mine.blob]
    if versions.theirs is None:
        if is_notebook(name) and name in merged.base and typed_text(mine) == typed_text(base):
            return None  # it was only run
        merged.remarks.append(f"Kept your {name}, though it is no longer in the course.")
        return versions.mine

    merged.course[name] = versions.theirs
    content = _merged_content(git, merged, name, base, mine, contents[versions.theirs.blob])
    is_my_mode = versions.base is None or versions.mine.mode != versions.base.mode
    return Entry(versions.mine.mode if is_my_mode else versions.theirs.mode, git.store(content))


def _merged_content(
    git: Git, merged: Merge, name: str, base: bytes, mine: bytes, theirs: bytes
) -> bytes:
    if theirs in (base, mine):
        return mine
    if mine == base:
        return theirs
    if not is_notebook(name):
        content, clashes = git.merged_lines(base, mine, theirs)
        if clashes:
            merged.remarks.append(
                f"Kept your lines in {name} where they clash with the course's. "
                f"To compare the two, run: git diff {merged.upstream[:10]} -- {name}"
            )
        return content
    notebook = merged_notebook(git, base, mine, theirs)
    if notebook is None and typed_text(mine) != typed_text(theirs):
        merged.clashes.add(name)
    return notebook or mine
