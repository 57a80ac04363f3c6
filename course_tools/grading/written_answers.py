"""All that a student has handed in for the written question, and who has written the same."""

import base64
import hashlib
import mimetypes
import re
from collections import defaultdict
from contextlib import suppress

from .students import Student
from .submissions import Opener, read
from .writing import PICTURE_TYPES, Writing

MOST_NAMED = 3  # of those with the same answer
_SHARE_OF_THE_MARKS = re.compile(r"\(\d+ marks?\)")  # the published answer has these

Answers = dict[str, Writing]  # by the file that holds each


def answers_of(student: Student, files: dict[str, Opener]) -> Answers:
    """Every differing answer, with that of the notebook which counts first; and then any photos."""
    owner, counted, _ = student.counted()
    results = [result for _, result in student.notebooks if result.is_for_the_assignment]
    answers: Answers = {}
    for result in [counted, *results] if counted else []:
        writing = result.submission.writing
        if writing != Writing() and writing not in answers.values():
            answers[result.submission.name] = writing
    for name, other in student.others.items():
        kind = str(mimetypes.guess_type(name)[0]).removeprefix("image/")
        if kind in PICTURE_TYPES and other.attempt >= owner.attempt:
            with suppress(Exception):  # the note names the file in any case
                photo = base64.b64encode(read(files[name])).decode()
                answers[name] = Writing(pictures=[(kind, photo)])
    return answers


def digest_of(answers: Answers) -> str:
    """It does not depend on the files' names, nor on which notebook counts."""
    parts = sorted(ascii(writing) for writing in answers.values())
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def notes_on_copies(
    students: list[Student], answers: list[Answers], published: str
) -> list[list[str]]:
    """For each student, whose written answer is the same as theirs. No mark depends on this."""
    holders: dict[str, list[tuple[Student, str]]] = defaultdict(list)
    for student, own in zip(students, answers, strict=True):
        for file, writing in own.items():
            holders[_essence(writing)].append((student, file))
    the_published = _essence(Writing([published]))

    def notes_on(student: Student, own: Answers) -> list[str]:
        notes = []
        for file, writing in own.items():
            essence = _essence(writing)
            # A group's members share one file, and have not copied it.
            others = [str(s) for s, f in holders[essence] if s is not student and f != file]
            if published and essence == the_published:
                notes.append("the written answer is identical to the published one")
            elif others:
                notes.append(f"the written answer is identical to that of {_some_of(others)}")
        return list(dict.fromkeys(notes))

    return [notes_on(student, own) for student, own in zip(students, answers, strict=True)]


def _essence(writing: Writing) -> str:
    """What is left of an answer without its spaces and capitals."""
    text = _SHARE_OF_THE_MARKS.sub("", "".join(writing.texts))
    return "".join(text.casefold().split()) + "".join(data for _, data in writing.pictures)


def _some_of(names: list[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
