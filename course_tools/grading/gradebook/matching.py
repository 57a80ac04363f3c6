"""Which rows of the export an entry of the sheet stands for.

Platforms number their users, participants, groups and anonymous submissions separately, so equal
numbers alone prove nothing. The sheet says which platform its IDs are from.
"""

import re
import unicodedata
from collections import defaultdict

from ..platforms import ANONYMOUS, BLACKBOARD, CANVAS, GRADESCOPE, MOODLE, PATTERNS
from ..read_sheet import SAVE_AS_UTF_8
from ..sheet import Entry, NoMark
from .export import Export

# The IDs that a university gives, and that mean the same on every platform
CANVAS_SHARED_IDS = ("sis user id", "sis login id")
MOODLE_SHARED_IDS = ("id number", "username", "email address")
_NOT_IN_A_FILE_NAME = re.compile(r"""&(amp;)?|amp;|[<>"`|':\\/]""")  # Moodle drops these


class Matcher:
    def __init__(self, entries: list[Entry], export: Export) -> None:
        self.export = export
        platforms = {entry.text("platform") for entry in entries} & PATTERNS.keys()
        if len(platforms) > 1:
            raise ValueError(
                f"the sheet has rows from {' and '.join(sorted(platforms))}, whose IDs cannot be "
                "told apart. Make a copy of it with one platform's rows alone, and name that."
            )
        self.platform = platforms.pop() if platforms else ""

        # The column that holds the most of the sheet's IDs. Any that hold as many must agree.
        ids = {entry.text("id").casefold() for entry in entries}
        columns = {column: self._by_id(column) for column in self._id_columns()}
        counts = {column: len(ids & rows.keys()) for column, rows in columns.items()}
        self.id_column = max(counts, key=counts.__getitem__)
        self.rows_by_id = columns[self.id_column]
        self.rivals = [rows for c, rows in columns.items() if counts[c] == counts[self.id_column]]

    def _id_columns(self) -> list[int]:
        """The columns that can hold IDs of the sheet's kind."""
        export = self.export
        if export.is_canvas:
            own_platform, own = CANVAS, export.head.index("id")
            shared = export.columns_headed(CANVAS_SHARED_IDS)
        else:
            own_platform, own = MOODLE, 0
            shared = export.columns_headed(MOODLE_SHARED_IDS)

        if self.platform == own_platform:
            return [own]
        if self.platform == "":  # the lecturer named the folders, by any kind of ID
            return [own, *shared]
        if self.platform in (CANVAS, MOODLE) or not shared:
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

    def _as_in_a_file_name(self, name: str) -> str:
        name = unicodedata.normalize("NFC", name).casefold()
        if self.export.is_canvas:
            return re.sub(r"[\W_]", "", name)
        return " ".join(_NOT_IN_A_FILE_NAME.sub("", name).replace("_", " ").split())

    def rows_of(self, entry: Entry) -> list[int]:
        """One row, or those of all a group's members. Raises NoMark if there is any doubt."""
        if entry.text("name") == ANONYMOUS:
            raise NoMark("Unmatched, since the gradebook has no anonymous IDs")
        is_of_another_layout = self.platform and entry.text("platform") not in ("", self.platform)
        if is_of_another_layout and "id" not in entry.typed_over():
            raise NoMark(
                f"Unmatched, since its ID is only a file's name; type in {self.platform}'s"
            )
        identity = entry.text("id").casefold()
        rows = self.rows_by_id.get(identity, [])
        if members := self._members(entry):
            if self._is_also_an_outsiders(entry, rows, members):
                raise NoMark("Unmatched, since that is a group's name and another person's ID")
            return members
        if not rows:
            raise NoMark(self._about_the_encoding(entry) or "Unmatched")
        if len(rows) > 1:
            raise Twice
        if any(other.get(identity, rows) != rows for other in self.rivals):
            raise NoMark("Unmatched, since two columns have that ID, for different people")
        # Moodle names a team's folder by the group's number, which may be a participant's too.
        is_a_participant = self.id_column == 0 and not self.export.is_canvas
        may_be_a_team = self.platform == MOODLE or self.export.group_column is not None
        needs_its_name = is_a_participant and may_be_a_team and "id" not in entry.typed_over()
        if needs_its_name and not self._is_called(rows[0], entry):
            cause = "Unmatched, since that number is a group's or another person's"
            raise NoMark(self._about_the_encoding(entry) or cause)
        return rows

    def _is_also_an_outsiders(self, entry: Entry, rows: list[int], members: list[int]) -> bool:
        """Beside a group's name in a worksheet, a number is the group's own and proves nothing."""
        has_its_own_number = not self.export.is_canvas and entry.text("id") != entry.text("name")
        if self.platform == MOODLE or has_its_own_number:
            return False
        return not set(rows) <= set(members)

    def _about_the_encoding(self, entry: Entry) -> str:
        """The cause of a mismatch, if a spreadsheet's code page may be to blame."""
        name = entry.text("name")
        if "name" in entry.garbled or "?" in name:
            return (
                "Unmatched, since the sheet's encoding has changed this name. Correct it if need "
                f"be, and {SAVE_AS_UTF_8}"
            )
        if not self.export.is_unicode and not name.isascii():
            return (
                "Unmatched, since the export's encoding has changed this name. Download it "
                f"again, or {SAVE_AS_UTF_8}"
            )
        return ""

    def _members(self, entry: Entry) -> list[int]:
        column = self.export.group_column
        if column is None or self.platform in (GRADESCOPE, BLACKBOARD):  # these list each member
            return []
        wanted = self._as_in_a_file_name(entry.text("name"))
        groups = {row: self.export.get(row, column) for row in self.export.people}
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
        if self.platform != CANVAS or self._members(entry) or "id" in entry.typed_over():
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
