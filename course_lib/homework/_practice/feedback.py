"""What a student is told: which step is wrong, and the worked solution."""

import html
import re
from fractions import Fraction

from .problems import Posed, Step, listed

HOW = "Give numbers such as 3, -1.25 or 7/8, with commas between several."
NUMBER = re.compile(
    r"""[-+]? (
        \d+ / 0*[1-9]\d*  # a fraction, whose denominator is not 0
        | \d+ \.? \d*     # 3, 3. or 3.5
        | \. \d+          # .5
    )""",
    re.VERBOSE,
)
LONGEST_NUMBER = 40  # characters; no answer needs more, and a message quotes no more
FEWEST_ROUNDED_PLACES = 3  # a decimal with fewer places must be exact, or a guess could pass
MOST_COMPARED_PLACES = 12  # the later places of a float may be rounding error


def verdict(posed: Posed, entries: dict[str, str]) -> str:
    """The first wrong step, or else what is still blank. `entries` has text by a step's name."""
    blank = []
    for number, step in enumerate(posed.steps, 1):
        words = _words(entries.get(step.name, ""))
        if not words:
            blank.append(step.name)
            continue
        fault = _fault(step, words)
        if fault:
            return f"Step {number}, {step.name}, {fault}"
    if len(blank) == len(posed.steps):
        return f"Nothing is entered yet. {HOW}"
    if blank:
        return f"Right so far. Still blank: {', '.join(blank)}."
    return "Every step is right."


def worked_solution(posed: Posed) -> str:
    """Every step's working and result, as HTML that starts folded."""
    items = []
    for step in posed.steps:
        working = html.escape(step.working)
        items.append(f"<li><b>{step.name}</b>: {working}. So <b>{listed(step.values)}</b>.</li>")
    return f"<details><summary>Worked solution</summary><ol>{''.join(items)}</ol></details>"


def _words(entry: str) -> list[str]:
    """The text of each number: "(1 / 2; −3)" gives "1/2" and "-3"."""
    entry = re.sub(r"\s*/\s*", "/", entry)
    entry = entry.replace("−", "-")
    words = [word.strip("()[]") for word in re.split(r"[,;\s]+", entry)]
    return [word for word in words if word]


def _fault(step: Step, words: list[str]) -> str | None:
    """What is wrong, as the end of a sentence about the step; None if it is right."""
    for word in words:
        if len(word) > LONGEST_NUMBER or not NUMBER.fullmatch(word):
            return f"cannot be read: {word[:LONGEST_NUMBER]!r} is no number. {HOW}"
    if len(words) != len(step.values):
        return f"needs {len(step.values)} number(s), and has {len(words)}: {step.asks}. {HOW}"
    for position, (word, value) in enumerate(zip(words, step.values, strict=True), 1):
        if not _is_right(word, value):
            which = f", at its number {position}" if len(words) > 1 else ""
            return f"is the first that is wrong{which}: {step.asks}."
    return None


def _is_right(word: str, value: Fraction) -> bool:
    """Whether the word is the value, exactly or rounded to enough places."""
    _whole, _point, decimals = word.partition(".")
    if len(decimals) < FEWEST_ROUNDED_PLACES:
        return Fraction(word) == value
    last_place = Fraction(1, 10 ** min(len(decimals), MOST_COMPARED_PLACES))
    return abs(Fraction(word) - value) <= last_place / 2
