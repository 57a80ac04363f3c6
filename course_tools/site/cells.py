"""A page's code cells, with the outputs that the notebook has stored for them."""

import base64
import hashlib
import io
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from PIL import Image

from ..book import outputs
from ..book.cell_source import CellSource
from ..book.running import Runner
from ..common.saving import write_whole
from ..drawing.export import as_file
from ..drawing.layout import lay_out
from ..explorers._engine.explorer import model_of

PHONE = 366  # pixels across, inside the margins
PLOTS, STILLS = "pictures/plots", "pictures"  # an explorer's still is needed only until it is live
# Imports, and the lines that only call up an explorer or a problem, teach nothing.
_PLUMBING = re.compile(r"(import |from |plt\.rc|(\w+ = )?ex\.(?!your_method)|practice\(|\w+$|$)")


@dataclass
class PageCell:
    id: str  # stays the same when the book is corrected
    text: str
    is_aside: bool = False
    stored: list[Any] = field(default_factory=list)  # the notebook's outputs

    @property
    def is_folded(self) -> bool:
        return not self.is_aside and all(map(_PLUMBING.match, self.text.splitlines()))

    @property
    def source(self) -> CellSource:
        return CellSource(self.text, self.text, self.is_aside)


def stored_html(cells: list[PageCell], number: int, folder: Path) -> str:
    """Its pictures are written into the folder."""
    return "".join(_output(output, cells, number, folder) for output in cells[number].stored)


def _output(output: Any, cells: list[PageCell], number: int, folder: Path) -> str:
    data = output.get("data", {})
    text = output.get("text") or data.get("text/plain", "")
    if "text/latex" in data:
        return outputs.pieces(data["text/latex"])
    if text.startswith("<Practice: "):
        return Runner().run([cell.source for cell in cells], number).html
    if "image/png" not in data:
        return outputs.printed(text)
    png, alt = base64.b64decode(data["image/png"]), output["metadata"]["image/png"]["alt"]
    if not text.startswith("<Explorer: "):
        return f'<figure class="plot">{outputs.image(*_picture(png, folder, PLOTS), alt)}</figure>'

    result = Runner().run([cell.source for cell in cells], number)
    if result.explorer is None:
        raise ValueError(
            f"this cell gives no explorer on a page:\n{cells[number].text}\n{result.error}"
        )
    model = model_of(result.explorer)
    narrow = lay_out(model.scene, PHONE)
    narrow.scale *= 2  # for the denser screens of phones
    address, width, height = _picture(as_file(narrow, "png"), folder, STILLS)
    return outputs.explorer(
        model,
        f'<picture><source media="screen and (max-width: 560px)" srcset="{address}" '
        f'width="{width}" height="{height}">{outputs.image(*_picture(png, folder, STILLS), alt)}'
        "</picture>",
    )


def _picture(png: bytes, folder: Path, place: str) -> tuple[str, int, int]:
    """Its address, width and height. A plot has few colours, so a palette makes it smaller."""
    name = f"{place}/{hashlib.sha256(png).hexdigest()[:16]}.png"
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    smaller = io.BytesIO()
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(smaller, "png")
    write_whole(folder / name, smaller.getvalue())
    return name, picture.width, picture.height
