"""The notebooks in real JupyterLab."""

import ast
import base64
import colorsys
import io

import nbformat
import numpy as np
import pytest
from PIL import Image

import course_lib as cl
from course_tools.common.bundled import NOTEBOOKS
from tests.accessibility import violations
from tests.jupyterlab import jupyterlab

pytestmark = pytest.mark.browser

IMPORT = "from course_tools import explorers as ex"
STILLS = ".jp-RenderedImage img"
UNDESCRIBED = ".jp-RenderedImage img:not([alt])"
ERRORS = (
    "[data-mime-type='application/vnd.jupyter.stderr'], [data-mime-type$='jupyter.error'], "
    "mjx-merror, .jupyter-widgets-error-widget, .course-picture.failed"
)


@pytest.fixture(scope="module")
def lab():
    with jupyterlab(NOTEBOOKS) as lab:
        yield lab


def picture(lab, index=0):
    canvas = lab.page.locator("canvas[data-frame]").nth(index)
    return canvas.evaluate("canvas => canvas.toDataURL()")


def changes_picture(lab, action):
    before = picture(lab)
    action()
    lab.page.wait_for_function(
        "before => document.querySelector('canvas[data-frame]').toDataURL() !== before", arg=before
    )


def settled(lab, expression):
    """A value in the kernel, once the widgets have sent what they were holding back."""
    lab.page.wait_for_timeout(500)
    return ast.literal_eval(lab.evaluate(expression))


def drag(lab, handle, dx, dy):
    handle.hover()
    box = handle.bounding_box()
    lab.page.mouse.down()
    lab.page.mouse.move(
        box["x"] + box["width"] / 2 + dx, box["y"] + box["height"] / 2 + dy, steps=9
    )
    lab.page.mouse.up()


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_reads_whole_unrun_and_then_runs(lab, path):
    cells, page = nbformat.read(path, 4).cells, lab.page
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    count = sum("image/png" in output.get("data", {}) for output in outputs)
    assert count or not any(cell.cell_type == "code" for cell in cells)
    lab.open(path.name)
    page.wait_for_function(
        """n => [...document.querySelectorAll('.jp-RenderedImage img')]
            .filter(image => image.naturalWidth).length === n""",
        arg=count,
    )
    assert not page.locator(UNDESCRIBED).count()
    lab.run_all()
    live = sum("<Explorer" in o.get("data", {}).get("text/plain", "") for o in outputs)
    page.wait_for_function(f"document.querySelectorAll('canvas[data-frame]').length === {live}")
    page.wait_for_function(  # every formula has been typeset
        """[...document.querySelectorAll('.jp-RenderedMarkdown')]
            .every(cell => !cell.textContent.includes('$'))"""
    )
    assert page.locator(ERRORS).count() == 0
    assert page.locator("mjx-container [style*='color: red']").count() == 0  # an unknown macro
    assert page.locator("details[open]").count() == 0
    assert not page.locator(UNDESCRIBED).count()
    assert not live or violations(page, ".jp-OutputArea-output") == []
    room = page.locator(".jp-Notebook").bounding_box()["height"]
    for explorer in page.locator(".course-explorer").all():
        # Controls and picture need no scrolling at 1280 by 720. Text below them has any length.
        remark = explorer.locator(".course-remark").evaluate("remark => remark.offsetHeight")
        assert explorer.bounding_box()["height"] - remark < room


@pytest.mark.parametrize("section", ["2.1", "4.9", "4.6"])  # with a colon, a ? and an apostrophe
def test_a_link_on_the_revision_page_opens_its_section(lab, section):
    lab.open("08_formulas_and_terms.ipynb")
    lab.page.get_by_role("link", name=section, exact=True).first.click()
    lab.page.wait_for_function(
        """section => [...document.querySelectorAll('h2')].some(heading => {
            const { top } = heading.getBoundingClientRect();
            return heading.textContent.startsWith(section) && top > 0 && top < innerHeight })""",
        arg=section,
    )


def test_controls_change_the_picture_of_their_own_explorer_only(lab):
    lab.run(IMPORT, "ex.end_conditions()", "ex.end_conditions()")
    first, original = lab.page.locator(".course-explorer").first, picture(lab, 1)
    height = first.bounding_box()["height"]
    changes_picture(lab, lambda: drag(lab, first.locator(".noUi-handle").first, 40, 0))
    changes_picture(lab, lambda: first.locator("select").nth(1).select_option("periodic"))
    first.locator("select").first.select_option("exp")
    first.get_by_text("needs equal values at both ends").wait_for()
    assert first.bounding_box()["height"] == height
    changes_picture(lab, first.get_by_role("button", name="Reset").click)
    assert picture(lab, 0) == picture(lab, 1) == original
    assert lab.page.locator(ERRORS).count() == 0


def test_a_slider_has_its_name_and_its_true_value_and_the_result_is_announced(lab):
    lab.run(IMPORT, "ex.static_vs_adaptive(delta=0.5)")
    slider = lab.page.get_by_role("slider", name="δ")
    assert slider.get_attribute("aria-valuetext") == "0.5"
    slider.press("ArrowRight")
    lab.page.get_by_role("status").filter(has_text="δ = 0.7").wait_for()
    assert slider.get_attribute("aria-valuetext") == "0.7"


def test_quick_changes_skip_frames_and_end_on_the_right_picture(lab):
    lab.run(IMPORT, "ex.noise(n=5)", "ex.noise(n=105)")
    wanted = picture(lab, 1)
    lab.page.locator(".noUi-handle").first.evaluate(
        """handle => { for (let i = 0; i < 100; i++)
            handle.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowRight'})) }"""
    )
    lab.page.wait_for_function(
        "wanted => document.querySelector('canvas[data-frame]').toDataURL() === wanted", arg=wanted
    )
    assert int(lab.page.locator("canvas[data-frame]").first.get_attribute("data-frame")) <= 4


def test_the_picture_follows_the_width_of_the_window(lab):
    lab.run(IMPORT, "ex.why_pieces()")
    shape = "(({width, height, clientWidth}) => %s)(document.querySelector('canvas[data-frame]'))"
    try:
        lab.page.set_viewport_size({"width": 390, "height": 800})
        lab.page.wait_for_function(shape % "height > 1.3 * width && width === clientWidth")
        for control in lab.page.locator(".course-controls > *").all():
            assert control.bounding_box()["x"] + control.bounding_box()["width"] <= 390
        lab.page.set_viewport_size({"width": 1920, "height": 1080})
        lab.page.wait_for_function(
            shape % "width > 1400 && width > 2 * height && width === clientWidth"
        )
    finally:
        lab.page.set_viewport_size({"width": 1280, "height": 720})


def test_points_by_mouse(lab):
    lab.run(IMPORT, "board = ex.playground()\nboard")
    handles = lab.page.locator(".course-handle")
    changes_picture(lab, lambda: drag(lab, handles.nth(1), 500, -60))
    x, y = settled(lab, "[a.tolist() for a in board.points]")
    assert x[1] == pytest.approx(3.3) and x[2] == 3.5 and y[1] == pytest.approx(3, abs=0.1)
    lab.page.locator("canvas[data-frame]").click(position={"x": 650, "y": 300})
    assert settled(lab, "len(board.points[0])") == 8
    handles.first.dblclick()
    assert settled(lab, "board.points[0].tolist()")[0] == x[1]
    lab.page.get_by_role("button", name="Reset").click()
    assert settled(lab, "board.points[0].tolist()")[:2] == [0.5, 2] and handles.count() == 7


def test_points_by_keyboard(lab):
    lab.run(IMPORT, "board = ex.playground()\nboard")
    lab.page.locator(".course-handle").first.click()
    for key in ["Tab", "ArrowUp", "ArrowUp", "ArrowLeft", "+", "Tab", "Delete"]:
        lab.page.keyboard.press(key)
    x, y = settled(lab, "[a.tolist() for a in board.points]")
    assert x[:4] == pytest.approx([0.5, 1.9, 2.7, 4.5]) and y[1] == pytest.approx(1.4)
    for _ in range(9):
        lab.page.keyboard.press("Delete")
    assert settled(lab, "len(board.points[0])") == 2


def test_slope_handles_move_the_sliders(lab):
    lab.run(IMPORT, "cubic = ex.one_cubic()\ncubic")
    changes_picture(lab, lambda: drag(lab, lab.page.locator(".course-handle").first, 30, 112))
    assert settled(lab, "cubic.values") == {"sl": pytest.approx(-2, abs=0.2), "sr": 3}


def test_a_control_point_can_pass_its_neighbour(lab):
    lab.run(IMPORT, "curve = ex.de_casteljau()\ncurve")
    changes_picture(lab, lambda: drag(lab, lab.page.locator(".course-handle").first, 300, -40))
    assert settled(lab, "curve.values['points'][0][0] > curve.values['points'][1][0]")


def test_columns_are_offered_and_a_warning_is_shown(lab):
    lab.run(IMPORT, "mine = ex.your_data()\nmine")
    with lab.page.expect_file_chooser() as chooser:
        lab.page.locator(".widget-upload").click()
    content = b"t,a,<b>\n1,2,5\n2,3,-999\n3,1,6"
    chooser.value.set_files({"name": "lab.csv", "mimeType": "", "buffer": content})
    lab.page.locator("datalist option[value='<b>']").first.wait_for(state="attached")
    lab.page.locator(".course-controls input[list]").last.fill("<b>")
    lab.page.keyboard.press("Enter")
    lab.page.locator(".course-remark").get_by_text("type -999.0 under “missing”").wait_for()
    assert settled(lab, "mine.points[1].tolist()") == [5, -999, 6]


def test_upload_and_a_message_that_stays_text(lab):
    lab.run(IMPORT, "mine = ex.your_data()\nmine")
    for content in (b"t;v\n1;2\n2;<b>3</b>\n3;4", b"t;v\n1;2,5\n2;3"):
        with lab.page.expect_file_chooser() as chooser:
            lab.page.locator(".widget-upload").click()
        chooser.value.set_files({"name": "lab.csv", "mimeType": "text/csv", "buffer": content})
        if b"<b>" in content:
            lab.page.get_by_text("line 3: '<b>3</b>' is not a number").wait_for()
    assert settled(lab, "mine.points[1].tolist()") == [2.5, 3]


def test_a_wrong_answer_gets_a_hint_and_a_plot(lab):
    wrong = "def eval_linear(x, y, z):\n    return 0 * z"
    lab.run("from course_tools.homework import check", wrong, "check('eval_linear')")
    lab.page.get_by_text("The smallest input that fails").wait_for()
    lab.page.locator(".jp-RenderedImage img").wait_for()
    assert lab.page.locator(ERRORS).count() == 0


def test_a_file_too_large_to_upload_is_refused_and_the_next_is_taken(lab):
    lab.run(IMPORT, "mine = ex.your_data()\nmine")
    table = b"1,2\n2,7\n"
    for size, refused in [(10 * 2**20 + 1, True), (10 * 2**20 - 2**14, False)]:
        with lab.page.expect_file_chooser() as chooser:
            lab.page.locator(".widget-upload").click()
        content = table + (b"#" + b" " * 999 + b"\n") * (size // 1001 - 1)
        chooser.value.set_files({"name": "big.csv", "mimeType": "", "buffer": content.ljust(size)})
        if refused:
            lab.page.get_by_text('run ex.your_data("its name")').wait_for()
    lab.page.locator("canvas[aria-label*='big.csv']").wait_for()
    assert (
        settled(lab, "mine.points[1].tolist()") == [2, 7] and not lab.page.locator(ERRORS).count()
    )
    assert settled(lab, "mine.controls['upload'].value[0].name") == "big.csv"


def test_the_next_day_pictures_are_there_and_come_alive_again(lab):
    lab.open("01_linear.ipynb")
    lab.run_all()
    lab.page.locator("canvas[aria-label^='Six hat']").wait_for()
    live, plots = (lab.page.locator(kind).count() for kind in ("canvas[data-frame]", STILLS))
    lab.command("docmanager:save")
    assert '"version"' in (lab.folder / "01_linear.ipynb").read_text(
        encoding="utf-8"
    )  # it was saved
    lab.open("01_linear.ipynb")
    lab.page.wait_for_function(f"document.querySelectorAll('{STILLS}').length === {live + plots}")
    assert "model not found" not in lab.page.content() and not lab.page.locator(ERRORS).count()
    lab.run_all()
    lab.page.wait_for_function(f"document.querySelectorAll('canvas[data-frame]').length === {live}")
    changes_picture(
        lab, lambda: lab.page.locator(".course-explorer select").first.select_option("sine")
    )


def upload(lab, content):
    with lab.page.expect_file_chooser() as chooser:
        lab.page.locator(".widget-upload").click()
    chooser.value.set_files({"name": "lab.csv", "mimeType": "", "buffer": content})
    lab.page.get_by_role("status").filter(has_text="lab.csv").wait_for(state="attached")


def test_the_reading_is_seen_and_the_uploaded_table_is_what_is_saved(lab):
    lab.run(IMPORT, "mine = ex.your_data()\nmine")
    upload(lab, b"t,v\n1,5\n2,-999\n3,6\n4,7")
    reading = lab.page.locator(".course-remark").bounding_box()
    assert reading["height"] > 0 and reading["y"] + reading["height"] < 690
    on_show = picture(lab)
    lab.command("docmanager:save")
    lab.open(lab.page.evaluate("jupyterapp.shell.currentWidget.context.path"))
    still = lab.page.locator(f"{STILLS}[alt*='lab.csv']")
    assert still.get_attribute("src").strip() == on_show


@pytest.mark.parametrize("ending", ["restartKernel", "shutdown"])
def test_an_explorer_says_when_its_kernel_has_ended(lab, ending):
    lab.run(IMPORT, "ex.one_cubic()")
    lab.page.locator("canvas[data-frame]").wait_for()
    lab.page.evaluate(f"jupyterapp.shell.currentWidget.sessionContext.{ending}()")
    lab.page.get_by_text("Run the cells again").wait_for()
    assert not lab.page.locator(".widget-slider:not([inert]), .course-handle:not([inert])").count()


@pytest.mark.parametrize("focus", ["button:text('Reset')", ".noUi-handle", "select", "canvas"])
def test_keys_in_full_screen_do_not_edit_the_hidden_cells(lab, focus):
    page = lab.page
    lab.run(IMPORT, "ex.end_conditions()", "1")
    cells = "jupyterapp.shell.currentWidget.model.toJSON().cells.map(c => c.cell_type + c.source)"
    before = page.evaluate(cells)
    page.get_by_role("button", name="Full screen").click()
    page.wait_for_function("document.fullscreenElement")
    for keys in ("b", "x", "dd", "m", "a"):
        part = page.locator(f".course-explorer {focus}").first
        part.focus() if focus == "select" else part.click()
        page.keyboard.type(keys, delay=50)
        assert page.evaluate(cells) == before
    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")
    page.locator(".jp-InputPrompt").last.click()
    page.keyboard.press("b")
    assert len(page.evaluate(cells)) == len(before) + 1


def test_full_screen(lab):
    page = lab.page
    page.set_viewport_size({"width": 1920, "height": 1080})
    try:
        lab.run(IMPORT, "cubic = ex.one_cubic()\ncubic")
        canvas = page.locator("canvas[data-frame]")
        page.get_by_role("button", name="Full screen").click()
        page.wait_for_function(
            """() => { const canvas = document.fullscreenElement?.querySelector('canvas');
                const box = canvas?.getBoundingClientRect();
                return box && box.width > 0.98 * innerWidth && canvas.width >= box.width - 1
                    && box.bottom > 0.98 * innerHeight && box.bottom <= innerHeight }"""
        )
        handle, slider = page.locator(".course-handle").first, page.locator(".noUi-handle").nth(1)
        changes_picture(lab, lambda: drag(lab, handle, 0, canvas.bounding_box()["height"] / 8))
        dragged = settled(lab, "cubic.values")["sl"]
        assert dragged == pytest.approx(1, abs=0.3)
        changes_picture(lab, lambda: page.keyboard.press("Shift+ArrowUp"))
        changes_picture(lab, lambda: drag(lab, slider, -40, 0))
        slid = settled(lab, "cubic.values")
        assert slid["sl"] > dragged and 0 < slid["sr"] < 2
        slider.focus()
        changes_picture(lab, lambda: page.keyboard.press("ArrowUp"))
        page.keyboard.press("Escape")
        page.wait_for_function(
            """() => { const {width, height} = document.querySelector('canvas[data-frame]');
                return !document.fullscreenElement && Math.abs(width / height - 2.087) < 0.01 }"""
        )
    finally:
        page.evaluate("document.fullscreenElement && document.exitFullscreen()")
        page.set_viewport_size({"width": 1280, "height": 720})


def test_there_is_no_button_for_full_screen_where_the_browser_has_none(lab):
    lab.run(IMPORT, "ex.one_cubic()")
    button = lab.page.get_by_role("button", name="Full screen")
    button.wait_for()
    lab.page.evaluate("Object.defineProperty(document, 'fullscreenEnabled', { value: false })")
    lab.run_all()
    lab.page.locator(".course-no-full-screen canvas[data-frame]").wait_for()
    assert lab.page.get_by_role("button", name="Reset").is_visible() and not button.is_visible()


def test_the_picture_follows_the_theme_and_methods_keep_their_hues(lab):
    lab.run(IMPORT, "ex.playground(natural=True, pchip=True)")

    def commonest_colours():
        image = Image.open(io.BytesIO(base64.b64decode(picture(lab).partition(",")[2])))
        counted = sorted(image.convert("RGB").getcolors(10**6), reverse=True)
        paper, *inks = (colorsys.rgb_to_hsv(*(c / 255 for c in rgb)) for _, rgb in counted[:9])
        return paper, sorted(ink for ink in inks if ink[1] > 0.2)[:5]

    paper, inks = commonest_colours()
    try:
        changes_picture(lab, lambda: lab.command("apputils:change-theme", theme="JupyterLab Dark"))
        dark_paper, dark_inks = commonest_colours()
    finally:
        changes_picture(lab, lambda: lab.command("apputils:change-theme", theme="JupyterLab Light"))
    assert paper[2] == 1 and dark_paper[2] < 0.15 and len(inks) == 5
    assert [ink[0] for ink in dark_inks] == pytest.approx([ink[0] for ink in inks], abs=0.01)
    assert min(ink[2] for ink in dark_inks) > 0.6 and commonest_colours() == (paper, inks)


def test_a_photograph_is_painted_upright_with_its_own_greys(lab):
    lab.run(IMPORT, 'star = ex.enlarging(method="nearest", row=0); star')
    layout = "__import__('json').loads(star._model.view.frame['parts'])"
    size, (raster,) = settled(lab, f"[{layout}[key] for key in ('size', 'rasters')]")
    left, bottom, width, height = raster["box"]
    image = Image.open(io.BytesIO(base64.b64decode(picture(lab).partition(",")[2]))).convert("L")
    edges = np.array([left, size[1] - bottom - height, left + width, size[1] - bottom])
    painted = image.resize((16, 16), Image.Resampling.NEAREST, tuple(edges * image.width / size[0]))
    expected = np.loadtxt(cl.sample_path("photograph"), delimiter=",")
    assert np.array_equal(np.asarray(painted)[1:], expected[1:])  # row 0 has the marks


def test_practice_by_hand(lab):
    lab.run(
        "from course_tools.homework import practice", "problem = practice('linear', 1)\nproblem"
    )
    page, right = lab.page, settled(lab, "[str(s.values[0]) for s in problem._posed.steps]")
    boxes, question = page.locator(".widget-text input"), page.locator(".widget-html b").first
    for entries, verdict in [
        ([*right[:2], "<b>"], "'<b>' is no number"),
        (right, "Every step is right"),
    ]:
        for k, entry in enumerate(entries):
            boxes.nth(k).fill(entry)
        page.get_by_role("button", name="Check", exact=True).click()
        page.get_by_text(verdict).wait_for()
    page.get_by_text("Worked solution").click()
    assert page.locator("details[open] li").count() == 4
    first = question.inner_text()
    page.get_by_role("button", name="Another").click()
    page.get_by_text(first).wait_for(state="detached")
    assert boxes.first.input_value() == "" and not page.locator("details[open]").count()
