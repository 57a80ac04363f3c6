"""What a student is told: which step is wrong, and the worked solution."""

import html
import itertools
from fractions import Fraction

from .problems import Known, Posed, Step, listed
from .reading import Typed, readings

HOW = "Give numbers such as 3, -1.25 or 7/8, with commas between several."
FEWEST_ROUNDED_PLACES = 3  # a decimal with fewer places must be exact, or a guess could pass
MOST_COMPARED_PLACES = 12  # the later places of a float may be rounding error


def verdict(posed: Posed, entries: dict[str, str]) -> str:
    """The first wrong step, or else what is still blank. `entries` has text by a step's name."""
    exact: Known = {step.name: step.values for step in posed.steps}
    accepted: Known = {}
    for number, step in enumerate(posed.steps, 1):
        where = f"Step {number}, {step.name},"
        try:
            ways = readings(entries.get(step.name, ""))
        except ValueError as error:
            return f"{where} cannot be read: {error}. {HOW}"
        if not ways[0]:
            continue
        fitting = [typed for typed in ways if len(typed) == len(step.values)]
        if not fitting:
            counts = f"needs {len(step.values)} number(s), and has {len(ways[0])}"
            return f"{where} {counts}: {step.asks}. {HOW}"
        allowed = _allowed(step, exact, accepted)
        faults = [_fault(step, typed, allowed) for typed in fitting]
        if None not in faults:
            return f"{where} {faults[0]}"
        accepted[step.name] = [typed.value for typed in fitting[faults.index(None)]]
    blank = [name for name in exact if name not in accepted]
    if not accepted:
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


def _allowed(step: Step, exact: Known, accepted: Known) -> list[set[Fraction]]:
    """For each of the step's numbers, the true value and those that follow from rounded ones.

    A student may go on with any earlier result as they have typed it, or with its exact value.
    """
    results = [step.values]
    if step.rule:
        choices = [{tuple(exact[name]), tuple(accepted.get(name, exact[name]))} for name in exact]
        for chosen in itertools.product(*choices):
            results.append(step.rule(dict(zip(exact, chosen, strict=True))))
    return [set(values) for values in zip(*results, strict=True)]


def _fault(step: Step, typed: list[Typed], allowed: list[set[Fraction]]) -> str | None:
    """What is wrong, as the end of a sentence about the step; None if it is right."""
    for position, (number, values) in enumerate(zip(typed, allowed, strict=True), 1):
        miss = min(abs(number.value - value) for value in values)
        last_place = Fraction(1, 10 ** min(number.places, MOST_COMPARED_PLACES))
        if miss == 0 or number.places >= FEWEST_ROUNDED_PLACES and miss <= last_place / 2:
            continue
        which = f", at its number {position}" if len(typed) > 1 else ""
        if number.places > 0 and miss < last_place:
            return f"is close{which}. Give more places (three or more, rounded), or a fraction."
        return f"is the first that is wrong{which}: {step.asks}."
    return None
