import copy
import io
from collections import Counter

import numpy as np
import pytest
import scipy.interpolate
import scipy.optimize
from PIL import Image
from scipy.linalg.lapack import dgtsv

import course_lib as cl
from course_lib import explorers as old_explorers
from course_tools import explorers, tables
from course_tools.grading.reports import NEAR_MISS
from course_tools.homework import assert_correct, check
from course_tools.homework._coach import hints
from course_tools.homework._feedback import curves_picture
from course_tools.homework._judge import GRADING, SELF_CHECK, inputs_for, judge
from course_tools.homework._problems import PROBLEMS

from . import answers
from .mistakes import WRONG
from .right_answers import FIRST, SECOND, in_a_cell

MASTERS_ANSWERS = in_a_cell(FIRST)
every_problem = pytest.mark.parametrize("name", PROBLEMS)


def wrong_answer(name, old, new):
    assert old in SECOND
    namespace = {"__name__": "student"}
    exec(SECOND.replace(old, new), namespace)
    return namespace[name]


@every_problem
def test_two_different_right_answers_pass_on_many_seeds(name):
    for function in (MASTERS_ANSWERS[name], getattr(answers, name)):
        for stream, seed in [
            (SELF_CHECK, 1),
            *((GRADING, seed) for seed in range(3 if "adapt" in name else 10)),
        ]:
            verdict = judge(PROBLEMS[name], function, stream, seed)
            assert verdict.correct, f"seed {seed}: {verdict}"


@pytest.mark.parametrize("name, cause, old, new", WRONG, ids=[f"{w[0]}: {w[1]}" for w in WRONG])
def test_a_wrong_answer_earns_nothing_on_any_seed(name, cause, old, new):
    function = wrong_answer(name, old, new)
    for seed in range(1 if cause == "endless" else 25):
        assert not judge(PROBLEMS[name], function, GRADING, seed).correct, seed


@every_problem
def test_nonsense_gets_words_and_never_a_crash(name):
    for nonsense in (
        0,
        "text",
        [],
        [[1], [1, 2]],
        {},
        np.nan,
        1j,
        np.ones((2, 2)),
        [0, 0.3],
        10**400,
    ):

        def function(*_, nonsense=nonsense):
            return nonsense

        verdict = judge(PROBLEMS[name], function, SELF_CHECK)
        assert "smallest input that fails" in str(verdict)
        found = hints(PROBLEMS[name], function, verdict.trial, [verdict.trial.inputs] * 2, 9, False)
        assert all(hint.text for hint in found)
        curves_picture(PROBLEMS[name], verdict)  # most nonsense makes no curve, but none may raise


@pytest.mark.parametrize("name", [name for name, problem in PROBLEMS.items() if problem.curves])
def test_a_wrong_curve_is_drawn_and_a_right_one_is_not(name):
    problem, right = PROBLEMS[name], getattr(answers, name)

    def a_little_off(*given):
        result = right(*given)
        values = np.column_stack(result) if name == "natural_system" else np.array(result, float)
        return values + 0.01 * (1 + abs(values))

    picture = curves_picture(problem, judge(problem, a_little_off, SELF_CHECK))
    assert Image.open(io.BytesIO(picture)).format == "PNG"
    assert curves_picture(problem, judge(problem, right, SELF_CHECK)) is None


@every_problem
def test_a_table_of_the_visible_answers_earns_nothing(name):
    def key(arguments):
        return repr([np.asarray(a).tolist() if isinstance(a, np.ndarray) else a for a in arguments])

    right = getattr(answers, name)
    table = {key(i.values()): right(*i.values()) for i in inputs_for(PROBLEMS[name], SELF_CHECK)}
    assert judge(PROBLEMS[name], lambda *a: table[key(a)], SELF_CHECK).correct
    assert judge(PROBLEMS[name], lambda *a: table[key(a)], GRADING, count=True).share < NEAR_MISS


@every_problem
def test_no_constant_comes_near(name):
    problem, right = PROBLEMS[name], getattr(answers, name)
    cases = inputs_for(problem, GRADING)
    results = [right(*map(copy.copy, inputs.values())) for inputs in cases]
    commonest = Counter(map(repr, results)).most_common(3)
    by_text = {repr(result): result for result in results}
    for constant in (by_text[text] for text, _ in commonest):
        verdict = judge(problem, lambda *_, c=constant: c, GRADING, count=True)
        assert verdict.share < NEAR_MISS, constant


@pytest.mark.parametrize("method", ["BFGS", "L-BFGS-B"])
def test_a_general_minimiser_is_a_fair_answer(method):
    def smooth_hats(x, y, breaks, lam):
        def total(c):
            return ((np.interp(x, breaks, c) - y) ** 2).sum() + lam * (np.diff(c) ** 2).sum()

        return scipy.optimize.minimize(total, np.zeros(len(breaks)), method=method).x

    for seed in range(2):
        assert judge(PROBLEMS["smooth_hats"], smooth_hats, GRADING, seed).correct


def test_check_says_how_many_inputs_pass(capsys):
    check("find_interval", lambda x, z: np.searchsorted(x, z, "right") - 1)
    cases = inputs_for(PROBLEMS["find_interval"], SELF_CHECK)
    inside = [inputs for inputs in cases if inputs["z"] < inputs["x"][-1]]
    assert f"It passes {len(inside)} of {len(cases)} test inputs" in capsys.readouterr().out


def through_a_helper(x, y, z, hidden=cl.linear):
    return hidden(x, y)(z)


@pytest.mark.parametrize(
    "name, function",
    [
        ("chord_slopes", lambda x, y: cl.pwl(x, y)[1]),
        ("find_interval", cl.locate),
        ("chord_slopes", lambda x, y: old_explorers.playground(x, y)),
        ("chord_slopes", lambda x, y: explorers.show_source("search")),
        ("chord_slopes", lambda x, y: tables.sample_path("co2")),
        ("eval_linear", lambda *arguments: through_a_helper(*arguments)),
        ("eval_linear", lambda x, y, z: np.interp(z, x, y)),
        ("estimate_slopes", lambda x, y: np.gradient(y, x, edge_order=2)),
        ("eval_hermite", lambda x, y, s, z: scipy.interpolate.CubicHermiteSpline(x, y, s)(z)),
        ("solve_tridiagonal", lambda low, d, up, rhs: dgtsv(low[1:], d, up[:-1], rhs)[3]),
        ("solve_tridiagonal", lambda low, d, up, rhs: np.linalg.solve(np.diag(d), rhs)),
    ],
)
def test_handing_the_work_over_earns_a_hint_and_no_marks(name, function, capsys):
    verdict = judge(PROBLEMS[name], function, GRADING)
    assert verdict.outcome == "handed to a library"
    check(name, function)
    assert "write it yourself" in capsys.readouterr().out


def test_the_library_is_allowed_where_the_problem_allows_it():
    def energy(x, y, s):
        rate, left = cl.hermite(x, y, s).derivative(2).coefs.T
        return cl.mkpp(x, np.c_[rate**2, 2 * rate * left, left**2]).integral(x[0], x[-1])

    assert judge(PROBLEMS["bending_energy"], energy, GRADING).correct


def test_feedback_shows_the_smallest_failing_input_and_a_plot(capsys):
    function = wrong_answer("eval_linear", "b[i] * (point - x[i])", "b[i] * point")
    verdict = judge(PROBLEMS["eval_linear"], function, SELF_CHECK)
    assert len(verdict.trial.x) == 2
    assert curves_picture(PROBLEMS["eval_linear"], verdict).startswith(b"\x89PNG")
    check("eval_linear", function)
    assert "    x = [" in capsys.readouterr().out
    with pytest.raises(AssertionError, match="not right yet"):
        assert_correct("eval_linear", function)


def test_what_the_function_prints_for_the_failing_input_is_shown(capsys):
    check("chord_slopes", lambda x, y: print("length", len(x)))
    assert capsys.readouterr().out.count("length") == 1


def test_missing_functions_and_unknown_problems(capsys):
    check("crossings")
    assert "Run the cell that defines crossings" in capsys.readouterr().out
    with pytest.raises(ValueError, match="chord_slopes, find_interval"):
        check("slopes")


def test_an_answer_that_needs_scipy_is_warned(capsys):
    check("hermite_static", answers.hermite_static)
    assert "SciPy" not in capsys.readouterr().out
    check("hermite_static", lambda *given: through_scipy(answers.hermite_static(*given)))
    assert "correct" in (said := capsys.readouterr().out) and "needs SciPy" in said


def through_scipy(values):
    return scipy.interpolate.interp1d([0, 1], [values, values], axis=0)(0)
