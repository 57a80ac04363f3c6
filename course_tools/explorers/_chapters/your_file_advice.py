"""The advice of `read_points`, reworded for a reader who has boxes in place of its keywords."""

import re

NO_DATES = "none"  # under "format", for an x that only looks like a date

# Each pattern is tried in turn, so the longer phrases come first.
_REWORDINGS = [
    (r"with x= and y=", "in the boxes “x column” and “y column”"),
    (r"pass x=(\d+), y=(\d+)", r"type \1 under “x column” and \2 under “y column”"),
    (r"pass skip=(\d+)", r"type \1 under “skip”"),
    (r"with skip=", "by typing that number under “skip”"),
    (r"with sheet=", "under “sheet”"),
    (r"^sheet= (.*)leave it out", r"The box “sheet” \1leave it empty"),
    (r"with decimal=',' or decimal='\.'", "in the menu “decimal”"),
    (r"Pass dayfirst=True or dayfirst=False", "Say which comes first, in the menu “dates”"),
    (r"or dayfirst=", "or use the menu “dates”"),
    (r"^rows=True(.*)Leave it out", r"“x and y” is set to “in rows”\1Choose “detect”"),
    (r"pass rows=True", "set “x and y” to “in rows”"),
    (r"pass rows=False", "set “x and y” to “in columns”"),
    (r"\brows=True", "Setting “x and y” to “in rows”"),
    (r"\brows=False", "“in columns”"),
    (r"Pass dates='(\S+)' or dates=False", rf"Type \1 under “format”, or else {NO_DATES}"),
    (r"Pass dates='(\S+)' or dates='(\S+)'", r"Type \1 or \2 under “format”"),
    (r"fit dates=", "fit the format "),
    (r"([Pp]ass )?dates='(\S+)'", r"type \2 under “format”"),
    (r"pass dates=", "fill in the box “format”"),
    (r"; dates= can", "; the box “format” can"),
    (r"; pass origin= for another", ""),
    (r"Pass the right encoding=", "Save it as UTF-8"),
    (r"\(and encoding= if", "(and save the file as UTF-8 if"),
]
_MISSING = re.compile(r"pass missing=\[(.*?)\](?=[.;,]|$)")


def with_names_of_boxes(message: str) -> str:
    for keywords, boxes in _REWORDINGS:
        message = re.sub(keywords, boxes, message)
    return _MISSING.sub(_as_typed_marks, message)


def _as_typed_marks(found: re.Match[str]) -> str:
    marks = [mark.strip("'\"") for mark in found[1].split(", ")]
    return f"type {' '.join(marks)} under “missing”"
