import inspect
import itertools
import math
import tracemalloc

import numpy as np
import pytest

import course_lib as cl
from course_tools import explorers as ex
from course_tools.drawing.scene import Line
from course_tools.explorers._chapters.linear import probes
from course_tools.explorers._chapters.splines import _system
from course_tools.explorers._common.subjects import _COURSE, Subjects

NAMES = [name for name in ex.__all__ if name not in ("Explorer", "diagram", "show_source")]
TAKE_F = [name for name in NAMES if "f" in inspect.signature(getattr(ex, name)).parameters]
NOT_PERIODIC = ("exp", "atan", "humps")


def positions(control):
    """A slider's two ends, or every option of a menu or checkbox."""
    if hasattr(control, "min"):
        return [control.min, control.max]
    if "Slider" in type(control).__name__:
        return [control.options[0][1], control.options[-1][1]]
    if isinstance(control.value, bool):
        return [False, True]
    return list(control.options) if hasattr(control, "index") else [control.value]


def drawn(explorer):
    if explorer.error:
        raise explorer.error
    return explorer._model.scene


@pytest.mark.parametrize("name", NAMES)
def test_every_combination_of_extremes_and_options_draws(name):
    explorer = getattr(ex, name)()
    start, first_frame = explorer.values, explorer._model.view.frame
    for setting in itertools.product(*map(positions, explorer.controls.values())):
        for control, value in zip(explorer.controls.values(), setting, strict=True):
            control.value = value  # as the browser does, through the widget's callback
        values = explorer.values
        if values.get("end") == "periodic" and values.get("function") in NOT_PERIODIC:
            assert "equal values at both ends" in str(explorer.error)
        elif values.get("decimal") == "1,5":  # the sample table has decimal points
            assert "'24.39' is not a number" in str(explorer.error)
        else:
            assert drawn(explorer).title and not explorer._model.view.message
    assert explorer._model.view.frame != first_frame
    assert explorer.reset().values == start and explorer._model.view.frame == first_frame


@pytest.mark.parametrize("name", NAMES)
def test_sliders_change_the_picture_but_not_its_axes_nor_another_copy(name):
    explorer, other = getattr(ex, name)(), getattr(ex, name)()
    axes, frame = [(p.x, p.y) for p in drawn(explorer).panels], other._model.view.frame
    for key, control in explorer.controls.items():
        if "Slider" in type(control).__name__ and not control.disabled:
            frames = []
            for value in positions(control):
                assert [(p.x, p.y) for p in drawn(explorer.set(**{key: value})).panels] == axes
                frames.append(explorer._model.view.frame)
            assert frames[0] != frames[1]
            explorer.reset()
    assert other.set()._model.view.frame == frame


@pytest.mark.parametrize("name", TAKE_F)
def test_your_own_function(name):
    for f in (math.log, lambda x: 3):
        panels = drawn(getattr(ex, name)(f=f, interval=(1, 2))).panels
        assert all(panel.marks for panel in panels)
    broken = getattr(ex, name)(f=lambda x: undefined_name)  # noqa: F821
    assert isinstance(broken.error, NameError) and "undefined_name" in repr(broken)
    assert "x = " in str(getattr(ex, name)(f=np.log, interval=(-1, 1)).error)
    with pytest.raises(ValueError, match="alpha < beta"):
        getattr(ex, name)(f=np.exp, interval=(1, 0))


def test_your_function_is_the_one_drawn():
    scene = drawn(ex.hermite_error(lambda x: x**4, (0, 1), n=2))
    assert scene.title == "your f, n = 2: largest error 0.0625, bound 0.0625"


def test_the_next_valid_setting_recovers():
    explorer = ex.end_conditions(function="exp", end="periodic")
    assert "equal values" in explorer._model.view.message
    explorer.controls["end"].value = "natural"
    assert explorer.error is None and explorer._model.view.message == ""


def test_too_much_work_is_refused_instead_of_done():
    calls = []
    explorer = ex.static_vs_adaptive(lambda x: calls.append(np.size(x)) or 1e9 * x**2, delta=0.001)
    assert "too many to show live" in str(explorer.error) and sum(calls) < 25_000


def test_controls_that_do_not_apply_are_disabled():
    explorer = ex.end_conditions()
    assert explorer.controls["mu_l"].disabled
    assert not explorer.set(end="complete").controls["mu_l"].disabled
    assert explorer.set(exact=True).controls["mu_r"].disabled


@pytest.mark.parametrize("setting", [{"n": 1000}, {"n": 2.5}, {"function": "tan"}, {"m": 3}])
def test_impossible_settings_are_refused(setting):
    with pytest.raises((ValueError, TypeError), match="from|one of"):
        ex.linear_error(**setting)


def test_memory_does_not_grow_over_a_thousand_updates():
    explorer = ex.linear_error()
    tracemalloc.start()
    for update in range(1100):
        explorer.set(n=2 + update % 50)
        if update == 99:
            before = tracemalloc.get_traced_memory()[0]
    growth = tracemalloc.get_traced_memory()[0] - before
    tracemalloc.stop()
    assert growth < 300_000  # keeping each frame would take 15 MB


def test_dragging():
    board, cubic = ex.playground([3, 1, 2], [9, 1, 4]), ex.one_cubic()
    board._in_notebook().picture.edit = {"serial": 1, "points": [[1, 0], [2.5, 5]]}
    assert np.array(board.points).tolist() == [[1, 2.5], [0, 5]]
    assert board._model.view.handles["serial"] == 1
    assert np.array(board.reset().points).tolist() == [[1, 2, 3], [1, 4, 9]]
    cubic._in_notebook().picture.edit = {"serial": 1, "points": [[0.15, -0.3], [0.85, 9]]}
    assert cubic.values == {"sl": -2, "sr": -5}


def test_waypoints_that_make_no_path():
    assert "two or more" in str(ex.waypoints(points=[(1, 1)]).error)
    assert "coincide" in str(ex.waypoints(points=[(1, 1), (5, 5), (5, 5)]).error)


def test_your_data_by_path_keeps_labels_as_text(tmp_path):
    path = tmp_path / "$x$ 数据.csv"
    path.write_text("id;$\\bad{$;v\na;2;1,234\nb;1;2,500\nc;3;\n", encoding="utf-8")
    explorer = ex.your_data(path, x="$\\bad{$", y=2)
    assert "decimal" in str(explorer.error)
    assert np.array(explorer.set(decimal="1,5").points).tolist() == [[1, 2], [2.5, 1.234]]
    assert "dropped 1 row" in drawn(explorer).title
    explorer.save(tmp_path / "plot.svg")
    with pytest.raises(FileExistsError):
        explorer.save(tmp_path / "plot.svg")


def test_your_data_shows_what_it_took_and_what_it_left_out(tmp_path):
    path = tmp_path / "pond.csv"
    path.write_text("Pond\nt,depth,note\n0,1.5,<b>\n1,,dry\n2,2,ok\n3,4,ok\n4,3,ok\nMean,2.6\n")
    assert ex.your_data(path)._model.view.remark.splitlines() == [
        "Warning: dropped 1 row with a missing value (line 4).",
        "Read lines 3, 5 to 7: x from column 0 ('t'), y from column 1 ('depth'). "
        "The names are from line 2. Left out: lines 1, 4, 8; column 2 ('note').",
        "Line 3, '0,1.5,<b>', gives x = 0, y = 1.5.",
        "Line 5, '2,2,ok', gives x = 2, y = 2.",
        "Line 6, '3,4,ok', gives x = 3, y = 4.",
    ]


def test_your_data_reads_a_table_in_rows(tmp_path):
    path = tmp_path / "book.txt"
    path.write_text("0 1 2\n5 7 6\n")
    explorer = ex.your_data(path)
    assert "set “x and y” to “in rows”" in explorer._model.view.remark
    for turned in explorer.set(rows="in rows"), ex.your_data(path, rows=True):
        assert turned.points[1].tolist() == [5, 7, 6]
        assert "x from row 0, y from row 1" in turned._model.view.remark


def test_your_data_names_warns_suggests_and_averages(tmp_path):
    (path := tmp_path / "log.csv").write_text(
        "site,t,level\na,1,2\na,1,4\na,2,-999\na,3,5", "utf-8"
    )
    explorer = ex.your_data(path)
    assert explorer.error and explorer.controls["x"].options == ("t", "level", "site")
    assert "average repeated x" in str(explorer.set(x="t", y="level").error)
    scene = drawn(explorer.set(average=True))
    assert (scene.panels[0].x.label, scene.panels[0].y.label) == ("t", "level")
    assert "type -999.0 under “missing”" in explorer._model.view.remark
    assert np.array(explorer.set(missing="[-999.0]").points).tolist() == [[1, 3], [3, 5]]


@pytest.mark.parametrize("name", _COURSE)
def test_the_course_functions_have_the_right_derivatives(name):
    subject, z, k = Subjects(None, None, [name])[name], np.array([0.2, 0.45, 0.8]), 1e-6
    for order in range(1, 5):
        below, above = (subject.derivative(order - 1, z + step) for step in (-k, k))
        np.testing.assert_allclose(
            subject.derivative(order, z), (above - below) / (2 * k), 1e-5, 1e-6
        )


@pytest.mark.parametrize("end", ["not-a-knot", "natural", "periodic"])
def test_the_system_on_show_is_the_one_that_the_spline_solves(end):
    x, y = np.array([0.0, 1, 3, 4, 7]), np.array([1, 3, 2, 5, 1])
    matrix, sides = _system(x, end)
    m = dict(zip(["m₀", "m₁", "m₂", "m₃"], np.diff(y) / np.diff(x), strict=True))
    terms = [[term.split() for term in side.split(" + ") if term != "0"] for side in sides]
    rhs = [sum(float(weight) * m[name] for weight, name in row) for row in terms]
    np.testing.assert_allclose(matrix @ cl.spline(x, y, end=end).derivative()(x), rhs, 1e-2, 1e-12)


def test_comparisons_are_counted():
    expected = {"scan": [1, 2, 3, 4, 5, 6], "bisection": [4, 6, 5], "guess": [5, 6]}
    assert probes(list(range(9)), 5.5, guess=5) == expected


def test_the_error_stays_under_the_bound_that_is_drawn():
    for explorer in (ex.linear_error(n=65), ex.hermite_error(n=65)):
        error, bound = (m for m in drawn(explorer).panels[1].marks if isinstance(m, Line))
        assert 0.8 * bound.y[0] < max(error.y) <= bound.y[0]


@pytest.mark.parametrize("end", ["not-a-knot", "natural"])
def test_a_ripple_grows_where_the_steps_do(end):
    for growth, low, high in [(1, 0, 1e-9), (4, 1e4, 1e6)]:
        change = drawn(ex.influence(end=end, i=1, growth=growth)).panels[0].marks[0]
        assert low < abs(change.y[change.x > 19]).max() < high


def test_an_unknown_diagram_lists_the_known():
    with pytest.raises(ValueError, match="choose one of.*'rolle'"):
        ex.diagram("Rolle's")


def test_source_is_shown_without_its_docstring():
    code = repr(ex.show_source(cl.pwl))
    assert code.startswith("def pwl(") and "return a, b" in code and '"""' not in code
    assert "c = (m - b) / h" in repr(ex.show_source(cl.pwc))
