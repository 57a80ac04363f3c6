"""Call `check` after each homework problem. `practice` poses problems to work by hand."""

from ._feedback import assert_correct, check
from ._practice import practice

__all__ = ["assert_correct", "check", "practice"]
