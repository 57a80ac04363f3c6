"""Running a page's cells, without a browser."""

import base64
import json

import pytest

from course_tools.book import requests
from course_tools.book.cell_source import CellSource
from course_tools.book.running import Runner
from course_tools.common.bundled import NOTEBOOKS
from course_tools.drawing.layout import lay_out
from course_tools.drawing.signature import shows, signature
from course_tools.explorers._engine.explorer import model_of

from .pages import cells_of, code_cells, printed, shown

pytestmark = pytest.mark.filterwarnings("default")


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_explorers_draw_their_stored_pictures_and_only_plots_need_matplotlib(path, no_matplotlib):
    stored = code_cells(path)
    cells, runner = cells_of(*(cell.source for cell in stored)), Runner()
    for k, cell in enumerate(stored):
        result = runner.run(cells, k)
        assert result.missing == (["matplotlib"] if "plt.show()" in cell.source else [])
        assert not result.errors_above
        for data in (output.get("data", {}) for output in cell.outputs):
            if data.get("text/plain", "").startswith("<Explorer"):
                scene = model_of(result.explorer).scene
                assert shows(base64.b64decode(data["image/png"]), signature(lay_out(scene)))
        if not result.missing and (text := "".join(o.get("text", "") for o in cell.outputs)):
            assert printed(result).startswith(text)


@pytest.mark.parametrize(
    "texts, expected",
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
        (["def pin(y): y[0] = 0", "y = [1, 2]", "pin(y)", "y"], "[0, 2]"),
        (["x = [1, 2]", "def f(): return [x * x for x in x]", "f()"], "[1, 4]"),
        (["k = 1", "for k in []: pass", "k"], "1"),
        (["k = 1", "eval('k + 1')"], "2"),
        (
            [
                "k = 1",
                "import timeit",
                "timeit.timeit('k', 'from __main__ import k', number=1) > 0",
            ],
            "True",
        ),
        (["1;"], ""),
    ],
)
def test_a_cell_gives_what_it_would_after_those_above_it(texts, expected):
    assert shown(cells_of(*texts)) == expected


@pytest.mark.parametrize("module", ["no_such_package", "numpy.linlag", "matplotlib.pyplt"])
def test_an_import_that_fails_says_so(module):
    result = Runner().run([CellSource(f"import {module}", "", True)], 0)
    assert f"ModuleNotFoundError: No module named '{module}'" in printed(result)
    assert result.missing == [module]


def test_a_cell_above_is_run_again_once_its_package_is_here(tmp_path, monkeypatch):
    cells, runner = cells_of("import late_arrival", "k = 1", "late_arrival.answer"), Runner()
    assert runner.run(cells, 2).missing == ["late_arrival"]
    (tmp_path / "late_arrival.py").write_text("answer = 42")
    monkeypatch.syspath_prepend(tmp_path)
    assert printed(runner.run(cells, 2)) == "42"


@pytest.mark.parametrize(
    "question, words",
    [
        ("cl.spline?", "cl.spline(x, y"),
        ("?cl.spline  # what is it", "not-a-knot"),
        ("k = 1\ncl.humps??", "def humps("),
        ("len?", "number of items"),
        ("cl.splin?", "AttributeError"),
        ("print('''\nwhy?\n''')", "\nwhy?\n"),
        ("%timeit 1", "needs a notebook"),
    ],
)
def test_a_question_mark_asks_for_help(question, words):
    assert words in shown([*cells_of("import course_lib as cl"), CellSource(question, "", True)])


def test_an_exercises_names_stay_its_own():
    assert (
        shown([*cells_of("x = 1"), CellSource("x = 2", "", True), CellSource("x", "", True)]) == "1"
    )


def test_an_error_quotes_the_readers_lines_after_what_was_printed():
    assert shown(cells_of("def f():\n    return 1 / 0", "print(1)\nf()")) == (
        "1\nLine 2 of this cell: f()\nLine 2 of a cell above: return 1 / 0\n"
        "ZeroDivisionError: division by zero\n"
    )


def test_an_error_ends_its_own_cell_and_is_reported_to_those_below():
    broken = [*cells_of("x = 1"), CellSource("x = (2", "x = 2", False), *cells_of("x")]
    runner = Runner()
    for _ in range(2):
        result = runner.run(broken, 2)
        assert printed(result) == "1" and not result.error
        assert result.errors_above == {1: "SyntaxError: '(' was never closed"}
    assert printed(runner.run(broken, 1)).startswith("Line 1 of this cell: x = (2\nSyntaxError")


def test_the_books_own_explorer_does_not_wait_for_the_cells_above(tmp_path):
    sign = tmp_path / "was_run"
    cells = cells_of(f"open({str(sign)!r}, 'w').close()", "ex.linear_error(cl.humps, (0, 3))")
    assert Runner().run(cells, 1).explorer and not sign.exists()


def test_an_explorer_finds_the_readers_functions_after_a_cell_above_was_run():
    cells = cells_of(
        "import numpy as np\nfrom course_tools import explorers as ex",
        "def inner(x, y, z): return np.interp(z, x, y)",
        "ex.your_method(lambda x, y, z: inner(x, y, z))",
    )
    runner = Runner()
    runner.run(cells, 2)
    runner.run(cells, 0)
    with runner.moving(2) as explorer:
        assert explorer.set(n=9).error is None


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
        "x, y = b.points",
        "len(x)",
    )

    def ask(**request):
        return json.loads(requests.answer(json.dumps(request | {"cells": cells_of(*texts)}))[0])

    assert ask(kind="run", cell=0)["followers"] == [2, 3]
    assert ask(kind="run", cell=3)["html"].endswith(">7</pre>")
    ask(kind="explore", cell=0, edit={"serial": 1, "points": [[1, 1], [2, 3]]})
    assert ask(kind="run", cell=3)["html"].endswith(">2</pre>")


def test_an_edited_cell_gives_later_ones_a_new_explorer():
    text = "from course_tools import explorers as ex\nb = ex.linear_error(n={})\nb"
    runner = Runner()
    runner.run(cells_of(text.format(5)), 0)
    with runner.moving(0) as explorer:
        explorer.set(n=6)
    for n, expected in [(5, 6), (9, 9)]:
        cells = cells_of(text.format(n), "b.values['n']")
        assert runner.run(cells, 1).html.endswith(f">{expected}</pre>")
