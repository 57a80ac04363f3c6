"""A stored picture is out of date when what is drawn changes, and only then."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from course_tools import explorers as ex
from course_tools.common.bundled import TOOLS
from course_tools.drawing import export, layout, panel
from course_tools.drawing.layout import lay_out
from course_tools.drawing.signature import shows, signature


@pytest.fixture(scope="module")
def stored():
    return ex.playground()._file("png")


def signed(explorer):
    return signature(lay_out(explorer._model.scene))


def test_a_moved_point_or_another_curve_is_a_change(stored):
    board = ex.playground()
    assert shows(stored, signed(board))
    points = [(x, y + 0.1 if x == 2 else y) for x, y in board.values["points"]]
    assert not shows(stored, signed(board.set(points=points)))
    assert not shows(stored, signed(board.reset().set(pchip=True)))


@pytest.mark.parametrize(
    "module, constant, value",
    [
        (layout, "FIRST_TITLE_ROW", 20),
        (layout, "Y_LETTERING", 91),
        (panel, "TICK_LENGTH", 7),
        (export, "BASELINE", 0.4),
        (export, "POINTS_PER_PIXEL", 0.73),
    ],
)
def test_so_is_a_renderer_that_draws_otherwise(stored, monkeypatch, module, constant, value):
    monkeypatch.setattr(module, constant, value)
    assert not shows(stored, signed(ex.playground()))


def test_rounding_is_no_change(stored):
    drawing = lay_out(ex.playground()._model.scene)
    rng = np.random.default_rng(0)
    for stroke in drawing.strokes:
        stroke.points[:] += rng.normal(0, 1e-3, stroke.points.shape)
    assert shows(stored, signature(drawing))


def test_rewording_the_renderer_is_no_change(stored, tmp_path):
    shutil.copytree(TOOLS, tmp_path / "course_tools")
    for path in (tmp_path / "course_tools" / "drawing").glob("*.py"):
        path.write_bytes(path.read_bytes() + b"\n# Reworded.\n")
    program = "from course_tools import explorers as ex; ex.playground().save('new.svg')"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=environment, check=True)
    assert shows(stored, (tmp_path / "new.svg").read_text(encoding="utf-8"))


@pytest.mark.parametrize("change", [np.fliplr, np.flipud, np.transpose, lambda greys: greys // 2])
def test_other_pixels_are_a_change(change):
    drawing = lay_out(ex.enlarging()._model.scene)
    file = ex.enlarging()._file("png")
    assert shows(file, signature(drawing))
    (raster,) = drawing.rasters
    drawing.rasters[0] = raster._replace(greys=change(raster.greys))
    assert not shows(file, signature(drawing))
