"""The numbers in what a student has typed."""

import re
from fractions import Fraction
from typing import NamedTuple

LONGEST_NUMBER = 40  # characters; no answer needs more, and a message quotes no more
_FRACTION = r"\d+/0*[1-9]\d*"  # its denominator is not 0
_DECIMAL = r"(?P<digits>\d+\.?\d*|\.\d+)(e(?P<exponent>[-+]?\d\d?))?"  # 3, 3.5, .5 or 5e-1
_NUMBER = re.compile(rf"(?P<sign>[-+]?)((?P<whole>\d+_)?(?P<fraction>{_FRACTION})|{_DECIMAL})")
_MIXED = re.compile(rf"(?<![\d./])(\d+) +(?={_FRACTION})")  # the 4 of 4 7/9
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


class Typed(NamedTuple):
    value: Fraction
    places: int  # after the decimal point; a whole number or a fraction has none


def readings(entry: str) -> list[list[Typed]]:
    """The ways to read an entry, the plainest first. "1,5" is two numbers, or else 1.5.

    Raises ValueError, which quotes the word at fault, if there is none.
    """
    plain = re.sub(r"\s*/\s*", "/", entry.lower().replace("−", "-"))
    found = [[_number(word) for word in _words(plain)]]
    with_points = _DECIMAL_COMMA.sub(".", plain)
    for text in (with_points, _MIXED.sub(r"\1_", plain), _MIXED.sub(r"\1_", with_points)):
        if all(map(_is_number, _words(text))):
            found.append([_number(word) for word in _words(text)])
    return found


def _words(text: str) -> list[str]:
    words = [word.strip("()[]") for word in re.split(r"[,;\s]+", text)]
    return [word for word in words if word]


def _is_number(word: str) -> bool:
    return len(word) <= LONGEST_NUMBER and _NUMBER.fullmatch(word) is not None


def _number(word: str) -> Typed:
    match = _NUMBER.fullmatch(word) if _is_number(word) else None
    if match is None:
        raise ValueError(f"{word[:LONGEST_NUMBER]!r} is no number")
    if match["fraction"]:
        size = int((match["whole"] or "0").rstrip("_")) + Fraction(match["fraction"])
        return Typed(-size if match["sign"] == "-" else size, 0)
    _whole, _point, decimals = match["digits"].partition(".")
    return Typed(Fraction(word), max(0, len(decimals) - int(match["exponent"] or 0)))
