"""The import rules that docs/contributing.md draws."""

import ast
import importlib.util
import subprocess
import sys

import pytest

from course_lib._commands.common.bundled import PACKAGE

BASE = {"_checks", "_fast", "_ppform", "_latex", "_roots", "_polynomial"}
LIBRARY = BASE | {"_methods", "_tables", "public"}
MAY_IMPORT = {
    "_checks": set(),
    "_polynomial": {"_checks"},
    "_fast": {"_checks", "_polynomial"},
    "_latex": {"_checks"},
    "_roots": {"_checks", "_polynomial"},
    "_ppform": BASE,
    "_methods": BASE,
    "_tables": {"_checks"},
    "_drawing": {"_checks"},
    "public": LIBRARY,
    "explorers._engine": {"_drawing"},
    "explorers._common": LIBRARY | {"_drawing", "explorers._engine"},
    "explorers": LIBRARY | {"_drawing", "explorers._engine", "explorers._common"},
    "homework": LIBRARY | {"_drawing"},
    "_commands": LIBRARY | {"_drawing", "explorers", "explorers._engine", "homework"},
    "__main__": {"_commands"},
}


def part(module):
    inside = f"{module}.".removeprefix("course_lib.")
    return max((p for p in MAY_IMPORT if inside.startswith(f"{p}.")), key=len, default="public")


def imported(path):
    """Every name that the file imports, at the top or later, written in full."""
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    wrong = []
    for path in PACKAGE.rglob("*.py"):
        own = part(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
        assert own != "public" or path == PACKAGE / "__init__.py", f"{path} has no rule"
        for name in imported(path):
            package = name.partition(".")[0]
            if (
                package == "scipy"
                or package == "course_lib"
                and part(name) not in MAY_IMPORT[own] | {own}
            ):
                wrong.append(f"{path.name} imports {name}")
    assert wrong == []


def test_the_spline_is_read_without_meeting_a_fast_path():
    assert "_fast" not in map(part, imported(PACKAGE / "_methods" / "spline.py"))


EVERY_EXPLORER = """
import json
from dataclasses import asdict
from course_lib import explorers as ex
for name in set(ex.__all__) - {"Explorer", "show_source"}:
    explorer = getattr(ex, name)()
    explorer._model.resize(390, None)
    assert explorer.reset().error is None and explorer._model.view.frame["points"]
    json.dumps([asdict(control) for control in explorer._model.controls.values()])
"""


@pytest.mark.parametrize(
    "code", ["import course_lib", EVERY_EXPLORER], ids=["library", "explorers"]
)
def test_numpy_alone_is_loaded(code):
    program = (
        f"import sys, numpy, numpy.random; before = set(sys.modules)\n{code}\n"
        "print(*{m.split('.')[0] for m in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert set(loaded) - {"numpy"} == {"course_lib"}
