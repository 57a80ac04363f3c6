"""A CSV file that is written back byte for byte, but for the cells that were set."""

import codecs
import re
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

_WORKBOOK_STARTS = (b"PK\3\4", b"\xd0\xcf")  # .xlsx and .xls
_UTF_16 = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_PREAMBLE = re.compile("\ufeff?(sep=.\r?\n)?")  # a byte-order mark, and Excel's own first line


@dataclass
class _Field:
    raw: str  # as it is written, with any quotes
    after: str  # the separator, or the end of the line


class CsvFile:
    """Row 0 holds the headings; `head` has them in lower case.

    A file that is not Unicode is read in `code_page`. The default keeps every byte.
    """

    def __init__(self, path: Path, code_page: str = "latin-1") -> None:
        self.path = path
        content = path.read_bytes()
        if content.startswith(_WORKBOOK_STARTS):
            raise ValueError(f"{path} is a workbook. Save it as CSV, and name that file.")
        self._encoding = _UTF_16.get(content[:2], "utf-8")
        try:
            text = content.decode(self._encoding)
        except UnicodeDecodeError:  # as Excel saves plain CSV
            self._encoding = code_page
            text = content.decode(code_page)
        self.is_unicode = self._encoding.startswith("utf")
        self.text = text
        body = _PREAMBLE.sub("", text, count=1)
        self._preamble = text.removesuffix(body)

        unquoted_headings = re.sub('"[^"]*"', "", body).partition("\n")[0]
        self.separator = max(",;\t", key=unquoted_headings.count)
        self._rows = _split(body, self.separator)
        self.head = [self.get(0, k).casefold() for k in range(len(self._rows[0]))]

    def has(self, row: int, column: int) -> bool:
        return column < len(self._rows[row])

    def get(self, row: int, column: int) -> str:
        if not self.has(row, column):
            return ""
        text = self._rows[row][column].raw
        if text.startswith('"'):
            text = text[1:-1].replace('""', '"')
        return text.strip()

    def set(self, row: int, column: int, text: str) -> None:
        self._rows[row][column].raw = f'"{text}"' if self.separator in text else text

    def body(self) -> list[int]:
        """The rows below the headings that are not empty."""
        below = range(1, len(self._rows))
        return [row for row in below if any(cell.raw for cell in self._rows[row])]

    def columns_headed(self, names: tuple[str, ...]) -> list[int]:
        return [column for column, name in enumerate(self.head) if name in names]

    def as_bytes(self) -> bytes:
        cells = (cell.raw + cell.after for row in self._rows for cell in row)
        return (self._preamble + "".join(cells)).encode(self._encoding)


def _split(text: str, separator: str) -> list[list[_Field]]:
    quoted, bare = '"(?:[^"]|"")*"', rf"[^{separator}\r\n]*"
    ending = rf"{separator}|\r\n|\n|\r|\Z"
    rows: list[list[_Field]] = [[]]
    for raw, after in re.findall(f"({quoted}|{bare})({ending})", text):
        rows[-1].append(_Field(raw, after))
        if after != separator:
            rows.append([])
    return rows


def as_marks(text: str) -> Decimal | None:
    """A number that is not negative, with a decimal point or comma; None for any other text."""
    if not re.fullmatch(r"\d+([.,]\d+)?|[.,]\d+", text):
        return None
    return Decimal(text.replace(",", "."))


def as_signed_marks(text: str) -> Decimal | None:
    """Like `as_marks`, but it may have a sign."""
    marks = as_marks(text[1:].strip() if text.startswith(("+", "-", "−")) else text)
    return -marks if marks is not None and text.startswith(("-", "−")) else marks
