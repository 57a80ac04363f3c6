"""What a platform's export says: whose each row is, where marks go, and out of how many."""

import re
from pathlib import Path

from ..csv_file import CsvFile, as_marks

# Moodle's headings in English, German, French and Spanish. For other languages there is --column.
MOODLE_GRADE = ("grade", "bewertung", "note", "calificación")
MOODLE_MAXIMUM = ("maximum grade", "bestwertung", "note maximale", "calificación máxima")
MOODLE_SCALE = ("scale", "skala", "barème", "escala")
# Only a column with such a heading holds groups, unless the lecturer names another.
GROUP: tuple[str, ...] = ("group", "groups", "group name", "team")
GROUP += ("gruppe", "groupe", "grupo", "gruppo", "groep", "grupp", "grupa", "ryhmä", "skupina")
GROUP += ("csoport", "группа", "група", "グループ", "小组")
CANVAS_MAXIMUM = "points possible"  # the name of a row


class Export(CsvFile):
    """Canvas's gradebook, or Moodle's grading worksheet. Marks go in the column `target`."""

    def __init__(self, path: Path, column: str | None, groups: str | None) -> None:
        super().__init__(path)
        self.is_canvas = "id" in self.head[1:3] and "section" in self.head
        self.target = self._find_target((column or "").strip().casefold())
        self.group_column = self._find_groups(groups)
        self.people = self.body()
        if self.is_canvas:  # its rows of settings have no ID
            self.people = [row for row in self.people if self.get(row, self.head.index("id"))]
        elif self._has_a_scale_of_words():
            raise ValueError(
                f"{path} takes its grades from a scale of words, so it cannot take marks. In the "
                "assignment's settings, set the grade's type to Point, and download it again."
            )

    def _find_target(self, wanted: str) -> int:
        found = []
        if wanted:
            # Canvas adds the assignment's number to its title.
            titles = [re.sub(r" \(\d+\)$", "", name) for name in self.head]
            found = self.columns_headed((wanted,))
            found = found or [column for column, title in enumerate(titles) if title == wanted]
        if not found and not self.is_canvas:  # a worksheet is for one assignment
            found = self.columns_headed(MOODLE_GRADE)
        if len(found) != 1:
            names = [self.get(0, column) for column in found or range(len(self.head))]
            raise ValueError(f"say which column takes the marks: give --column one of {names}.")
        return found[0]

    def _find_groups(self, named: str | None) -> int | None:
        found = self.columns_headed((named.strip().casefold(),) if named else GROUP)
        found = [column for column in found if column != self.target]
        if len(found) > 1 or (named and not found):
            names = [self.get(0, column) for column in found or range(len(self.head))]
            raise ValueError(f"say which column holds the groups: give --groups one of {names}.")
        return found[0] if found else None

    def _beside_the_grade(self) -> str:
        """In any language, Moodle puts the maximum or the scale there, the same in every row."""
        texts = {self.get(row, self.target + 1) for row in self.people}
        return texts.pop() if len(texts) == 1 else ""

    def _has_a_scale_of_words(self) -> bool:
        is_so_headed = self.target + 1 in self.columns_headed(MOODLE_SCALE)
        return is_so_headed or "\n" in self._beside_the_grade()  # it has a line for each word

    def maximum(self) -> str:
        """As it is written, or "" if the export does not say."""
        if self.is_canvas:
            rows = [row for row in self.body() if self.get(row, 0).casefold() == CANVAS_MAXIMUM]
            return self.get(rows[0], self.target) if rows else ""
        headed = self.columns_headed(MOODLE_MAXIMUM)
        if headed and self.people:
            return self.get(self.people[0], headed[0])
        beside = self._beside_the_grade()
        return "" if as_marks(beside) is None else beside

    def decimal_mark(self) -> str:
        maximum = self.maximum()
        if "," in maximum or (self.separator == ";" and "." not in maximum):
            return ","
        return "."

    def name_columns(self) -> range:
        """Canvas can split a name in two. A worksheet for blind marking has a status there."""
        return range(self.head.index("id")) if self.is_canvas else range(1, 2)

    def name(self, row: int) -> str:
        return ", ".join(self.get(row, column) for column in self.name_columns())

    def who(self, row: int) -> str:
        """The person, for a report."""
        identity = self.get(row, self.head.index("id") if self.is_canvas else 0)
        return f"{self.name(row)} ({identity})"
