"""The course's JavaScript modules, for the places that can load only one script.

A page imports the modules as they are. But anywidget takes a single text, not every browser lets a
service worker import, and JupyterLite's script must run before anything else. Our modules use only
named imports and exported declarations, so linking them needs no Node.
"""

import json
import re
from pathlib import Path
from typing import Any

_IMPORT = re.compile(r'^import (?P<names>\{[\w, ]+\}) from "(?P<path>\.[\w./]+)";$', re.M)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|const|class) (\w+))", re.M)
_IMPORT_OR_EXPORT = re.compile(r"^(?:import|export)\b.*", re.M)


def modules_of(entry: Path) -> list[Path]:
    """The module and all that it imports, directly or not. Each comes after its own imports."""
    found: list[Path] = []
    for statement in _IMPORT.finditer(_text_of(entry)):
        found += modules_of(_imported(entry, statement))
    return list(dict.fromkeys([*found, entry.resolve()]))


def linked(entry: Path) -> str:
    """A JavaScript expression that runs the module and its imports, and gives its exports."""
    modules = modules_of(entry)
    variables = {path: f"module{k}" for k, path in enumerate(modules)}
    lines = [f"const {variables[path]} = {_in_a_scope(path, variables)};" for path in modules]
    return _called(['"use strict";', *lines, f"return {variables[modules[-1]]};"])


def script_calling(entry: Path, function: str, **arguments: Any) -> bytes:
    """A script that calls a function of the module, with the arguments as one object."""
    data = json.dumps(arguments).replace("<", r"\u003c")  # so that it can stand inside a page
    return f"{linked(entry)}.{function}({data});\n".encode()


def _text_of(module: Path) -> str:
    text = module.read_text(encoding="utf-8")
    for line in _IMPORT_OR_EXPORT.findall(text):
        if not _IMPORT.match(line) and not _EXPORT.match(line):
            raise ValueError(
                f"{module.name} cannot be linked, because of the line `{line}`. Write "
                '`import { a, b } from "./file.js";` on one line, or `export` before a declaration.'
            )
    return text


def _imported(module: Path, statement: re.Match[str]) -> Path:
    return (module.parent / statement["path"]).resolve()


def _in_a_scope(module: Path, variables: dict[Path, str]) -> str:
    """An expression for the module's exports. `variables` names those of the other modules."""

    def as_constants(statement: re.Match[str]) -> str:
        return f"const {statement['names']} = {variables[_imported(module, statement)]};"

    text = _text_of(module)
    exports = ", ".join(_EXPORT.findall(text))
    text = _EXPORT.sub("", _IMPORT.sub(as_constants, text))
    return _called([text, f"return {{ {exports} }};"])


def _called(statements: list[str]) -> str:
    return "\n".join(["(() => {", *statements, "})()"])
