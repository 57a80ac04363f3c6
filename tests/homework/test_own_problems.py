"""`define_problem`, and `check` on what a student's copy holds of it."""

import math
import random

import numpy as np
import pytest

import course_lib as cl
from course_tools.homework import check, define_problem, load_problem
from course_tools.homework._defining import DEFINITIONS
from course_tools.homework._formula_of import formula_of
from course_tools.homework._judge import SELF_CHECK
from course_tools.homework._problems import OWN_PROBLEMS
from course_tools.homework._tabulated import as_text

from .right_answers import in_a_cell

HEAD = "import math\nimport numpy as np\nimport course_lib as cl\ndef mine({}):\n    "


@pytest.fixture(autouse=True)
def forgotten_afterwards():
    yield
    OWN_PROBLEMS.clear()
    DEFINITIONS.clear()


def function(body, arguments="x, y"):
    return in_a_cell(HEAD.format(arguments) + body)["mine"]


def tables(rng):
    return [{"y": rng.normal(size=n), "x": list(range(0, 2 * n, 2))} for n in (9, 2, 3, 5)]


def hand_out(solution, inputs=tables, **options):
    define_problem(solution, marks=2, inputs=inputs, **options)
    tests = as_text(DEFINITIONS.pop("mine").table(SELF_CHECK))
    OWN_PROBLEMS.clear()
    load_problem(tests)


@pytest.mark.parametrize(
    "body, words",
    [
        ("return [(y[i + 1] - y[i]) / (x[i + 1] - x[i]) for i in range(len(x) - 1)]", "correct"),
        ("raise NotImplementedError()", "not attempted"),
        ("return np.diff(y)", "2 times the right one"),
        ("return (y[1:] + y[:-1]) / np.diff(x)", "One small change"),
        ("return np.diff(y) / diff(x)", "Write np.diff"),
        ("print(np.diff(y) / np.diff(x))", "the result is None"),
        ("return np.diff(y) / np.diff(x) + 1e-5", "not right yet"),
        ("return np.sin(y)", "x = [0, 2]"),  # the smallest input, though it was not the first
        ("return cl.linear(x, y).coefs[:, 0]", "handed to a library"),
    ],
)
def test_check_judges_and_hints_without_the_solution(body, words, capsys):
    hand_out(function("return np.diff(y) / np.diff(x)"), ban_libraries=True)
    check("mine", function(body))
    assert words in " ".join(capsys.readouterr().out.split())


def test_functions_and_numbers_as_inputs_with_a_tolerance(capsys):
    def inputs(rng):
        waves = [lambda x, k=k: np.sin(k * x) for k in rng.uniform(1, 2, 2)]
        return [{"f": f, "z": rng.uniform(0.5, 1)} for f in (*waves, np.exp, cl.humps)]

    quotient = "return (f(z + {0}) - f(z - {0})) / (2 * {0})"
    hand_out(function(quotient.format(1e-6), "f, z"), inputs, tolerance=1e-4)
    for step in (1e-5, 0.1):
        check("mine", function(quotient.format(step), "f, z"))
    right, wrong = capsys.readouterr().out.split("\n", 1)
    assert right.startswith("mine: correct") and "f = lambda x: np.sin(1." in wrong


def test_a_formula_gives_the_numbers_of_the_function_that_it_was_made_from():
    steps = [
        lambda f, c: lambda x: c * f(x) - x,
        lambda f, c: lambda x: c - f(x) / (1 + x**2),
        lambda f, c: lambda x: (-f(x)) ** 2 + np.float64(c) ** 2,
        lambda f, c: lambda x: np.where(x < c, f(x), abs(x)),
        lambda f, c: lambda x: np.polyval([c, -1, 2], np.cos(f(x))),
        lambda f, c: lambda x: 2 ** -np.maximum(f(x), c),
    ]
    z = np.linspace(-1, 1, 7)
    for seed in range(60):
        rng = random.Random(seed)
        f = rng.choice([np.arctan, lambda x: x, lambda x: -3])
        for step in rng.choices(steps, k=3):
            f = step(f, rng.uniform(-1, 1))
        assert formula_of(f)(z) == pytest.approx(f(z) + 0 * z, rel=1e-14)
    assert formula_of(cl.humps)(z) == pytest.approx(cl.humps(z), rel=1e-14)


@pytest.mark.parametrize(
    "body, inputs, options, words",
    [
        ("return x", lambda _: [{"x": 1, "y": 2}], {}, "always the same"),
        ("return x", lambda _: [{"x": random.random(), "y": 2}], {}, "the seed does not"),
        ("return x", lambda rng: {"x": rng.normal()}, {}, "a list of dictionaries"),
        ("return x", lambda rng: [{"x": rng.normal(), "z": 2}], {}, r"use the arguments"),
        ("return y", lambda rng: [{"x": "natural", "y": rng.normal()}], {}, "finite numbers"),
        ("return y", lambda rng: [{"x": math.sin, "y": rng.normal()}], {}, "np.sin in place"),
        ("return y", lambda rng: [{"x": lambda x: max(x, 0), "y": rng.normal()}], {}, "np.where"),
        ("return y", lambda rng: [{"x": 1, "y": rng.normal(size=20_000)}], {}, "too large"),
        ("return 1e-6 * y[0]", tables, {"tolerance": 1e-4}, "always returns the same"),
        ("return x[5]", tables, {}, "raised IndexError"),
        ("return y * np.nan", tables, {}, "not finite"),
        ("y[0] = 0; return y", tables, {}, "changes its argument y"),
        ("return np.random.rand()", tables, {}, "called again"),
        ("return np.interp(1, x, y)", tables, {"ban_libraries": True}, "uses numpy.interp"),
        ("return y", tables, {"tolerance": 0}, "positive number"),
    ],
)
def test_a_problem_that_could_not_be_graded_fairly_is_refused(body, inputs, options, words):
    with pytest.raises(ValueError, match=words):
        define_problem(function(body), marks=1, inputs=inputs, **options)
    assert not OWN_PROBLEMS


def test_damaged_test_inputs_say_what_to_do():
    with pytest.raises(ValueError, match="Copy the whole cell again"):
        load_problem("eJyrVspLzE1Vs")
