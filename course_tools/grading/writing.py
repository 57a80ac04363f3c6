"""A student's written answer, wherever in the notebook it was put."""

import ast
import difflib
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..build.blanks import OWN_CELL, WRITTEN_STUB
from ..common.editions import fingerprint_of_texts
from .cell_code import statements

NotebookCell = dict[str, Any]
Blank = dict[str, str]  # the text of each cell in a student copy, by its grade_id

# The copies of releases 0.1 and 0.2 do not carry their questions' wording in their metadata.
RELEASED_QUESTIONS = json.loads(Path(__file__).with_name("questions.json").read_bytes())
PICTURE_TYPES = ("png", "jpeg", "gif", "webp")
_INLINE_PICTURE = re.compile(rf"data:image/({'|'.join(PICTURE_TYPES)});base64,([A-Za-z0-9+/=]+)")


@dataclass
class Writing:
    texts: list[str] = field(default_factory=list)  # Markdown
    pictures: list[tuple[str, str]] = field(default_factory=list)  # the type, and base64


def grade_id(cell: NotebookCell) -> str:
    return str(_marks(cell).get("grade_id", ""))


def _marks(cell: NotebookCell) -> dict[str, Any]:
    return cell.get("metadata", {}).get("nbgrader", {})


def _source(cell: NotebookCell) -> str:
    return "".join(cell.get("source", ""))


def find_writing(notebook: dict[str, Any], blank: Blank) -> Writing:
    questions = _questions_as_handed_out(notebook, blank)
    writing = Writing()
    is_past_question = False
    for cell in notebook["cells"]:
        source = _source(cell)
        if grade_id(cell).startswith("written") or source.startswith("## Written question"):
            is_past_question = True
        bundles = list((cell.get("attachments") or {}).values())
        if cell["cell_type"] != "code":
            text = _own_words(cell, questions)
        elif grade_id(cell).startswith(OWN_CELL):  # a coding problem, wherever it stands
            continue
        elif source.strip() and (is_past_question or _is_prose(cell)):
            text = "" if source.strip() == WRITTEN_STUB else _fenced(source)
            bundles += [output.get("data", {}) for output in cell.get("outputs", [])]
        else:
            continue
        writing.pictures += _INLINE_PICTURE.findall(text)
        for bundle in bundles:
            kinds = [kind for kind in PICTURE_TYPES if f"image/{kind}" in bundle]
            if kinds:  # any others are the same picture
                writing.pictures.append((kinds[0], "".join(bundle[f"image/{kinds[0]}"])))
        if text.strip() not in ("", WRITTEN_STUB):
            writing.texts.append(_INLINE_PICTURE.sub("pasted", text))
    return writing


def _questions_as_handed_out(notebook: dict[str, Any], blank: Blank) -> list[str]:
    """Every wording that this notebook's questions may have had before the student got it."""
    questions = [text for name, text in blank.items() if name != "written"] + RELEASED_QUESTIONS
    cells = [cell for cell in notebook["cells"] if grade_id(cell)]
    for cell in cells:
        if wording := cell["metadata"].get("course_lib", {}).get("question"):
            questions.append(str(wording))

    # A lecturer's own edition of release 0.2 has only its stamp. If the questions as they stand,
    # with blank answers, give that stamp, then none of them was typed in.
    texts = [_source(c) if _is_locked_text(c) else blank.get(grade_id(c), "") for c in cells]
    stamp = notebook.get("metadata", {}).get("course_lib", {}).get("blank")
    if fingerprint_of_texts(texts) == stamp:
        questions += texts
    return questions


def _is_locked_text(cell: NotebookCell) -> bool:
    return cell["cell_type"] == "markdown" and not _marks(cell).get("solution")


def _own_words(cell: NotebookCell, questions: list[str]) -> str:
    """What the student wrote in a cell of text."""
    source = _source(cell)
    if source in questions or grade_id(cell) == "browser-notice":
        return ""
    if _marks(cell).get("locked") or source.startswith("## Written question"):
        return _added_to(source, questions)
    return source


def _fenced(code: str) -> str:
    longest_run = max(map(len, re.findall("`+", code)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return f"{fence}\n{code}\n{fence}"


def _is_prose(cell: NotebookCell) -> bool:
    """An added cell that holds only comments, strings, or words that are no Python."""
    source = _source(cell)
    looks_like_code = "def " in source or " = " in source[:12]
    if _marks(cell) or looks_like_code:
        return False
    values = [getattr(statement, "value", None) for statement in statements(source)]
    return all(isinstance(value, ast.Constant) for value in values)


def _added_to(source: str, questions: list[str]) -> str:
    """What was typed into a question's cell."""
    words = re.findall(r"\S+\s*", source)
    bare = [word.strip() for word in words]
    closest = min(questions, key=lambda question: len(set(question.split()) ^ set(bare)))
    changes = difflib.SequenceMatcher(None, closest.split(), bare, autojunk=False).get_opcodes()
    added = [(start, end) for kind, _, _, start, end in changes if kind in ("insert", "replace")]
    # From the first change to the last, since an answer may well repeat the question's words.
    return "".join(words[added[0][0] : added[-1][1]]) if added else ""
