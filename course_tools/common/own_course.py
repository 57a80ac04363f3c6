"""course.toml, in which a lecturer names their course and says what belongs to it."""

import datetime
import tomllib
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from . import bundled

FILE = "course.toml"
TITLE = "Piecewise polynomial interpolation"
START_PAGE = "00_start_here.ipynb"
# Each key's type, and an example of it.
KEYS: dict[str, tuple[type, str]] = {
    "title": (str, '"MATH 301: Interpolation"'),
    "lecturer": (str, '"Department of Mathematics"'),
    "omit": (list, '["05", "hw5"]'),
    "include": (list, '["syllabus.ipynb", "river.csv"]'),
    "due": (dict, "{ hw1 = 2027-02-03 }"),
}


@dataclass(frozen=True)
class OwnCourse:
    """Files go by their paths in a student's folder, such as homework/hw1_linear.ipynb."""

    title: str = TITLE
    lecturer: str = ""
    omitted: frozenset[str] = frozenset()
    included: tuple[str, ...] = ()
    due: dict[str, datetime.date] = field(default_factory=dict)


def own_course() -> OwnCourse:
    path = bundled.ROOT / FILE
    if not path.is_file():
        return OwnCourse()
    try:
        return _course_of(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError:
        raise ValueError(f"{FILE} is not UTF-8. Save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{FILE} cannot be read: {error}. Text needs straight quotes.") from None
    except ValueError as error:
        raise ValueError(f"{FILE}: {error}") from None


def _course_of(settings: dict[str, Any]) -> OwnCourse:
    for key, value in settings.items():
        if key not in KEYS:
            raise ValueError(f"there is no key {key!r}; choose from {', '.join(KEYS)}.")
        kind, example = KEYS[key]
        entries = value if isinstance(value, list) else []
        if not isinstance(value, kind) or not all(isinstance(entry, str) for entry in entries):
            raise ValueError(f"{key} is {value!r}; write it as in {key} = {example}.")

    notebooks = [name for name in bundled.notebook_names() if name != START_PAGE]
    omitted = frozenset(_notebook("omit", start, notebooks) for start in settings.get("omit", []))
    homework = [name for name in notebooks if "/" in name and name not in omitted]
    due = settings.get("due", {})
    if misplaced := sorted(due.keys() & KEYS.keys()):
        raise ValueError(f"{misplaced[0]} stands below [due]. Move it above that line.")
    return OwnCourse(
        " ".join(settings.get("title", "").split()) or TITLE,
        " ".join(settings.get("lecturer", "").split()),
        omitted,
        tuple(name for entry in settings.get("include", []) for name in _files(entry)),
        {_notebook("due", start, homework): _date(start, date) for start, date in due.items()},
    )


def _short_name(notebook: str) -> str:
    return PurePosixPath(notebook).stem.partition("_")[0]


def _notebook(key: str, start: str, notebooks: list[str]) -> str:
    """The one whose name starts so. The whole number is needed, or hw1 would mean hw10 too."""
    found = [
        name
        for name in notebooks
        if PurePosixPath(name).name.startswith(start) and start.startswith(_short_name(name))
    ]
    if len(found) == 1:
        return found[0]
    choices = found or map(_short_name, notebooks)
    what = "several notebooks" if found else "no notebook that it can apply to"
    raise ValueError(f"{start!r} under {key} names {what}; choose from {', '.join(choices)}.")


def _date(start: str, value: Any) -> datetime.date:
    if not isinstance(value, datetime.date):
        raise ValueError(
            f"{start} is due {value!r}; write a date without quotes, as in 2027-02-03, or with a "
            "time, as in 2027-02-03 17:00:00."
        )
    return value


def own_files() -> list[str]:
    """What lies under notebooks/ and could be included: no master, and none of the course's."""
    ours = bundled.notebook_names()
    names = []
    for path in sorted(bundled.NOTEBOOKS.rglob("*")):
        place = path.relative_to(bundled.NOTEBOOKS)
        is_hidden = any(part.startswith((".", "__")) for part in place.parts)
        is_private = place.parts[0].lower() == "solutions"
        if path.is_file() and not is_hidden and not is_private and place.as_posix() not in ours:
            names.append(place.as_posix())
    return names


def _files(entry: str) -> list[str]:
    """The file, or all that is in the folder."""
    wanted = Path(entry.replace("\\", "/")).as_posix()
    available = own_files()
    found = [name for name in available if name == wanted or name.startswith(f"{wanted}/")]
    if found or wanted in bundled.notebook_names():  # which travel in any case
        return found
    choices = f"choose from {', '.join(available)}" if available else "put your file there first"
    raise ValueError(
        f"{entry!r} under include is no file of your own in notebooks/, outside "
        f"notebooks/solutions; {choices}."
    )
