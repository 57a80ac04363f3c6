"""The tables that come with the course."""

from pathlib import Path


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
    folder = Path(__file__).with_name("data")
    tables = {path.stem: path for path in folder.glob("*.csv")}
    if name not in tables:
        raise ValueError(f"name is {name!r}; choose one of {sorted(tables)}.")
    return tables[name]
