"""Evaluating pieces at many points. Every path picks the interval that `locate_all` picks."""

import numpy as np

from .._arrays import Array, Indices
from .._polynomial import horner

BLOCK = 32_768  # long arrays are worked on in blocks, so that the temporaries stay in the cache
FEW = 2_048  # for fewer queries, plain bisection is done before a fast path has been set up
QUERIES_FOR_EACH_RUN = 4  # with fewer for each piece, finding runs costs more than it saves
BREAKS_FOR_EACH_QUERY = 8  # with more, a table of buckets costs more than it saves


def locate_all(x: Array, z: Array | float) -> Indices:
    """Bisection for many z at once: count the interior breakpoints that are not right of z."""
    return x[1:-1].searchsorted(z, "right")


def evaluate(breaks: Array, powers: Array, z: Array) -> Array:
    """Values at z of the pieces with coefficients ``powers[:, i]``, highest power first."""
    is_one_number = z.ndim == 0 and powers.ndim == 2
    if not is_one_number or len(powers) == 1:
        return _evaluate_array(breaks, powers, z)
    i = locate_all(breaks, z)  # one number is quicker in Python's own arithmetic
    value = horner(powers[:, i].tolist(), z.item() - breaks.item(i))
    return np.float64(value)  # type: ignore[return-value]


@np.errstate(over="ignore", invalid="ignore")  # far outside, inf or NaN is the answer
def _evaluate_array(breaks: Array, powers: Array, z: Array) -> Array:
    flat = z.ravel()
    if len(flat) < FEW:
        values = _in_pieces(breaks, powers, flat, locate_all(breaks, flat))
    else:
        values = _in_blocks(breaks, powers, flat)
    if len(powers) == 1:  # a constant never meets z in Horner's rule
        values[np.isnan(flat)] = np.nan
    if z.ndim == 1:
        return values
    return values.reshape(z.shape + powers.shape[2:])[()]  # [()] unwraps a single number


def _in_pieces(breaks: Array, powers: Array, z: Array, i: Indices) -> Array:
    """The value of piece i[j] at z[j]."""
    # The indices are in range; "clip" only spares the check.
    return _from_origins(z, breaks.take(i, mode="clip"), powers.take(i, axis=1, mode="clip"))


def _in_runs(breaks: Array, powers: Array, z: Array, used: slice, counts: Indices) -> Array:
    """The values at sorted z, of which counts[j] fall in the j-th of the pieces that are used."""
    return _from_origins(z, breaks[used].repeat(counts), powers[:, used].repeat(counts, axis=1))


def _from_origins(z: Array, origins: Array, own_powers: Array) -> Array:
    """Each z comes with its own piece's coefficients and left end. The ends are overwritten."""
    t = np.subtract(z, origins, out=origins)
    if own_powers.ndim == 3:
        t = t[:, None]
    return horner(own_powers, t)


def _in_blocks(breaks: Array, powers: Array, z: Array) -> Array:
    values = np.empty(z.shape + powers.shape[2:])
    buckets_pay = len(breaks) <= BREAKS_FOR_EACH_QUERY * len(z)
    buckets = None  # made when the first unsorted block needs them
    for start in range(0, len(z), BLOCK):
        here = slice(start, start + BLOCK)
        block = z[here]
        runs = sorted_runs(breaks, block)
        if runs is not None:
            values[here] = _in_runs(breaks, powers, block, *runs)
        elif buckets_pay:
            buckets = buckets or Buckets(breaks)
            values[here] = _in_pieces(breaks, powers, block, buckets.locate(block))
        else:
            values[here] = _in_pieces(breaks, powers, block, locate_all(breaks, block))
    return values


def sorted_runs(breaks: Array, z: Array) -> tuple[slice, Indices] | None:
    """The pieces that sorted z fall in and how many fall in each; None if that would not pay.

    It looks for the few breakpoints among the many queries, instead of the other way round.
    """
    if not (z[0] <= z[-1] and (z[1:] >= z[:-1]).all()):  # also false beside NaN
        return None
    first, last = locate_all(breaks, np.array([z[0], z[-1]])).tolist()
    if QUERIES_FOR_EACH_RUN * (last - first) > len(z):
        return None
    edges = z.searchsorted(breaks[first : last + 2], side="left")
    edges[0], edges[-1] = 0, len(z)  # the end pieces also take what lies beyond them
    return slice(first, last + 1), edges[1:] - edges[:-1]


class Buckets:
    """Finds intervals by arithmetic: cut the range into equal buckets, then bisect inside one.

    Breakpoints and queries get their bucket from the same non-decreasing formula. So, whatever
    the rounding, a breakpoint in an earlier bucket is left of the query, one in a later bucket
    is right of it, and only those in its own bucket need comparing. For evenly spaced
    breakpoints that is at most one.
    """

    def __init__(self, breaks: Array) -> None:
        interior = breaks[1:-1]
        buckets_for_each_break = 8 if len(breaks) < BLOCK else 2  # a large table leaves the cache
        self.count = buckets_for_each_break * len(breaks)
        self.origin = breaks[0]
        self.scale = min(self.count / float(breaks[-1] - breaks[0]), 1e300)  # never infinite
        occupancy = np.bincount(self._bucket(interior), minlength=self.count)
        self.earlier = np.concatenate([[0], occupancy.cumsum()])  # breakpoints before each bucket
        # Bisection by strides of ..., 4, 2, 1, which together can cross the fullest bucket.
        halvings = int(occupancy.max()).bit_length()
        self.strides = [2**k for k in reversed(range(halvings))]
        # No query passes NaN, so a stride cannot run off the end.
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
