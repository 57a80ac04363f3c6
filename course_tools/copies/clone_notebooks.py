"""Bringing a clone's notebooks to the result of a merge, with care for uncommitted work."""

from functools import cached_property

from ..common.editions import fingerprint, holds_work, stamp
from .git import Git
from .journal import Journal
from .merge import Merge
from .receiving import Copy, has_edition, is_left_out, is_notebook, put_beside, renew, take_back
from .record import digest
from .unsettled import how_to_settle, unsettled_notebooks


class Notebook:
    """The versions of one notebook. One that does not exist is empty."""

    def __init__(
        self, git: Git, merged: Merge, name: str, contents: dict[str, bytes], on_disk: bytes | None
    ) -> None:
        self.git, self.merged, self.name = git, merged, name
        self.on_disk = on_disk or b""
        self.before, self.after, self.course = (
            contents[tree[name].blob] if name in tree else b""
            for tree in (merged.before, merged.after, merged.course)
        )
        self.clashes = name in merged.clashes

    @cached_property
    def published(self) -> set[str | None]:
        """The fingerprints of all the course's editions. A stamp may be out of date, or renewed."""
        return self._editions(self.merged.upstream)

    @cached_property
    def committed(self) -> set[str | None]:
        return self._editions(self.merged.commit)

    def _editions(self, commit: str) -> set[str | None]:
        contents = self.git.contents(self.git.versions(self.name, commit))
        return {fingerprint(content) for content in contents.values()} - {None}

    def is_corrected(self) -> bool:
        """Whether this update brings new text for it."""
        return self.clashes or fingerprint(self.after) != fingerprint(self.before)

    def is_as_committed(self) -> bool:
        """Whether the text on disk is that of the last commit, or of the merge."""
        text = fingerprint(self.on_disk)
        return text is not None and text in (fingerprint(self.before), fingerprint(self.after))

    def is_as_published(self) -> bool:
        return fingerprint(self.on_disk) in self.published

    def was_overwritten(self) -> bool:
        """Whether an editor that was left open has put an earlier edition over the merged one."""
        return stamp(self.on_disk) != stamp(self.after) and stamp(self.on_disk) in self.committed


def receive_merged(git: Git, copy: Copy, merged: Merge, journal: Journal) -> None:
    # The user's own notebooks, of which the course knows nothing, are left alone.
    names = [name for name in merged.after if name in merged.course and is_notebook(name)]
    dropped = [name for name in merged.before if name not in merged.after and is_notebook(name)]
    trees = (merged.before, merged.after, merged.course)
    contents = git.contents(tree[n].blob for tree in trees for n in names + dropped if n in tree)
    unsettled = unsettled_notebooks(copy.folder)
    for name in names + dropped:
        notebook = Notebook(git, merged, name, contents, copy.read(name))
        copy.record[name] = digest(notebook.before)
        if name in names:
            _receive_one(copy, journal, notebook, name in unsettled)
        elif notebook.on_disk:
            take_back(copy, name, not (notebook.is_as_committed() or notebook.is_as_published()))


def _receive_one(copy: Copy, journal: Journal, notebook: Notebook, is_unsettled: bool) -> None:
    name, course = notebook.name, notebook.course
    if notebook.on_disk == course == notebook.after or is_left_out(name, course):
        return
    new = _replacement(notebook)
    if new is not None:
        renew(copy, name, new)

    if notebook.is_corrected():
        is_owed = _lacks_correction(notebook, new, is_unsettled)
    else:
        # An earlier correction may have been lost. It is offered once, so what is settled stays so.
        now = new or notebook.on_disk
        is_owed = journal.offered.get(name) != fingerprint(course) and _is_outdated(notebook, now)
    if is_owed:
        if beside := put_beside(copy, name, course):
            where = " where the course has corrected it" if notebook.clashes else ""
            advice = how_to_settle(copy.folder, name, [beside])
            print(f"Kept your {name}, because you typed in it{where}. {advice}")
        journal.offer(name, fingerprint(course))


def _replacement(notebook: Notebook) -> bytes | None:
    """What is to be on disk, or None if the file holds work that is in no commit."""
    if notebook.is_as_committed():
        return notebook.after
    if not notebook.on_disk:
        # Someone who has put their committed answers aside wants to start again.
        starts_again = notebook.before and holds_work(notebook.after)
        return notebook.course if starts_again else notebook.after
    if notebook.is_as_published():
        return notebook.course if notebook.before else notebook.after
    if notebook.was_overwritten() and fingerprint(notebook.on_disk) in notebook.committed:
        return notebook.after
    return None


def _lacks_correction(notebook: Notebook, new: bytes | None, is_unsettled: bool) -> bool:
    if new is None:
        return not has_edition(notebook.on_disk, notebook.course)
    # After an earlier clash, the version that lies beside it must not fall behind.
    return new != notebook.course and (notebook.clashes or is_unsettled)


def _is_outdated(notebook: Notebook, content: bytes) -> bool:
    """Whether its stamp is that of an earlier edition, or is missing."""
    if has_edition(content, notebook.course):
        return False
    if content == notebook.on_disk and notebook.was_overwritten():
        return True
    return stamp(content) is None or stamp(content) in notebook.published
