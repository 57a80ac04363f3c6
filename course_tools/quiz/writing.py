"""The command itself: check the request, make the four files, and write all of them or none."""

import os
import re
from pathlib import Path

from ..homework._practice.problems import TOPICS
from .canvas import canvas_zip
from .moodle import moodle_xml
from .pages import MOST_ON_ONE_SIDE, key, papers
from .pools import pool
from .versions import Quiz, answers_of, choose

MAKERS = {
    "papers.html": papers,
    "key.html": key,
    "moodle.xml": moodle_xml,
    "canvas.zip": canvas_zip,
}
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def quiz(
    topics: list[str], versions: int, seed: int, folder: Path, title: str, lecturer: str
) -> None:
    """Write papers.html, key.html, moodle.xml and canvas.zip into the folder.

    Each version has one problem on each topic. The same arguments give the same bytes. Raises
    ValueError, and writes nothing, if the request cannot be met or one of the files exists.
    """
    _check_topics(topics)
    _check_folder(folder)
    title, lecturer = _one_line("title", title), _one_line("lecturer", lecturer)
    _check_versions(topics, versions)
    problems = {topic: choose(topic, versions, seed) for topic in topics}
    chosen = Quiz(title, lecturer, seed, problems)
    _write_all(folder, {name: make(chosen) for name, make in MAKERS.items()})
    _report(chosen, folder)


def _check_topics(topics: list[str]) -> None:
    choices = ", ".join(TOPICS)
    if not topics:
        raise ValueError(f"A quiz needs a topic. Choose from {choices}.")
    for topic in topics:
        if topic not in TOPICS:
            raise ValueError(f"There is no topic {topic!r}. Choose from {choices}.")
        if topics.count(topic) > 1:
            raise ValueError(
                f"The topic {topic!r} is repeated. Name it once, because a version has one "
                "problem on each topic."
            )


def _check_versions(topics: list[str], versions: int) -> None:
    if versions < 1:
        raise ValueError(f"The number of versions is {versions}. Ask for 1 or more.")
    scarcest = min(topics, key=lambda topic: len(pool(topic)))
    most = len(pool(scarcest))
    if versions > most:
        raise ValueError(
            f"The topic {scarcest!r} has only {most} different problems that are equally hard, "
            f"which is too few for {versions} versions. Ask for {most} or fewer, and give each "
            "version to several students."
        )


def _check_folder(folder: Path) -> None:
    for path in (folder, *folder.parents):
        if os.path.lexists(path) and not path.is_dir():
            raise ValueError(f"{path} is not a folder. Choose another place for the quiz.")
    existing = [name for name in MAKERS if os.path.lexists(folder / name)]
    if existing:
        raise ValueError(
            f"{folder} already holds {', '.join(existing)}, so nothing was written. "
            "Choose another folder, or move the earlier quiz away."
        )


def _one_line(name: str, text: str) -> str:
    line = " ".join(text.split())
    if found := _NOT_IN_XML.search(line):
        raise ValueError(
            f"The {name} contains the character {found[0]!r}, which Moodle and Canvas cannot "
            "import. Remove it from course.toml."
        )
    return line


def _write_all(folder: Path, files: dict[str, bytes]) -> None:
    """If one file fails, the others are removed, or they would block the next attempt."""
    folder.mkdir(parents=True, exist_ok=True)
    created = []
    try:
        for name, content in files.items():
            with (folder / name).open("xb") as file:
                created.append(folder / name)
                file.write(content)
    except BaseException:
        for path in created:
            path.unlink()
        raise


def _report(chosen: Quiz, folder: Path) -> None:
    count = len(chosen.versions)
    sides = "one side" if len(chosen.problems) <= MOST_ON_ONE_SIDE else "both sides"
    plural = "s" if count > 1 else ""
    print(f"Wrote {count} version{plural} of {chosen.name}, with seed {chosen.seed}, in {folder}:")
    print(f"  papers.html  a sheet for each version; print it on {sides} of the paper")
    print("  key.html     the answers and the worked steps")
    print("  moodle.xml   for Moodle's question bank, as Moodle XML")
    print("  canvas.zip   for Canvas, as a QTI .zip file")
    print("Keep the seed and the last three files from the students, since they give the answers.")
    for topic, problems in chosen.problems.items():
        different = len({answers_of(posed.steps) for posed in problems})
        if different < count:
            print(f"The {count} {topic} questions differ, but share {different} sets of answers.")
