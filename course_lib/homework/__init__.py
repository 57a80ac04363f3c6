"""Feedback on homework: call `check` after each problem."""

from ._feedback import assert_correct, check

__all__ = ["assert_correct", "check"]
