"""Options for the slow tests that need more than the test extra, and repeatable Hypothesis runs."""

import os

from hypothesis import settings

OPTIONAL = ("browser", "nbgrader", "install", "site", "gradescope")
MOST_WORKERS = 4

settings.register_profile("course", derandomize=True, deadline=None, database=None)
settings.load_profile("course")


def pytest_addoption(parser):
    for name in OPTIONAL:
        parser.addoption(f"--{name}", action="store_true", help=f"also run the {name} tests")


def _left_out(config):
    return [name for name in OPTIONAL if not config.getoption(name)]


def pytest_xdist_auto_num_workers(config):
    """Only a run of all the plain tests is shared out. The others would crowd each other."""
    is_a_selection = config.option.file_or_dir or config.option.keyword
    if is_a_selection or len(_left_out(config)) < len(OPTIONAL):
        return 0
    return min(os.cpu_count() or 1, MOST_WORKERS)


def pytest_collection_modifyitems(config, items):
    left_out = [i for i in items if any(map(i.get_closest_marker, _left_out(config)))]
    config.hook.pytest_deselected(items=left_out)
    items[:] = [item for item in items if item not in left_out]


def pytest_terminal_summary(terminalreporter, config):
    for name in _left_out(config):
        terminalreporter.write_line(f"The {name} tests were not run; add --{name} for them.")
