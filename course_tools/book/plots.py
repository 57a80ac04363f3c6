"""A Matplotlib backend whose `show` puts each figure below the cell that is running."""

import base64
import io
import sys

from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .outputs import Outputs, image

FigureCanvas = FigureCanvasAgg
DENSITY = 2  # pixels of the file to each of the page's, for sharp lines on a phone


def show(block: bool | None = None) -> None:
    figures = [pyplot.figure(number) for number in pyplot.get_fignums()]
    pyplot.close("all")
    for figure in figures:
        if isinstance(sys.stdout, Outputs):
            sys.stdout.add(f'<figure class="plot">{_as_image(figure)}</figure>')


def _as_image(figure: Figure) -> str:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=100 * DENSITY, bbox_inches="tight")
    png = file.getvalue()
    width, height = (int.from_bytes(png[k : k + 4]) // DENSITY for k in (16, 20))  # in its header
    address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return image(address, width, height, _description(figure))


def _description(figure: Figure) -> str:
    """From what is drawn, since the book's own words may no longer fit the reader's code."""
    sentences = []
    for axes in figure.axes:
        for name, label, (low, high) in [
            ("Across", axes.get_xlabel(), axes.dataLim.intervalx),
            ("Up", axes.get_ylabel(), axes.dataLim.intervaly),
        ]:
            sentences.append(f"{name}: {label} from {low:.3g} to {high:.3g}.")
        sentences.insert(-2, f"{axes.get_title() or 'A plot'}, with {len(axes.lines)} line(s).")
    return " ".join(sentences) or "An empty plot."
