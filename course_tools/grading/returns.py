"""`course-lib feedback`: a zip to upload, made from the students' sheet alone."""

import html
import io
import json
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from .csv_file import as_marks
from .details import Details
from .outputs import explained, replacing
from .platforms import CANVAS, MOODLE, PATTERNS
from .read_sheet import read_sheet, require_legible_comments
from .sheet import Entry, NoMark, rechecks


def _as_text(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _as_notebook(text: str) -> bytes:
    source = _as_text(text).decode()
    cell = {"cell_type": "raw", "id": "feedback", "metadata": {}, "source": source}
    notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1).encode()


def _as_page(text: str) -> bytes:
    return _as_text(f'<!doctype html><meta charset="utf-8"><pre>{html.escape(text)}</pre>')


def _as_zip(text: str) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("feedback.txt", _as_text(text))
    return file.getvalue()


# Canvas gives a returned file the name of the student's own, so it must open as one.
FORMS: dict[str, Callable[[str], bytes]] = {
    ".txt": _as_text,
    ".ipynb": _as_notebook,
    ".json": _as_notebook,
    ".html": _as_page,
    ".zip": _as_zip,
}


def feedback(sheet: Path, out: Path | None) -> None:
    stem = sheet.stem.rpartition("_students")[0] or sheet.stem
    out = out or sheet.with_name(f"{stem}_feedback.zip")
    if out.suffix.lower() != ".zip":
        raise ValueError(f"--out is {out}; name a .zip file.")
    entries = read_sheet(sheet)
    require_legible_comments(sheet, entries)
    try:
        with replacing([out]) as drafts:
            undelivered = write_returns(drafts / out.name, entries)
    except OSError as error:
        raise ValueError(explained(error, out)) from None

    unfinished = []
    for entry in entries:
        try:
            entry.total()
        except NoMark as why:
            unfinished.append(f"{why}, so the feedback has no total: {entry}")
    print(f"Wrote {out}: feedback for {len(entries)} student(s).")
    for line in [*unfinished, *rechecks(entries), *_without_a_report(entries), *undelivered]:
        print(line)
    if len(unfinished) == len(entries):
        print("If you marked on the marking page, name the sheet that its Save button gave you.")


def _without_a_report(entries: list[Entry]) -> list[str]:
    names = [
        str(entry)
        for entry in entries
        if entry.text("notebook") and not (entry.details and entry.details.report)
    ]
    if not names:
        return []
    return [f"These get their marks alone, as the grader's report is lost: {'; '.join(names)}"]


def write_returns(path: Path, entries: list[Entry]) -> list[str]:
    """Gives lines that name every file which the platform will not deliver."""
    undelivered = defaultdict(list)
    with zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED) as archive:
        for row, entry in enumerate(entries, 1):
            name = entry.details.return_as if entry.details else ""
            obstacle = _obstacle(entry, name)
            if name in archive.namelist():
                obstacle = "the sheet has their owners twice"
            if _suffix(name) not in FORMS or name in archive.namelist():
                name = _plain_name(row, entry)
            if obstacle:
                undelivered[obstacle].append(name)
            archive.writestr(name, FORMS[_suffix(name)](_message(entry)))
    return [f"Return these yourself, as {why}: {', '.join(of)}" for why, of in undelivered.items()]


def _obstacle(entry: Entry, name: str) -> str:
    """Why the platform will not deliver a file of this name to this student, or ""."""
    platform = entry.text("platform")
    if not platform:
        return "their rows were added by hand"
    if platform not in (CANVAS, MOODLE):
        return "only Canvas and Moodle take a zip of feedback"
    if not name:
        return f"{platform}'s names for them are not known"
    if platform == MOODLE:
        # It splits the name at its underscores, and wants a number after the first.
        is_numbered = re.match(r"[^_.~][^_]*_\d+_assignsubmission_", name)
        return "" if is_numbered else "Moodle finds no participant's number in their names"
    if (found := PATTERNS[CANVAS].match(name)) and found["no_attachment"]:
        return "Canvas returns nothing for typed text or a link"
    return "" if _suffix(name) in FORMS else "their owners sent no notebook"


def _message(entry: Entry) -> str:
    details = entry.details or Details(entry.text("name"), entry.text("id"))
    parts = [f"Note: {details.choice}." if details.choice else "", _marks(entry)]
    if entry.text("comment"):
        parts.append(f"Your lecturer's comment:\n{entry.text('comment')}")
    if details.report:
        parts.append(f"The automatic report on {details.notebook}")
        with suppress(NoMark):
            if entry.marks("coding") != as_marks(details.automatic):
                parts.append("Your lecturer has set the coding mark by hand, in place of these.")
        parts += [details.report, f"Your written answer:\n\n{details.writing}"]
    return "\n\n".join(part for part in parts if part) + "\n"


def _marks(entry: Entry) -> str:
    def out_of(marks: object, most: object) -> str:
        return f"{marks} of {most}" if most else str(marks)

    lines = []
    for part, title in (("coding", "Coding problems"), ("written", "Written question")):
        try:
            lines.append(f"{title}: {out_of(entry.marks(part), entry.text(f'{part}_max'))}")
        except NoMark:
            lines.append(f"{title}: not marked yet")
    with suppress(NoMark):
        if entry.adjustment():
            lines.append(f"Adjustment: {entry.adjustment():+}")
        lines.append(f"Total: {out_of(entry.total(), entry.maximum())}")
    return "\n".join(lines)


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _plain_name(row: int, entry: Entry) -> str:
    """It has no underscores, between which a platform would look for an ID."""
    words = re.sub(r"[\W_]+", "-", f"{entry.text('name')} {entry.text('id')}").strip("-")
    return f"{row:03}-{words[:60]}.txt"
