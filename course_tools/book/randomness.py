"""Random numbers without a seed: new when their cell is run, and the same for the cells below it.

A cell may be repeated unseen on the way to a later one. It must then draw the numbers that were
seen, so each cell has a hidden seed, which stands in for the operating system's randomness.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass
class _GlobalGenerator:
    read: Callable[[], Any]
    write: Callable[[Any], object]
    seed: Callable[[int], object]
    is_unused: bool = True  # whether no cell has yet seeded it or drawn from it

    def restorer(self) -> Callable[[], object]:
        state, was_unused = self.read(), self.is_unused

        def restore() -> None:
            self.write(state)
            self.is_unused = was_unused

        return restore


def _state_of_numpy() -> tuple[Any, ...]:
    kind, key, *rest = np.random.get_state()  # noqa: NPY002 (a reader may use it)
    return kind, np.asarray(key).tolist(), *rest  # a list, so that two states can be compared


GENERATORS = [
    _GlobalGenerator(random.getstate, random.setstate, random.seed),
    _GlobalGenerator(_state_of_numpy, np.random.set_state, np.random.seed),
]


@dataclass
class HiddenSeed:
    value: int = field(default_factory=lambda: random.SystemRandom().getrandbits(32))
    was_used: bool = False

    @contextmanager
    def in_force(self) -> Iterator[None]:
        unused = [generator for generator in GENERATORS if generator.is_unused]
        for generator in unused:
            generator.seed(self.value)
        states = [generator.read() for generator in unused]
        source = random.Random(self.value)

        def randbits(count: int) -> int:
            self.was_used = True
            return source.getrandbits(count)

        numpys = vars(np.random.bit_generator)  # where default_rng() asks for a seed
        usual, numpys["randbits"] = numpys.get("randbits"), randbits
        try:
            yield
        finally:
            numpys["randbits"] = usual
            for generator, state in zip(unused, states, strict=True):
                generator.is_unused = generator.read() == state
                self.was_used |= not generator.is_unused
