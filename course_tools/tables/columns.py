"""Reading a whole column by one convention, and refusing to guess when two would fit."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import TypeVar

from .cells import (
    NO_DAY,
    LineError,
    Options,
    TableCell,
    UnreadableCell,
    as_date,
    as_formatted_date,
    as_number,
    is_date,
    is_number,
    is_time_alone,
    is_value,
    without_unit,
)

Convention = TypeVar("Convention")
Value = TypeVar("Value")

DAY = timedelta(days=1)
_NO_NUMBER = "is not a number, or not written like the others in its column."


def read_x(
    xs: list[TableCell], ys: list[TableCell], delimiter: str, options: Options
) -> list[float]:
    """Numbers; or dates and times, as days since the origin."""
    dates = options.dates
    if isinstance(dates, str):
        complaint = f"does not fit dates={dates!r}, which may be the wrong format."
        return _days(xs, _readings(xs, as_formatted_date, [dates], complaint)[dates], options)
    if dates is None and all(_is_compact_date(cell.text) for cell in xs):
        raise _at(xs[0], "could be a date or a number. Pass dates='%Y%m%d' or dates=False.")
    if dates is None and _holds_dates(xs):
        if re.fullmatch(r"0?0:\d\d", xs[0].text):
            raise _at(
                xs[0],
                "is ambiguous: it could start with hours or minutes. "
                "Pass dates='%H:%M' or dates='%M:%S'.",
            )
        return _days(xs, _dates(xs, options.dayfirst), options)
    if options.origin:
        raise ValueError(f"origin= is for dates, but x holds {xs[0].text!r}. Leave it out.")
    return _numbers(xs, ys, delimiter, options.decimal)


def read_y(
    ys: list[TableCell], xs: list[TableCell], delimiter: str, options: Options
) -> list[float]:
    """Numbers; or durations and times of day, as days with nothing subtracted."""
    if not _holds_dates(ys):
        dated = isinstance(options.dates, str)  # then x says nothing about the decimal mark
        return _numbers(ys, [] if dated else xs, delimiter, options.decimal)
    moments = _dates(ys, options.dayfirst)
    if all(is_time_alone(cell.text) for cell in ys):
        return [(moment.replace(tzinfo=None) - NO_DAY) / DAY for moment in moments]
    return _days(ys, moments, options)  # a calendar date has no value but its distance from another


def _at(cell: TableCell, complaint: str) -> LineError:
    return LineError(cell.line, f"{cell} {complaint}")


def _unreadable(cell: TableCell, cells: list[TableCell], complaint: str) -> UnreadableCell:
    is_whole_column = len(cells) > 1 and not any(is_value(each.text) for each in cells)
    return UnreadableCell(cell, complaint, is_whole_column)


def _is_compact_date(text: str) -> bool:
    if len(text) != 8 or not text.startswith(("19", "20")):
        return False
    return as_formatted_date(text, "%Y%m%d") is not None


def _holds_dates(cells: list[TableCell]) -> bool:
    texts = [cell.text for cell in cells[:20]]
    return sum(map(is_date, texts)) > sum(map(is_number, texts))


def _readings(
    cells: list[TableCell],
    parse: Callable[[str, Convention], Value | None],
    conventions: Sequence[Convention],
    complaint: str,
) -> dict[Convention, list[Value]]:
    """The column under each convention that fits all of it.

    If none does, the blame goes to the cell that stopped the convention that got furthest.
    """
    readings, furthest = {}, 0
    for convention in conventions:
        values: list[Value] = []
        for cell in cells:
            value = parse(cell.text, convention)
            if value is None:
                furthest = max(furthest, len(values))
                break
            values.append(value)
        else:
            readings[convention] = values
    if not readings:
        raise _unreadable(cells[furthest], cells, complaint)
    return readings


def _disputed(cells: list[TableCell], readings: dict[Convention, list[Value]]) -> TableCell | None:
    for cell, *values in zip(cells, *readings.values(), strict=True):
        if values[0] != values[-1]:
            return cell
    return None


def _numbers(
    cells: list[TableCell], other: list[TableCell], delimiter: str, decimal: str | None
) -> list[float]:
    """The column's values. The `other` column may settle which mark is the decimal one."""
    cells = _without_their_unit(cells)
    readings = _readings(cells, as_number, decimal or ".,", _NO_NUMBER)
    mark = next(iter(readings))
    if cell := _disputed(cells, readings):
        other_texts = [without_unit(each.text)[0] for each in other]
        fitting = [m for m in ".," if all(as_number(text, m) is not None for text in other_texts)]
        # Semicolons hint at a country where 1.234 may be a thousand; elsewhere it is plain.
        if len(fitting) == 1 and fitting[0] in cell.text:
            mark = fitting[0]
        elif "," in cell.text or delimiter == ";":
            raise _at(
                cell,
                "is ambiguous: the mark could be a decimal mark or separate thousands. "
                "Say which mark is the decimal one, with decimal=',' or decimal='.'.",
            )
    for cell, value in zip(cells, readings[mark], strict=True):
        if not math.isfinite(value) or (abs(value) >= 2**53 and _loses_digits(cell.text, value)):
            raise _at(cell, "is too large for float64. Subtract an offset or rescale.")
    return readings[mark]


def _without_their_unit(cells: list[TableCell]) -> list[TableCell]:
    """The cells without a unit that they all share. Mixed units or currencies are refused."""
    bare, units = [], []
    for cell in cells:
        number, unit = without_unit(cell.text)
        bare.append(TableCell(cell.line, number))
        units.append(unit or ("%" if "%" in number else ""))
    usual = Counter(reversed(units)).most_common(1)[0][0]  # the later wins a tie
    for cell, unit in zip(cells, units, strict=True):
        if unit != usual:
            complaint = f"{_NO_NUMBER} A unit or % sign must be the same in every cell."
            raise _unreadable(cell, cells, complaint)

    currencies = [(cell, sign) for cell in bare for sign in "$€£¥" if sign in cell.text]
    for (_, sign), (cell, next_sign) in pairwise(currencies):
        if sign != next_sign:
            raise _at(cell, f"mixes {sign} and {next_sign} in a column. Convert it to one of them.")
    return bare


def _loses_digits(text: str, value: float) -> bool:
    return text.lstrip("+-").isdigit() and int(text) != int(value)


def _dates(cells: list[TableCell], dayfirst: bool | None) -> list[datetime]:
    complaint = (
        "is not a date, or not written like the others in its column; dates= can give x's format."
    )
    readings = _readings(cells, as_date, _orders(dayfirst), complaint)
    short_year = re.match(r"\d\d([-/.])\d\d\1\d\d\b", cells[0].text)
    if short_year and dayfirst is None and _likelier_with_year_first(cells, readings):
        raise _at(
            cells[0],
            "is ambiguous: the year could be first or last. Pass "
            f"dates='{short_year[1].join(['%y', '%m', '%d'])}', or dayfirst= if it is last.",
        )
    if cell := _disputed(cells, readings):
        raise _at(
            cell,
            "is ambiguous: the day or the month could come first. "
            "Pass dayfirst=True or dayfirst=False.",
        )
    return next(iter(readings.values()))


def _orders(dayfirst: bool | None) -> list[bool]:
    return [True, False] if dayfirst is None else [dayfirst]


def _likelier_with_year_first(cells: list[TableCell], readings: dict[bool, list[datetime]]) -> bool:
    """Whether 24/03/15, 24/03/16 is better read as two days than as two years."""
    moments = [moment for cell in cells if (moment := as_date(f"20{cell.text}", True))]
    if len(moments) < len(cells):
        return False
    return _span(moments) < min(map(_span, readings.values()))


def _span(moments: list[datetime]) -> int:
    days = [moment.toordinal() for moment in moments]
    return max(days) - min(days)


def _days(cells: list[TableCell], moments: list[datetime], options: Options) -> list[float]:
    for cell, moment in zip(cells, moments, strict=True):
        if (moment.tzinfo is None) != (moments[0].tzinfo is None):
            raise _at(cell, "differs: some times have a time zone and some none. Give all one.")
    alone = [cell for cell in cells if is_time_alone(cell.text)]
    if 0 < len(alone) < len(cells):
        raise _at(
            alone[0], "is a time with no date, among dates. Add its date, or start the line with #."
        )
    for cell, (before, moment) in zip(cells[1:], pairwise(moments), strict=True):
        if moment < before and moment.date() == NO_DAY.date():
            raise _at(
                cell,
                "is earlier than the time before it. If the log passes midnight or noon, "
                "add the date or am/pm; otherwise sort the rows.",
            )
    zero = _origin(options, moments[0], cells[0].text) if options.origin else moments[0]
    return [(moment - zero) / DAY for moment in moments]


def _origin(options: Options, first: datetime, first_text: str) -> datetime:
    text = str(options.origin)
    formatted = as_formatted_date(text, options.dates)
    found = {formatted or as_date(text, order) for order in _orders(options.dayfirst)}
    origins = [origin for origin in found if origin]
    if len(origins) != 1 or is_time_alone(text) != is_time_alone(first_text):
        raise ValueError(
            f"origin is {text!r}; write it as '2024-03-01', or as '06:00' among times."
        )
    if first.tzinfo is None:
        return origins[0].replace(tzinfo=None)
    return origins[0].replace(tzinfo=origins[0].tzinfo or first.tzinfo)
