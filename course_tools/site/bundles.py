"""The pages' scripts, style sheet and font, and the list of what a browser keeps for a train."""

import hashlib
import json
from pathlib import Path, PurePosixPath
from typing import Any

from ..common.bundled import TOOLS
from ..common.saving import write_whole
from ..javascript import modules_of, script_calling
from .cells import PLOTS
from .formulas import math_font
from .printing import PRINT

ASSETS, ENGINE = TOOLS / "site" / "assets", TOOLS / "explorers" / "_engine"
PAGE_SCRIPT = ASSETS / "page" / "page.js"
EDITOR = ASSETS / "page" / "editor.js"  # the page imports it only once the pictures are live
EDITORS_LICENCE = ASSETS / "codemirror" / "LICENSE.txt"
STYLES = [
    ENGINE / "view.css",
    *(ASSETS / f"{name}.css" for name in ("book", "cells", "frame", "print")),
]
RUNTIME = "lab/static/pyodide"
# What every explorer needs of it. Other packages are kept once a cell has asked for them.
BASIC_RUNTIME = ("pyodide.mjs", "pyodide.asm.*", "python_stdlib.zip", "numpy-*", "course_lib-*")


def write_bundles(
    folder: Path, text: str, index: list[dict[str, str]], included: list[str]
) -> dict[str, Any]:
    """Gives the addresses that page.html needs. `text` is that of all the pages.

    `included` names the lecturer's own files, which a cell may read.
    """

    def write(name: str, content: bytes) -> str:
        """Under a name that changes with the content, so that no browser keeps an earlier one."""
        path = PurePosixPath(name)
        name = f"{path.stem}.{_digest(content)}{path.suffix}"
        write_whole(folder / "assets" / name, content)
        return name

    runtime = _listing(folder, sorted((folder / RUNTIME).iterdir()))
    worker = script_calling(
        ASSETS / "worker.js",
        "servePython",
        listing=runtime,
        lock=json.loads((folder / RUNTIME / "pyodide-lock.json").read_bytes()),
        basic=[name for name in runtime if _is_basic(name)],
        included=included,
    )
    style = b"\n".join(path.read_bytes() for path in STYLES)
    style = style.replace(b"math.woff", write("math.woff", math_font(text)).encode())
    search = json.dumps(index, ensure_ascii=False).encode()
    modules = _write_modules(folder)
    return {
        "script": modules[PAGE_SCRIPT],
        "imports": [modules[path] for path in modules_of(PAGE_SCRIPT) if path != PAGE_SCRIPT],
        "worker": f"assets/{write('worker.js', worker)}",
        "search": f"assets/{write('search.json', search)}",
        "style": f"assets/{write('book.css', style)}",
    }


def write_offline_worker(folder: Path) -> None:
    """This comes last, since it lists all the rest."""
    book = [*folder.glob("*.html"), *folder.glob("assets/**/*"), *folder.glob("pictures/**/*")]
    book.remove(folder / PRINT)  # it would double what a first visit downloads of the text
    files = _listing(folder, sorted([*book, *(folder / RUNTIME).iterdir()]))
    first = [
        name
        for name in files
        if name.endswith(".html") or name.startswith(("assets/", PLOTS)) or _is_basic(name)
    ]
    script = script_calling(ASSETS / "offline.js", "serveOffline", listing=files, first=first)
    write_whole(folder / "offline.js", script)


def _write_modules(folder: Path) -> dict[Path, str]:
    """Copy the pages' modules as they are, and give each one's address.

    They share one folder, whose name changes with any of them, so no browser mixes two builds.
    """
    paths = [*modules_of(PAGE_SCRIPT), *modules_of(EDITOR), EDITORS_LICENCE]
    place = f"assets/modules.{_digest(b''.join(path.read_bytes() for path in paths))}"
    addresses = {path: f"{place}/{path.relative_to(TOOLS).as_posix()}" for path in paths}
    for path, address in addresses.items():
        write_whole(folder / address, path.read_bytes())
    return addresses


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def _listing(folder: Path, paths: list[Path]) -> dict[str, dict[str, Any]]:
    contents = {p.relative_to(folder).as_posix(): p.read_bytes() for p in paths if p.is_file()}
    return {name: {"digest": _digest(data), "size": len(data)} for name, data in contents.items()}


def _is_basic(name: str) -> bool:
    return any(PurePosixPath(name).match(f"{RUNTIME}/{pattern}") for pattern in BASIC_RUNTIME)
