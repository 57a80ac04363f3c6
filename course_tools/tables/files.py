"""From a file's bytes to rows of text cells."""

import codecs
import io
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .cells import Options, Row
from .formats import binary_format, text_format
from .lines import find_delimiter, split, split_each
from .workbook import WORKBOOK, refuse_beyond, workbook_rows

MOST_BYTES = 20_000_000
_CODE_PAGES = [f"cp{n}" for n in (1252, 1250, 1251, *range(1253, 1259), 932, 936, 949, 950)]


class File(NamedTuple):
    rows: list[Row]  # those that are not blank
    skipped: list[Row]  # by skip=; they may still hold the columns' names
    delimiter: str
    markup: str | None = None  # what the file is, if it is XML or the like

    def row(self, line: int) -> Row:
        return next(row for row in self.rows if row.line == line)


def read_file(path: Path, names: list[str], options: Options) -> File:
    """The file's rows. The names of the wanted columns help to choose an encoding."""
    if not path.is_file():
        raise FileNotFoundError(
            f"There is no file {str(path)!r}. Check the spelling, and put the file beside the "
            "notebook or give its full path."
        )
    refuse_beyond(MOST_BYTES, path.stat().st_size, "the file")
    data = path.read_bytes()
    if description := binary_format(data):
        raise ValueError(f"this is no text table or .xlsx workbook, but {description}")
    if data.startswith(b"PK\x03\x04"):
        rows = workbook_rows(data, options.sheet)
        skipped = [row for row in rows if row.line <= options.skip]
        return File(rows[len(skipped) :], skipped, WORKBOOK)
    if options.sheet is not None:
        raise ValueError("sheet= is for .xlsx workbooks; leave it out for a text file.")

    text = _without_padding(_decode(data, options.encoding, names))
    lines = io.StringIO(text, newline=None).readlines()
    top, rest = lines[: options.skip], lines[options.skip :]
    delimiter = find_delimiter(rest, options)
    markup = text_format(text)
    try:
        rows = split(rest, delimiter, first_line=len(top) + 1)
    except ValueError:
        if markup:
            raise ValueError(f"this is {markup}") from None
        raise
    return File(rows, split_each(top, delimiter), delimiter, markup)


def _without_padding(text: str) -> str:
    """The text without NUL characters and marks at its ends. Binary data are refused."""
    control_characters = len(re.findall("[\1-\10\16-\31]", text))
    if "\0" in text and control_characters > 0.02 * len(text.replace("\0", "")):
        raise ValueError("this is no text table or .xlsx workbook. Save it as one of those.")
    text = re.sub(r"(?<=[\d.])\x00+(?=[\d.])", "\ufffd", text)  # two numbers must not become one
    return text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")


def _decode(data: bytes, encoding: str | None, names: list[str]) -> str:
    encoding = encoding or _wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError):
        if encoding:
            raise ValueError(f"this is not {encoding} text. Pass the right encoding=.") from None
    # Digits are the same in every code page, so the choice matters only for the column names.
    for code_page in _CODE_PAGES:
        with suppress(UnicodeError):
            text = data.decode(code_page)
            if all(name.casefold() in text.casefold() for name in names):
                return text
    return data.decode("cp1252", errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a byte-order mark, UTF-16 shows by a zero in every other byte.
    more_odd_zeros = data[1::2].count(0) - data[::2].count(0)
    if abs(more_odd_zeros) > len(data) / 4:
        return "utf-16-le" if more_odd_zeros > 0 else "utf-16-be"
    return None
