"""A piecewise polynomial as a formula, for notebooks."""

import numpy as np

from ._arrays import Array

MOST_PIECES_SHOWN = 8
COEFFICIENT_DIGITS = 5
BREAK_DIGITS = 12  # breaks can be close together and far from 0, as dates are
NOISE = 1e-13  # a term that is this small beside the largest is a rounded 0


def pieces_as_latex(breaks: Array, coefs: Array) -> str:
    last = len(coefs) - 1

    def row(i: int) -> str:
        left, right = breaks[i : i + 2]
        if coefs.ndim == 2:
            formula = _polynomial(coefs[i], left, right - left)
        else:
            components = [_polynomial(column, left, right - left) for column in coefs[i].T]
            formula = r"\big(" + r",\; ".join(components) + r"\big)"
        relation = r"\le" if i == last else r"\lt"
        start, end = _number(left, BREAK_DIGITS), _number(right, BREAK_DIGITS)
        return rf"{formula}, & {start} \le z {relation} {end}"

    if len(coefs) <= MOST_PIECES_SHOWN:
        rows = [row(i) for i in range(len(coefs))]
    else:
        rows = [row(0), row(1), row(2), r"\quad\vdots", row(last - 1), row(last)]
    return r"$\displaystyle\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}$"


def _polynomial(coefs: Array, origin: float, step: float) -> str:
    """One piece, lowest power first, without the terms that are 0."""
    lowest_first = coefs[::-1]
    with np.errstate(all="ignore"):
        sizes = np.abs(lowest_first) * step ** np.arange(len(coefs))  # at the piece's right end
    noise = NOISE * sizes[1:].max(initial=0)
    text = ""
    for power, coefficient in enumerate(lowest_first):
        if coefficient == 0 or sizes[power] < noise:
            continue
        sign = "-" if coefficient < 0 else "+"
        text += f" {sign} {_term(abs(coefficient), origin, power)}"
    return text.removeprefix(" + ").strip() or "0"


def _term(coefficient: float, origin: float, power: int) -> str:
    """``coefficient (z - origin)^power``, as one would write it by hand."""
    number = _number(coefficient, COEFFICIENT_DIGITS)
    if power == 0:
        return number
    factor = "z"
    if origin != 0:
        sign = "-" if origin > 0 else "+"
        factor = f"(z {sign} {_number(abs(origin), BREAK_DIGITS)})"
    if power > 1:
        factor += f"^{{{power}}}"
    return factor if number == "1" else number + factor


def _number(value: float, digits: int) -> str:
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa
