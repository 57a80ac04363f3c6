import json

import nbformat
import pytest

from course_lib._commands.cli import main
from course_lib._commands.common.bundled import MASTERS, NOTEBOOKS, ROOT
from tests.commands.grading.submitting import grade
from tests.explorers.test_browser import ERRORS, STILLS

from .hosting import Lite, mirror, visit

pytestmark = pytest.mark.site

# What `check` says to right and wrong answers; this runs here and in the browser.
VERDICTS = """
import json
from course_lib.homework._judge import SELF_CHECK, judge
from course_lib.homework._problems import PROBLEMS

found = []
for name, source in {answers}:
    namespace = {{"__name__": "student"}}
    exec("import math\\nimport numpy as np\\nimport course_lib as cl\\n" + source, namespace)
    found.append([name, judge(PROBLEMS[name], namespace[name], SELF_CHECK).correct])
print(json.dumps(found))
"""


def test_homework_is_solved_checked_kept_through_a_rebuild_downloaded_and_graded(
    site, host, tmp_path
):
    answer = "def chord_slopes(x, y):\n    return np.diff(y) / np.diff(x)"
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        page.goto(host.url)
        page.get_by_role("link", name="hw1").click()
        lite.wait_for_kernel()
        page.get_by_role("blockquote").get_by_text(
            "Your work lives in this browser only"
        ).wait_for()
        lite.type_in("def chord_slopes", answer)
        lite.run_all()
        assert (
            "chord_slopes: correct" in lite.printed()
            and "crossings: not attempted" in lite.printed()
        )
        lite.command("docmanager:save")

        assert main(["site", str(site), "--pyodide", str(mirror())]) == 0
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        lite.open("homework/hw1_linear.ipynb")
        page.get_by_role("menuitem", name="File").click()
        with page.expect_download() as download:
            page.get_by_role("menuitem", name="Download").click()
        download.value.save_as(tmp_path / "handed_in.ipynb")
        assert faults == []
    (row,) = grade(tmp_path / "handed_in.ipynb", tmp_path / "grades.csv").values()
    assert (row["score"], row["status"]) == ("3", "ok")
    assert b"lives in this" not in (tmp_path / "grades_feedback/written_answers.txt").read_bytes()


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("0*.ipynb")), ids=lambda path: path.stem)
def test_a_chapter_prints_what_it_does_on_a_laptop_and_reopens_with_its_pictures(host, path):
    stored = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        lite.open(path.name)
        lite.run_all()
        assert lite.printed() == "".join(output.get("text", "") for output in stored)
        assert [o["output_type"] for o in lite.outputs() if "text" not in o] == [
            o["output_type"] for o in stored if "text" not in o
        ]
        page.locator("canvas[data-frame]").first.wait_for(state="attached")
        lite.command("docmanager:save")
        lite.open(path.name)
        page.locator(STILLS).first.wait_for(state="attached")
        assert "widget-view" not in json.dumps(lite.outputs()) and not page.locator(ERRORS).count()
        assert faults == []


def test_check_gives_the_verdicts_that_it_gives_on_a_laptop(host, capsys):
    from course_lib.homework._problems import PROBLEMS
    from tests.homework.mistakes import WRONG

    right = (ROOT / "tests/homework/answers.py").read_text(encoding="utf-8")
    cells = [cell for path in MASTERS.glob("*.ipynb") for cell in nbformat.read(path, 4).cells]
    masters = "\n".join(
        c.source for c in cells if c.cell_type == "code" and not c.metadata.nbgrader.grade
    )
    answers = [(name, source) for name in PROBLEMS for source in (right, masters)]
    answers += [(row[0], right.replace(*row[-2:])) for row in WRONG if "while True" not in row[-1]]
    in_numpy = "np.minimum(np.floor((z - alpha) / (beta - alpha) * (n - 1)).astype(int), n - 2)"
    answers.append(("locate_even", f"def locate_even(alpha, beta, n, z):\n    return {in_numpy}"))
    program = VERDICTS.format(answers=answers)
    exec(program, {})
    here = json.loads(capsys.readouterr().out)
    with visit() as (page, _):
        lite = Lite(page, host.url)
        lite.open("homework/hw1_linear.ipynb")
        lite.type_in("import check", program)
        lite.command("notebook:run-all-cells")
        assert json.loads(lite.printed()) == here
    assert sum(correct for _, correct in here) == 2 * len(PROBLEMS) + 1
