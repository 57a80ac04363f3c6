"""The one layout of a download, which is decided from all its files.

Two files are one student's only where that layout says so. In doubt, people are kept apart.
"""

import re
from dataclasses import dataclass
from os.path import commonprefix

from .platforms import BLACKBOARD, MOODLE, PATTERNS

FOLDERS, FILES = "folders", "files"  # the two layouts without a platform
MEANINGS = {
    FOLDERS: "each folder or zip is one student's",
    FILES: "each notebook or zip is one student's",
} | dict.fromkeys(PATTERNS, "its names for the files say whose they are")
UNMISTAKABLE = (MOODLE, BLACKBOARD)  # nobody gives a file such a name by chance


@dataclass(frozen=True)
class Layout:
    name: str
    level: int  # how many folders wrap the whole class
    doubt: str = ""  # a platform that the names resemble

    def __str__(self) -> str:
        text = f"Layout: {self.name}; {MEANINGS[self.name]}."
        if self.doubt:
            return (
                f"{text} The names resemble {self.doubt}'s, but may be a class's own; "
                f"if they are from there, add --platform {self.doubt.lower()}."
            )
        return f"{text} If that is wrong, use --platform."


def decide_layout(notebooks: list[str], others: list[str], chosen: str = "") -> Layout:
    """From the paths of the notebooks and of the other files. `chosen` overrules, in any case."""
    level = _wrappers(notebooks, others)
    voters = [path.split("/") for path in notebooks or others]
    for name in MEANINGS:
        if name.lower() == chosen.lower():
            return _as_chosen(name, level, [path.split("/") for path in notebooks + others])

    doubt = ""
    for platform in PATTERNS:
        # The names may begin above the class's level, if there is only one student.
        at = 0 if platform in UNMISTAKABLE else _best_level(platform, voters, level)
        if 2 * len(_named_by(platform, voters, at)) <= len(voters):
            continue
        found = _named_by(platform, [path.split("/") for path in notebooks + others], at)
        if platform in UNMISTAKABLE or _is_credible(found):
            return Layout(platform, at)
        doubt = platform

    in_folders = {parts[level] for parts in voters if len(parts) > level + 1}
    loose = [parts for parts in voters if len(parts) == level + 1]
    return Layout(FOLDERS if len(in_folders) > len(loose) else FILES, level, doubt)


def _wrappers(notebooks: list[str], others: list[str]) -> int:
    """The number of folders that all the work is in. A loose README does not count."""
    paths = notebooks + [path for path in others if "/" in path]
    shared = len(commonprefix([path.split("/")[:-1] for path in paths]))
    if len(notebooks) == 1:  # its own folder is no wrapper around a class
        return min(shared, max(0, notebooks[0].count("/") - 1))
    return shared


def _as_chosen(name: str, level: int, paths: list[list[str]]) -> Layout:
    if name not in PATTERNS:
        return Layout(name, level)
    if not any(PATTERNS[name].match(part) for parts in paths for part in parts):
        raise ValueError(
            f"--platform is {name.lower()}, but no file is named as {name} names them. For names "
            f"of your own, use --platform {FOLDERS} or --platform {FILES}."
        )
    return Layout(name, _best_level(name, paths, level))


def _best_level(platform: str, paths: list[list[str]], level: int) -> int:
    """The class's own level, unless the platform's names are found only beside or above it."""
    levels = list(range(level, -1, -1))
    if len(paths) == 1:  # a single notebook's folder may be a wrapper after all
        levels.append(level + 1)
    return next((at for at in levels if _named_by(platform, paths, at)), level)


def _named_by(platform: str, paths: list[list[str]], level: int) -> list[re.Match[str]]:
    """A match for each path that has a name of the platform's at this level."""
    last = None if platform in UNMISTAKABLE else level + 1
    found = []
    for parts in paths:
        matches = filter(None, map(PATTERNS[platform].match, parts[level:last]))
        if first := next(matches, None):
            found.append(first)
    return found


def _is_credible(found: list[re.Match[str]]) -> bool:
    """Names such as math_301_1001_a.ipynb fit Canvas's pattern, but describe no class."""
    people = {(match["name"], match["id"]) for match in found if match["name"]}
    all_have_one_name = len(found) > 1 and len({name for name, _ in people}) == 1
    an_id_has_two_names = len({identity for _, identity in people}) < len(people)
    return not all_have_one_name and not an_id_has_two_names
