"""The marking page in Chromium, opened as a file."""

import io

import numpy as np
import pytest
from PIL import Image

from tests.jupyterlab import browser
from tests.site.hosting import button, expect

from .classes import notebook

pytestmark = pytest.mark.browser

CLASS = {
    "ash.ipynb": notebook("It is M2*h*h/(8*mu).", ["crossings"]),
    "<script>Zoë, =1.ipynb": notebook("</script><script>alert(1)</script>"),
}
COMMENT = '=Good; but "why",\nZoë?'


@pytest.fixture
def tab(desk, tmp_path):
    """Gives a function that opens the page in a new tab."""
    faults = []
    with browser(profile=str(tmp_path / "profile")) as context:

        def tab():
            page = context.new_page()
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("console", lambda said: said.type == "error" and faults.append(said.text))
            page.on("dialog", lambda dialog: faults.append(dialog.message))
            page.goto((desk.folder / "grades_written.html").as_uri())
            return page

        yield tab
    assert faults == []


def ashs(page, label):
    return page.locator("section").filter(has_text="ash (ash)").get_by_label(label)


def save(page, desk):
    with page.expect_download() as download:
        button(page, "Save the sheet").click()
    assert download.value.suggested_filename == desk.sheet.name
    download.value.save_as(desk.sheet)
    return {row["name"]: row for row in desk.rows()}


def test_typing_survives_a_reload_and_a_second_tab_and_reaches_the_student(desk, tab):
    before = {row["name"]: row for row in desk.grade(CLASS)}
    first, second = tab(), tab()
    assert save(first, desk) == before
    expect(first.get_by_text("It is M2*h*h/(8*mu).")).to_be_visible()
    ashs(first, "Mark, of 5").fill("6")
    expect(first.get_by_text("must be a number from 0 to 5")).to_be_visible()
    ashs(first, "Mark, of 5").fill("4,5")
    ashs(second, "Comment").fill(COMMENT)
    ashs(second, "Adjustment").fill("-2")
    expect(ashs(second, "Mark, of 5")).to_have_value("4,5")
    first.reload()
    expect(ashs(first, "Comment")).to_have_value(COMMENT)
    expect(first.get_by_text("total 16.5 of 25")).to_be_visible()
    expect(first.get_by_role("banner")).to_contain_text("1 of 2 marked")

    before["ash"].update(written="4.5", adjust="-2", comment=f"'{COMMENT}")
    assert save(first, desk) == before
    text = desk.feedback()["002-ash-ash.txt"].decode()
    assert "Total: 16.5 of 25" in text and f"\n{COMMENT}\n" in text


def test_after_a_regrade_a_newer_sheet_wins_and_a_changed_answer_is_flagged(desk, tab):
    desk.grade(CLASS)
    page = tab()
    ashs(page, "Mark, of 5").fill("3")
    ashs(page, "Comment").fill("On the page.")
    desk.type_in(ash={"comment": "In the sheet."})
    desk.grade(CLASS | {"ash.ipynb": notebook("Second thoughts.")})
    tab()
    expect(page.get_by_role("banner")).to_contain_text("graded again, so reload")
    page.reload()
    expect(page.get_by_role("banner")).not_to_contain_text("graded again")
    expect(ashs(page, "Comment")).to_have_value("In the sheet.")
    expect(page.get_by_text("you typed “On the page.” here")).to_be_visible()
    ash = save(page, desk)["ash"]
    assert (ash["written"], ash["comment"]) == ("3", "In the sheet.")
    desk.feedback()
    assert "For ash (ash), check written again" in desk.said

    button(page, "Use what I typed").click()
    button(page, "The mark stands").click()
    ash = save(page, desk)["ash"]
    assert (ash["written"], ash["comment"], ash["note"]) == ("3", "On the page.", "")


def test_a_penalty_that_was_deleted_in_the_sheet_stays_deleted(desk, tab):
    desk.grade(CLASS)
    ashs(page := tab(), "Adjustment").fill("-2")
    save(page, desk)
    for cells in ({}, {"adjust": ""}):
        desk.type_in(ash=cells)
        desk.grade(CLASS)
        page.reload()
    assert save(page, desk)["ash"]["adjust"] == ""


def test_marks_typed_for_one_assignment_do_not_show_for_the_next(desk, tab):
    desk.grade(CLASS)
    ashs(page := tab(), "Mark, of 5").fill("3")
    desk.grade(dict.fromkeys(CLASS, notebook(assignment="hw2")), assignment="hw2")
    page.reload()
    expect(page.get_by_role("heading", name="hw2")).to_be_visible()
    expect(ashs(page, "Mark, of 5")).to_have_value("")


def test_a_cancelled_boxed_or_barred_term_looks_different_from_a_plain_one(desk, tab):
    forms = ["{xxx}", r"\cancel{xxx}", r"\bcancel{xxx}", r"\xcancel{xxx}", r"\boxed{xxx}"]
    forms += [r"\overline{xxx}", r"\underline{xxx}"]
    desk.grade({"ash.ipynb": notebook("\n".join(f"${form}$" for form in forms))})
    shots = [formula.screenshot() for formula in tab().locator("section math").all()]
    plain, *marked = (
        (255 - np.asarray(Image.open(io.BytesIO(s)).convert("L"))).sum() for s in shots
    )
    assert len(marked) == 6 and min(marked) > 1.1 * plain
