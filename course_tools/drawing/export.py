"""Paints a drawing with Matplotlib. The same drawing always gives the same bytes."""

import io
import warnings
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.image import BboxImage
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from .drawing import Drawing, Label
from .scene import Style

DPI = 100
POINTS_PER_PIXEL = 72 / DPI
BASELINE = 0.35  # of the type size, below a label's anchor; paint.js has the same
OPEN_MARKERS = ("|", "x")  # they consist of their edge
OPEN_MARKER_WIDTH = 2
_SETTINGS = {"svg.hashsalt": "course_lib", "pdf.fonttype": 42}


def as_file(drawing: Drawing, kind: str, description: str = "") -> bytes:
    """The content of a "png", "svg" or "pdf" file."""
    metadata: dict[str, Any] = {
        "png": {},
        "svg": {"Date": None, "Creator": None, "Description": description},
        "pdf": {"CreationDate": None, "Creator": None, "Producer": None, "Subject": description},
    }
    if kind not in metadata:
        raise ValueError(f"Cannot write {kind!r} files; end the name in .svg, .pdf or .png.")
    file = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a user's label may be in any script
        _figure(drawing).savefig(file, format=kind, metadata=metadata[kind])
    return _with_palette(file, description) if kind == "png" else file.getvalue()


def _with_palette(png: io.BytesIO, description: str) -> bytes:
    """Line drawings have few colours, and a palette more than halves the size of a notebook."""
    file, notes = io.BytesIO(), PngInfo()
    notes.add_text("Description", description)
    image = Image.open(png).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    image.save(file, "png", pnginfo=notes)
    return file.getvalue()


def _figure(drawing: Drawing) -> Figure:
    figure = Figure((drawing.width / DPI, drawing.height / DPI), DPI * drawing.scale)
    pixels = Affine2D().scale(1 / DPI) + figure.dpi_scale_trans
    for box, greys in drawing.rasters:
        place = TransformedBbox(Bbox.from_bounds(*box), pixels)
        image = BboxImage(place, cmap="gray", interpolation="nearest", clim=(0, 255))
        image.set_data(greys)
        figure.add_artist(image)
    for points, style, clip in drawing.strokes:
        line = Line2D(points[:, 0], points[:, 1], transform=pixels, **line_properties(style))
        if clip:
            line.set_clip_box(TransformedBbox(Bbox.from_bounds(*clip), pixels))
        figure.add_artist(line)
    for label in drawing.labels:
        figure.add_artist(Text(transform=pixels, **text_properties(label)))
    return figure


def line_properties(style: Style) -> dict[str, Any]:
    """The keywords of Matplotlib's Line2D."""
    linestyle: str | tuple[float, tuple[float, ...]]
    if style.dashes is None:
        linestyle = ""
    elif style.dashes == ():
        linestyle = "-"
    else:
        linestyle = (0, style.dashes)
    edge = OPEN_MARKER_WIDTH if style.marker in OPEN_MARKERS else 0
    return {
        "color": style.color,
        "linestyle": linestyle,
        "linewidth": style.linewidth * POINTS_PER_PIXEL,
        "solid_capstyle": "butt",
        "marker": style.marker,
        "markersize": style.markersize * POINTS_PER_PIXEL,
        "markeredgewidth": edge * POINTS_PER_PIXEL,
    }


def text_properties(label: Label) -> dict[str, Any]:
    """The keywords of Matplotlib's Text. Labels of one row share their baseline."""
    x, y = label.x, label.y
    if label.turned:
        x += BASELINE * label.size
    else:
        y -= BASELINE * label.size
    return {
        "x": x,
        "y": y,
        "text": label.text,
        "color": label.color,
        "size": label.size * POINTS_PER_PIXEL,
        "horizontalalignment": label.align,
        "verticalalignment": "baseline",
        "rotation": 90 if label.turned else 0,
        "rotation_mode": "anchor",
        "parse_math": False,  # a user's "$" stays text
    }
