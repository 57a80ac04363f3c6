"""Time from a control's change to the new picture in plain JupyterLab, over plain `interact`'s.

Run from the repository's root: python -m benchmarks.explorers [EXPLORER ...]
"""

import sys
from pathlib import Path
from statistics import median

from course_tools import explorers
from course_tools.common.bundled import NOTEBOOKS
from tests.jupyterlab import jupyterlab

NAMES = [name for name in explorers.__all__ if name not in ("Explorer", "diagram", "show_source")]
SETUP = "from course_tools import explorers as ex\n" + (
    Path(__file__).with_name("plain_interact.py").read_text(encoding="utf-8")
)

# One change of a control, timed in the page until the new picture is on the page as pixels.
CHANGE = """async (output, [selector, back]) => {
  const picture = () => output.querySelector('canvas')?.dataset.frame
    ?? output.querySelector('img')?.src;
  const control = output.querySelector(selector), before = picture();
  const changed = new Promise((done) => new MutationObserver((_, observer) => {
    if (picture() && picture() !== before) { observer.disconnect(); done(); }
  }).observe(output, {subtree: true, childList: true, attributes: true}));
  const start = performance.now();
  if (control.tagName === 'SELECT') {
    const count = control.options.length;
    control.selectedIndex = (control.selectedIndex + (back ? count - 1 : 1)) % count;
    control.dispatchEvent(new Event('change', {bubbles: true}));
  } else if (control.type === 'range') {
    control.stepUp(back ? 1 : -1);
    control.dispatchEvent(new Event('input'));
  } else if (control.tagName === 'INPUT') {
    control.click();
  } else {
    control.dispatchEvent(new KeyboardEvent('keydown', {key: back ? 'ArrowRight' : 'ArrowLeft'}));
  }
  const giveUp = new Promise((_, fail) => setTimeout(fail, 30000, 'the picture did not change'));
  await Promise.race([changed, giveUp]);
  if (!output.querySelector('canvas')) await output.querySelector('img').decode();
  output.querySelector('canvas')?.getContext('2d').getImageData(0, 0, 1, 1);  // finish painting
  return performance.now() - start;
}"""

# 100 changes, 4 ms apart; then how long the last picture takes, and how many were drawn.
BURST = """async (output) => {
  const canvas = output.querySelector('canvas'), handle = output.querySelector('.noUi-handle');
  const pause = (ms) => new Promise((done) => setTimeout(done, ms)), times = [];
  const observer = new MutationObserver(() => times.push(performance.now()));
  observer.observe(canvas, {attributeFilter: ['data-frame']});
  let end;
  for (let i = 0; i < 100; i++) {
    handle.dispatchEvent(new KeyboardEvent('keydown', {key: i < 50 ? 'ArrowRight' : 'ArrowLeft'}));
    end = performance.now();
    await pause(4);
  }
  await pause(1000);
  observer.disconnect();
  return [times.at(-1) - end, times.length, times.filter((t) => t > end).length];
}"""
KINDS = {
    "slider": ".noUi-target:not([disabled]) .noUi-handle",
    "menu": "select",
    "checkbox": "input[type=checkbox]:enabled",
}


def output(lab, cell):
    found = lab.page.locator(".jp-Cell").nth(cell).locator(".jp-Cell-outputArea")
    found.locator("canvas[data-frame], img").wait_for()
    found.scroll_into_view_if_needed()
    lab.page.wait_for_timeout(500)
    return found


def latency(lab, area, selector, repeats=16):
    times = []
    for i in range(repeats):
        times.append(area.evaluate(CHANGE, [selector, i % 2]))
        lab.page.wait_for_timeout(60)
    return median(times)


def compare(lab, name):
    lab.run(SETUP, f"ex.{name}()", f"plain_interact(ex.{name}())")
    cells, times = [], []
    for selector in KINDS.values():
        if output(lab, 1).locator(selector).count():
            ours, theirs = (latency(lab, output(lab, cell), selector) for cell in (1, 2))
            times.append((ours, theirs))
            cells.append(f"{ours / theirs:.2f} ({ours:.0f} / {theirs:.0f})")
        else:
            cells.append("")
    print(f"| `{name}` | {' | '.join(cells)} |", flush=True)
    return times


def by_chapter(times):
    print("\n| Chapter | Ours (ms) | `interact` (ms) | Median ratio | Highest ratio |")
    print("|---|---|---|---|---|")
    for path in sorted(NOTEBOOKS.glob("0[0-7]*.ipynb")):
        text = path.read_text(encoding="utf-8")
        pairs = [pair for name in times if f"ex.{name}(" in text for pair in times[name]]
        spans = [f"{min(side):.0f} to {max(side):.0f}" for side in zip(*pairs, strict=True)]
        ratios = [ours / theirs for ours, theirs in pairs]
        print(f"| {path.stem} | {' | '.join(spans)} | {median(ratios):.2f} | {max(ratios):.2f} |")


def sustained(lab):
    lab.run("import psutil\nfrom course_tools import explorers as ex", "ex.linear_error()")
    area, session = output(lab, 1), lab.page.context.new_cdp_session(lab.page)
    frame = latency(lab, area, KINDS["slider"])
    wait, drawn, late = map(median, zip(*(area.evaluate(BURST) for _ in range(5)), strict=True))
    print(
        f"\nAfter 100 quick changes: {drawn} pictures drawn, {late} of them after the last change; "
        f"the final one {wait:.0f} ms after it ({wait / frame:.1f} frames of {frame:.0f} ms)."
    )
    for updates in range(0, 3000, 1000):
        for i in range(1000 if updates else 100):
            area.evaluate(CHANGE, [KINDS["slider"], i % 2])
        session.send("HeapProfiler.collectGarbage")
        heap = session.send("Runtime.getHeapUsage")["usedSize"]
        kernel = int(lab.evaluate("psutil.Process().memory_info().rss"))
        print(
            f"{updates:,} updates after warming up: kernel {kernel / 1e6:.1f} MB, page "
            f"{heap / 1e6:.1f} MB, "
            f"height {area.bounding_box()['height']:.0f} px."
        )


if __name__ == "__main__":
    with jupyterlab() as lab:
        print("| ours / interact (ms) | slider | menu | checkbox |\n|---|---|---|---|")
        times = {name: compare(lab, name) for name in sys.argv[1:] or NAMES}
        if not sys.argv[1:]:
            by_chapter(times)
            sustained(lab)
