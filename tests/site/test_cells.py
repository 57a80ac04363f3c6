"""The reader runs and changes the code on the pages."""

import json

import nbformat
import pytest

from course_tools.homework import practice
from tests.examples import BLOCK, CHANGE

from .hosting import (
    CHAPTERS,
    PHONE,
    button,
    cell_with,
    expect,
    notebook_of,
    run_cell,
    type_in,
    visit,
    wait_until_kept,
    wait_until_live,
)

pytestmark = pytest.mark.site

PWL = "def pwl(x, y):\n    return y[:-1], {} * np.diff(y) / np.diff(x)"


def on_its_page(name):
    """Each cell's code, printed text and number of pictures; and each change's result."""
    cells, results = {}, []
    for cell in nbformat.read(notebook_of(name), 4).cells:
        if {"notebook-only", "laptop-only"} & set(cell.metadata.get("tags", [])):
            continue
        if cell.cell_type == "code":
            text = "".join(output.get("text", "") for output in cell.outputs)
            pictures = sum("image/png" in output.get("data", {}) for output in cell.outputs)
            cells[cell.source] = text, pictures
        else:
            for code, text in BLOCK.findall(cell.source):
                cells[code.rstrip()] = text, int("plt.plot" in code)
            results += [result for _old, _new, result in CHANGE.findall(cell.source)]
    return cells, results


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_cell_from_the_last_to_the_first_and_then_every_try_it(host, name):
    stored, results = on_its_page(name)
    with visit(**PHONE) as (page, faults):
        page.goto(f"{host.url}{name}.html")
        for cell in reversed(page.locator(".cell").all()):
            if text := json.loads(cell.get_attribute("data-cell"))["text"]:
                printed, pictures = stored.pop(text)
                assert run_cell(cell) == printed, text
                drawn = cell.locator(".outputs img[src^='data:'], .outputs .alive canvas")
                expect(drawn).to_have_count(pictures)
        assert not stored

        for box, result in zip(page.locator(".try-it").all(), results, strict=True):
            button(box, "Try it").tap()
            outcome = box.locator(".printed").last
            expect(outcome).to_be_in_viewport()
            lines = outcome.text_content().splitlines(keepends=True)
            assert "".join(line for line in lines if not line.startswith("Line ")) == result
            button(box, "Undo").tap()
            expect(page.locator(".stale")).to_have_count(0)
            assert not button(page, "Undo").count() and not box.locator(".printed").count()
        assert faults == []


def test_matplotlib_is_downloaded_only_for_a_plot(host):
    with visit() as (page, _):
        page.goto(f"{host.url}01_linear.html")
        wait_until_kept(page)
        for words in ("import matplotlib", "def polynomial", "a.round(4)"):
            run_cell(cell_with(page, words))
        assert sum(size for _, size in host.sent) <= 11e6
        plotting = cell_with(page, "The pieces of L")
        host.missing.append("kiwisolver")  # as when the connection breaks half-way
        run_cell(plotting)
        plotting.get_by_text("could not be downloaded").wait_for()
        host.missing.clear()
        assert "same as course_lib: True" in run_cell(plotting)
        assert plotting.locator("img[src^='data:']").count() == 1


def test_an_edit_is_followed_or_marked_survives_a_reload_and_is_undone(host):
    with visit(**PHONE) as (page, faults):
        page.goto(f"{host.url}01_linear.html")
        wait_until_live(page)
        pwl, example, mine = (cell_with(page, w) for w in ("def pwl(", "a.round(4)", "your_method"))
        before = example.locator(".printed").text_content()
        mine.get_by_role("slider").press("End")
        type_in(pwl, PWL.format(0))
        example.get_by_text("Out of date").wait_for()
        run_cell(pwl)
        mine.locator("canvas[aria-label*='n = 65'][aria-label*='order: yours 1.0']").wait_for()
        assert run_cell(example) != before and not example.get_by_text("Out of date").count()

        page.reload()
        wait_until_live(page)
        expect(pwl).to_contain_text("0 * np.diff")
        for cell in (example, mine):
            cell.get_by_text("Out of date").wait_for()
        button(pwl, "Undo").tap()
        mine.locator(".alive canvas[aria-label*='order: yours 2.0']").wait_for()
        assert example.locator(".printed").text_content() == before
        assert not page.locator(".stale").count()
        button(pwl, "Redo").tap()
        expect(pwl).to_contain_text("0 * np.diff")
        assert faults == []


def test_an_output_names_the_changed_listings_and_the_errors_above_it(host):
    with visit() as (page, faults):
        page.goto(f"{host.url}01_linear.html")
        button(page.locator(".try-it").first, "Try it").click()
        page.reload()
        exercise = page.locator("#exercise-4 > .cell")
        wait_until_live(page)
        type_in(exercise, "print(pwl([0, 1, 3], [0, 1, 5])[1])")
        assert run_cell(exercise) == "[1. 4.]\n"
        expect(exercise).to_contain_text("This was run with your changes to pwl.")
        expect(exercise).to_contain_text("integers have 32 bits")
        exercise.get_by_role("link", name="pwl").click()
        expect(pwl := cell_with(page, "def pwl(")).to_be_in_viewport()
        button(pwl, "Undo").click()
        assert run_cell(exercise) == "[1. 2.]\n"
        expect(exercise).not_to_contain_text("your changes")

        type_in(cell_with(page, "def polynomial"), "import pandas")
        assert run_cell(exercise) == "[1. 2.]\n"
        expect(exercise).to_contain_text(
            "error above (ModuleNotFoundError: No module named 'pandas')"
        )
        for code, words in [
            ("import numpyy", "Check the spelling"),
            ("cl.spline?", "not-a-knot"),
            ("import scipy.linalg\nprint(scipy.linalg.det([[3.0]]))", "3.0"),
        ]:
            type_in(exercise, code)
            assert words in run_cell(exercise)
        assert faults == []


def test_a_table_is_uploaded_with_its_reading_in_sight_and_an_exercise_can_plot(host):
    with visit() as (page, faults):
        page.goto(f"{host.url}05_your_own_data.html")
        wait_until_live(page)
        mine = cell_with(page, "your_data")
        mine.get_by_label("skip").fill("2")
        with page.expect_file_chooser() as chooser:
            button(mine, "Upload").click()
        content = b"1,5\n2,-999\n3,6\n4,7\n5,9"
        chooser.value.set_files({"name": "lab.csv", "mimeType": "", "buffer": content})
        mine.locator("canvas[aria-label*='5 points']").wait_for()
        expect(mine.get_by_text("under “missing”")).to_be_in_viewport(ratio=1)
        expect(mine.get_by_label("skip")).to_have_value("")
        expect(cell_with(page, "curve.integral")).to_contain_text("at x = 3: value 6")
        exercise = page.locator(".exercise > .cell").last
        type_in(exercise, "while True: pass")
        button(exercise, "Run").click()
        button(exercise, "Stop").click()
        type_in(exercise, "print(len(x))")
        assert run_cell(exercise) == "5\n"  # the new Python has the upload too
        type_in(exercise, "plt.plot(x, y);")
        assert run_cell(exercise) == "" and exercise.locator("img").count() == 1
        assert faults == []


def test_an_edit_that_cannot_be_stored_says_so_until_it_is_undone(host):
    with visit() as (page, faults):
        page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
        page.goto(f"{host.url}01_linear.html")
        cell = cell_with(page, "a.round(4)")
        type_in(cell, "print('mine')")
        expect(cell.get_by_role("status")).to_contain_text("a reload will lose it")
        assert run_cell(cell) == "mine\n"
        expect(cell.get_by_role("status")).to_contain_text("a reload will lose it")
        button(cell, "Undo").click()
        expect(cell).not_to_contain_text("a reload will lose it")
        assert faults == []


def test_an_endless_loop_is_stopped_and_no_edit_or_setting_is_lost(host):
    with visit(**PHONE) as (page, faults):
        page.goto(f"{host.url}01_linear.html")
        wait_until_live(page)
        first, pwl, mine = (cell_with(page, w) for w in ("why_pieces", "def pwl(", "your_method"))
        first.get_by_role("slider").press("End")
        first.locator("canvas[aria-label*='n = 25']").wait_for()
        exercise = page.locator("#exercise-4 > .cell")
        type_in(exercise, "while True: print(1)")
        button(exercise, "Run").tap()
        button(exercise, "Stop").tap()
        expect(exercise).to_contain_text("while True")

        type_in(pwl, "def pwl(x, y):\n    while True: pass")  # your_method follows it, and hangs
        run_cell(pwl)
        button(mine, "Stop").tap()
        mine.get_by_text("Stopped").wait_for()
        above = cell_with(page, "def polynomial")
        type_in(above, "print('<img src=x>', cl.linear([0, 1], [0, 2])(3))")
        assert run_cell(above) == "<img src=x> 6.0\n" and not above.locator("img").count()
        button(page.locator(".busy"), "Stop").tap()  # your_method has followed again
        expect(first.get_by_role("slider")).to_be_enabled()
        first.get_by_role("slider").press("ArrowLeft")
        first.locator("canvas[aria-label*='n = 24']").wait_for()
        expect(pwl).to_contain_text("while True")
        assert faults == []


def test_the_points_that_were_dragged_reach_the_next_cell(host):
    with visit() as (page, _):
        page.goto(host.url)
        wait_until_live(page)
        page.locator(".course-handle").first.press("Delete")
        cell_with(page, "board.points").get_by_text("6 points").wait_for()


def test_practice_checks_its_boxes_and_poses_another(host):
    with visit(**PHONE) as (page, faults):
        page.goto(f"{host.url}03_hermite.html")
        form = page.locator(".practice")
        for _ in range(2):
            seed = form.get_attribute("data-seed")
            for step in practice("hermite", int(seed))._posed.steps:
                form.locator(f"input[name={step.name}]").fill(str(step.values[0]))
            button(form, "Check").tap()
            expect(form.get_by_role("status")).to_have_text("Every step is right.")
            form.locator("input").first.fill("<b>")
            expect(form.get_by_role("status")).to_be_empty()
            button(form, "Check").tap()
            expect(form.get_by_role("status")).to_contain_text("'<b>' is no number")
            button(form, "Another").tap()
            expect(form).not_to_have_attribute("data-seed", seed)
        assert faults == []
