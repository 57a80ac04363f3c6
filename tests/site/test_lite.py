import json
import zipfile

import nbformat
import pytest

from course_tools.cli import main
from course_tools.common.bundled import MASTERS, NOTEBOOKS, ROOT
from tests.explorers.test_browser import ERRORS, STILLS
from tests.grading.submitting import grade
from tests.released.record import RELEASED
from tests.released.test_installed_copies import IMPORTS, run

from .hosting import PHONE, Lite, hosted, mirror, visit

pytestmark = pytest.mark.site

# What `check` says to right and wrong answers; this runs here and in the browser.
VERDICTS = """
import json
from course_tools.homework._judge import SELF_CHECK, judge
from course_tools.homework._problems import PROBLEMS

found = []
for name, source in {answers}:
    namespace = {{"__name__": "student"}}
    exec("import math\\nimport numpy as np\\nimport course_lib as cl\\n" + source, namespace)
    found.append([name, judge(PROBLEMS[name], namespace[name], SELF_CHECK).correct])
print(json.dumps(found))
"""


HOMEWORK = "homework/hw1_linear.ipynb"
ANSWER = "def chord_slopes(x, y):\n    return np.diff(y) / np.diff(x)"
STORED = "async (path) => JSON.stringify((await jupyterapp.serviceManager.contents.get(path)))"
SAVE_DURING_A_SLOW_AUTOSAVE = """() => {
    const { contents } = jupyterapp.serviceManager, save = contents.save;
    contents.save = async (...file) => {
        contents.save = save;
        const written = await save(...file);
        jupyterapp.commands.execute('docmanager:save').then(() => document.body.dataset.saved = '');
        await new Promise(resolve => setTimeout(resolve, 2000));
        return written;
    };
    jupyterapp.shell.currentWidget.content.widgets[0].model.sharedModel.setSource('typed just now');
}"""
NO_LONG_TIMERS = """() => {
    const usual = setTimeout;
    window.setTimeout = (action, delay, ...more) => delay >= 500 ? 0 : usual(action, delay, ...more)
}"""


def assert_downloads_the_answer(page, folder, press):
    with page.expect_download() as download:
        press(page.get_by_role("button", name="Download", exact=True))
    assert download.value.suggested_filename == "hw1_linear.ipynb"
    download.value.save_as(folder / "handed_in.ipynb")
    (row,) = grade(folder / "handed_in.ipynb", folder / "grades.csv").values()
    assert (row["score"], row["status"]) == ("3", "ok")
    assert b"lives in this" not in (folder / "grades_feedback/written_answers.txt").read_bytes()


def test_homework_is_solved_checked_and_handed_in_on_a_phone(host, tmp_path):
    with visit(**PHONE) as (page, faults):
        page.add_init_script("navigator.storage.persist = () => { window.askedToPersist = true }")
        lite = Lite(page, host.url)
        page.goto(host.url)
        page.get_by_role("table").get_by_role("link", name="hw1").tap()
        page.get_by_role("blockquote").get_by_text("Safari deletes it").wait_for()
        page.wait_for_timeout(2000)  # JupyterLite opens its file browser a little later
        page.wait_for_function("document.querySelector('.jp-NotebookPanel').clientWidth >= 370")
        assert page.evaluate("window.askedToPersist")
        lite.type_in("def chord_slopes", ANSWER)
        lite.wait_for_kernel()
        page.get_by_role("button", name="Run all", exact=True).tap()
        page.get_by_text("chord_slopes: correct").wait_for(state="attached")
        assert_downloads_the_answer(page, tmp_path, lambda button: button.tap())
        page.get_by_role("button", name="Files", exact=True).tap()
        page.locator(".jp-DirListing").wait_for()
        page.get_by_role("button", name="Back to the book").tap()
        page.wait_for_url(f"{host.url}index.html")
        assert faults == []


def test_typing_and_running_are_saved_and_a_notebook_that_was_only_opened_is_not(host):
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        page.clock.install()
        lite.open(HOMEWORK)
        as_handed_out = page.evaluate(STORED, HOMEWORK)
        page.clock.fast_forward("03:00")  # JupyterLab's own autosave would come after two minutes
        page.wait_for_timeout(2000)
        assert page.evaluate(STORED, HOMEWORK) == as_handed_out

        page.get_by_text("def chord_slopes").click()
        page.keyboard.press("End")
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)  # so only we let time pass
        page.keyboard.type("  # my note")
        page.clock.run_for(2000)
        lite.wait_until_stored("my note")

        page.clock.resume()
        page.evaluate(NO_LONG_TIMERS)  # so only running a cell can save it
        page.keyboard.type(", and more")
        page.keyboard.press("Shift+Enter")
        lite.wait_until_stored("my note, and more")
        lite.open(HOMEWORK)
        page.get_by_text("my note, and more").wait_for()
        assert faults == []


def test_saving_by_hand_during_an_autosave_asks_no_question(host):
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        page.evaluate(SAVE_DURING_A_SLOW_AUTOSAVE)
        page.locator(".jp-Dialog, body[data-saved]").first.wait_for(state="attached")
        assert not page.locator(".jp-Dialog").count()
        lite.wait_until_stored("typed just now")
        assert faults == []


@pytest.mark.parametrize(
    "release", sorted(RELEASED.glob("*/copy.zip")), ids=lambda p: p.parent.name
)
def test_work_stored_under_a_released_site_is_there_after_a_rebuild(release, tmp_path):
    zipfile.ZipFile(release).extractall(tmp_path / "released")
    folder = tmp_path / "host" / "any" / "path"
    arguments = ["site", str(folder), "--pyodide", str(mirror())]
    run("course_lib", *arguments, folder=tmp_path / "released")
    with hosted(folder) as host, visit() as (page, faults):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        lite.type_in("def chord_slopes", ANSWER)
        lite.command("docmanager:save")
        assert main(arguments) == 0
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        lite.open(HOMEWORK)
        lite.run_all()
        assert "chord_slopes: correct" in lite.printed()
        assert_downloads_the_answer(page, tmp_path, lambda button: button.click())
        lite.type_in("import check", IMPORTS + "print('The old names work.')")
        lite.run_all()
        assert "The old names work." in lite.printed()
        assert faults == []


@pytest.mark.parametrize(
    "path", sorted(NOTEBOOKS.glob("0[0-7]*.ipynb")), ids=lambda path: path.stem
)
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
    from course_tools.homework._problems import PROBLEMS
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


def test_check_stops_a_loop_that_never_ends_or_that_fills_the_memory(host):
    loop = "def chord_slopes(x, y):\n    kept = []\n    while len(x):\n        kept.append({})"
    with visit() as (page, _):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        for item, reason in [("np.ones(10**6)", "MB of memory"), ("np.diff(y)", "for too long")]:
            lite.type_in("def chord_slopes", loop.format(item))
            lite.run_all()
            assert "chord_slopes: does not finish" in lite.printed() and reason in lite.printed()
