"""`quiz`: versions of the practice problems, for paper, Moodle and Canvas, with a key."""

from .writing import quiz

__all__ = ["quiz"]
