"""Time from a pointer move to the new picture of the playground, with each pointer library.

Run from the repository's root: python -m benchmarks.pointers
"""

from statistics import median

from tests.jupyterlab import jupyterlab

# The two alternatives get the fastest drawing that they allow: a kept figure, blitted.
FIGURE = """
import io, ipywidgets, numpy as np, course_lib as cl
from PIL import Image
x, y, z = np.arange(7.0), np.zeros(7), np.linspace(0, 6, 400)
def prepare(figure):
    global axes, line, background
    axes = figure.add_subplot(xlim=(0, 6), ylim=(-1, 1))
    line, = axes.plot(z, 0 * z, animated=True)
    figure.canvas.draw()
    background = figure.canvas.copy_from_bbox(figure.bbox)
def move(height):
    y[3] = height
    line.set_ydata(cl.spline(x, y, z))
    figure.canvas.restore_region(background)
    axes.draw_artist(line)
"""
CANDIDATES = {
    "anywidget": (
        ".course-handle >> nth=3",
        "from course_tools import explorers\nexplorers.playground()",
    ),
    "ipyevents": (
        ".widget-image",
        FIGURE
        + """
from ipyevents import Event
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
figure, image = Figure((9.6, 4.6)), ipywidgets.Image()
FigureCanvasAgg(figure); prepare(figure)
def show(event):
    move(event["relativeY"] / 460)
    file = io.BytesIO()
    Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("RGB").save(
        file, "png", compress_level=1)
    image.value = file.getvalue()
show({"relativeY": 0})
Event(source=image, watched_events=["mousemove"]).on_dom_event(show)
image""",
    ),
    "ipympl": (
        ".jupyter-matplotlib-canvas-div canvas >> nth=-1",
        "%matplotlib widget\nimport matplotlib.pyplot as plt\n"
        + FIGURE
        + """
with plt.ioff():
    figure = plt.figure(figsize=(9.6, 4.6))
prepare(figure)
def show(event):
    move(event.y / 460)
    figure.canvas.blit()
figure.canvas.mpl_connect("motion_notify_event", show)
figure.canvas""",
    ),
}

# Notes when the pointer last moved, and when a picture was next painted or loaded.
WATCH = """() => {
  window.delays = [];
  let moved = null;
  const arrived = () => { if (moved) delays.push(performance.now() - moved); moved = null; };
  addEventListener('pointermove', () => { moved = performance.now(); }, true);
  document.addEventListener('load', arrived, true);
  const pen = CanvasRenderingContext2D.prototype, drawImage = pen.drawImage;
  pen.drawImage = function (...all) { drawImage.apply(this, all); arrived(); };
  new MutationObserver(([{target}]) => {
    target.getContext('2d').getImageData(0, 0, 1, 1);
    arrived();
  }).observe(document, {subtree: true, attributeFilter: ['data-frame']});
}"""


def delay(lab, selector, code):
    lab.run(code)
    target = lab.page.locator(selector)
    target.hover()
    lab.page.wait_for_timeout(1500)
    box = target.bounding_box()
    lab.page.mouse.down()
    lab.page.evaluate(WATCH)
    for i in range(20):
        lab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + 3 * i + 3)
        lab.page.wait_for_timeout(300)
    lab.page.mouse.up()
    return median(lab.page.evaluate("delays"))


if __name__ == "__main__":
    with jupyterlab() as lab:
        times = {name: delay(lab, *candidate) for name, candidate in CANDIDATES.items()}
    for name, ms in times.items():
        print(f"| {name} | {ms:.0f} ms | {ms / times['anywidget']:.1f} |")
