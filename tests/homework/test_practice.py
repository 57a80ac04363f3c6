from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.homework import practice
from course_lib.homework._practice.form import form
from course_lib.homework._practice.problems import TOPICS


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
        ({"h": "3.01"}, "Step 1"),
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


def test_the_form_judges_its_boxes_and_another_replaces_the_problem():
    problem = practice("linear", 1)
    first = problem._posed
    page = form(lambda: problem._posed, problem._pose_another)
    for _ in range(2):
        _question, *rows, buttons, status, _solution = page.children
        check, another = buttons.children
        for row, step in zip(rows, problem._posed.steps, strict=True):
            box, _label = row.children
            box.value = str(step.values[0])
        check.click()
        assert "Every step is right" in status.value
        another.click()
        assert status.value == "" and problem._posed is not first
