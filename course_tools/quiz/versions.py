"""Which problems go into which version of a quiz."""

import hashlib
from collections import Counter
from random import Random
from typing import NamedTuple

from ..homework._practice.problems import Posed, Step, listed
from .pools import pool

NEIGHBOURS = 3  # papers are handed out in order, so this many on each side are within sight


class Quiz(NamedTuple):
    title: str
    lecturer: str
    seed: int
    problems: dict[str, list[Posed]]  # for each topic, its problem in version 1, 2, ...

    @property
    def versions(self) -> list[dict[str, Posed]]:
        """For each version, its problem on each topic."""
        rows = zip(*self.problems.values(), strict=True)
        return [dict(zip(self.problems, row, strict=True)) for row in rows]

    @property
    def name(self) -> str:
        """It pairs a paper with its key. The seed itself would let a student make the key."""
        digest = hashlib.sha256(f"{self.seed} {list(self.problems)}".encode())
        return f"Quiz {digest.hexdigest()[:4].upper()}"


class Candidate(NamedTuple):
    posed: Posed
    working: str  # the answers of all steps but the last
    result: str  # the answer of the last step


def choose(topic: str, versions: int, seed: int) -> list[Posed]:
    """The topic's problem for each version. A choice depends only on those before it."""
    waiting = [
        Candidate(posed, answers_of(posed.steps[:-1]), answers_of(posed.steps[-1:]))
        for posed in pool(topic)
    ]
    Random(f"{topic} {seed}").shuffle(waiting)
    chosen: list[Candidate] = []
    uses: Counter[tuple[str, str]] = Counter()
    uses_of_working: Counter[str] = Counter()
    uses_of_result: Counter[str] = Counter()

    def ease_of_copying(candidate: Candidate) -> tuple[bool, int, int, int]:
        _posed, working, result = candidate
        in_sight = chosen[-NEIGHBOURS:]
        is_near = any(working == other.working or result == other.result for other in in_sight)
        return is_near, uses[working, result], uses_of_working[working], uses_of_result[result]

    for _ in range(versions):
        best = min(waiting, key=ease_of_copying)
        waiting.remove(best)
        chosen.append(best)
        uses[best.working, best.result] += 1
        uses_of_working[best.working] += 1
        uses_of_result[best.result] += 1
    return [candidate.posed for candidate in chosen]


def answers_of(steps: list[Step]) -> str:
    return "; ".join(listed(step.values) for step in steps)
