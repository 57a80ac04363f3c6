"""The book without a network, and after its site was built again."""

import shutil

import pytest

from .hosting import (
    CHAPTERS,
    Lite,
    button,
    cell_with,
    expect,
    hosted,
    run_cell,
    type_in,
    visit,
    wait_until_kept,
    wait_until_live,
)

pytestmark = pytest.mark.site


def test_after_one_visit_and_homework_in_jupyterlite_every_page_works_without_a_network(site):
    with visit() as (page, faults):
        with hosted(site) as host:
            page.goto(host.url)
            wait_until_kept(page)
            lite = Lite(page, host.url)
            for _ in range(2):  # at each of these JupyterLite clears out service workers
                lite.open("homework/hw1_linear.ipynb")
            page.wait_for_function(
                "navigator.serviceWorker.controller?.scriptURL.includes('/lab/')"
            )
            lite.type_in("import check", "import os\nprint(os.listdir())")  # which needs its own
            lite.run_all()
            assert "hw2_adaptive" in lite.printed()
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        for name in [*CHAPTERS[1:], "lecture"]:
            page.goto(f"{host.url}{name}.html")
            wait_until_live(page)
            assert all(
                page.locator("figure img").evaluate_all("all => all.map(i => i.naturalWidth)")
            )
        page.goto(host.url)
        type_in(cell := cell_with(page, "board.points"), "print(6 * 7)")
        assert run_cell(cell) == "42\n"
        page.get_by_role("searchbox").fill("Horner")
        page.get_by_role("link", name="Glossary").click()
        page.get_by_role("heading", name="Glossary").wait_for()
        assert faults == []


def test_a_rebuilt_site_shows_its_correction_at_once_keeps_the_edit_and_then_works_offline(
    site, tmp_path
):
    from course_tools.site.bundles import write_offline_worker

    folder = shutil.copytree(site, tmp_path / "host" / "any" / "path")
    chapter = folder / "01_linear.html"
    with visit() as (page, _):
        with hosted(folder) as host:
            page.goto(f"{host.url}01_linear.html")
            wait_until_kept(page)
            type_in(cell := cell_with(page, "a.round(4)"), "print('mine')")
            chapter.write_bytes(chapter.read_bytes().replace(b"b.round(4)", b"b.round(5)"))
            write_offline_worker(folder)
            page.add_init_script(
                "navigator.serviceWorker.oncontrollerchange = () => window.renewed = true"
            )
            page.reload()
            expect(cell.get_by_role("textbox")).to_contain_text("b.round(5)")
            page.wait_for_function("window.renewed")
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        page.reload()
        expect(cell.get_by_role("textbox")).to_contain_text("b.round(5)")
        button(cell, "Use my version").click()
        assert run_cell(cell) == "mine\n"


def test_taking_up_an_earlier_edit_keeps_the_newer_one(host):
    edit_before_a_correction = """() => {
        const key = Object.keys(localStorage).find(key => key.includes("a.round(4)"));
        localStorage.setItem(key.replace("a.round(4)", "a.round(3)"), "print('earlier')");
    }"""
    with visit() as (page, faults):
        page.goto(f"{host.url}01_linear.html")
        cell = cell_with(page, "a.round(4)")
        type_in(cell, "print('newer')")
        page.evaluate(edit_before_a_correction)
        for in_the_editor, on_offer in ("earlier", "newer"), ("newer", "earlier"):
            page.reload()
            button(cell, "Use my version").click()
            expect(cell.get_by_role("textbox")).to_have_text(f"print('{in_the_editor}')")
            expect(cell.locator(".earlier-edit pre")).to_have_text(f"print('{on_offer}')")
        assert faults == []
