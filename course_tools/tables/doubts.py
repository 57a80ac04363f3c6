"""Readings that follow the file to the letter, but are probably not what it means."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from course_lib._arrays import Array

from .cells import Options, Row, TableCell, as_number, is_date, is_time_alone
from .in_rows import looks_like_rows
from .table import DataTable

_CODE = re.compile(r"-?(99+(\.\d+)?|9\.9+|8888+|3276[78]|65535|214748364[78]|[\d.]+e\+[23]\d)")
_DECLARED = re.compile(r"missing|absent|fill.?value|no.?data|not available", re.I)
_DECLARED_NUMBER = re.compile(r"(?<![\d.])(?<!than )-?\d+(?:\.\d+)?")
_COUNTER = re.compile(
    r"#|(n[or°]|id|i|idx|index|row|rec|record|sample|seq|sequence|point|scan|obs|count)"
    r"[ _.]?(#|no\.?|number|names?|id)?",
    re.I,
)
_STEP = re.compile("increment|delta.?[xt]", re.I)
_ENCODED = re.compile(
    r"x\+\+|\b(packed|scaled|(multipl\w+|divided?) by|in (ten|hundred)ths)\b"
    r"|(\b[xy].?(factor|mult)|scal(e|ing).?factor|add.offset)\b(?!\W*[01](\.0*)?(e.?0+)?\s*$)",
    re.I,
)
_YEAR = re.compile(r"(1[6-9]|2[01])\d\d")
FAR = 20  # a first value is out of family if it lies this many times the others' range from them


class Variable(NamedTuple):
    """x or y, as it was read."""

    name: str
    column: int
    cells: list[TableCell]
    values: Array
    was_asked_for: bool


def doubts(table: DataTable, x: Variable, y: Variable, options: Options) -> Iterator[str]:
    first_line = (table.sources or table.rows)[0].line
    preamble = [row for row in table.file.rows if row.line < first_line]
    yield from _codes(x, y, preamble)
    yield from _codes(y, x, preamble)
    for variable in x, y:
        if not variable.was_asked_for and _only_counts(table, variable, y):
            advice = f"Choose with x= and y=. {table.listing()}"
            yield f"{variable.name} may only count the rows. {advice}"
    yield from _encodings(preamble, x)
    if all(is_time_alone(cell.text) and cell.text.count(":") == 1 for cell in y.cells):
        yield (
            f"{y.cells[0]} is read as hours and minutes, and y is in days. "
            "If these are minutes and seconds, divide y by 60."
        )
    if table.sources:
        yield from _numbers_in_labels(table, x, y)
        if options.rows is None and not x.was_asked_for and not _is_plainly_a_row(table, x):
            yield (
                f"x and y are taken from the lines {x.cells[0].line} and {y.cells[0].line}, as "
                "rows. rows=True confirms that; if they are columns, pass rows=False."
            )
        return
    if options.rows is None and looks_like_rows(table):
        yield (
            f"only {len(table.rows)} points are read from {len(table.numeric)} columns. If x and y "
            "are rows of the table, pass rows=True; rows=False says that they are columns."
        )
    if x.cells[0].line == first_line and _first_row_stands_apart(table, x, y):
        yield (
            f"line {first_line} is unlike the rows below it. {table.rows[0].quoted} "
            f"If it is no data, pass skip={first_line}."
        )
    yield from _breaks(table, x)


def _codes(variable: Variable, other: Variable, preamble: list[Row]) -> Iterator[str]:
    """Values that stand for "missing": customary ones, and those that the preamble names."""
    if is_date(variable.cells[0].text):
        return
    codes = _suspects(variable.values, preamble)
    if not codes:
        return
    cell = variable.cells[np.isin(variable.values, codes).argmax()]
    # missing= acts on both columns, and in the other the same number may be a good value.
    good_there = set(codes) - set(_suspects(other.values, preamble))
    would_be_lost = np.isin(other.values, list(good_there)) & ~np.isin(variable.values, codes)
    fix = "write NA in its place" if would_be_lost.any() else f"pass missing={codes}"
    yield f"{cell} looks like a code for a missing value. If it is, {fix}."


def _suspects(values: Array, preamble: list[Row]) -> list[float]:
    declarations = " ".join(row.text for row in preamble if _DECLARED.search(row.text))
    declared = {as_number(text, ".") for text in _DECLARED_NUMBER.findall(declarations)}
    distinct = np.unique(values)
    outermost = {*distinct[:3].tolist(), *distinct[-3:].tolist()}
    candidates = {v for v in outermost if v in declared or _CODE.fullmatch(f"{v:.12g}")}
    rest = distinct[~np.isin(distinct, list(candidates))]
    if len(rest) == 0:
        return []
    suspects = []
    for value in sorted(candidates):
        is_far = abs(rest - value).min() > max(abs(value) / 3, np.ptp(rest) / 2)
        # A preamble's other numbers, such as counts of days, are not negative.
        is_surely_declared = value in declared and value < min(0, rest[0])
        is_declared_and_customary = value in declared and _CODE.fullmatch(f"{value:.12g}")
        if is_far or is_surely_declared or is_declared_and_customary:
            suspects.append(value)
    return suspects


def _only_counts(table: DataTable, variable: Variable, y: Variable) -> bool:
    if len(table.numeric) < 3 or set(np.diff(variable.values)) != {1}:
        return False
    if name := table.name(variable.column):
        return bool(_COUNTER.fullmatch(name)) or is_date(y.cells[0].text)
    starts_a_count = table.rows[0].at(variable.column) in ("0", "1")
    return variable is not y and starts_a_count and bool((np.diff(y.values) > 0).all())


def _encodings(preamble: list[Row], x: Variable) -> Iterator[str]:
    is_stepped = x.values[0] in (0, 1) and (np.diff(x.values) == 1).all()
    for row in preamble:
        text = " ".join(row.cells)
        found = _ENCODED.search(text)
        if is_stepped and not found:
            found = _STEP.search(text)
        if found:
            yield (
                f"line {row.line} says {found[0]!r}: the values may be packed or scaled, but are "
                "read as they stand. Convert them yourself, or export plain x and y."
            )
            return


def _numbers_in_labels(table: DataTable, x: Variable, y: Variable) -> Iterator[str]:
    labels = [table.name(variable.column) for variable in (x, y)]
    if all(re.search(r"\s[-+]?[\d.]+$", label) for label in labels):
        yield (
            f"{labels[0]!r} and {labels[1]!r} are taken for the rows' names. If they end in the "
            "first point, put a separator before its numbers."
        )


def _first_row_stands_apart(table: DataTable, x: Variable, y: Variable) -> bool:
    """As a line of counts does, or a header that is made of numbers."""
    if len(table.rows) < 2:
        return False
    first, second = table.rows[:2]
    if _is_years(first, table) and not any(_YEAR.fullmatch(second.at(i)) for i in table.numeric):
        return True
    if len(x.values) < 3:
        return False
    return _goes_against(x.values) or _is_far(x.values) or _is_far(y.values)


def _is_years(row: Row, table: DataTable) -> bool:
    return all(_YEAR.fullmatch(row.at(i)) for i in table.numeric[-2:])


def _goes_against(values: Array) -> bool:
    """Whether the first step goes one way, and all of three or more others the other way."""
    first, *rest = np.sign(np.diff(values))
    return len(rest) >= 3 and first != 0 and set(rest) == {-first}


def _is_far(values: Array) -> bool:
    """Whether the first value is far from the rest, and not just the start of a steep trend."""
    first, rest = values[0], values[1:]
    spread = np.ptp(rest)
    # Two values say little about their family's range.
    far = FAR if len(rest) > 2 else 5 * FAR
    if spread == 0 or abs(rest - first).min() <= far * spread:
        return False
    steps = np.diff(values[:4])
    if len(steps) < 3 or not steps.all():
        return True
    first_ratio, next_ratio = steps[:-1] / steps[1:]
    return not (next_ratio > 0 and 0 < first_ratio <= 3 * next_ratio)


def _is_in_order(values: Array) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _is_plainly_a_row(table: DataTable, x: Variable) -> bool:
    """Whether x is in order, and not by chance: it has a name, equal steps or many values."""
    steps = np.diff(x.values)
    is_no_chance = any(table.header) or np.allclose(steps, steps[:1]) or len(steps) >= 5
    return _is_in_order(x.values) and is_no_chance


def _breaks(table: DataTable, x: Variable) -> Iterator[str]:
    """A blank line or a comment may end the table. `block` can tell only if x is in order."""
    if _is_in_order(x.values[1:]):  # the first row has a doubt of its own
        return
    after_a_break = [row for before, row in pairwise(table.rows[1:]) if row.line > before.line + 1]
    is_double_spaced = len(after_a_break) > max(1, len(table.rows) / 2)
    if after_a_break and not is_double_spaced:
        yield (
            f"line {after_a_break[0].line} follows a break, and x is not in order. It is read "
            "with the rows above; if it starts a second table, put a header above it."
        )
