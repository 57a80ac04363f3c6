"""A page to read for each notebook."""

import base64
import hashlib
import io
import json
import re
import shutil
from pathlib import Path
from typing import Any

import jinja2
import nbformat
from PIL import Image
from pygments.formatters import HtmlFormatter

from ..._drawing.export import as_file
from ..._drawing.layout import lay_out
from ...explorers._engine.web import described, model_from
from ..common.bundled import PACKAGE, notebook_files
from ..common.saving import write_whole
from .programs import program_for
from .prose import Prose, formula, in_lab, page_name, write_math_font

ASSETS, ENGINE = Path(__file__).with_name("assets"), PACKAGE / "explorers" / "_engine"
NOT_ON_A_PAGE = {"notebook-only", "laptop-only"}  # tags of cells
SHORT_TITLES = {"index.html": "Start here", "lecture.html": "The lectures"}
PHONE = 366  # pixels across, inside the margins
RUN_ALL = re.compile(r"^.*\*\*Run ▸ Run All Cells\*\*.*$", re.M)  # a page needs no running


def build_pages(folder: Path) -> None:
    pages = []
    for name, content in notebook_files(solutions=False).items():
        if "/" not in name:
            print(f"    {page_name(name)}", flush=True)
            pages.append(_page(name, content, folder))
    version = _write_assets(folder)
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(ASSETS), autoescape=True)
    texts = []
    for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
        around = {"pages": pages, "before": before, "after": after, "version": version}
        texts.append(environment.get_template("page.html").render(page=page, **around))
        write_whole(folder / page["file"], texts[-1].encode())
    write_math_font("".join(texts), folder / "assets" / "math.woff")


def _page(name: str, content: bytes, folder: Path) -> dict[str, Any]:
    is_lecture = name == "lecture.ipynb"
    prose, code, blocks = Prose(), [], []
    for cell in nbformat.reads(content.decode(), 4).cells:
        if NOT_ON_A_PAGE & set(cell.metadata.get("tags", [])):
            continue
        if cell.cell_type == "markdown":
            blocks.append({"html": prose.of(RUN_ALL.sub("", cell.source))})
        elif cell.cell_type == "code":
            code.append(cell.source)
            is_diagram = "ex.diagram" in cell.source
            is_slide = is_lecture and "ex." in cell.source
            if not (is_diagram or is_slide):  # those show the picture alone
                blocks.append({"html": prose.block_code(cell.source, "python")})
            blocks += [_output(output, code, folder) for output in cell.outputs]

    deepest = 1 if is_lecture else 2
    top, *sections = (heading for heading in prose.headings if heading.level <= deepest)
    file = page_name(name)
    return {
        "file": file,
        "lab": in_lab(name),
        "title": top.text,
        "short": SHORT_TITLES.get(file, top.text),
        "sections": sections,
        "blocks": blocks,
    }


def _output(output: Any, code: list[str], folder: Path) -> dict[str, Any]:
    data = output.get("data", {})
    if "text/markdown" in data:
        return {"html": Prose().of(data["text/markdown"])}
    if "text/latex" in data:
        return {"html": formula(data["text/latex"].strip("$"), display=True)}
    if "image/png" not in data:
        return {"printed": output.get("text") or data.get("text/plain", "")}
    block = {
        "picture": _picture(base64.b64decode(data["image/png"]), folder),
        "alt": output.metadata.get("image/png", {}).get("alt", ""),
    }
    if data.get("text/plain", "").startswith("<Explorer: "):
        program = program_for(code)
        model = model_from(program)
        narrow = lay_out(model.scene, PHONE)
        narrow.scale *= 2  # for the denser screens of phones
        block["narrow"] = _picture(as_file(narrow, "png"), folder)
        block["explorer"] = json.dumps({"program": program, "controls": described(model)})
    return block


def _picture(png: bytes, folder: Path) -> dict[str, Any]:
    name = f"pictures/{hashlib.sha256(png).hexdigest()[:16]}.png"
    write_whole(folder / name, png)
    width, height = Image.open(io.BytesIO(png)).size
    return {"file": name, "width": width, "height": height}


def _write_assets(folder: Path) -> str:
    """Gives a version for their addresses, so that no browser keeps an earlier build's."""

    def joined(*paths: Path) -> bytes:
        return b"\n".join(path.read_bytes() for path in paths)

    def colours(style: str) -> str:
        return "\n".join(HtmlFormatter(style=style).get_token_style_defs(".highlight"))

    (folder / "assets").mkdir()
    shutil.copy(ASSETS / "worker.js", folder / "assets")
    engine = (ENGINE / name for name in ("handles.js", "view.js", "web.js"))
    script = joined(PACKAGE / "_drawing" / "paint.js", *engine, ASSETS / "page.js")
    code = (
        f"@media print, (prefers-color-scheme: light) {{ {colours('xcode')} }}\n"
        f"@media screen and (prefers-color-scheme: dark) {{ {colours('github-dark')} }}"
    )
    style = joined(ENGINE / "view.css", ASSETS / "book.css") + code.encode()
    write_whole(folder / "assets" / "page.js", script)
    write_whole(folder / "assets" / "book.css", style)
    return hashlib.sha256(script + style + joined(ASSETS / "worker.js")).hexdigest()[:12]
