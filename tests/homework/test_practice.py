from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_tools.homework import practice
from course_tools.homework._practice.feedback import verdict
from course_tools.homework._practice.form import form
from course_tools.homework._practice.problems import TOPICS, Posed, Step


def by_the_library(topic, f=None, natural=None, s=None, **given):
    x, y, z, alpha, beta, delta = (
        np.array(given.get(name, 0), float) for name in ("x", "y", "z", "alpha", "beta", "delta")
    )
    if topic == "static":
        grid = np.linspace(alpha, beta, 2001)
        m2 = abs(cl.spline(grid, f(grid)).derivative(2)(grid)).max()
        n = len(cl.pwl_static(f, 0.9999 * m2, alpha, beta, delta)[0])
        return {"m2": m2, "h": np.sqrt(8 * delta / m2), "n": n}
    if topic == "adaptive":
        gap = abs(f((alpha + beta) / 2) - (f(alpha) + f(beta)) / 2)
        return {"gap": gap, "x": cl.pwl_adapt(f, alpha, f(alpha), beta, f(beta), delta, 1e-6)[0]}
    i, h, m = cl.locate(x, z), np.diff(x), cl.pwl(x, y)[1]
    if topic == "linear":
        return {"i": i, "h": h[i], "m": m[i], "value": cl.linear(x, y)(z)}
    if topic == "spline":
        ends = {"end": "natural"} if natural else {"end": "complete", "end_values": (s[0], s[-1])}
        s = cl.spline(x, y, **ends).derivative()(x)
    _, _, c, d = cl.pwc(x, y, s)
    found = {"h": h, "m": m, "c": c[i], "d": d[i], "value": cl.hermite(x, y, s)(z)}
    return found | ({"s": s} if topic == "spline" else {})


@pytest.mark.parametrize("topic", TOPICS)
def test_solutions_agree_with_the_library_and_problems_vary(topic, capsys):
    questions = set()
    for seed in range(200):
        problem = practice(topic, seed)
        posed, steps = problem._posed, {step.name: step.values for step in problem._posed.steps}
        given = posed.given | ({"s": steps["s"]} if topic == "spline" else {})
        for name, value in by_the_library(topic, **given).items():
            assert_allclose(
                np.array(steps[name], float), value, 1e-4 if topic == "static" else 1e-9, 1e-12
            )
        if topic == "spline":
            assert np.dot(steps["row"][:3], steps["s"]) == steps["row"][3]
        assert all(isinstance(value, Fraction) for values in steps.values() for value in values)
        problem.check(**steps)
        assert capsys.readouterr().out == "Every step is right.\n"
        questions.add(posed.question)
    assert len(questions) >= 20 and repr(practice(topic, 7)) == repr(practice(topic, 7))
    assert len({repr(practice(topic)) for _ in range(20)}) > 1


@pytest.mark.parametrize("topic", TOPICS)
def test_the_working_on_show_gives_the_number_beside_it(topic):
    in_python = str.maketrans({"−": "-", "·": "*", "²": "**2", "√": "np.sqrt"})
    for seed in range(30):
        for step in practice(topic, seed)._posed.steps:
            if step.name not in ("i", "m2", "n", "x", "s"):  # these are explained in words
                parts = step.working.translate(in_python).split("; ")
                worked = [eval(f"abs({part[1:-1]})" if "|" in part else part) for part in parts]
                assert_allclose(worked, np.array(step.values, float), atol=1e-12)


def test_the_first_wrong_step_is_named_and_numbers_may_be_written_in_any_usual_way(capsys):
    problem = next(
        p for seed in range(99) if (p := practice("hermite", seed))._posed.steps[0].values == [3]
    )
    h, m, c, *_ = (step.values[0] for step in problem._posed.steps)
    for answers, words in [
        (
            {"h": 3, "m": float(m), "c": f"{float(c):.3f}".replace("-", "−")},
            "Still blank: d, value",
        ),
        ({"h": " 6 / 2", "m": m + 1, "c": c + 1}, "Step 2, m, is the first that is wrong"),
        ({"h": "3.01"}, "Step 1, h, is the first that is wrong"),
        ({"h": "3e999"}, "is no number"),
        ({"h": "three"}, "Give numbers such as"),
        ({"h": "3, 3"}, "needs 1 number"),
        ({"h": "1/0"}, "'1/0' is no number"),
        ({"h": "9**9**9"}, "is no number"),
        ({}, "Nothing is entered"),
    ]:
        problem.check(**answers)
        assert words in capsys.readouterr().out
    with pytest.raises(TypeError, match="the steps are"):
        problem.check(q=1)
    with pytest.raises(ValueError, match="choose one of"):
        practice("cubic")


def judged(entry, *values):
    step = Step("v", "the numbers", [Fraction(value) for value in values], "")
    return verdict(Posed("", [step], {}), {"v": entry})


@pytest.mark.parametrize(
    "entry, values",
    [
        ("1,5", ["3/2"]),
        ("1,5", [1, 5]),
        ("-0,333", ["-1/3"]),
        ("1,5; 2,25", ["3/2", "9/4"]),
        ("1,5, 2", ["3/2", 2]),
        ("1e-1", ["1/10"]),
        ("3.33E-1", ["1/3"]),
        ("4 7/9", ["43/9"]),
        ("−4 7/9", ["-43/9"]),
        ("4 7/9", [4, "7/9"]),
        ("1 1/2, 2 1/4", ["3/2", "9/4"]),
    ],
)
def test_an_entry_is_read_in_the_way_that_gives_the_count_asked_for(entry, values):
    assert judged(entry, *values) == "Every step is right."
    assert "first that is wrong" in judged(entry, *(Fraction(value) + 1 for value in values))


@pytest.mark.parametrize("entry", ["−0.33", "-0.3", "-0,33", "-3.3e-1", "-0.334"])
def test_a_near_miss_is_asked_for_more_places(entry):
    assert "more places" in judged(entry, "-1/3")
    assert "first that is wrong" in judged(entry, "-1/2")


def on_paper(given, steps):
    """Each step to three places, worked from the steps before it as they were written down."""
    x, y, z = (np.array(given[name], float) for name in "xyz")
    h, i = np.diff(x), cl.locate(x, z)
    m = (np.diff(y) / h).round(3)
    if "i" in steps:
        return {"m": m[i], "value": y[i] + m[i] * (z - x[i])}
    worked = {"m": m}
    s = np.array(given["s"] if "s" in given else steps["s"], float)
    if "row" in steps:
        worked["row"] = [h[1], 2 * h.sum(), h[0], 3 * (h[1] * m[0] + h[0] * m[1])]
        rows = [[2, 1, 0], [0, 1, 2]] if given["natural"] else [[1, 0, 0], [0, 0, 1]]
        sides = 3 * m if given["natural"] else s[[0, 2]]
        solved = np.linalg.solve([*rows, worked["row"][:3]], [*sides, worked["row"][3]])
        s = worked["s"] = solved.round(3)
    c = worked["c"] = round((m[i] - s[i]) / h[i], 3)
    d = worked["d"] = round((s[i] + s[i + 1] - 2 * m[i]) / h[i] ** 2, 3)
    return worked | {"value": y[i] + (z - x[i]) * (s[i] + (z - x[i]) * (c + (z - x[i + 1]) * d))}


@pytest.mark.parametrize("topic", ["linear", "hermite", "spline"])
def test_what_follows_from_rounded_steps_is_right_and_a_little_more_is_wrong(topic):
    differs_from_exact = 0
    for seed in range(100):
        posed = practice(topic, seed)._posed
        steps = {step.name: step.values for step in posed.steps}
        worked = on_paper(posed.given, steps)
        entries = {name: ", ".join(f"{v:.3f}" for v in np.ravel(worked[name])) for name in worked}
        assert verdict(posed, entries).startswith("Right so far"), (seed, entries)
        differs_from_exact += abs(worked["value"] - steps["value"][0]) > 0.0005
        entries["value"] = f"{worked['value'] + 0.01:.3f}"
        assert "value, is the first that is wrong" in verdict(posed, entries)
    assert differs_from_exact


def test_the_form_judges_its_boxes_and_another_replaces_the_problem():
    problem = practice("linear", 1)
    first = problem._posed
    page = form(lambda: problem._posed, problem._pose)
    for _ in range(2):
        _question, *rows, buttons, status, _solution = page.children
        check, another = buttons.children
        for row, step in zip(rows, problem._posed.steps, strict=True):
            box, _label = row.children
            box.value = str(step.values[0])
        check.click()
        assert "Every step is right" in status.value
        box.value += "1"
        assert status.value == ""
        check.click()
        another.click()
        assert status.value == "" and problem._posed is not first
