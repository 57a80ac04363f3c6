"""The pages' scripts, style sheet and font, and the list of what a browser keeps for a train."""

import hashlib
import json
import re
import zipfile
from pathlib import Path, PurePosixPath
from typing import Any

from ..common.bundled import TOOLS
from ..common.saving import write_whole
from .cells import PLOTS
from .formulas import math_font
from .runtime import editor_wheel

ASSETS, ENGINE = Path(__file__).with_name("assets"), TOOLS / "explorers" / "_engine"
PAGE_SCRIPTS = [
    TOOLS / "drawing" / "paint.js",
    *(ENGINE / f"{name}.js" for name in ("handles", "view", "web")),
    *(ASSETS / "page" / f"{name}.js" for name in ("python", "edits", "editor", "cell", "cells")),
    *(ASSETS / "page" / f"{name}.js" for name in ("try_it", "practice", "contents", "fit", "page")),
]
STYLES = [ENGINE / "view.css", *(ASSETS / f"{name}.css" for name in ("book", "cells", "frame"))]
RUNTIME = "lab/static/pyodide"
# What every explorer needs of it. Other packages are kept once a cell has asked for them.
BASIC_RUNTIME = ("pyodide.mjs", "pyodide.asm.*", "python_stdlib.zip", "numpy-*", "course_lib-*")
EDITOR = "nicegui/elements/codemirror/dist"  # in the wheel that carries CodeMirror


def write_bundles(folder: Path, text: str, index: list[dict[str, str]]) -> dict[str, str]:
    """Gives the addresses of the script and the style sheet. `text` is that of all the pages."""

    def write(name: str, content: bytes) -> str:
        """Under a name that changes with the content, so that no browser keeps an earlier one."""
        path = PurePosixPath(name)
        name = f"{path.stem}.{_digest(content)}{path.suffix}"
        write_whole(folder / "assets" / name, content)
        return name

    runtime = _listing(folder, sorted((folder / RUNTIME).iterdir()))
    basic = [name for name in runtime if _is_basic(name)]
    lock = json.loads((folder / RUNTIME / "pyodide-lock.json").read_bytes())
    worker = _joined(
        [ASSETS / "kept.js", ASSETS / "worker.js"], FILES=runtime, BASIC=basic, LOCK=lock
    )
    addresses = {
        "worker": write("worker.js", worker),
        "search": write("search.json", json.dumps(index, ensure_ascii=False).encode()),
        "editor": _write_editor(folder / "assets"),
    }
    style = _joined(STYLES).replace(b"math.woff", write("math.woff", math_font(text)).encode())
    return {
        "script": f"assets/{write('page.js', _joined(PAGE_SCRIPTS, ADDRESSES=addresses))}",
        "style": f"assets/{write('book.css', style)}",
    }


def write_offline_worker(folder: Path) -> None:
    """This comes last, since it lists all the rest."""
    book = [*folder.glob("*.html"), *folder.glob("assets/**/*"), *folder.glob("pictures/**/*")]
    files = _listing(folder, sorted([*book, *(folder / RUNTIME).iterdir()]))
    first = [
        name
        for name in files
        if name.endswith(".html") or name.startswith(("assets/", PLOTS)) or _is_basic(name)
    ]
    script = _joined([ASSETS / "kept.js", ASSETS / "offline.js"], FILES=files, FIRST=first)
    write_whole(folder / "offline.js", script)


def _write_editor(assets: Path) -> str:
    """Copy CodeMirror's core and its Python, and give the address of the first module."""
    with zipfile.ZipFile(editor_wheel()) as wheel:
        place = f"editor.{_digest(wheel.read(f'{EDITOR}/index.js'))}"
        names = ["index.js"]
        for name in names:  # it grows meanwhile
            script = wheel.read(f"{EDITOR}/{name}").decode()
            imports = re.findall(r'from"\./([\w.-]+)"', script)
            imports += re.findall(r'name:"Python",.*?import\("\./([\w.-]+)"', script)
            names += sorted(set(imports) - set(names))
            script = re.sub(r"//# sourceMappingURL=.*", "", script)
            write_whole(assets / place / name, script.encode())
    notice = (
        "CodeMirror 6 is by Marijn Haverbeke and others, under the MIT licence: codemirror.net\n"
    )
    write_whole(assets / place / "NOTICE.txt", notice.encode())
    return f"./{place}/index.js"


def _joined(paths: list[Path], **constants: Any) -> bytes:
    lines = [f"const {name} = {json.dumps(value)};".encode() for name, value in constants.items()]
    return b"\n".join([*lines, *(path.read_bytes() for path in paths)])


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _listing(folder: Path, paths: list[Path]) -> dict[str, dict[str, Any]]:
    contents = {p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}
    return {name: {"digest": _digest(data), "size": len(data)} for name, data in contents.items()}


def _is_basic(name: str) -> bool:
    return any(PurePosixPath(name).match(f"{RUNTIME}/{pattern}") for pattern in BASIC_RUNTIME)
