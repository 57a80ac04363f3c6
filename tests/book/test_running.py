"""Running a page's cells, without a browser."""

import base64
import html
import json
import re

import nbformat
import pytest

from course_tools.book import requests
from course_tools.book.programs import CellSource, cells_needed, program_for
from course_tools.book.running import run
from course_tools.common.bundled import NOTEBOOKS
from course_tools.drawing.layout import lay_out
from course_tools.drawing.signature import shows, signature
from course_tools.explorers._engine.explorer import model_of


def cells_of(*texts):
    return [CellSource(text, text, False) for text in texts]


def shown(cells):
    return html.unescape(re.sub("<[^>]*>", "", run(cells, len(cells) - 1, {}).html))


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_explorers_draw_their_stored_pictures_and_only_plots_need_matplotlib(path):
    stored = [c for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
    stored = [cell for cell in stored if "notebook-only" not in cell.metadata.get("tags", [])]
    cells = cells_of(*(cell.source for cell in stored))
    for k, cell in enumerate(stored):
        imports_it = any("plt" in line.statement.sets for line in program_for(cells, k))
        assert imports_it == ("plt.show()" in cell.source), cell.source
        for data in (output.get("data", {}) for output in cell.outputs):
            if data.get("text/plain", "").startswith("<Explorer"):
                scene = model_of(run(cells, k, {}).shown.explorer).scene
                assert shows(base64.b64decode(data["image/png"]), signature(lay_out(scene)))


@pytest.mark.parametrize(
    "texts, printed",
    [
        (["x = 1", "x = 2", "x"], "2"),
        (["x = [1]", "x.append(2)", "x[0] = 3", "x += [4]", "x"], "[3, 2, 4]"),
        (["def f(): return g()", "def g(): return k", "k = 1", "k = 2", "f()"], "2"),
        (["seen = []", "def f(v): seen.append(v)", "for v in 1, 2: f(v)", "seen"], "[1, 2]"),
        (["n = 0", "def f():\n global n\n n += 1", "f()", "n"], "1"),
        (["x = 1", "if False: x = 2", "x"], "1"),
        (["x = 1", "try:\n x = 1 / 0\nexcept ZeroDivisionError:\n pass", "x"], "1"),
        (["x = 1", "while False: x = 2", "x"], "1"),
        (["x = 1", "match 0:\n case 1: x = 2", "x"], "1"),
        (["k = 2", "f = lambda v: k * v", "k = 3", "g = f", "g(1)"], "3"),
        (["x = [1, 2]", "k = 3", "[k * x for x in x]"], "[3, 6]"),
        (["k = 2", "def f(v=k): return v", "k = 3", "f()"], "2"),
        (["from math import *", "floor(pi)"], "3"),
        (["import os.path", "os.path.basename('a/b')"], "'b'"),
        (["x = 1\nprint('above')", "print(x)"], "1\n"),
        (["1 / 0", "x = 1", "x"], "1"),
        (["import warnings", "warnings.warn('mind')"], "UserWarning: mind\n"),
        (["print('<b>')"], "<b>\n"),
    ],
)
def test_a_cell_gives_what_it_would_after_those_above_it(texts, printed):
    assert shown(cells_of(*texts)) == printed


def test_a_loop_that_sets_a_name_before_reading_it_needs_no_earlier_one():
    assert cells_needed(cells_of("x = 1", "n = 2", "for k in range(n):\n x = k\n print(x)"), 2) == [
        1
    ]


def test_an_exercises_names_stay_its_own():
    assert (
        shown([*cells_of("x = 1"), CellSource("x = 2", "", True), CellSource("x", "", True)]) == "1"
    )


def test_an_error_quotes_the_readers_lines_after_what_was_printed():
    assert shown(cells_of("def f():\n    return 1 / 0", "print(1)\nf()")) == (
        "1\nLine 2 of this cell: f()\nLine 2 of a cell above: return 1 / 0\n"
        "ZeroDivisionError: division by zero\n"
    )


def test_a_syntax_error_stops_only_the_cells_that_need_it():
    broken = [*cells_of("x = 1"), CellSource("x = (2", "x = 2", False)]
    assert shown(broken + cells_of("x")).startswith("Line 1 of a cell above: x = (2\nSyntaxError")
    assert shown(broken + cells_of("3")) == "3"
    assert "SyntaxError" in shown([CellSource("x = (2", "", True)])


def test_endless_printing_is_cut_short():
    text = shown(cells_of("for k in range(100_000): print(k)"))
    assert len(text) < 21_000 and text.endswith("(The rest is left out.)")


def test_a_piecewise_polynomial_is_written_out():
    text = shown(cells_of("import course_lib as cl", "cl.mkpp([-1, 2], [[2e-7, -1, 0, 3]])"))
    assert text == "3 − (z + 1)² + 2 · 10⁻⁷(z + 1)³ −1 ≤ z ≤ 2"


def test_later_cells_see_the_explorer_that_the_reader_has_moved():
    texts = (
        "from course_tools import explorers as ex\nb = ex.playground()\nb",
        "ex",
        "len(b.points[0])",
    )

    def ask(**request):
        return json.loads(requests.answer(json.dumps(request | {"cells": cells_of(*texts)}))[0])

    assert ask(kind="run", cell=0)["followers"] == [2]
    ask(kind="explore", cell=0, edit={"serial": 1, "points": [[1, 1], [2, 3]]})
    assert ask(kind="run", cell=2)["html"].endswith(">2</pre>")


def test_an_edited_cell_gives_later_ones_a_new_explorer():
    text = "from course_tools import explorers as ex\nb = ex.linear_error(n={})\nb"
    on_show = {0: run(cells_of(text.format(5)), 0, {}).shown}
    on_show[0].explorer.set(n=6)  # as the reader does with its slider
    for n, expected in [(5, 6), (9, 9)]:
        cells = cells_of(text.format(n), "b.values['n']")
        assert run(cells, 1, on_show).html.endswith(f">{expected}</pre>")
