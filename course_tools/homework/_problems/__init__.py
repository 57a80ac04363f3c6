"""Every assignment's coding problems, in order."""

from .._problem import Problem
from . import hw1, hw2, hw3, hw4, hw5

ASSIGNMENTS = {
    "hw1": hw1.PROBLEMS,
    "hw2": hw2.PROBLEMS,
    "hw3": hw3.PROBLEMS,
    "hw4": hw4.PROBLEMS,
    "hw5": hw5.PROBLEMS,
}
PROBLEMS = {problem.name: problem for problems in ASSIGNMENTS.values() for problem in problems}
OWN_PROBLEMS: dict[str, Problem] = {}  # a lecturer's, which a notebook defines or loads as it runs


def problem_named(name: str) -> Problem:
    known = PROBLEMS | OWN_PROBLEMS
    if not isinstance(name, str) or name not in known:
        raise ValueError(
            f"There is no problem {name!r}. Pass a name in quotes, one of: {', '.join(known)}. "
            "If your lecturer has added this problem, first run the cell below its answer."
        )
    return known[name]
