"""The explorer of the reader's own table, from one upload to the next."""

import ast
import re

import pytest

from course_tools import explorers as ex
from course_tools.common.bundled import TOOLS
from course_tools.explorers._chapters.your_file_advice import with_names_of_boxes

TABLE = b"0,5\n1,7\n2,6\n3,9\n"
KEYWORD = re.compile(r"\b(x|y|rows|decimal|dayfirst|dates|missing|skip|sheet|origin|encoding)=")


def upload(content):
    return [{"name": "table.csv", "content": content}]


@pytest.mark.parametrize(
    "left_over",
    [{"skip": "2"}, {"x": "1", "y": "0"}, {"missing": "7"}, {"rows": "in rows"}, {"sheet": "A"}],
)
def test_what_suited_one_file_is_not_applied_to_the_next(left_over, tmp_path):
    (tmp_path / "first.csv").write_bytes(TABLE)
    explorers = [
        ex.your_data().set(upload=upload(TABLE)).set(**left_over),
        ex.your_data(tmp_path / "first.csv", **left_over),
    ]
    for explorer in explorers:
        explorer.set(method="linear").set(upload=upload(TABLE + b"4,1\n"))
        assert explorer.points[1].tolist() == [5, 7, 6, 9, 1]
        assert explorer.values["method"] == "linear"


def test_what_is_set_with_an_upload_or_for_all_uploads_holds():
    for explorer in (
        ex.your_data().set(upload=upload(TABLE), skip="2"),
        ex.your_data(skip=2).set(upload=upload(TABLE)),
    ):
        assert explorer.points[1].tolist() == [6, 9]


def test_the_advice_about_dates_can_be_followed():
    explorer = ex.your_data().set(upload=upload(b"20240131,1\n20240201,2\n20240203,4\n"))
    assert "Type %Y%m%d under “format”, or else none." in str(explorer.error)
    assert explorer.set(date_format="%Y%m%d").points[0].tolist() == [0, 1, 3]
    assert explorer.set(date_format="none").points[0][0] == 20240131


def messages_in(path):
    """Each string that is no docstring, with a 1 for each value that is put into it."""
    waiting = [ast.parse(path.read_bytes())]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.JoinedStr):
            parts = [p.value if isinstance(p, ast.Constant) else "1" for p in node.values]
            yield "".join(parts).replace("missing=1", "missing=[1]")
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
            waiting += ast.iter_child_nodes(node)


def test_no_message_of_the_reader_of_tables_names_a_keyword():
    paths = [path for path in (TOOLS / "tables").glob("*.py") if path.stem != "__init__"]
    messages = [text for path in paths for text in messages_in(path) if KEYWORD.search(text)]
    assert len(messages) > 20
    # The explorer never passes origin=, so it cannot be told to leave that out.
    reworded = [with_names_of_boxes(text) for text in messages if not text.startswith("origin=")]
    assert [text for text in reworded if KEYWORD.search(text)] == []
