"""The peer: an explorer's own controls and scene, shown by `interact` and inline pyplot."""

import ipywidgets
import matplotlib.pyplot as plt

from course_tools.drawing.export import DPI, line_properties
from course_tools.drawing.layout import HEIGHT, WIDTH
from course_tools.drawing.scene import Line, Pixels
from course_tools.explorers._engine.explorer import model_of


def plot(scene):
    figure, mosaic = plt.subplot_mosaic(scene.layout, figsize=(WIDTH / DPI, HEIGHT / DPI), dpi=DPI)
    for letter, panel in zip(sorted(mosaic), scene.panels, strict=True):
        axes = mosaic[letter]
        for mark in panel.marks:
            if isinstance(mark, Line):
                axes.plot(mark.x, mark.y, label=mark.label, **line_properties(mark.style))
            elif isinstance(mark, Pixels):
                axes.imshow(mark.values, "gray", vmin=0, vmax=255, extent=(*mark.x, *mark.y))
            else:
                axes.text(mark.x, mark.y, mark.text)
        axes.set(xscale="log" if panel.x.log else "linear", xlim=panel.x.limits)
        axes.set(yscale="log" if panel.y.log else "linear", ylim=panel.y.limits)
        axes.set(title=panel.title, xlabel=panel.x.label, ylabel=panel.y.label)
        axes.grid()
    figure.suptitle(scene.title)
    figure.legend(list(scene.legend()), loc="lower center", ncols=8)
    plt.show()


def plain_interact(explorer):
    model = model_of(explorer)
    model.set = lambda values: None  # the peer must not pay for our picture too
    controls = {
        name: control
        if isinstance(control, ipywidgets.DOMWidget)
        else ipywidgets.fixed(control.value)
        for name, control in explorer.controls.items()
    }
    ipywidgets.interact(lambda **values: plot(model.draw(**values)), **controls)
