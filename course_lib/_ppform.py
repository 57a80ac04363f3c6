"""The one type that every interpolant has, and MATLAB's names for working with it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _rounding
from ._arrays import Array
from ._checks.numbers import finite, floats, number, whole
from ._checks.points import beside, increasing
from ._fast.evaluate import evaluate, locate_all
from ._latex import pieces_as_latex
from ._polynomial import differentiated, horner, integrated, shifted
from ._roots import level_points


class PiecewisePolynomial:
    """Polynomials on neighbouring intervals, in powers of ``z - breaks[i]``, highest first.

    Parameters
    ----------
    breaks : array_like, shape (pieces + 1,)
        Increasing breakpoints.
    coefs : array_like, shape (pieces, order) or (pieces, order, k)
        One row for each piece. The third axis is for values with k components.

    Examples
    --------
    >>> tent = PiecewisePolynomial([0, 1, 2], [[1, 0], [-1, 1]])
    >>> tent([0.5, 1.5, 3])
    array([ 0.5,  0.5, -1. ])
    >>> print(tent.integral(0, 2))
    1.0
    """

    def __init__(self, breaks: ArrayLike, coefs: ArrayLike) -> None:
        breaks, coefs = increasing("breaks", breaks), finite("coefs", coefs)
        pieces = len(breaks) - 1
        if coefs.ndim < 2 and pieces in (1, coefs.size):  # one polynomial, or one constant each
            coefs = coefs.reshape(pieces, -1)
        if coefs.ndim not in (2, 3) or len(coefs) != pieces or coefs.size == 0:
            raise ValueError(
                f"coefs has shape {coefs.shape}, but breaks make {pieces} piece(s). "
                f"Pass one row for each: shape ({pieces}, order) or ({pieces}, order, k)."
            )
        self._store(breaks, coefs.swapaxes(0, 1).copy())

    def _store(
        self,
        breaks: Array,
        powers: Sequence[Array] | Array,
        at_end: Sequence[Any] | Array = (),
        trend: PiecewisePolynomial | None = None,
        inherited: Array | None = None,
    ) -> None:
        """Set the things that make up a piecewise polynomial. Pickles hold these names.

        Parameters
        ----------
        breaks : shape (pieces + 1,)
            Checked breakpoints.
        powers : shape (order, pieces) or (order, pieces, k)
            One array of coefficients for each power, highest first.
        at_end : shape (j,) or (j, k)
            The value and then the derivatives at the last break, as far as they are known
            exactly. At any other break the constant term is the datum itself, but the last piece
            would give the last datum with a rounding error.
        trend : PiecewisePolynomial, optional
            For a function that repeats: the one polynomial that must be subtracted to leave
            a periodic function. That is 0 for a periodic spline, and a line for its
            antiderivative. With None, the end pieces simply go on.
        inherited : shape (pieces,), optional
            How far earlier rounding may have moved each piece's values; see `_rounding`.
        """
        self._breaks = breaks.copy()
        self._powers = np.ascontiguousarray(powers)
        self._at_end = np.array(at_end, float)
        self._trend = trend
        self._inherited = inherited
        self._spline_end: str | None = None  # see `_as_spline`

    @classmethod
    def _from_powers(
        cls,
        breaks: Array,
        powers: Sequence[Array] | Array,
        at_end: Sequence[Any] | Array = (),
        trend: PiecewisePolynomial | None = None,
        inherited: Array | None = None,
    ) -> PiecewisePolynomial:
        """The constructor for the methods, whose input is checked already. See `_store`."""
        pp = cls.__new__(cls)
        pp._store(breaks, powers, at_end, trend, inherited)
        if np.count_nonzero(np.isfinite(pp._powers)) < pp._powers.size:
            raise ValueError("The coefficients are too large for float64. Rescale x or y.")
        return pp

    def _as_spline(self, end: str) -> PiecewisePolynomial:
        """Mark new pieces as those of a spline with this end condition, and give them back.

        A periodic spline then repeats outside its breaks. The end condition also decides how
        rounding spreads between the pieces, which is worked out only when it is needed.
        """
        self._spline_end = end
        if end == "periodic":
            ends = np.array([self._breaks[0], self._breaks[-1]])
            self._trend = self._from_powers(ends, np.zeros_like(self._powers[:1, :1]))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_pieces"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickles of releases 0.1 and 0.2 may lack any of these.
        defaults = {"_at_end": np.empty(0), "_trend": None, "_inherited": None, "_spline_end": None}
        vars(self).update(defaults | state)

    @property
    def breaks(self) -> Array:
        """The breakpoints, read-only."""
        return np.broadcast_to(self._breaks, self._breaks.shape)

    @property
    def coefs(self) -> Array:
        """Shape (pieces, order) or (pieces, order, k), highest power first, read-only."""
        return np.broadcast_to(self._powers, self._powers.shape).swapaxes(0, 1)

    def __call__(self, z: ArrayLike, extrapolate: bool | str = True) -> Array:
        """The values at z.

        Parameters
        ----------
        z : array_like
        extrapolate : {True, False, "constant", "linear"}
            What happens outside the breaks. True: the end pieces go on, and a periodic spline
            repeats. False: NaN. "constant": the nearest end's value. "linear": its tangent.

        Returns
        -------
        ndarray
            In the shape of z, with one more axis for values with k components.
        """
        z = floats("z", z)
        if isinstance(extrapolate, (bool, np.bool_)):
            if not extrapolate:
                return self._with_nan_outside(z)
            if self._trend is not None:
                return self._repeated(z, self._trend)
            return self._continued(z)

        refusal = (
            f"extrapolate is {extrapolate!r}; pass True or False, 'constant' or 'linear'. "
            "For the k-th derivative, use pp.derivative(k)(z)."
        )
        if not isinstance(extrapolate, str):
            raise TypeError(refusal)
        if extrapolate == "constant":
            return self._continued(self._nearest_inside(z))
        if extrapolate == "linear":
            return self._with_tangents_outside(z)
        raise ValueError(refusal)

    def _continued(self, z: Array) -> Array:
        """The values at z, with the end pieces going on outside the breaks."""
        return evaluate(*self._pieces, z)

    @cached_property
    def _pieces(self) -> tuple[Array, Array]:
        """The breaks and powers to evaluate.

        If anything is known exactly at the last break, one more piece starts there. It is the
        last piece again, in powers of ``z - breaks[-1]``, so that its constant term is the datum.
        """
        if len(self._at_end) == 0:
            return self._breaks, self._powers
        last_step = self._breaks[-1] - self._breaks[-2]
        extra_piece = shifted(self._powers[:, -1], last_step)
        for power, exact in enumerate(self._at_end):  # the value, and perhaps the slope
            extra_piece[-1 - power] = exact
        breaks = np.concatenate([self._breaks, self._breaks[-1:]])
        powers = np.concatenate([self._powers, extra_piece[:, None]], axis=1)
        return breaks, powers

    def _nearest_inside(self, z: Array) -> Array:
        return np.clip(z, self._breaks[0], self._breaks[-1])

    def _with_nan_outside(self, z: Array) -> Array:
        is_inside = z == self._nearest_inside(z)
        return self._continued(np.where(is_inside, z, np.nan))

    def _with_tangents_outside(self, z: Array) -> Array:
        nearest = self._nearest_inside(z)
        slopes = self.derivative()._continued(nearest)
        distance = beside(z - nearest, self._powers[0])
        distance = np.where(slopes == 0, 0, distance)  # a level tangent stays level at infinity
        return self._continued(nearest) + slopes * distance

    def _repeated(self, z: Array, trend: PiecewisePolynomial) -> Array:
        wrapped = self._wrapped(z)
        values = self._continued(wrapped)
        if trend._powers.any():
            values += trend(z) - trend(wrapped)
        return values

    @np.errstate(invalid="ignore")  # infinity has no place in the period
    def _wrapped(self, z: Array) -> Array:
        """Each z, moved by whole periods to lie between the first and the last break."""
        first, last = self._breaks[0], self._breaks[-1]
        period = last - first
        inside = first + (np.fmod(z, period) - np.fmod(first, period)) % period  # fmod is exact
        return np.where((z < first) | (z > last), inside, z)

    def derivative(self, k: int = 1) -> PiecewisePolynomial:
        """The k-th derivative.

        Returns
        -------
        PiecewisePolynomial
            On the same breaks. Where it jumps, it takes the value from the right.
        """
        k = whole("k", k)
        powers, rounding = self._powers, self._all_rounding()
        for _ in range(min(k, len(self._powers))):  # by then, nothing but 0 is left
            degree = len(powers) - 1
            rounding = degree * rounding / np.diff(self._breaks)  # the slope of e (t / h)**degree
            powers = differentiated(powers)
        trend = None if self._trend is None else self._trend.derivative(k)
        return self._from_powers(self._breaks, powers, self._at_end[k:], trend, rounding)

    def antiderivative(self) -> PiecewisePolynomial:
        """The integral from ``breaks[0]`` to z, as a function of z.

        Returns
        -------
        PiecewisePolynomial
            On the same breaks, continuous, and one degree higher.
        """
        powers = integrated(self._powers)
        steps = beside(np.diff(self._breaks), powers[0])
        areas = horner(powers, steps)
        powers[-1, 1:] = areas[:-1].cumsum(axis=0)  # each piece starts where the one before ends
        rounding = np.cumsum(self._all_rounding() * np.diff(self._breaks))
        result = self._from_powers(self._breaks, powers, inherited=rounding)
        if self._trend is not None:
            # The periodic part adds its mean to the slope of the new trend.
            first, last = self._breaks[0], self._breaks[-1]
            trend = self._trend.antiderivative()
            mean = (result(last) - trend(last)) / (last - first)
            trend._powers[-2] += mean
            result._trend = trend
        return result

    def integral(self, a: float, b: float) -> Array:
        """The integral from a to b, of the extrapolated function where they lie outside.

        Returns
        -------
        float or ndarray
            One number, or k for values with k components.
        """
        a, b = number("a", a), number("b", b)
        trend = self._trend
        if trend is None:
            return self._area(a, b)
        # Whole periods are counted: far out, two values of the antiderivative would cancel.
        first, last = self._breaks[0], self._breaks[-1]
        near_a, near_b = self._wrapped(np.array([a, b]))
        periods = np.round(((b - a) - (near_b - near_a)) / (last - first))
        whole_period = self._area(first, last) - trend._area(first, last)
        rest = self._area(near_a, near_b) - trend._area(near_a, near_b)
        return trend._area(a, b) + periods * whole_period + rest

    def _area(self, a: float, b: float) -> Array:
        """The integral from a to b, with the end pieces going on outside the breaks.

        Only the pieces from a to b are added up; others would bring nothing but rounding.
        """
        if b < a:
            return -self._area(b, a)
        first, last = locate_all(self._breaks, np.array([a, b]))
        breaks = self._breaks[first : last + 2].copy()
        powers = self._powers[:, first : last + 1].copy()
        powers[:, 0] = shifted(powers[:, 0], a - breaks[0])  # the first piece now starts at a
        breaks[0] = a
        return self._from_powers(breaks, powers).antiderivative()(b)

    def solve(self, level: float = 0) -> Array:
        """The points from the first to the last break where the value is `level`.

        Returns
        -------
        ndarray
            The points in order, each once. A stretch that is flat at that level gives its two
            ends; a jump across it gives nothing. A value counts as `level` if rounding could
            explain the difference, and two points as one if it does so all the way between them.

        Examples
        --------
        >>> mkpp([0, 1, 2], [[1, 0], [-1, 1]]).solve(0.25)
        array([0.25, 1.75])
        """
        if self._powers[0, 0].size > 1:
            raise ValueError(
                "pp has several columns. Solve for one: mkpp(pp.breaks, pp.coefs[:, :, 0]).solve()."
            )
        level = number("level", level)
        last_value = self._at_end.flat[0] if self._at_end.size else None
        return level_points(
            self._breaks, self._first_column(), self._inherited_rounding(), level, last_value
        )

    def _first_column(self) -> Array:
        """The powers, with shape (order, pieces). Rounding is followed for these alone."""
        return self._powers if self._powers.ndim == 2 else self._powers[..., 0]

    def _inherited_rounding(self) -> Array:
        if self._spline_end:
            return _rounding.of_spline(self._breaks, self._first_column(), self._spline_end)
        if self._inherited is None:
            return np.zeros(len(self._breaks) - 1)
        return self._inherited

    def _all_rounding(self) -> Array:
        """How far rounding may have moved each piece's values: its own, and what it inherited."""
        return _rounding.of_pieces(self._breaks, self._first_column()) + self._inherited_rounding()

    def __repr__(self) -> str:
        breaks, _, pieces, order, dim = unmkpp(self)
        return (
            f"<PiecewisePolynomial on [{breaks[0]:g}, {breaks[-1]:g}]: "
            f"pieces={pieces}, order={order}, dim={dim}>"
        )

    def _repr_latex_(self) -> str:
        return pieces_as_latex(self.breaks, self.coefs)


def mkpp(breaks: ArrayLike, coefs: ArrayLike) -> PiecewisePolynomial:
    """The piecewise polynomial whose row i of `coefs` holds powers of ``z - breaks[i]``.

    Returns
    -------
    PiecewisePolynomial

    Examples
    --------
    >>> ppval(mkpp([1, 3], [[1, 0, 5]]), [1, 3])
    array([5., 9.])
    """
    return PiecewisePolynomial(breaks, coefs)


def ppval(pp: PiecewisePolynomial, z: ArrayLike) -> Array:
    """The same as ``pp(z)``.

    Returns
    -------
    ndarray
        In the shape of z, with one more axis for values with k components.
    """
    return _checked(pp)(z)


def unmkpp(pp: PiecewisePolynomial) -> tuple[Array, Array, int, int, int]:
    """The parts of a piecewise polynomial.

    They do not record that a spline is periodic, so `mkpp` makes one that does not repeat.

    Returns
    -------
    breaks, coefs : ndarray
        Copies, which you may change.
    pieces, order, dim : int
        The number of pieces, of coefficients in each, and of components in a value.
    """
    coefs = _checked(pp).coefs
    pieces, order = coefs.shape[:2]
    dim = coefs.shape[2] if coefs.ndim == 3 else 1
    return pp.breaks.copy(), coefs.copy(), pieces, order, dim


def _checked(pp: object) -> PiecewisePolynomial:
    if not isinstance(pp, PiecewisePolynomial):
        raise TypeError(
            f"pp is of type {type(pp).__name__}; pass a piecewise polynomial first, "
            "as made by mkpp, linear, hermite, pchip or spline."
        )
    return pp
