"""Hints, for answers typed into a cell."""

import ctypes
import subprocess
import sys

import numpy as np
import pytest

from course_tools.common.bundled import ROOT
from course_tools.homework import check
from course_tools.homework._coach import CONCLUSIVE, hints
from course_tools.homework._coach.experiments import EXPERIMENTS
from course_tools.homework._coach.facts import MEANING
from course_tools.homework._judge import GRADING, SELF_CHECK, inputs_for, judge
from course_tools.homework._problem import Trial
from course_tools.homework._problems import PROBLEMS

from . import beginners_answers
from .mistakes import WRONG
from .right_answers import SECOND, in_a_cell
from .test_check import wrong_answer
from .wrong_answers import CASES

# For each cause in CASES that one edit mends: the kind of slip, and words of the line.
LINES = {
    "missing parentheses: y1": ("brackets", "return [y[i+1]"),
    "MATLAB 1-based": ("off by one", "for i in range(1,"),
    "no break": ("loop", "if x[i] <= t"),
    "m2/8*delta": ("operator", "return max(2"),
    "int(...)+1": ("function", "return max(2"),
    "loop stops one early": ("off by one", "for i in range(1, n - 2)"),
    "midpoint written": ("sign", "m = (b - a) / 2"),
    "joins the halves": ("operator", "return go(a, fa, m, fm) +"),
    "returns the result of list.sort": ("function", ".sort()"),
    "no abs": ("absolute value", ".max() <= 0.95"),
    "**1/4": ("brackets", "** 1/4"),
    "delta and hmin swapped": ("order", "hmin, delta)[:-1]"),
    "slope is updated": ("statements", "s = s + 2"),
    "round in place": ("function", "round(1 +"),
    "loop starts at row 0": ("off by one", "for i in range(n):"),
    "if in place of while": ("loop", "if right - left > 1"),
}
# For the others: words of what is true.
FACTS = {
    "[[0]*n]*n": "that same row over and over",
    "exact hits": "that as a sorted list",
    "k = 0.01": "the step is 0.5",
    "splits where f changes most": "Your worst piece",
    "static method with": "evenly spaced",
    "Newton c treated": "terms that hold d",
    "Simpson with library": "you take q'' from the next piece",
    "builds the full matrix": "a whole matrix",
}


def hints_for(name, function, try_edits=False):
    return hints_on(PROBLEMS[name], function, try_edits)


def hints_on(problem, function, try_edits=False):
    """With time to spare, so that a slow machine finds the same."""
    failed = judge(problem, function, SELF_CHECK).trial
    return hints(problem, function, failed, inputs_for(problem, SELF_CHECK), 120, try_edits)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["cause"][:40])
def test_the_real_mistake_is_pointed_at_and_never_passes(case):
    name, function = case["problem"], in_a_cell(case["source"])[case["problem"]]
    (known,) = (v for start, v in (LINES | FACTS).items() if case["cause"].startswith(start))
    found = hints_for(name, function, try_edits=known in LINES.values())
    if isinstance(known, str):
        assert known in found[0].text
    else:
        kind, line = known
        assert line in {hint.kind: hint.text for hint in found}[kind]
    assert not any(judge(PROBLEMS[name], function, GRADING, seed).correct for seed in range(20))


@pytest.mark.parametrize("case", beginners_answers.CASES, ids=lambda case: case["cause"][:40])
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_a_beginners_error_is_explained_and_never_passes(case):
    name, function = case["problem"], in_a_cell(case["source"])[case["problem"]]
    found = hints_for(name, function, try_edits=case["words"].startswith("    "))  # a line
    assert case["words"] in " ".join(hint.text for hint in found)
    assert not any(judge(PROBLEMS[name], function, GRADING, seed).correct for seed in range(20))


@pytest.mark.parametrize(
    "body, words",
    [
        ("return np.diff(y) / count", "Nothing gives count a value"),
        ("return np.diff(y) / np.diff(X)", "You do have x"),
        ("return numpy.diff(y)", "Write np in its place"),
        ("return find_interval(x, y)", "Run the cell with your answer"),
        ("return len[x]", "len is a function"),
        ("b = []\n    b[0] = 1", "b is empty here"),
        ("return [[1]][0, 0]", "Index a list of lists"),
        ("return x[0][1]", "x[0] is the single number"),
        ("return y / np.ones(5)", "np.ones(5) is an array of length 5"),
        ("b = np.diff(y)\n    raise NotImplementedError()", "is still there"),
        ("return [y, 1]", "a list of: an array of length 2; 1"),
        ("return (np.diff(y) / np.diff(x))[:, None]", "as one flat array"),
        ("i = 7\n    while i: pass", "it had i = 7"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_an_error_is_told_from_its_values(body, words):
    function = in_a_cell(f"def chord_slopes(x, y):\n    {body}")["chord_slopes"]
    assert words in hints_for("chord_slopes", function)[0].text


@pytest.mark.parametrize(
    "body",
    [
        "m = [0.0 for _ in x[1:]] + np.diff(y)\n    return m",
        "b = []\n    def add(v):\n        b.append(v)\n        return b\n    add(1)\n    return b",
        "return (np.ones((2, 2)) * np.ones((2, 2)))[0]",
    ],
)
def test_sound_lines_that_look_like_slips_are_not_blamed(body):
    function = in_a_cell(f"def chord_slopes(x, y):\n    {body}")["chord_slopes"]
    kinds = {hint.kind for hint in hints_for("chord_slopes", function)}
    assert kinds and not kinds & CONCLUSIVE


def test_an_earlier_answer_that_is_right_is_not_the_line_to_mend():
    source = SECOND.replace("rhs[-1] += second_right / 2", "rhs[-1] -= second_right / 2")
    found = hints_for("mixed_slopes", in_a_cell(source)["mixed_slopes"], try_edits=True)
    assert "rhs[-1] -=" in found[1].text and "of your function" not in found[1].text


def test_lines_that_can_make_up_for_each_other_are_all_shown():
    lines = ["h = np.diff(x) / 2", "return np.diff(y) / h"]
    source = "\n    ".join(["def chord_slopes(x, y):", *lines])
    text = hints_for("chord_slopes", in_a_cell(source)["chord_slopes"], try_edits=True)[0].text
    assert "any one of these lines" in text and all(line in text for line in lines)


def test_a_known_cause_comes_without_its_consequences():
    source = SLOPES + "np.diff(y) / (x[1] - x[0])"
    (hint,) = hints_for("chord_slopes", in_a_cell(source)["chord_slopes"])
    assert hint.kind == "uneven steps"


def test_lapack_says_nothing(capfd):
    source = "def smooth_hats(x, y, breaks, lam):\n    hats = np.zeros((7, 2)) / (lam - lam)\n"
    check(
        "smooth_hats", in_a_cell(source + "    return np.linalg.lstsq(hats, y)[0]")["smooth_hats"]
    )
    source = "def estimate_slopes(x, y):\n    return np.polyfit(x * np.nan, y, 2)"
    check("estimate_slopes", in_a_cell(source)["estimate_slopes"])
    ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
    said = "".join(capfd.readouterr())
    assert said.count("gave NaN or infinity to a solver") == 2 and "lam - lam is 0" in said
    assert "illegal value" not in said and "converge" not in said


def test_no_experiment_takes_the_credit_for_making_integers_floats():
    source = VALUES + f"return np.array({LINE}, z.dtype) + (z == x[-1])"
    found = hints_for("eval_linear", in_a_cell(source)["eval_linear"])
    assert found and not any("Every input that fails" in hint.text for hint in found)


NAMED = [row for row in WRONG if row[1] in (m.name for m in PROBLEMS[row[0]].mistakes)]


def test_every_well_known_wrong_method_has_an_example():
    known = {(name, mistake.name) for name in PROBLEMS for mistake in PROBLEMS[name].mistakes}
    assert known == {row[:2] for row in NAMED}


@pytest.mark.parametrize("name, cause, old, new", NAMED, ids=[f"{w[0]}: {w[1]}" for w in NAMED])
def test_a_well_known_wrong_method_is_named(name, cause, old, new):
    assert hints_for(name, wrong_answer(name, old, new))[0].kind == cause


SLOPES = "def chord_slopes(x, y):\n    return "
VALUES = "def eval_linear(x, y, z):\n    i = np.searchsorted(x[1:-1], z, side='right')\n    "
LINE = "y[i] + np.diff(y)[i] / np.diff(x)[i] * (z - x[i])"
ROWS = "def quadratic_spline(x, y, s0):\n    rows = RIGHT(x, y, s0)\n    "


@pytest.mark.parametrize(
    "source, words",
    [
        (SLOPES + "2 * np.diff(y) / np.diff(x)", "is 2 times the right one"),
        (SLOPES + "np.diff(x) / np.diff(y)", "upside down"),
        (SLOPES + "np.diff(y) / np.diff(x) + 0.5", "is too large by 0.5"),
        (SLOPES + "np.diff(y) / np.diff(x) - 3", "is too small by 3"),
        (SLOPES + "np.diff(y) / (x[1] - x[0])", "once x is evenly spaced"),
        ("h = np.ones(1)\n" + SLOPES + "np.diff(y) / h", "depends on h, which comes from outside"),
        (
            "def chord_slopes(x, y, b=[]):\n    b += list(np.diff(y) / np.diff(x))\n    return b",
            "twice",
        ),
        (VALUES + f"return np.where(z == x[-1], 0, {LINE})", "off the last breakpoint"),
        (VALUES + f"return np.array({LINE}, z.dtype)", "integers are made floats"),
        (ROWS + "return rows.T", "transposed"),
        (ROWS + "rows[-1] += 1\n    return rows", "except the last row"),
        (ROWS + "rows[1:, :2] = [0, 1]\n    return rows", "slope jumps at x ="),
    ],
)
def test_what_is_true_of_the_result(source, words):
    namespace = in_a_cell(source)
    (name,) = namespace.keys() & PROBLEMS.keys()
    namespace[name].__globals__["RIGHT"] = wrong_answer("quadratic_spline", "", "")
    assert words in " ".join(hint.text for hint in hints_for(name, namespace[name]))


@pytest.mark.parametrize(
    "source",
    [
        VALUES
        + f"return {LINE} + np.isin(z, x[1:-1])",  # fails only where z happens to be unsorted
        SLOPES + "np.diff(y) / np.diff(x) + (len(x) > 3)",  # only where x happens to be uneven
    ],
)
def test_no_cause_is_named_that_an_experiment_refutes(source):
    namespace = in_a_cell(source)
    (name,) = namespace.keys() & PROBLEMS.keys()
    kinds = {hint.kind for hint in hints_for(name, namespace[name])}
    assert kinds and not kinds & {"unsorted z", "uneven steps", "step not 1"}


@pytest.mark.parametrize("slip", ["2 * m", "m + 1", "-m", "m[::-1]", "np.diff(y)"])
def test_nothing_is_said_of_every_input_if_one_passes(slip):
    sizes = [len(inputs["x"]) for inputs in inputs_for(PROBLEMS["chord_slopes"], SELF_CHECK)]
    source = "def chord_slopes(x, y):\n    m = np.diff(y) / np.diff(x)\n    return "
    always = in_a_cell(source + slip)["chord_slopes"]
    but_once = in_a_cell(source + f"m if len(x) == {max(sizes)} else {slip}")["chord_slopes"]
    claim = hints_for("chord_slopes", always)[0]
    assert claim.kind != MEANING
    assert claim.kind not in [hint.kind for hint in hints_for("chord_slopes", but_once)]


def test_each_experiment_applies_to_some_problem_and_changes_only_its_inputs():
    trials = [Trial(i) for problem in PROBLEMS.values() for i in inputs_for(problem, SELF_CHECK)]
    for trial in trials:
        trial.got = np.zeros(1)
    for experiment in EXPERIMENTS:
        changes = [(t, experiment.change(t)) for t in trials if experiment.applies(t)]
        assert any(changed for _, changed in changes), experiment.kind
        assert all(changed.keys() <= t.inputs.keys() for t, changed in changes), experiment.kind


def test_helpers_are_followed_and_nothing_of_the_students_is_touched_or_printed(capsys):
    namespace = in_a_cell(
        (
            "SEEN = []\ndef rise(y):\n    print('noise')\n    SEEN.append(1)\n    return y[1:] + "
            "y[:-1]\n"
        )
        + SLOPES
        + "rise(y) / np.diff(x)"
    )
    before = dict(namespace)
    check("chord_slopes", namespace["chord_slopes"])
    said = capsys.readouterr().out
    assert "Hint: One small change at this line of your function rise" in said
    assert "return y[1:] + y[:-1]" in said and "y[1:] - y[:-1]" not in said
    assert said.count("noise") == 1 and namespace == before and namespace["SEEN"] == [1]


def test_without_the_source_there_is_still_a_hint(capsys):
    namespace = {"np": np, "__name__": "__main__"}
    exec(SLOPES + "-np.diff(y) / np.diff(x)", namespace)
    check("chord_slopes", namespace["chord_slopes"])
    assert "Hint: For every input, your result is -1 times" in capsys.readouterr().out


HUNGRY = """
import psutil, resource, sys
from course_tools.homework import check
from tests.homework.right_answers import in_a_cell
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**29,) * 2)
for count, grid in [
    ("(m4 / (384 * delta)) ** 1/4", "np.linspace(alpha, beta, n)"),
    ("(m4 / (384 * delta)) ** 4", "alpha + np.arange(n) * (beta - alpha) / (n - 1)"),
]:
    source = "def f(m4, alpha, beta, delta):\\n"
    source += f" n = max(2, math.ceil(1 + (beta - alpha) * {count}))"
    check("hermite_static", in_a_cell(f"{source}\\n return {grid}")["f"])
print(psutil.Process().memory_info().rss)
"""


def test_a_wrong_count_is_checked_under_a_memory_cap():
    program = HUNGRY.replace("resource, ", "") if sys.platform == "win32" else HUNGRY
    said = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert said.count("not right yet") == 2 and "MemoryError" not in said
    assert int(said.split()[-1]) < 400e6
