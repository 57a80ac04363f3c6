"""The zip of feedback to upload, with each file named as the platform expects."""

import html
import io
import json
import re
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from .reports import feedback_for
from .students import Student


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


def write_returns(path: Path, students: list[Student]) -> list[str]:
    """Gives the files that the platform will not deliver, since a PDF, say, was handed in."""
    by_hand = []
    with zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED) as archive:
        for row, student in enumerate(students, 1):
            owner, result, why = student.counted()
            parts = [feedback_for(result)] if result else []
            if why:
                parts.append(f"Note: {why}.")
            name = owner.return_as
            if _suffix(name) not in FORMS:
                name = _plain_name(row, student)
                if owner.return_as:
                    by_hand.append(name)
            archive.writestr(name, FORMS[_suffix(name)]("\n\n".join(parts)))
    return by_hand


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _plain_name(row: int, student: Student) -> str:
    """It has no underscores, between which a platform would look for an ID."""
    words = re.sub(r"[\W_]+", "-", f"{student.name} {student.id}").strip("-")
    return f"{row:03}-{words[:60]}.txt"
