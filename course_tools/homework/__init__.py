"""Call `check` after each homework problem. `practice` poses problems to work by hand."""

from ._defining import define_problem
from ._feedback import assert_correct, check
from ._practice import practice
from ._tabulated import load_problem

__all__ = ["assert_correct", "check", "define_problem", "load_problem", "practice"]
