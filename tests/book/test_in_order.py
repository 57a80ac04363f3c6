"""Whatever was edited and run before, a cell prints what plain Python does from the top."""

import json
import random
import subprocess
import sys

import pytest

from course_tools.book import checkpoints
from course_tools.book.cell_source import CellSource, names_in
from course_tools.book.running import Runner
from course_tools.common.bundled import NOTEBOOKS

from .pages import cells_of, code_cells, printed

pytestmark = pytest.mark.filterwarnings("default")

START = """
import collections, decimal, functools, math, random, types, warnings
import matplotlib.pyplot as plt
import numpy as np
import course_lib as cl
np.random.seed(1); random.seed(1)
rng = np.random.default_rng(1)
y = np.arange(6.0); view = y[2:]; items = [1]; alias = items; table = {"a": items}; seen = {1}
k = 0; add = items.append; box = types.SimpleNamespace
S = cl.spline(y, y**2)
def pin(v): v[0] += 7
def tally(kept=[]): kept.append(1); return len(kept)
def counter():
    n = 0
    def count():
        nonlocal n
        n += 1
        return n
    return count
count = counter(); pin.calls = 0; later = [0, 1]; holder = pin
plt.plot(items)
"""
STATEMENTS = [
    *("pin(y)", "pin(view)", "pin(alias)", "y *= 1.5", "y = y + 1", "view = y[::2]", "add(k)"),
    *("alias = list(items)", "table['a'].append(2)", "table[k] = 1", "seen.add(k)", "k += 1"),
    *("k = items.pop()", "tally()", "count()", "pin.calls += 1", "del k", "exec('k = 5')"),
    *("rng.normal()", "np.random.rand()", "random.random()", "np.random.seed(k)", "1 / 0"),
    *("np.set_printoptions(precision=2)", "np.seterr(all='raise')", "math.pi = 3"),
    *("decimal.getcontext().prec = 5", "warnings.simplefilter('error')", "for k in []: pass"),
    *("y.resize((2, 3), refcheck=False)", "view.flags.writeable = False", "y = np.ones(700_000)"),
    *("later = iter(range(9))", "later = collections.deque(later)", "later = (v for v in items)"),
    *("class holder: calls = 3", "holder.calls += 1", "tally = functools.cache(tally)"),
    *("count = functools.partial(tally, [])", "S = S.derivative()", "rng = rng.spawn(1)[0]"),
    *("np.random.rand = lambda: 3", "np.linalg.norm = abs"),
]
QUESTIONS = [
    *("y.ravel()[:6] / 7", "view[:3]", "items, alias, table, seen", "k", "tally()", "count()"),
    *("holder.calls", "rng.normal()", "np.random.rand(), random.random()", "math.pi", "S(1.5)"),
    *("decimal.Decimal(1) / 3", "next(iter(later))", "np.ones(1) / 0", "eval('k')"),
    *("np.linalg.norm(-view[:2])", "rng.spawn(1)[0].normal()"),
]
# Each program is run in a process of its own, which starts as a copy of this fresh one.
PLAIN_PYTHON = """
import contextlib, io, json, os, sys, warnings
from unittest.mock import Mock
import numpy.random, course_lib
sys.modules["matplotlib"] = sys.modules["matplotlib.pyplot"] = Mock()
warnings.showwarning = lambda message, kind, *_: print(f"{kind.__name__}: {message}")

def last_output(texts):
    names = {"__name__": "__main__"}
    for k, text in enumerate(texts):
        error = ""
        with contextlib.redirect_stdout(io.StringIO()) as screen:
            names.pop("__warningregistry__", None)
            try:
                exec(compile(text, f"<{k}>", "exec"), names)
            except Exception as found:
                error = type(found).__name__
    return screen.getvalue(), error

texts = json.loads(sys.stdin.read())
if hasattr(os, "fork"):
    for each in texts:
        if os.fork() == 0:
            print(json.dumps(last_output(each)), flush=True)
            os._exit(0)
        os.wait()
else:
    print(json.dumps(last_output(*texts)))
"""


def in_plain_python(programs):
    batches = [[program] for program in programs] if sys.platform == "win32" else [programs]
    found = []
    for batch in batches:
        command = [sys.executable, "-c", PLAIN_PYTHON]
        done = subprocess.run(command, input=json.dumps(batch).encode(), capture_output=True)
        assert done.returncode == 0, done.stderr
        found += [tuple(json.loads(line)) for line in done.stdout.splitlines()]
    return found


def test_generated_edits_and_runs_print_what_plain_python_does(no_matplotlib):
    def some_code():
        lines = rng.sample(STATEMENTS, rng.randint(1, 2))
        lines += [f"print({question})" for question in rng.sample(QUESTIONS, 4)]
        return "\n".join(lines)

    programs, results = [], []
    for seed in range(12):
        rng, runner = random.Random(seed), Runner()
        cells = cells_of(START) + [CellSource(some_code(), "", k % 3 == 2) for k in range(6)]
        for _ in range(25):
            if rng.random() < 0.4:
                k = rng.randrange(1, len(cells))
                cells[k] = cells[k]._replace(text=some_code())
            target = rng.randrange(1, len(cells))
            result = runner.run(cells, target)
            assert not result.missing
            programs.append(
                [c.text for c in cells[:target] if not c.is_aside] + [cells[target].text]
            )
            text = printed(result).partition("Line ")[0]
            results.append((text, result.error.partition(":")[0]))
    for program, ours, theirs in zip(programs, results, in_plain_python(programs), strict=True):
        assert ours == theirs, "\n# next cell\n".join(program[1:])


@pytest.mark.parametrize(
    "draw", ["np.random.rand()", "random.random()", "np.random.default_rng().normal()"]
)
def test_numbers_without_a_seed_are_new_at_each_run_and_the_same_in_the_cells_below(draw):
    no_checkpoint = "pairs = zip([1], [2])"
    listing = f"{no_checkpoint}\nnoise = {draw}\nprint(noise)"
    cells, runner = cells_of("import random\nimport numpy as np", listing, "print(noise)"), Runner()
    rounds = [{printed(runner.run(cells, k)) for k in (1, 2, 2)} for _ in range(3)]
    assert [len(each) for each in rounds] == [1, 1, 1] and len(set.union(*rounds)) == 3


def test_an_edit_above_the_letters_outline_does_not_bring_matplotlib(no_matplotlib):
    cells = cells_of(*(c.source for c in code_cells(NOTEBOOKS / "06_bezier_and_bsplines.ipynb")))
    cells[0] = cells[0]._replace(text=f"# mine\n{cells[0].text}")
    runner = Runner()
    for code, missing in [("1", []), ("len(pieces)", ["matplotlib"])]:
        assert runner.run([*cells, CellSource(code, "", True)], len(cells)).missing == missing


@pytest.mark.parametrize(
    "path", sorted(NOTEBOOKS.glob("0[0-7]*.ipynb")), ids=lambda path: path.stem
)
def test_a_chapter_is_run_once_and_leaves_the_same_numbers_with_or_without_matplotlib(
    path, plots_on_the_page, monkeypatch
):
    def refuse(error, *reason):
        pytest.fail(f"the book's cells leave no checkpoint, so every Run would be slow: {reason}")

    monkeypatch.setattr(checkpoints.CannotKeep, "__init__", refuse)
    cells = cells_of(*(cell.source for cell in code_cells(path)))
    cells = [cell for cell in cells if "board" not in cell.text and "mine" not in cell.text]
    names = sorted({name for cell in cells for name in names_in(cell.text)[1]})
    digest = f"""
import numpy
for name in {names}:
    value = globals().get(name)
    if type(value) in (int, float, numpy.float64, numpy.ndarray):
        print(name, numpy.sum(value))
"""
    without, real = (
        printed(Runner().run([*cells, CellSource(first + digest, "", True)], len(cells)))
        for first in ("", "import matplotlib.cbook")
    )
    # Only what comes from the letter's outline in chapter 6 waits for Matplotlib.
    assert set(without.splitlines()) <= set(real.splitlines())
    assert {line.split()[0] for line in real.splitlines() if line not in without} <= {"points"}


@pytest.mark.parametrize(
    "above, question, expected",
    [
        ("fig, ax = plt.subplots()\nk = 5", "k", "5"),
        ("lines = plt.plot([1, 2])", "isinstance(lines, list), len(lines)", "(True, 1)"),
        ("plt.rcParams['figure.dpi'] = 50", "plt.rcParams['figure.dpi']", "50.0"),
        ("try:\n k = len(plt.plot([1]))\nexcept Exception:\n k = 0", "k", "1"),
        ("k = 1\nplt.plot([1, 2], [1, 2, 3])\nk = 2", "k", "1"),
        ("limits = plt.xlim(0, 2)", "f'{limits[1]:.0f}'", "'2'"),
    ],
)
def test_a_value_from_matplotlib_is_the_real_one(above, question, expected, plots_on_the_page):
    texts = ["import matplotlib.pyplot as plt", above, question]
    result = Runner().run([CellSource(text, "", False) for text in texts], 2)
    assert printed(result) == expected and "<img" not in result.html


def test_what_an_exercise_sets_in_matplotlib_lasts_for_that_run_only(plots_on_the_page):
    plot = "plt.title('T')\nprint(plt.gcf().get_size_inches())"
    cells = cells_of("import matplotlib.pyplot as plt\nplt.rcParams['figure.figsize'] = 2, 1", plot)
    slips = "plt.plot([1])\nplt.rcParams['figure.figsize'] = 1, 1\nplt.title = 'T'"
    cells.append(CellSource(slips, "", True))
    runner = Runner()
    for k in 2, 1, 2, 1:
        result = runner.run(cells, k)
        assert not result.error and result.html.count("<img") == 1
    assert printed(result) == "[2. 1.]\n"
