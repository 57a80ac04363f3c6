"""On the pages, typed code survives a second tab and a slip of the finger."""

import random

import pytest

from .hosting import PHONE, button, cell_with, expect, type_in, visit, wait_until_live

pytestmark = pytest.mark.site

# As a tab that the browser has frozen, or one in which a key is pressed at the same instant.
DEAF = "for (const kind of ['storage', 'focus', 'visibilitychange']) addEventListener(kind, (e) => e.stopImmediatePropagation(), true)"  # noqa: E501


def exercise_in(page, host):
    page.goto(f"{host.url}01_linear.html")
    page.mouse.click(1, 300)  # which brings the editors
    return page.locator("#exercise-4 > .cell")


def code_of(cell):
    return cell.get_by_role("textbox", name="Code of cell")


def test_an_idle_tab_takes_up_what_was_typed_in_another(host):
    host.python_may_load.clear()
    with visit() as (page, faults):
        first, second = exercise_in(page, host), exercise_in(page.context.new_page(), host)
        type_in(first, "solution = 1")
        expect(code_of(second)).to_have_text("solution = 1")
        code_of(second).press("End")
        code_of(second).press_sequentially("234567")
        expect(code_of(first)).to_have_text("solution = 1234567")
        code_of(first).press("Control+z")
        expect(code_of(first)).to_have_text("solution = 1234567")
        button(first, "Undo").click()
        button(second, "Redo").click()
        expect(code_of(first)).to_have_text("solution = 1234567")
        assert not page.locator(".earlier-edit").count() and faults == []


@pytest.mark.parametrize("seed", range(2))
def test_whatever_was_typed_in_any_tab_can_be_seen_after_a_reload(host, seed):
    host.python_may_load.clear()
    rng, typed = random.Random(seed), []
    with visit() as (page, faults):
        deaf = page.context.new_page()
        deaf.add_init_script(DEAF)
        cells = [exercise_in(tab, host) for tab in (page, page.context.new_page(), deaf)]
        for k in range(25):
            cell = rng.choice(cells)
            if rng.random() < 0.7:
                code_of(cell).press("Control+End")
                cell.page.keyboard.insert_text(word := f" word_{k}_")
                typed.append(word.strip())
            else:
                cell.evaluate(
                    "(cell, name) => cell.querySelector(`.${name}:not([style*=hidden])`)?.click()",
                    rng.choice(["undo", "redo"]),
                )
        page.wait_for_timeout(500)
        cell = exercise_in(page, host)
        expect(cell).to_contain_text("in two tabs at once")
        assert [word for word in typed if word not in cell.text_content()] == []
        assert faults == []


@pytest.mark.parametrize("device", [PHONE, {}], ids=["phone", "desktop"])
def test_a_double_tap_on_stop_hits_nothing_and_undo_is_undone_after_a_reload(host, device):
    with visit(**device) as (page, faults):
        cell = exercise_in(page, host)
        wait_until_live(page)
        type_in(cell, "while True: pass")
        button(cell, "Run").click()
        places = {name: button(cell, name).bounding_box() for name in ("Run", "Stop", "Undo")}
        button(cell, "Stop").dblclick(delay=100)
        cell.get_by_text("Stopped").wait_for()
        expect(code_of(cell)).to_have_text("while True: pass")
        for name in ("Run", "Undo"):
            assert button(cell, name).bounding_box() == pytest.approx(places[name], abs=1.5)

        button(cell, "Undo").dblclick(delay=100)
        type_in(cell, "second = 2")
        button(cell, "Undo").click()
        cell = exercise_in(page, host)
        button(cell, "Redo").click()
        expect(code_of(cell)).to_have_text("second = 2")
        cell.get_by_text("Code that you have undone (1)").click()
        button(cell, "Use my version").click()
        expect(code_of(cell)).to_have_text("while True: pass")
        expect(cell.locator(".earlier-edit pre")).to_have_text("second = 2")

        type_in(cell, "third = 3")
        page.wait_for_timeout(700)
        button(cell, "Use my version").click()
        button(cell, "Undo").click()
        type_in(cell, "fourth = 4")
        page.wait_for_timeout(700)
        cell.get_by_text("Code that you have undone").click()
        button(cell.locator(".undone"), "Use my version").click()
        expect(cell.locator(".earlier-edit")).to_have_count(2)
        page.wait_for_timeout(700)
        button(cell, "Forget it").first.dblclick(delay=100)
        expect(cell.locator(".earlier-edit")).to_have_count(1)
        assert faults == []


def test_stop_is_within_reach_while_an_explorer_far_below_hangs(host):
    with visit(**PHONE) as (page, faults):
        exercise_in(page, host)
        wait_until_live(page)
        pwl = cell_with(page, "def pwl(")
        type_in(pwl, "def pwl(x, y):\n    while True: pass")
        button(pwl, "Run").tap()
        stop = button(page.locator(".busy"), "Stop")
        expect(stop).to_be_in_viewport()
        stop.tap()
        expect(cell_with(page, "your_method")).to_contain_text(
            "endless loop in your changes to pwl"
        )
        expect(stop).to_be_hidden()
        assert faults == []
