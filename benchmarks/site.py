"""Chapter 1 on the web site from a cold cache, beside JupyterLite and beside `interact` in it.

Run from the repository's root: python -m benchmarks.site
"""

import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

from course_tools.site import site
from tests.site.hosting import (
    Lite,
    cell_with,
    hosted,
    mirror,
    visit,
    wait_until_kept,
    wait_until_live,
)

from .explorers import KINDS, SETUP, latency, output

SLIDER = "input[type=range]"
# Cells without a plot, by some words of each.
PLAIN_CELLS = {"a.round(4)": "a short cell", "def polynomial": "section 1.1's polynomials"}
ROUNDS = 3
REPEATS = 9
RUN_ON_THE_PAGE = """async (cell) => {
  const done = new Promise((resolve) => new MutationObserver(resolve)
    .observe(cell.querySelector('.outputs'), { childList: true }));
  const start = performance.now();
  cell.querySelector('.tools button').click();
  await done;
  return performance.now() - start;
}"""
RUN_IN_LITE = """async (words) => {
  const notebook = jupyterapp.shell.currentWidget.content;
  const hasThem = (cell) => cell.model.sharedModel.source.includes(words);
  notebook.activeCellIndex = notebook.widgets.findIndex(hasThem);
  const start = performance.now();
  await jupyterapp.commands.execute('notebook:run-cell');
  return performance.now() - start;
}"""


def page_run(host):
    with visit() as (page, _):
        host.sent.clear()
        start = time.perf_counter()
        page.goto(f"{host.url}01_linear.html", wait_until="commit")
        page.locator(".alive canvas[data-frame]").first.wait_for()
        first = time.perf_counter() - start
        wait_until_kept(page)
        cold = sum(size for _, size in host.sent)
        figure = page.locator(".cell[data-cell*='linear_error()'] figure")
        figure.scroll_into_view_if_needed()
        slider = latency(Lite(page, host.url), figure, SLIDER)
        cells = [cell_with(page, words).element_handle() for words in PLAIN_CELLS]
        answers = [median(cell.evaluate(RUN_ON_THE_PAGE) for _ in range(REPEATS)) for cell in cells]
        host.sent.clear()
        page.goto(f"{host.url}02_static_vs_adaptive.html")
        wait_until_live(page)
        return cold / 1e6, first, slider, *answers, sum(size for _, size in host.sent) / 1e6


def lite_run(host):
    with visit() as (page, _):
        host.sent.clear()
        lite, start = Lite(page, host.url), time.perf_counter()
        lite.open("01_linear.ipynb")
        page.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
        page.locator("canvas[data-frame]").first.wait_for(state="attached")
        first, cold = time.perf_counter() - start, sum(size for _, size in host.sent)
        lite.run_all()
        answers = [
            median(page.evaluate(RUN_IN_LITE, words) for _ in range(REPEATS))
            for words in PLAIN_CELLS
        ]
    with visit() as (page, _):  # anew, or the first notebook would be opened again too
        lite = Lite(page, host.url)
        lite.open("00_start_here.ipynb")
        lite.type_in("import sys", SETUP + "\nplain_interact(ex.linear_error())")
        lite.type_in("ex.playground", "")
        lite.type_in("board.points", "")
        lite.run_all()
        return cold / 1e6, first, latency(lite, output(lite, 3), KINDS["slider"]), *answers


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        site(folder := Path(scratch, "any", "path"), str(mirror()))
        with hosted(folder) as host:
            page_run(host), lite_run(host)  # so that the host has compressed its files
            rounds = [(page_run(host), lite_run(host)) for _ in range(ROUNDS)]
    ours, theirs = (
        np.median([r[0] for r in rounds], axis=0),
        np.median([r[1] for r in rounds], axis=0),
    )
    print("\n| chapter 1, cold | page | JupyterLite | ratio |\n|---|---|---|---|")
    rows = [
        "downloaded (MB)",
        "first live explorer (s)",
        "slider to picture, against interact (ms)",
        *(f"Run to output: {name} (ms)" for name in PLAIN_CELLS.values()),
    ]
    for name, a, b in zip(rows, ours, theirs, strict=False):
        print(f"| {name} | {a:.1f} | {b:.1f} | {a / b:.2f} |")
    print(f"\nChapter 2 then downloads {ours[-1]:.2f} MB.")
