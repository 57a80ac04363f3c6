"""What was written against a release, or stored with it, keeps working."""

import json
import pickle

import numpy as np
import pytest

import course_lib as cl
import course_lib.explorers as ex
import course_lib.homework
import course_tools.explorers
import course_tools.homework
from tests.examples import printed_by

from . import record


@pytest.fixture(params=sorted(record.RELEASED.glob("[0-9]*")), ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def promised(release):
    return json.loads((release / "interface.json").read_text())


def test_every_released_call_is_still_accepted(promised):
    present = record.signatures()
    for name, old in promised["signatures"].items():
        new = present[name]
        by_position = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert new[: len(by_position)] == by_position, name
        assert [p for p in old if p not in new] == [], name
        assert [p for p in new if p not in old and p[2] == "required"] == [], name


def test_the_old_names_of_the_tools_give_the_same_objects():
    for old, new in [(ex, course_tools.explorers), (course_lib.homework, course_tools.homework)]:
        assert old.__all__ == new.__all__
        assert all(getattr(old, name) is getattr(new, name) for name in new.__all__)
    assert set(cl.__all__) <= set(dir(cl)) and not hasattr(cl, "read_pointz")


def test_controls_keep_their_names_widgets_starting_values_and_settings(promised):
    for name, controls in promised["controls"].items():
        explorer = getattr(ex, name)()
        for key, old in controls.items():
            new = record.described(explorer.controls[key])
            kinds = [kind.__name__ for kind in type(explorer.controls[key]).__mro__]
            assert old["widget"] in [*kinds, None] and new["value"] == old["value"], (name, key)
            for value in old.get("allows", []):
                assert explorer.set(**{key: value}).controls[key].value == value
            explorer.reset()


def test_explorers_keep_their_attributes():
    for explorer in (ex.playground(), ex.your_data()):
        x, y = explorer.points
        assert len(x) == len(y) > 2 and explorer.error is None
        assert (
            isinstance(explorer, ex.Explorer) and explorer.values.keys() == explorer.controls.keys()
        )


def test_a_control_whose_range_was_widened_takes_the_new_values():
    explorer = ex.linear_error()
    explorer.controls["n"].max = 200
    explorer.controls["function"].options = ["sine", "Runge"]
    assert explorer.set(n=150).values == {"function": "sine", "n": 150}
    assert explorer._model.scene.title.startswith("sine, n = 150")
    with pytest.raises(ValueError, match="choose one of"):
        explorer.set(function="humps")


def test_source_topics(promised):
    for topic in promised["topics"]:
        assert repr(ex.show_source(topic)).startswith("def ")


def test_commands_keep_their_flags(promised):
    present = record.commands()
    for name, old in promised["commands"].items():
        assert {flag: present[name].get(flag) for flag in old} == old
        assert not any(required for flag, (required, _) in present[name].items() if flag not in old)
        by_position = [flag for flag in old if not flag.startswith("-")]
        assert [f for f in present[name] if f[0] != "-"][: len(by_position)] == by_position


def test_pickled_splines_load_and_new_ones_give_the_same_values(release, promised):
    stored, fresh = pickle.loads((release / "splines.pickle").read_bytes()), record.interpolants()
    for name, values in promised["values"].items():
        for pp in (stored[name], fresh[name], stored[name].antiderivative().derivative()):
            assert type(pp) is cl.PiecewisePolynomial
            np.testing.assert_allclose(pp(record.QUERIES), values, 1e-11, 1e-12)
            np.testing.assert_allclose([pp(z) for z in record.QUERIES], values, 1e-11, 1e-12)


def test_the_released_chapters_run_and_print_the_same(promised, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for cells in promised["chapters"].values():
        namespace = {}
        for source, printed in cells:
            assert printed_by(source, namespace) == printed, source
