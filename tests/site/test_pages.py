"""The explorers on the pages."""

import io

import openpyxl
import pytest

from .hosting import CHAPTERS, PHONE, button, cell_with, expect, notebook_of, visit, wait_until_live

pytestmark = pytest.mark.site

PICTURE = "canvas => canvas.toDataURL()"


def changes(figure, action):
    canvas = figure.locator("canvas")
    before = canvas.evaluate(PICTURE)
    action()
    figure.page.wait_for_function(
        "([canvas, before]) => canvas.toDataURL() !== before", arg=[canvas.element_handle(), before]
    )


def test_on_a_phone_every_explorer_comes_alive(host):
    with visit(**PHONE) as (page, faults):
        for name in [*CHAPTERS, "lecture"]:
            host.sent.clear()
            page.goto(f"{host.url}{name}.html")
            wait_until_live(page)
            count = notebook_of(name).read_bytes().count(b'"<Explorer: ')
            assert page.locator(".alive canvas[data-frame]:visible").count() == count > 0
            assert not page.locator(".failed, merror, details[open]").count()
            for figure in page.locator("figure:has(input[type=range]:enabled)").all():
                slider = figure.locator("input[type=range]:enabled").first
                key = "Home" if slider.input_value() == slider.get_attribute("max") else "End"
                changes(figure, lambda slider=slider, key=key: slider.press(key))
            runtime = [path for path, _ in host.sent if path.endswith((".wasm", ".whl", ".zip"))]
            assert len(runtime) == (4 if name == "index" else 0), runtime
        assert faults == []


def test_a_finger_drags_a_point_and_scrolls_the_page_beside_it(host):
    with visit(**PHONE) as (page, faults):
        page.goto(host.url)
        wait_until_live(page)
        figure, device = page.locator("figure").first, page.context.new_cdp_session(page)

        def swipe(x, y):
            for step, kind in enumerate(["touchStart", *["touchMove"] * 8, "touchEnd"]):
                points = [] if kind == "touchEnd" else [{"x": x, "y": y - 8 * step}]
                device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
                page.wait_for_timeout(20)

        figure.locator("canvas").evaluate("canvas => canvas.scrollIntoView({block: 'center'})")
        handle, before = figure.locator(".course-handle").nth(1), page.evaluate("scrollY")
        box = handle.bounding_box()
        changes(figure, lambda: swipe(box["x"] + 17, box["y"] + 17))
        assert page.evaluate("scrollY") == before and handle.bounding_box()["y"] < box["y"] - 50
        swipe(box["x"] + 150, box["y"] + 20)
        page.wait_for_function(f"scrollY > {before + 20}")
        assert figure.locator(".course-handle").count() == 7 and faults == []


def test_every_kind_of_control_on_a_desktop(host):
    with visit() as (page, faults):
        page.goto(f"{host.url}05_your_own_data.html")
        wait_until_live(page)
        board = page.locator("figure:has(.course-handle)")
        first = board.locator("canvas").evaluate(PICTURE)
        changes(
            board, lambda: board.locator(".course-handle").nth(3).drag_to(board.locator("canvas"))
        )
        assert board.get_by_role("slider", name="μL").is_disabled()
        changes(board, board.get_by_label("complete", exact=True).check)
        assert board.get_by_role("slider", name="μL").is_enabled()
        changes(board, board.get_by_role("button", name="Reset").click)
        assert board.locator("canvas").evaluate(PICTURE) == first
        assert not board.get_by_label("complete", exact=True).is_checked()
        changes(board, lambda: page.emulate_media(color_scheme="dark"))

        mine, book, file = (
            page.locator("figure:has(.widget-upload)"),
            openpyxl.Workbook(),
            io.BytesIO(),
        )
        for row in [("t", "a", "<b>"), (1, 2, 9), (2, 3, 4), (4, 1, 5)]:
            book.active.append(row)
        book.save(file)
        with page.expect_file_chooser() as chooser:
            mine.get_by_role("button", name="Upload").click()
        chooser.value.set_files({"name": "lab.xlsx", "mimeType": "", "buffer": file.getvalue()})
        mine.locator("canvas[aria-label*='lab.xlsx, pchip: 3 points']").wait_for()
        scores = cell_with(page, "def hold_out")  # they follow: (2, 3) is held back
        scores.get_by_text("linear RMS error 1.33").wait_for()
        changes(mine, lambda: mine.locator("select").nth(1).select_option("linear"))
        assert mine.locator("datalist option[value='<b>']").count() == 2
        mine.get_by_label("y column").fill("<i>")
        page.keyboard.press("Enter")
        mine.get_by_text("'<i>'").wait_for()
        assert faults == []


def test_without_javascript_there_are_text_formulas_and_pictures(host):
    with visit(java_script_enabled=False) as (page, _):
        page.goto(f"{host.url}04_splines.html")
        assert (
            page.locator("math:visible").count() > 200 and page.locator("img:visible").count() > 9
        )
        page.get_by_text("Answer").first.click()
        assert page.get_by_text("Not quite.").is_visible()


@pytest.mark.parametrize("missing", ["pyodide.mjs", ".wasm", "python_stdlib", "numpy"])
def test_if_python_cannot_load_the_pictures_stay_and_a_line_says_why(host, missing):
    host.missing.append(missing)
    with visit() as (page, _):
        page.goto(f"{host.url}01_linear.html")
        page.locator("#status", has_text="Python could not be run").wait_for(timeout=30_000)
        assert page.locator("img:visible").count() == page.locator("figure").count()
        host.missing.clear()
        button(cell_with(page, "why_pieces"), "Run").click()
        page.locator(".alive canvas[data-frame]").first.wait_for()


def test_a_waiting_figure_shows_the_download_on_itself(host):
    host.python_may_load.clear()
    with visit(**PHONE) as (page, _):
        page.goto(f"{host.url}01_linear.html")
        figure = page.locator("figure").first
        figure.scroll_into_view_if_needed()
        page.wait_for_function("document.querySelector('figure progress')?.value > 10")
        assert 10 < figure.get_by_role("progressbar").evaluate("bar => bar.value") < 100
        expect(figure.get_by_text("Loading Python")).to_be_in_viewport()
        host.python_may_load.set()
        wait_until_live(page)
        assert not page.get_by_role("progressbar").count()


def test_the_book_opens_on_the_picture_and_controls_stay_beside_a_tall_one(host):
    with visit(**PHONE) as (page, _):
        page.goto(host.url)
        wait_until_live(page)
        expect(page.locator("canvas")).to_be_in_viewport(ratio=1)
        page.goto(f"{host.url}04_splines.html")
        wait_until_live(page)
        figure = cell_with(page, "ex.end_conditions()").locator("figure")
        assert figure.bounding_box()["height"] > 800
        for end in ("start", "end"):
            figure.evaluate("(figure, block) => figure.scrollIntoView({ block })", end)
            expect(figure.locator(".course-controls")).to_be_in_viewport(ratio=0.99)
