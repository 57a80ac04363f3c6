"""Choosing ticks and fitting words, with no font at hand."""

import math
from collections.abc import Sequence
from functools import lru_cache

from .scene import Axis, short

_NARROW = " fijlrt.,:;()|/′″⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆ᵢ₊₋"
_WIDE = "mwMW=+−"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

FEWEST_STEPS, MOST_STEPS = 3, 6  # between the ticks of an axis
SHRINK_STEP = 0.97
SLACK = 1e-9  # a tick at the very end of an axis must not be lost to rounding


@lru_cache(maxsize=1024)
def text_width(text: str, size: float) -> float:
    """About the text's width in DejaVu Sans, which is as wide as any font that stands in for it."""
    return size * sum(map(_width_in_ems, text))


def _width_in_ems(character: str) -> float:
    if character in _NARROW:
        return 0.37
    if character in _WIDE:
        return 0.92
    return 0.64


def flow(widths: Sequence[float], gap: float, room: float, most: int) -> tuple[float, list[range]]:
    """Break items into at most `most` rows: how far they must shrink, and each row's items."""
    shrink = min(1, room / max([1, *widths]))
    while True:
        rows = _fill_rows(widths, gap, room, shrink)
        if len(rows) <= most:
            return shrink, rows
        shrink *= SHRINK_STEP


def _fill_rows(widths: Sequence[float], gap: float, room: float, shrink: float) -> list[range]:
    rows = []
    start, used = 0, -gap
    for i, width in enumerate(widths):
        used += gap + width
        if used * shrink > room and i > start:
            rows.append(range(start, i))
            start, used = i, width
    rows.append(range(start, len(widths)))
    return rows


@lru_cache(maxsize=128)
def ticks(axis: Axis, most: float) -> list[tuple[float, str]]:
    """Each tick's place along the axis, from 0 to 1, and its text. There is room for `most`."""
    low, high = sorted(axis.limits)
    steps = int(max(FEWEST_STEPS, min(MOST_STEPS, most)))
    if axis.ticks is not None:
        found = list(axis.ticks)
    elif axis.log:
        found = _powers_of_ten(low, high, steps)
    else:
        # On a short axis far from 0, all ticks share their first digits.
        shared_digits = int(math.log10(max(abs(low), abs(high)) / (high - low)))
        digits = 5 + max(0, shared_digits)
        found = [(value, short(value, digits)) for value in _round_numbers(low, high, steps)]
    return [(float(axis.fraction(value)), text) for value, text in found]


def _powers_of_ten(low: float, high: float, most: int) -> list[tuple[float, str]]:
    powers = range(math.ceil(math.log10(low) - SLACK), math.floor(math.log10(high) + SLACK) + 1)
    stride = math.ceil(len(powers) / most)
    return [(10.0**k, "10" + str(k).translate(_SUPERSCRIPTS)) for k in powers if k % stride == 0]


def _round_numbers(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten: two or more, and at most `most` steps."""
    least_step = (high - low) / most
    decade = 10.0 ** math.floor(math.log10(least_step))
    candidates = [m * decade for m in (1, 2, 5, 10)]
    step = min(step for step in candidates if step >= least_step * (1 - SLACK))
    multiples = range(math.ceil(low / step - SLACK), math.floor(high / step + SLACK) + 1)
    if len(multiples) < 2 and most < MOST_STEPS:
        return _round_numbers(low, high, most + 1)
    return [k * step for k in multiples]
