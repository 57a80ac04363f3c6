"""The order of a column's cells, as far as it shows before the column is read properly."""

from datetime import datetime, timedelta

import numpy as np

from course_lib._arrays import Array

from .cells import as_date, as_number, is_missing, without_unit


def runs_one_way(texts: list[str]) -> bool:
    """Whether the values rise all the way, or fall all the way."""
    steps = [
        np.diff(values) for values in _readings([text for text in texts if not is_missing(text)])
    ]
    return any((each > 0).all() or (each < 0).all() for each in steps)


def are_alike(upper: list[str], lower: list[str]) -> bool:
    """Whether each lower value is nearer to the one above it than to any other upper value."""
    if len(upper) != len(lower):
        return False
    for values in _readings(upper + lower):
        above, below = np.split(values, 2)
        midpoints = (above[:-1] + above[1:]) / 2
        if (np.digitize(below, np.sort(midpoints)) == above.argsort().argsort()).all():
            return True
    return False


def goes_on(texts: list[str]) -> bool:
    """Whether the last value follows the others by an ordinary step. A total or a mean does not."""
    for values in _readings(texts):
        *earlier, last = np.diff(values)
        if earlier and last * earlier[-1] > 0 and abs(last) <= 1.5 * np.abs(earlier).max():
            return True
    return False


def fresh_start(texts: list[str]) -> int | None:
    """Where values that ran one way first jump back, and then run that way again."""
    found = {_fresh_start(values) for values in _readings(texts)}
    return found.pop() if len(found) == 1 else None


def _fresh_start(values: Array) -> int | None:
    signs = np.sign(np.diff(values))
    moves = np.flatnonzero(signs)
    if len(moves) == 0:
        return None
    is_against = signs == -signs[moves[0]]
    if not is_against.any():
        return None
    start = int(is_against.argmax()) + 1
    # Values in no order turn back too, but seldom between two runs of three or four.
    is_between_runs = start >= 3 and not is_against[start : start + 3].any()
    return start if values[start] == values[0] or is_between_runs else None


def _readings(texts: list[str]) -> list[Array]:
    """The values under each convention that fits every text."""
    numbers = [without_unit(text)[0] for text in texts]
    readings = [[as_number(text, mark) for text in numbers] for mark in ".,"]
    if all(None in values for values in readings):
        readings = [[_day(text, dayfirst) for text in texts] for dayfirst in (True, False)]
    return [np.array(values, float) for values in readings if None not in values]


def _day(text: str, dayfirst: bool) -> float | None:
    moment = as_date(text, dayfirst)
    if moment is None:
        return None
    return (moment.replace(tzinfo=None) - datetime.min) / timedelta(days=1)
