"""A student's written answer, wherever in the notebook it was put."""

import ast
import difflib
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..build.student_copies import WRITTEN_STUB
from .cell_code import statements

# The questions of release 0.1 could be typed in, so their texts are needed to tell what was added.
RELEASED_QUESTIONS = json.loads(Path(__file__).with_name("questions.json").read_bytes())
PICTURE_TYPES = ("png", "jpeg", "gif", "webp")
_INLINE_PICTURE = re.compile(rf"data:image/({'|'.join(PICTURE_TYPES)});base64,([A-Za-z0-9+/=]+)")


@dataclass
class Writing:
    texts: list[str] = field(default_factory=list)  # Markdown
    pictures: list[tuple[str, str]] = field(default_factory=list)  # the type, and base64


def find_writing(cells: list[dict[str, Any]], questions: list[str]) -> Writing:
    writing, is_past_question = Writing(), False
    for cell in cells:
        source = "".join(cell.get("source", ""))
        marks = cell.get("metadata", {}).get("nbgrader", {})
        is_past_question |= str(marks.get("grade_id")).startswith("written")
        bundles = list((cell.get("attachments") or {}).values())
        if cell["cell_type"] != "code":
            is_question = marks.get("locked") or source in questions or source.startswith("## Wri")
            text = _added_to(source, [*questions, *RELEASED_QUESTIONS]) if is_question else source
            is_past_question |= source.startswith("## Written question")
            if marks.get("grade_id") == "browser-notice" or source in RELEASED_QUESTIONS:
                text = ""
        elif source.strip() and (is_past_question or _is_prose(source, marks)):
            fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", source)))
            text = f"{fence}\n{source}\n{fence}" if source.strip() != WRITTEN_STUB else ""
            bundles += [output.get("data", {}) for output in cell.get("outputs", [])]
        else:
            continue
        writing.pictures += _INLINE_PICTURE.findall(text)
        for bundle in bundles:
            kinds = [kind for kind in PICTURE_TYPES if f"image/{kind}" in bundle]
            writing.pictures += [(kind, "".join(bundle[f"image/{kind}"])) for kind in kinds[:1]]
        if text.strip() not in ("", WRITTEN_STUB):
            writing.texts.append(_INLINE_PICTURE.sub("pasted", text))
    return writing


def _is_prose(source: str, marks: dict[str, Any]) -> bool:
    """An added cell that holds only comments, strings, or words that are no Python."""
    is_text = (isinstance(getattr(s, "value", 0), ast.Constant) for s in statements(source))
    return not marks and "def " not in source and all(is_text) and " = " not in source[:12]


def _added_to(source: str, questions: list[str]) -> str:
    """What was typed into a question's cell."""
    if source in questions:
        return ""
    words = re.findall(r"\S+\s*", source)
    bare = [word.strip() for word in words]
    closest = min(questions, key=lambda question: len(set(question.split()) ^ set(bare)))
    changes = difflib.SequenceMatcher(None, closest.split(), bare, autojunk=False).get_opcodes()
    added = [(start, end) for kind, _, _, start, end in changes if kind in ("insert", "replace")]
    # From the first change to the last, since an answer may well repeat the question's words.
    return "".join(words[added[0][0] : added[-1][1]]) if added else ""
