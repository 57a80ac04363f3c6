import re

import pytest

from course_tools.grading import run_submission
from course_tools.grading.reports import Mark

from .classes import Desk


@pytest.fixture
def no_processes(monkeypatch):
    """Marks by a glance at the code, for tests of what is done with marks.

    A comment such as "# wrong: crossings" fails that problem, and a forgotten division the first.
    """
    ran = []

    def run(result, *_):
        ran.append(result.submission.name)
        cells = [source for _, source in result.submission.code]
        result.verdicts = {p.name: Mark("correct", "correct.") for p in result.problems}
        if any("return np.diff(y)" in source and "/" not in source for source in cells):
            result.verdicts["chord_slopes"] = Mark("not right yet", "Hint: rises", "no division")
        for name in re.findall(r"# wrong: (\w+)", "\n".join(cells)):
            result.verdicts[name] = Mark("not right yet", "not right yet.", share=0.8)

    monkeypatch.setattr(run_submission, "_run", run)
    return ran


@pytest.fixture
def desk(tmp_path, capsys, no_processes):
    return Desk(tmp_path, capsys)
