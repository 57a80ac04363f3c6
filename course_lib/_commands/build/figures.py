"""The files in figures/: key pictures for slides, and the README's animation."""

import io

from PIL import Image

from ... import explorers as ex
from ..._drawing.export import as_file
from ..._drawing.layout import lay_out
from ..._drawing.scene import Scene
from ..._drawing.signature import signature
from ...explorers._chapters.diagrams import DIAGRAMS
from ...explorers._engine.explorer import model_of

ANIMATION = "explorer.gif"


def figure_scenes() -> dict[str, list[Scene]]:
    """Each file's name, and the scene or scenes that it shows."""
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
    }
    stills |= {f"diagram_{name.replace(' ', '_')}": ex.diagram(name) for name in DIAGRAMS}
    scenes = {
        f"{name}.{kind}": [model_of(explorer).scene]
        for name, explorer in stills.items()
        for kind in ("svg", "pdf")
    }
    moving = ex.why_pieces()
    return scenes | {ANIMATION: [model_of(moving.set(n=n)).scene for n in range(3, 22, 2)]}


def figure_files() -> dict[str, bytes]:
    return {
        name: _animation(scenes)
        if name == ANIMATION
        else as_file(lay_out(scenes[0]), name[-3:], signature(*scenes))
        for name, scenes in figure_scenes().items()
    }


def _animation(scenes: list[Scene]) -> bytes:
    frames = [Image.open(io.BytesIO(as_file(lay_out(s), "png"))).convert("RGB") for s in scenes]
    palette = frames[-1].quantize(64)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    file = io.BytesIO()
    first.save(
        file,
        "gif",
        save_all=True,
        append_images=rest,
        duration=[600] * len(rest) + [1800],
        loop=0,
        comment=signature(*scenes),
    )
    return file.getvalue()
