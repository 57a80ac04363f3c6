import sys

import pytest


@pytest.fixture
def no_matplotlib(monkeypatch):
    """As in a browser that has not downloaded it."""
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)


@pytest.fixture
def plots_on_the_page():
    import matplotlib

    usual = matplotlib.get_backend()
    matplotlib.use("module://course_tools.book.plots")
    yield
    matplotlib.use(usual)
    sys.modules.pop("course_tools.book.plots", None)
