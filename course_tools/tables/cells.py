"""The spellings of one cell: missing, a number, a date, or just text."""

import re
import unicodedata
from datetime import datetime, timedelta
from typing import NamedTuple

DateFormat = str | bool | None


class Options(NamedTuple):
    """The keywords of `read_points`."""

    decimal: str | None = None
    dayfirst: bool | None = None
    dates: DateFormat = None
    encoding: str | None = None
    sheet: str | None = None
    missing: tuple[str, ...] = ()
    origin: str | None = None
    skip: int = 0
    rows: bool | None = None


DEFAULTS = Options()


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str  # the line as it stands
    is_comment: bool = False

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def width(self) -> int:
        return max(i for i, cell in enumerate(self.cells, 1) if cell)

    @property
    def quoted(self) -> str:
        return f"Line {self.line} reads {self.text.strip()!r:.100}."


class TableCell(NamedTuple):
    line: int
    text: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.text!r:.60}"


class LineError(ValueError):
    """A refusal that one line is to blame for."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class UnreadableCell(LineError):
    """What to do about it depends on where the cell stands, so the advice is added later."""

    def __init__(self, cell: TableCell, complaint: str, is_whole_column: bool) -> None:
        super().__init__(cell.line, f"{cell} {complaint}")
        self.text = cell.text
        self.is_whole_column = is_whole_column


_MISSING = {"na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "nat", "null", "none", "missing"}
_WITH_UNIT = re.compile(
    r"([-+]?[\d.,' ]*\d(?:[ed][+-]?\d+)?) ?"
    r"(?![ed][+-]?\d|[ap]m$)([a-zμωå°‰][^\s\d]{0,9}\d?(?: [a-z]\S{0,4})?)",
    re.I,
)
TEXT = "text"
_DASHES = str.maketrans("−–‐’", "---'")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=\{mark}?\d)"
        rf"(?:\d*|[1-9]\d{{0,2}}(?:([ '{other}])\d{{3}})(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:{re.escape(other)}\d\d)+{re.escape(other)}\d{{3}})"  # Indian grouping
        rf"(?:\{mark}\d*)?(?:[eEdD][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_MONTHS = "january february march april may june july august september october november december"
NO_DAY = datetime(1900, 1, 1)  # where a time without a date is put, as strptime does
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
TIME = re.compile(
    r"(?:^|,? |t)(\d{1,4}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(am|pm)? ?(z|utc|gmt|[+-]\d\d:?\d\d)?$"
)


def tidy(text: str) -> str:
    """The cell without padding, invisible marks, typographic signs or a spreadsheet's quoting."""
    if not text.isascii():
        text = "".join(c for c in text.translate(_DASHES) if unicodedata.category(c) != "Cf")
        # Full-width digits and fixed spaces become plain, but 10² must not become 102.
        text = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text
        )
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def is_missing(text: str, marks: tuple[str, ...] = ()) -> bool:
    if not text.strip("-—?.*") or text.lower() in _MISSING:
        return True
    return any(text.lower() == mark.lower() or _is_same_number(text, mark) for mark in marks)


def _is_same_number(text: str, code: str) -> bool:
    value = as_number(code, "." if "." in code else ",")
    if value is None:
        return False
    number, _unit = without_unit(text)
    last_mark = "," if text.rfind(",") > text.rfind(".") else "."
    return as_number(number, last_mark) == value


def without_unit(text: str) -> tuple[str, str]:
    """The number and the unit of "21.5 °C"."""
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def as_number(text: str, mark: str) -> float | None:
    """The value of the text if `mark` is the decimal mark; None if it is no number then."""
    sign, divisor = 1, 1
    if not _NUMBER[mark].fullmatch(text):
        text = re.sub(r" ?[$€£¥] ?", "", text, count=1)
        if text.startswith("(") and text.endswith(")"):  # an accountant's minus
            sign, text = -1, text[1:-1]
        elif text.endswith("-"):
            sign, text = -1, text[:-1]
        if text.endswith("%"):
            divisor, text = 100, text[:-1].rstrip()
        if not _NUMBER[mark].fullmatch(text):
            return None
    digits = text.replace("," if mark == "." else ".", "").replace(" ", "").replace("'", "")
    return sign * float(digits.replace(",", ".").lower().replace("d", "e")) / divisor


def as_date(text: str, dayfirst: bool) -> datetime | None:
    """The moment that the text names, or None. A time alone counts as being on one fixed day."""
    text = _WEEKDAY.sub("", text.lower())
    time = TIME.search(text)
    try:
        if time is None:
            return _day(text, dayfirst)
        hour, minute, second, half, zone = time.groups()
        latest = 12 if half else 24 if time.start() else 9999  # alone, it may be an elapsed time
        if int(hour) > latest or int(minute) > 59 or int((second or "0")[:2]) > 60:
            return None
        day = _day(text[: time.start()], dayfirst) if time.start() else NO_DAY
        if zone:
            day = day.replace(
                tzinfo=datetime.strptime("Z" if zone.isalpha() else zone, "%z").tzinfo
            )
        return day + timedelta(
            hours=int(hour) % 12 + 12 * (half == "pm") if half else int(hour),
            minutes=int(minute),
            seconds=float((second or "0").replace(",", ".")),
        )
    except (ValueError, OverflowError):
        return None


def _day(text: str, dayfirst: bool) -> datetime:
    parts = re.split(r"[-/., 年月]+", re.sub(r"(?<=\d)(st|nd|rd|th|日)\b", "", text).strip(". "))
    named = [part for part in parts if part.isalpha()]
    if named:
        parts.remove(named[0])
        (month,) = (i for i, name in enumerate(_MONTHS.split(), 1) if name.startswith(named[0]))
        if len(named[0]) < 3:
            raise ValueError(text)
        if len(parts) == 1 and len(parts[0]) == 4:
            parts.append("1")
        day, year = parts[::-1] if parts and len(parts[0]) == 4 else parts
        parts = [year, str(month), day]
    elif re.fullmatch(r"\d{4}[-/]\d\d?", text):
        parts.append("1")
    elif re.fullmatch(r"\d\d?[-/]\d{4}", text):
        parts = [parts[1], parts[0], "1"]
    elif " " in text and "." not in text:
        raise ValueError(text)
    elif len(parts[0]) != 4:
        first, second, year = parts
        parts = [year, second, first] if dayfirst else [year, first, second]
    return datetime.strptime(" ".join(parts), "%y %m %d" if len(parts[0]) == 2 else "%Y %m %d")


def as_formatted_date(text: str, dates: DateFormat) -> datetime | None:
    try:
        return datetime.strptime(text, dates) if isinstance(dates, str) else None
    except ValueError:  # a workbook's true date cells are spelt by us, whatever its text cells do
        return as_date(text, True) if re.match(r"\d{4}-\d\d-\d\d \d\d:", text) else None


def is_time_alone(text: str) -> bool:
    time = TIME.search(text.lower())
    return time is not None and time.start() == 0


def is_number(text: str) -> bool:
    if _PLAIN_NUMBER.fullmatch(text):  # only to be quick, since most cells are such
        return True
    return any(as_number(text, mark) is not None for mark in ".,")


def is_date(text: str) -> bool:
    return any(as_date(text, dayfirst) for dayfirst in (True, False))


def kind_of(text: str, options: Options = DEFAULTS) -> str:
    """One of "number", "date", "quantity" (a number with a unit), TEXT, or "" for no value."""
    if is_number(text):
        return "number"
    if is_missing(text, options.missing):
        return ""
    if is_date(text) or as_formatted_date(text, options.dates):
        return "date"
    return "quantity" if is_number(without_unit(text)[0]) else TEXT


def is_value(text: str, dates: DateFormat = None) -> bool:
    return kind_of(text, Options(dates=dates)) not in (TEXT, "")
