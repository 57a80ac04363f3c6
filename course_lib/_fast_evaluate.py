"""Fast paths for evaluation. Each picks exactly the interval that `locate_all` picks."""

from functools import partial

import numpy as np

from ._fast_blocks import BLOCK
from ._intervals import locate_all
from ._numbers import Array, Indices

FEW = 2_048  # for fewer queries, plain bisection is done before a fast path has been set up


@np.errstate(over="ignore", invalid="ignore")  # far outside, inf or NaN is the answer
def evaluate(breaks: Array, powers: Array, z: Array) -> Array:
    """Values at z of the pieces with coefficients ``powers[:, i]``, highest power first."""
    flat = z.ravel()
    values = np.empty(flat.shape + powers.shape[2:])
    if len(flat) < FEW:
        _horner(breaks, powers, flat, locate_all(breaks, flat), values)
    else:
        locate = None
        for start in range(0, len(flat), BLOCK):
            block, out = flat[start : start + BLOCK], values[start : start + BLOCK]
            if (runs := sorted_runs(breaks, block)) is not None:
                _horner_by_runs(breaks, powers, block, *runs, out)
                continue
            if locate is None:
                worth_a_table = 8 * len(flat) >= len(breaks)
                locate = Buckets(breaks).locate if worth_a_table else partial(locate_all, breaks)
            _horner(breaks, powers, block, locate(block), out)
    if len(powers) == 1:  # a constant never meets z in Horner's rule
        values[np.isnan(flat)] = np.nan
    return values.reshape(z.shape + powers.shape[2:])[()]


def _horner(breaks: Array, powers: Array, z: Array, i: Indices, out: Array) -> None:
    # mode="clip" only spares the bounds check: i is always in range.
    t = z - breaks.take(i, mode="clip")
    t = t[:, None] if out.ndim == 2 else t
    powers[0].take(i, axis=0, out=out, mode="clip")
    for k in range(1, len(powers)):
        out *= t
        out += powers[k].take(i, axis=0, mode="clip")


def _horner_by_runs(
    breaks: Array, powers: Array, z: Array, used: slice, counts: Indices, out: Array
) -> None:
    t = breaks[used].repeat(counts)
    np.subtract(z, t, out=t)
    t = t[:, None] if out.ndim == 2 else t
    total = powers[0, used].repeat(counts, axis=0)
    for k in range(1, len(powers)):
        total *= t
        total = np.add(total, powers[k, used].repeat(counts, axis=0), out=out)
    if len(powers) == 1:
        out[:] = total


def sorted_runs(breaks: Array, z: Array) -> tuple[slice, Indices] | None:
    """The pieces that sorted z fall in and how many fall in each; None if that would not pay.

    It looks for the few breakpoints among the many queries, instead of the other way round.
    """
    if not (z[0] <= z[-1] and (z[1:] >= z[:-1]).all()):  # also false beside NaN
        return None
    first, last = locate_all(breaks, np.array([z[0], z[-1]])).tolist()
    if 4 * (last - first) > len(z):
        return None
    edges = z.searchsorted(breaks[first : last + 2], side="left")
    edges[0], edges[-1] = 0, len(z)  # the end pieces also take what lies beyond them
    return slice(first, last + 1), edges[1:] - edges[:-1]


class Buckets:
    """Finds intervals by arithmetic: cut the range into equal buckets, then bisect inside one.

    Breakpoints and queries get their bucket from the same non-decreasing formula. So, whatever
    the rounding, a breakpoint in an earlier bucket is left of the query, one in a later bucket
    is right of it, and only those in its own bucket need comparing. For even breakpoints that
    is at most one.
    """

    def __init__(self, breaks: Array) -> None:
        interior = breaks[1:-1]
        self.count = len(breaks) * (8 if len(breaks) < BLOCK else 2)
        self.origin = breaks[0]
        self.scale = min(self.count / float(breaks[-1] - breaks[0]), 1e300)
        occupancy = np.bincount(self._bucket(interior), minlength=self.count)
        self.earlier = np.concatenate([[0], occupancy.cumsum()])
        self.strides = [2**k for k in reversed(range(int(occupancy.max()).bit_length()))]
        self.padded = np.concatenate([interior, np.full(1 + sum(self.strides), np.nan)])

    def _bucket(self, z: Array) -> Indices:
        position = z - self.origin
        position *= self.scale
        position.clip(0, self.count - 1, out=position)
        position[np.isnan(position)] = self.count  # bisection sorts NaN last
        return position.astype(np.intp)

    def locate(self, z: Array) -> Indices:
        i = self.earlier.take(self._bucket(z), mode="clip")
        for stride in self.strides:
            passed = z >= self.padded[stride - 1 :].take(i, mode="clip")
            i += passed if stride == 1 else passed * stride
        return i
