"""What one update of a clone leaves for the next. It is kept in git's own folder."""

import contextlib
import json
from pathlib import Path

from ..common.saving import write_whole


class Journal:
    def __init__(self, gits_folder: Path) -> None:
        self.path = gits_folder / "course-lib-update.json"
        self.begun: dict[str, str] = {}  # the commit that was last updated, and the course's commit
        self.offered: dict[str, str | None] = {}  # the last edition put beside each notebook
        # Without a journal, the worst that happens is that a correction is offered again.
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            saved = json.loads(self.path.read_bytes())
            self.begun, self.offered = dict(saved["begun"]), dict(saved["offered"])

    def begin(self, head: str, upstream: str) -> None:
        self.begun = {head: upstream}
        self._save()

    def offer(self, name: str, edition: str | None) -> None:
        self.offered[name] = edition
        self._save()

    def _save(self) -> None:
        write_whole(self.path, json.dumps({"begun": self.begun, "offered": self.offered}).encode())
