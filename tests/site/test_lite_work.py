"""In JupyterLite, nothing that was typed is lost to a second tab, an upload or a correction."""

import json
import random

import pytest

from .hosting import PHONE, Lite, button, expect, visit

pytestmark = pytest.mark.site

HOMEWORK = "homework/hw1_linear.ipynb"
ANSWER = "def chord_slopes(x, y):\n    return np.diff(y) / np.diff(x)"
TEXTS = "jupyterapp.shell.currentWidget.model.toJSON().cells.map(cell => cell.source)"
STORED = """async (path) => (await jupyterapp.serviceManager.contents
    .get(path, { content: true, format: 'json' })).content"""
FAIL_ONCE = """() => {
    const { contents } = jupyterapp.serviceManager, save = contents.save;
    contents.save = async () => { contents.save = save; throw new Error('the disk is full') };
}"""
# Gives whether it has typed the word.
CHANGE = """([action, share, word]) => {
    const notebook = jupyterapp.shell.currentWidget.model.sharedModel;
    const place = Math.floor(share * 4), cell = notebook.cells[place];
    if (action === 'type') cell.setSource(`${cell.source} ${word}`);
    if (action === 'insert') notebook.insertCell(place, { cell_type: 'code', source: word });
    if (action === 'move') notebook.moveCell(place, place + 2);
    if (action === 'delete' && !cell.source.includes('word')) notebook.deleteCell(place);
    return ['type', 'insert'].includes(action);
}"""


def two_tabs(page, host):
    (first := Lite(page, host.url)).open(HOMEWORK)
    (second := Lite(page.context.new_page(), host.url)).page.set_default_timeout(90_000)
    second.open(HOMEWORK)
    return first, second


def wait_for_text(lite, words):
    lite.page.wait_for_function(f"words => {TEXTS}.join().includes(words)", arg=words)


def test_two_tabs_share_their_work_and_a_clash_keeps_both_versions(host):
    with visit() as (page, faults):
        a, b = two_tabs(page, host)
        a.page.get_by_text("def eval_linear").click()
        a.page.keyboard.press("Control+End")
        b.type_in("def chord_slopes", ANSWER)
        a.page.keyboard.type("  # typed in the first tab, word by word", delay=80)
        for tab in (a, b):
            wait_for_text(tab, ANSWER)
            wait_for_text(tab, "# typed in the first tab, word by word")
        assert "two tabs" not in str(a.page.evaluate(TEXTS))

        mine = next(text for text in b.page.evaluate(TEXTS) if "def eval_linear" in text)
        b.type_in("def eval_linear", f"# from the second tab\n{mine}")
        wait_for_text(a, "# from the second tab")
        a.page.keyboard.type("!")
        wait_for_text(b, "word by word!")
        for _ in range(5):
            a.page.keyboard.press("Control+z")
        assert "word!" not in (texts := str(a.page.evaluate(TEXTS))) and "the second tab" in texts

        a.type_in("def chord_slopes", f"{ANSWER}  # first")
        b.type_in("def chord_slopes", f"{ANSWER}  # second ```")
        for tab in (a, b):
            tab.page.get_by_text("changed in two tabs at once").last.wait_for(state="attached")
            assert not tab.page.locator(".jp-Dialog").count()
        a.open(HOMEWORK)
        assert all(mark in str(a.page.evaluate(TEXTS)) for mark in ("# first", "# second"))

        rng, typed = random.Random(1), []
        for k in range(60):
            action = rng.choice(["type", "type", "type", "insert", "move", "delete"])
            if rng.choice([a, b]).page.evaluate(CHANGE, [action, rng.random(), f"word_{k}_"]):
                typed.append(f"word_{k}_")
            page.wait_for_timeout(rng.choice([0, 0, 100, 700]))
        for tab in (a, b):
            tab.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
        for word in typed:
            a.wait_until_stored(word)
        page.wait_for_timeout(2000)
        kept = [cell["source"] for cell in page.evaluate(STORED, HOMEWORK)["cells"]]
        assert a.page.evaluate(TEXTS) == b.page.evaluate(TEXTS) == kept
        assert [word for word in typed if word not in str(kept)] == []

        a.page.evaluate("jupyterapp.shell.currentWidget.context.rename('mine.ipynb')")
        b.page.wait_for_function("jupyterapp.shell.currentWidget.context.path.includes('mine')")
        assert b.page.evaluate(TEXTS) == kept
        assert faults == []


def test_a_save_that_fails_is_told_without_a_dialog_and_tried_again(host):
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        page.evaluate(FAIL_ONCE)
        lite.type_in("def chord_slopes", f"{ANSWER}  # mine")
        notice = page.get_by_text("is not saved (the disk is full)")
        notice.wait_for()
        lite.wait_until_stored("# mine")
        expect(notice).to_be_hidden()
        assert not page.locator(".jp-Dialog").count() and faults == []


def test_run_all_forgets_a_definition_that_is_no_longer_in_the_notebook(host):
    with visit(**PHONE) as (page, _):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        answer = "def chord_slopes(x, y):\n    return steps(y) / steps(x)"
        lite.type_in("def chord_slopes", f"steps = np.diff\n{answer}")
        button(page, "Run all").tap()
        page.get_by_text("chord_slopes: correct").wait_for(state="attached")
        lite.type_in("def chord_slopes", answer)
        button(page, "Run all").tap()
        page.get_by_text("name 'steps' is not defined").first.wait_for(state="attached")


@pytest.mark.parametrize("size", [0, 17_000_000], ids=["whole", "in chunks"])
def test_an_upload_shows_at_once_and_keeps_the_work_that_it_replaces(host, size):
    with visit() as (page, faults):
        lite = Lite(page, host.url)
        lite.open(HOMEWORK)
        yesterday = page.evaluate(STORED, HOMEWORK)
        yesterday["cells"][-1]["source"] = "# yesterday's, with an é"
        content = json.dumps(yesterday, ensure_ascii=False).encode() + b" " * size
        lite.type_in("def chord_slopes", f"{ANSWER}  # today's")
        button(page, "Files").click()
        with page.expect_file_chooser() as chooser:
            page.locator("[data-command='filebrowser:upload'], .jp-id-upload").first.click()
        chooser.value.set_files({"name": "hw1_linear.ipynb", "mimeType": "", "buffer": content})
        if size:
            page.locator(".jp-Dialog").get_by_role("button", name="Upload").click()
        page.locator(".jp-Dialog").get_by_role("button", name="Overwrite").click()
        wait_for_text(lite, "# yesterday's, with an é")
        page.get_by_text("is kept as hw1_linear.earlier.ipynb").wait_for()
        assert "# today's" in str(page.evaluate(STORED, "homework/hw1_linear.earlier.ipynb"))
        assert faults == []


def test_a_tap_brings_the_corrected_notebook_and_keeps_the_old_work(host):
    with visit(**PHONE) as (page, faults):
        lite = Lite(page, host.url)
        for name in ("earlier", "earlier2"):
            lite.open(HOMEWORK)
            lite.type_in("def chord_slopes", f"{ANSWER}  # {name} work")
            lite.wait_until_stored(f"# {name} work")
            assert not button(page, "Get the corrected notebook").count()
            page.evaluate(
                "jupyterapp.shell.currentWidget.model.setMetadata('course_lib', {blank: 'older'})"
            )
            lite.command("docmanager:save")
            lite.open(HOMEWORK)
            button(page, "Get the corrected notebook").tap()
            page.get_by_text(f"Your work is in hw1_linear.{name}.ipynb").wait_for()
            page.wait_for_function(f"{TEXTS}.length > 5")
            assert page.evaluate("jupyterapp.shell.currentWidget.context.path") == HOMEWORK
            assert " work" not in next(t for t in page.evaluate(TEXTS) if "def chord_slopes" in t)
            kept = page.evaluate(STORED, f"homework/hw1_linear.{name}.ipynb")
            assert f"# {name} work" in str(kept)
        assert faults == []
