"""How a case says which numbers an explorer must show."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Case(NamedTuple):
    setting: dict
    expect: Callable

    @property
    def name(self):
        return self.expect.__name__

    @property
    def label(self):
        """Such as "noise(sigma=0, n=9)", with only the names of functions and paths."""
        arguments = []
        for key, value in self.setting.items():
            if isinstance(value, Path):
                value = value.name
            elif callable(value):
                value = value.__name__
            arguments.append(f"{key}={value}")
        return f"{self.name}({', '.join(arguments)})"


def at(*settings):
    """Turn a function that is named after an explorer into cases: the default, and these settings.

    The function takes the explorer's arguments and the values of its controls. It returns every
    number in reading order: the scene's title, the panels' titles, then the panels' notes.
    A plain number must be shown exactly; `figures` and `places` mark one that is rounded.
    """

    def make_cases(expect):
        return Cases(Case(setting, expect) for setting in ({}, *settings))

    return make_cases


class Cases(list):
    """The cases of one explorer."""


def cases_in(*modules):
    cases = []
    for module in modules:
        for value in vars(module).values():
            if isinstance(value, Cases):
                cases += value
    return cases


class Rounded(NamedTuple):
    """Titles drop trailing zeros, so the text alone does not tell 2.0 from anything near 2."""

    value: float
    last_place: float


def places(value, count):
    """A value that is shown to so many decimal places."""
    return Rounded(float(value), 10.0**-count)


def figures(value, count=3):
    """A value that is shown to so many significant figures."""
    first_place = math.floor(math.log10(abs(value)))
    return places(value, count - 1 - first_place)
