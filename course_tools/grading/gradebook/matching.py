"""Which rows of the export an entry of the sheet stands for.

Platforms number their users, participants, groups and anonymous submissions separately, so equal
numbers alone prove nothing. The names of the files say which platform the sheet's IDs are from.
"""

import re
import unicodedata
from collections import defaultdict

from ..sheet import Entry, NoMark
from ..students import ANONYMOUS, platform_of
from .export import Export

# The IDs that a university gives, and that mean the same on every platform
CANVAS_SHARED_IDS = ("sis user id", "sis login id")
MOODLE_SHARED_IDS = ("id number", "username", "email address")
_NOT_IN_A_FILE_NAME = re.compile(r"""&(amp;)?|amp;|[<>"`|':\\/]""")  # Moodle drops these


class Matcher:
    def __init__(self, entries: list[Entry], export: Export) -> None:
        self.export = export
        platforms = {platform_of(entry.text("notebook")) for entry in entries} - {""}
        self.platform = platforms.pop() if len(platforms) == 1 else ""
        ids = {entry.text("id").casefold() for entry in entries}
        self.id_column = max(self._id_columns(), key=lambda c: len(ids & self._by_id(c).keys()))
        self.rows_by_id = self._by_id(self.id_column)
        self.group_column = self._find_groups(entries)

    def _id_columns(self) -> list[int]:
        """The columns that can hold IDs of the sheet's kind."""
        export = self.export
        if export.is_canvas:
            own_platform, own = "Canvas", export.head.index("id")
            shared = export.columns_headed(CANVAS_SHARED_IDS)
        else:
            own_platform, own = "Moodle", 0
            shared = export.columns_headed(MOODLE_SHARED_IDS)

        if self.platform == own_platform:
            return [own]
        if self.platform == "":  # the lecturer named the folders, by any kind of ID
            return [own, *shared]
        if self.platform in ("Canvas", "Moodle") or not shared:
            raise ValueError(
                f"the sheet's IDs are from {self.platform}, and {export.path} has no IDs of that "
                "kind. Use the export of the platform that the submissions came from."
            )
        return shared

    def _by_id(self, column: int) -> dict[str, list[int]]:
        rows = defaultdict(list)
        for row in self.export.people:
            identity = self.export.get(row, column).casefold()
            if column == 0:  # Moodle's "Participant 123"
                identity = re.sub(r"^\D*", "", identity)
            if identity:
                rows[identity].append(row)
        return dict(rows)

    def _find_groups(self, entries: list[Entry]) -> int | None:
        """The column, under any heading, in which most of the sheet's names are found."""
        export = self.export
        names = {self._as_in_a_file_name(entry.text("name")) for entry in entries} - {""}

        def names_in(column: int) -> int:
            found = {self._as_in_a_file_name(export.get(row, column)) for row in export.people}
            return len(found & names)

        if self.platform in ("Gradescope", "Blackboard"):  # these list each member
            return None
        first = export.name_columns().stop
        known_ids = export.columns_headed(("id", *CANVAS_SHARED_IDS, *MOODLE_SHARED_IDS))
        columns = [c for c in range(first, export.target) if c not in known_ids and names_in(c)]
        if export.is_canvas:  # a section can have a group's name, and is no group
            columns = [column for column in columns if export.head[column] != "section"]
        return max(columns, key=names_in, default=None)

    def _as_in_a_file_name(self, name: str) -> str:
        name = unicodedata.normalize("NFC", name).casefold()
        if self.export.is_canvas:
            return re.sub(r"[\W_]", "", name)
        return " ".join(_NOT_IN_A_FILE_NAME.sub("", name).replace("_", " ").split())

    def rows_of(self, entry: Entry) -> list[int]:
        """One row, or those of all a group's members. Raises NoMark if there is any doubt."""
        if entry.text("name") == ANONYMOUS:
            raise NoMark("Unmatched, since the gradebook has no anonymous IDs")
        if members := self._members(entry):
            return members
        rows = self.rows_by_id.get(entry.text("id").casefold(), [])
        if not rows:
            raise NoMark("Unmatched")
        if len(rows) > 1:
            raise Twice
        # Moodle names a team's folder by the group's number, which may be a participant's too.
        may_be_a_team = self.platform == "Moodle" or self.group_column is not None
        if may_be_a_team and not self.export.is_canvas and not self._is_called(rows[0], entry):
            raise NoMark("Unmatched, since that number is a group's or another person's")
        return rows

    def _members(self, entry: Entry) -> list[int]:
        if self.group_column is None:
            return []
        wanted = self._as_in_a_file_name(entry.text("name"))
        groups = {row: self.export.get(row, self.group_column) for row in self.export.people}
        rows = [row for row in groups if wanted and self._as_in_a_file_name(groups[row]) == wanted]
        if len({groups[row] for row in rows}) > 1:
            raise NoMark("Unmatched, since several groups have a name like this")
        return rows

    def _is_called(self, row: int, entry: Entry) -> bool:
        """A folder can have more words than the name, such as a group's or a user name."""
        in_folder = _words(entry.text("name"))
        name = _words(self.export.name(row))
        blind = _words(re.sub(r"\d", "", self.export.get(row, 0)))  # "Participant"
        return any(words and words <= in_folder for words in (name, blind))

    def stands_for_a_group(self, entry: Entry, rows: list[int]) -> bool:
        """Canvas names a group's file by the group, but numbers it by one of the members."""
        if self.platform != "Canvas" or self._members(entry):
            return False
        own_name = self._as_in_a_file_name(self.export.name(rows[0]))
        return self._as_in_a_file_name(entry.text("name")) != own_name


class Twice(NoMark):
    """Two rows of the export, or two entries of the sheet, are for the same person."""


def _words(name: str) -> set[str]:
    """In lower case, and without accents."""
    letters = unicodedata.normalize("NFKD", _NOT_IN_A_FILE_NAME.sub("", name).casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return set(re.findall(r"[^\W_]+", plain))
