"""One page, needing no network, on which to mark the written question and complete the sheet."""

import base64
import hashlib
import html
import re
import time
from pathlib import Path
from typing import Any

from ..javascript import script_calling
from .master import Master
from .sheet import CAUSES, RECHECK, Entry, as_written, columns_of
from .typed_text import as_html
from .writing import Writing
from .written_answers import Answers

HERE = Path(__file__).parent
# Only our own script may run, and nothing is fetched.
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{}'"
BOXES = """<div class="marks" data-row="{row}" role="group" aria-labelledby="row-{row}">
<label>Mark, of {most} <input name="written" inputmode="decimal" autocomplete="off"></label>
<label>Adjustment <input name="adjust" autocomplete="off"></label>
<output></output>
<label class="comment">Comment <textarea name="comment" autocomplete="off"></textarea></label>
<div class="notices"></div></div>"""


def write_marking_page(
    path: Path, sheet_name: str, master: Master, entries: list[Entry], answers: dict[Entry, Answers]
) -> None:
    """An entry that has no `answers` was kept from an earlier sheet."""
    columns = columns_of(entries)
    assignment = next(entry.text("assignment") for entry in answers) if answers else ""
    script = script_calling(
        HERE / "marking_page.js",
        "prepareMarking",
        sheetName=sheet_name,
        gradedAt=time.time(),
        columns=columns,
        rows=[_row_for_the_script(entry, columns) for entry in entries],
        recheck=RECHECK.format(column="written", cause=CAUSES["written"], mark="{mark}"),
    )
    policy = POLICY.format(base64.b64encode(hashlib.sha256(script).digest()).decode())
    title = html.escape(f"{assignment}: written answers")
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<style>{(HERE / 'marking_page.css').read_text(encoding='utf-8')}</style>",
        f"<script>{script.decode()}</script><title>{title}</title>",
        f'<header><h1>{title}</h1><span id="progress" role="status"></span>',
        '<button id="save">Save the sheet</button></header><main>',
        _scheme(master),
        *(_section(row, entry, answers.get(entry)) for row, entry in enumerate(entries)),
        "</main>",
    ]
    path.write_bytes("\n".join(parts).encode(errors="backslashreplace"))


def _row_for_the_script(entry: Entry, columns: list[str]) -> dict[str, Any]:
    details = entry.details
    who = [details.name, details.id] if details else [entry.text("name"), entry.text("id")]
    return {
        "key": [entry.text("assignment"), *who],
        "cells": as_written(entry, columns),
        "answer": details.answer if details else "",
        "needsRechecking": entry.needs_rechecking("written"),
        "notes": _other_notes(entry),
    }


def _other_notes(entry: Entry) -> list[str]:
    """The script itself shows, and saves, the note that the answer has changed."""
    return [note for note in entry.notes() if note != entry.recheck_note("written")]


def _scheme(master: Master) -> str:
    heading, _, question = master.blank.get("written-task", "").partition("\n")
    answer = master.published or "It is not in this copy of the course."
    return (
        f"<aside><h2>{html.escape(heading.lstrip('# '))}</h2>{as_html(question)}"
        f"<h2>Marking scheme</h2>{as_html(answer)}</aside>"
    )


def _section(row: int, entry: Entry, answers: Answers | None) -> str:
    if answers is None:
        answers = {"": Writing([entry.details.writing])} if entry.details else {}
    heading = html.escape(f"Row {row + 2}: {entry}")  # as a spreadsheet numbers them
    parts = [f'<section><h2 id="row-{row}">{heading}</h2>']
    parts.append(f"<small>{html.escape('; '.join(_other_notes(entry)))}</small>")
    for file, writing in answers.items():
        if len(answers) > 1:
            parts.append(f"<h3>In {html.escape(file)}</h3>")
        parts += map(as_html, writing.texts)
        for kind, data in writing.pictures:
            source = f"data:image/{kind};base64,{re.sub('[^A-Za-z0-9+/=]', '', data)}"
            parts.append(f'<img alt="A picture that the student handed in" src="{source}">')
    if not answers:
        parts.append("<p><i>No written answer was found.</i></p>")
    parts.append(BOXES.format(row=row, most=html.escape(entry.text("written_max"))))
    return "\n".join([*parts, "</section>"])
