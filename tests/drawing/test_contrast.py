"""Every line has a contrast of 3 to 1 with white paper. The site's tests do the dark theme."""

import re
from functools import cache

import pytest
from matplotlib.colors import to_rgb

from course_tools.common.bundled import NOTEBOOKS, TOOLS
from course_tools.explorers._common.colours import HIGHLIGHT
from tests.accessibility import contrast
from tests.notebooks.test_notebooks import sources


@cache
def colours():
    """Those that the explorers' sources and the notebooks' plots name. The highlight is no line."""
    code = [path.read_text(encoding="utf-8") for path in (TOOLS / "explorers").rglob("*.py")]
    code.append((TOOLS / "drawing" / "scene.py").read_text(encoding="utf-8"))
    code += [source for path in NOTEBOOKS.glob("*.ipynb") for source in sources(path, "code")]
    found = re.findall(r'"(#\w{6})"|color="(\w+)"', "\n".join(code))
    return sorted({"".join(groups) for groups in found} - {HIGHLIGHT.color})


@pytest.mark.parametrize("colour", colours())
def test_a_line_stands_out_on_white(colour):
    assert contrast(to_rgb(colour), (1, 1, 1)) >= 3


def test_the_ratio_is_wcags():
    assert contrast((0, 0, 0), (1, 1, 1)) == pytest.approx(21)
    assert contrast(to_rgb("#767676"), (1, 1, 1)) == pytest.approx(4.54, abs=0.005)
