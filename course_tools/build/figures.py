"""The files in figures/: key pictures for slides, and the README's animation."""

import io

from PIL import Image

from course_tools import explorers as ex

from ..drawing.drawing import Drawing
from ..drawing.export import as_file
from ..drawing.layout import lay_out
from ..drawing.signature import signature
from ..explorers._chapters.diagrams import DIAGRAMS
from ..explorers._engine.explorer import Explorer, model_of

ANIMATION = "explorer.gif"
FRAME_MILLISECONDS = 600
LAST_FRAME_MILLISECONDS = 1800


def figure_drawings() -> dict[str, list[Drawing]]:
    """Each file's name, and the drawing or drawings that it shows."""
    stills = {
        "01_why_pieces": ex.why_pieces(),
        "01_linear_error": ex.linear_error(n=17),
        "01_locating": ex.locating(comparisons=32),
        "01_hat_functions": ex.hat_functions(),
        "01_convergence": ex.linear_convergence(),
        "02_static_vs_adaptive": ex.static_vs_adaptive(),
        "02_refinement": ex.refinement(level=7),
        "02_adaptive_miss": ex.adaptive_miss(),
        "02_cost": ex.cost(),
        "03_basis": ex.hermite_basis(),
        "03_smoothness": ex.hermite_smoothness(),
        "03_convergence": ex.hermite_convergence(),
        "03_overshoot": ex.overshoot(),
        "04_system": ex.spline_system(),
        "04_not_a_knot": ex.end_conditions(),
        "04_natural": ex.end_conditions(end="natural"),
        "04_convergence_natural": ex.spline_convergence(end="natural"),
        "04_influence": ex.influence(),
        "05_gap_filling": ex.gap_filling(),
        "05_outline": ex.outline(),
        "05_noise": ex.noise(),
        "06_de_casteljau": ex.de_casteljau(),
        "06_bsplines": ex.bsplines(),
        "06_least_squares": ex.least_squares(n=26),
        "07_waypoints": ex.waypoints(),
        "07_enlarging": ex.enlarging(),
        "07_smoothing": ex.smoothing(),
        "07_monthly_means": ex.monthly_means(),
    }
    stills |= {f"diagram_{name.replace(' ', '_')}": ex.diagram(name) for name in DIAGRAMS}
    drawings = {}
    for name, explorer in stills.items():
        drawings[f"{name}.svg"] = drawings[f"{name}.pdf"] = [_drawing(explorer)]
    drawings[ANIMATION] = [_drawing(ex.why_pieces(n=n)) for n in range(3, 22, 2)]
    return drawings


def _drawing(explorer: Explorer) -> Drawing:
    return lay_out(model_of(explorer).scene)


def figure_files() -> dict[str, bytes]:
    """Each file's name and content."""
    files = {}
    for name, drawings in figure_drawings().items():
        if name == ANIMATION:
            files[name] = _animation(drawings)
        else:
            kind = name.rpartition(".")[2]
            files[name] = as_file(drawings[0], kind, signature(*drawings))
    return files


def _animation(drawings: list[Drawing]) -> bytes:
    pictures = [as_file(drawing, "png") for drawing in drawings]
    frames = [Image.open(io.BytesIO(png)).convert("RGB") for png in pictures]
    palette = frames[-1].quantize(64)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    file = io.BytesIO()
    first.save(
        file,
        "gif",
        save_all=True,
        append_images=rest,
        duration=[FRAME_MILLISECONDS] * len(rest) + [LAST_FRAME_MILLISECONDS],
        loop=0,
        comment=signature(*drawings),
    )
    return file.getvalue()
