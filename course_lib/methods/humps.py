"""The course's standard test function, and its sample data."""

from pathlib import Path

from numpy.typing import ArrayLike

from .._checks.numbers import Array, floats


def humps(x: ArrayLike) -> Array:
    """A function with a tall, narrow peak near 0.3 and a lower one near 0.9.

    Returns
    -------
    ndarray
        The values, in the shape of x.

    Examples
    --------
    >>> humps([0.3, 0.5]).round(6)
    array([96.5, 19. ])
    """
    z = x if isinstance(x, float) else floats("x", x)
    return 1 / ((z - 0.3) ** 2 + 0.01) + 1 / ((z - 0.9) ** 2 + 0.04) - 6


def sample_path(name: str) -> Path:
    """The path of a table that comes with the course: "co2", "sea_temperature" or "photograph".

    Each file names its source in its first lines.

    Returns
    -------
    pathlib.Path
        A CSV file, for `read_points`. The photograph is a grid of pixels, for `np.loadtxt`.

    Examples
    --------
    >>> sample_path("co2").name
    'co2.csv'
    """
    folder = Path(__file__).parents[1] / "data"
    tables = {path.stem: path for path in folder.glob("*.csv")}
    if name not in tables:
        raise ValueError(f"name is {name!r}; choose one of {sorted(tables)}.")
    return tables[name]
