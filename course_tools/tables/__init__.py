"""Reading two columns from a table, as people save it."""

import datetime
import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import numpy as np

from course_lib._arrays import Array
from course_lib._checks.numbers import whole

from .cells import Options, tidy
from .reading import open_table, read_table
from .samples import sample_path

__all__ = ["read_points", "sample_path"]


def read_points(
    path: str | PathLike[str],
    x: str | int | None = None,
    y: str | int | None = None,
    *,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    dates: str | bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    missing: Iterable[str | float] | str | float | None = None,
    origin: str | datetime.date | np.datetime64 | None = None,
    skip: int = 0,
    rows: bool | None = None,
) -> tuple[Array, Array]:
    """Two columns, or rows, of a text table or .xlsx workbook of up to 20 MB, as float arrays.

    Rows keep their order. Those with a missing value are dropped, with a warning. Dates become
    days since the first row that is kept, durations in y become days, and 45% becomes 0.45.
    A doubtful reading gives a warning, and so does a second table, which is left out.
    The keywords are needed only when a message asks for them.

    Parameters
    ----------
    path : str or path
    x, y : str or int, optional
        A column's name (in any case) or its index from 0. By default, the first two columns.
    decimal : {".", ","}, optional
        The decimal mark, which settles what 1,234 means.
    dayfirst : bool, optional
        Whether 03/04/2024 is the 3rd of April.
    dates : str or False, optional
        The `strptime` format of the x column, such as "%Y%m%d"; False if it holds plain numbers.
    encoding : str, optional
        The text encoding, such as "cp1251".
    sheet : str, optional
        The worksheet to read, if several hold data.
    missing : list of str or float, optional
        More marks for a missing x or y, such as ``[-99.99, "MM"]``.
    origin : str or date, optional
        The date that is day 0, such as "2024-03-01".
    skip : int, optional
        How many lines to leave out at the top of the file.
    rows : bool, optional
        True if x and y are rows of the table, as textbooks print them; `x` and `y` then name or
        count rows. False if they are columns.

    Returns
    -------
    x, y : ndarray, shape (n,)

    Examples
    --------
    >>> month, celsius = read_points(sample_path("sea_temperature"))
    >>> len(month)
    12
    """
    if not isinstance(path, str | PathLike):
        raise TypeError(f"path is of type {type(path).__name__}; pass the name of a file.")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal is {decimal!r}; choose '.' or ','.")
    if dayfirst not in (None, True, False):
        raise ValueError(f"dayfirst is {dayfirst!r}; choose True or False.")
    if rows not in (None, True, False):
        raise ValueError(f"rows is {rows!r}; choose True or False. Name the rows with x= and y=.")
    if not (dates is None or dates is False or isinstance(dates, str)):
        raise ValueError(f"dates is {dates!r}; pass a format such as '%Y%m%d', or False.")
    one_or_more = (
        missing if isinstance(missing, Iterable) and not isinstance(missing, str) else [missing]
    )
    marks = tuple(tidy(str(mark)) for mark in one_or_more if mark is not None)
    day_0 = None if origin is None else str(origin)
    in_rows = None if rows is None else bool(rows)
    options = Options(
        decimal, dayfirst, dates, encoding, sheet, marks, day_0, whole("skip", skip), in_rows
    )
    path = Path(path).expanduser()
    try:
        reading = read_table(open_table(path, x, y, options), x, y, options)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    for warning in reading.warnings:
        warnings.warn(f"{path.name}: {warning}", stacklevel=2)
    return reading.x, reading.y
