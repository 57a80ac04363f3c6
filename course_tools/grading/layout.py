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
MOST_NOTEBOOKS_EACH = 2  # on average; a layout that gives more has probably merged people


@dataclass(frozen=True)
class Layout:
    name: str
    level: int  # how many folders wrap the whole class
    doubt: str = ""  # another layout, which the names resemble

    def __str__(self) -> str:
        text = f"Layout: {self.name}; {MEANINGS[self.name]}."
        if self.doubt:
            return (
                f"{text} The names also resemble the layout {self.doubt}, but that might merge "
                f"different people. If it is the right one, add --platform {self.doubt.lower()}."
            )
        return f"{text} If that is wrong, use --platform."


def decide_layout(notebooks: list[str], others: list[str], chosen: str = "") -> Layout:
    """From the paths of the notebooks and of the other files. `chosen` overrules, in any case."""
    level = _wrappers(notebooks, others)
    voters = [path.split("/") for path in notebooks or others]
    everything = [path.split("/") for path in notebooks + others]
    for name in MEANINGS:
        if name.lower() == chosen.lower():
            return _as_chosen(name, level, everything)

    folders = {parts[level] for parts in voters if len(parts) > level + 1}
    loose = [parts for parts in voters if len(parts) == level + 1]
    doubt = ""
    for platform in PATTERNS:
        at = _level_of_its_names(platform, voters, level)
        votes = _named_by(platform, voters, at)
        if 2 * len(votes) <= len(voters):
            continue
        if platform in UNMISTAKABLE:
            return Layout(platform, at)
        # Names inside the folders count only if they tell more people apart than the folders do.
        if at > level and len(voters) > 1 and len(_people(votes)) <= len(folders):
            continue
        is_a_class = _describe_a_class(_named_by(platform, everything, at))
        if is_a_class and not _merges_too_many(len(_people(votes)), len(votes)):
            return Layout(platform, at)
        doubt = platform

    students = len(folders) + len(loose)
    if len(folders) > len(loose) and not _merges_too_many(students, len(notebooks)):
        return Layout(FOLDERS, level, doubt)
    splits_a_folder = students < len(notebooks)
    return Layout(FILES, level, doubt or (FOLDERS if splits_a_folder else ""))


def _wrappers(notebooks: list[str], others: list[str]) -> int:
    """The number of folders that all the work is in. A loose README does not count."""
    paths = notebooks + [path for path in others if "/" in path]
    shared = len(commonprefix([path.split("/")[:-1] for path in paths]))
    if len(notebooks) == 1:  # its own folder is no wrapper around a class
        return min(shared, max(0, notebooks[0].count("/") - 1))
    return shared


def _as_chosen(name: str, level: int, paths: list[list[str]]) -> Layout:
    if name == FOLDERS and level and all(len(parts) <= level + 1 for parts in paths):
        return Layout(name, level - 1)  # what seemed to wrap a class is one student's folder
    if name not in PATTERNS:
        return Layout(name, level)
    if not any(PATTERNS[name].match(part) for parts in paths for part in parts):
        raise ValueError(
            f"--platform is {name.lower()}, but no file is named as {name} names them. For names "
            f"of your own, use --platform {FOLDERS} or --platform {FILES}."
        )
    return Layout(name, _level_of_its_names(name, paths, level))


def _level_of_its_names(platform: str, paths: list[list[str]], level: int) -> int:
    """Usually the class's own. Two downloads side by side have them below; one student, above."""
    if platform in UNMISTAKABLE:
        return 0
    levels = [level, level + 1, *reversed(range(level))]
    return next(
        (at for at in levels if 2 * len(_named_by(platform, paths, at)) > len(paths)), level
    )


def _named_by(platform: str, paths: list[list[str]], level: int) -> list[re.Match[str]]:
    """A match for each path that has a name of the platform's at this level."""
    last = None if platform in UNMISTAKABLE else level + 1
    found = []
    for parts in paths:
        matches = filter(None, map(PATTERNS[platform].match, parts[level:last]))
        if first := next(matches, None):
            found.append(first)
    return found


def _people(found: list[re.Match[str]]) -> set[tuple[str, str]]:
    """Their names and IDs. An anonymous ID serves as both."""
    return {
        (match["name"], match["id"]) if match["name"] else (match["anonymous"], match["anonymous"])
        for match in found
    }


def _describe_a_class(found: list[re.Match[str]]) -> bool:
    """Names such as math_301_1001_a.ipynb fit Canvas's pattern, but these signs give them away."""
    people = _people(found)
    is_anonymous = not any(match["name"] for match in found)
    all_have_one_name = len(found) > 1 and len({name for name, _ in people}) == 1
    an_id_has_two_names = len({identity for _, identity in people}) < len(people)
    return is_anonymous or not (all_have_one_name or an_id_has_two_names)


def _merges_too_many(students: int, notebooks: int) -> bool:
    return notebooks > MOST_NOTEBOOKS_EACH * students
