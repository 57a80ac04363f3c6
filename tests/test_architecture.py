"""The import rules that docs/contributing.md draws."""

import ast
import graphlib
import importlib.util
import subprocess
import sys

import pytest

from course_tools.common.bundled import LIBRARY, PACKAGES, ROOT, TOOLS

# What each part of a package may import of that package. The key "" stands for its __init__.py.
HELPERS = {"_arrays", "_checks", "_fast", "_ppform", "_latex", "_roots", "_rounding", "_polynomial"}
IN_THE_LIBRARY = {
    "": HELPERS | {"methods"},
    "_arrays": set(),
    "_checks": {"_arrays"},
    "_polynomial": {"_arrays"},
    "_fast": {"_arrays", "_polynomial"},
    "_latex": {"_arrays"},
    "_rounding": {"_arrays"},
    "_roots": {"_arrays", "_polynomial", "_rounding"},
    "_ppform": HELPERS,
    "methods": HELPERS,
    "explorers": set(),
    "homework": set(),
    "_commands": set(),
    "__main__": set(),
}
SHOWN = {"drawing", "explorers", "explorers._engine"}
IN_THE_TOOLS = {
    "": set(),
    "tables": set(),
    "drawing": set(),
    "javascript": set(),
    "explorers._engine": {"drawing", "javascript"},
    "explorers._common": {"tables", "drawing", "explorers._engine"},
    "explorers": {"tables", "drawing", "explorers._engine", "explorers._common"},
    "homework": {"drawing"},
    "book": {"explorers._engine", "homework"},
    "common": set(),
    "jupyter": set(),
    "build": SHOWN | {"common", "jupyter", "homework"},
    "copies": {"common", "build"},
    "grading": {"common", "javascript", "homework", "build", "copies"},
    "site": SHOWN | {"common", "javascript", "book", "build"},
    "quiz": {"homework"},
    "cli": {"common", "build", "copies", "grading", "quiz", "site"},
}
MAY_IMPORT = {"course_lib": IN_THE_LIBRARY, "course_tools": IN_THE_TOOLS}
# Only these files of the library may import the tools, for the sake of names that were released.
FORWARDERS = {
    "__init__.py",
    "__main__.py",
    "explorers.py",
    "homework.py",
    "_commands/cli.py",
    "_commands/server_extension.py",
}
SOURCES = [path for package in PACKAGES for path in sorted(package.rglob("*.py"))]


def part(module):
    package, _, inside = module.partition(".")
    fitting = (name for name in MAY_IMPORT[package] if f"{inside}.".startswith(f"{name}."))
    return max(fitting, key=len, default="")


def module_name(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def imported(path):
    """Every name that the file imports, at the top or later, written in full."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


def test_imports_run_one_way_within_each_package():
    wrong = []
    for path in SOURCES:
        module = module_name(path)
        package, own = module.partition(".")[0], part(module)
        assert own or module == package, f"{path} has no rule"
        allowed = MAY_IMPORT[package][own] | {own}
        for name in imported(path):
            if name.partition(".")[0] == package and part(name) not in allowed:
                wrong.append(f"{module} imports {name}")
    assert wrong == []


def test_the_library_imports_numpy_alone_except_in_its_forwarders():
    for path in LIBRARY.rglob("*.py"):
        packages = {name.partition(".")[0] for name in imported(path)}
        others = packages - sys.stdlib_module_names - {"course_lib", "numpy"}
        is_forwarder = path.relative_to(LIBRARY).as_posix() in FORWARDERS
        assert others == ({"course_tools"} if is_forwarder else set()), path


def test_the_tools_never_go_through_a_forwarder():
    old_names = ("explorers", "homework", "_commands", "read_points", "sample_path")
    forwarded = tuple(f"course_lib.{name}" for name in old_names)
    for path in TOOLS.rglob("*.py"):
        assert [name for name in imported(path) if name.startswith(forwarded)] == [], path


def test_no_modules_import_each_other_in_a_circle():
    paths = {module_name(path): path for path in SOURCES}
    needs = {}
    for module, path in paths.items():
        # "a.b.c" is either a module, or a name in the module "a.b".
        sources = {name if name in paths else name.rpartition(".")[0] for name in imported(path)}
        needs[module] = sources & paths.keys()
    needs["course_lib"].remove("course_tools.tables")  # not until read_points is first used
    in_order = list(graphlib.TopologicalSorter(needs).static_order())  # it raises on a circle
    assert in_order.index("course_lib._ppform") < in_order.index("course_lib")


def test_the_tests_mirror_the_folders():
    def folders(home, pattern):
        found = {path.parent.relative_to(home).parts for path in home.rglob(pattern)}
        return {tuple(name.lstrip("_") for name in parts) for parts in found}

    code = folders(LIBRARY, "*.py") | folders(TOOLS, "*.py")
    tested = folders(ROOT / "tests", "test_*.py") - {("released",), ("notebooks",)}
    assert tested <= code
    assert {parts for parts in code if len(parts) == 1} - {("commands",)} <= tested


def test_the_spline_is_read_without_meeting_a_fast_path():
    assert not any("._fast" in name for name in imported(LIBRARY / "methods" / "spline.py"))


EVERY_EXPLORER = """
import json
from dataclasses import asdict
from course_tools import explorers as ex
for name in set(ex.__all__) - {"Explorer", "show_source"}:
    explorer = getattr(ex, name)()
    explorer._model.resize(390, None)
    assert explorer.reset().error is None and explorer._model.view.frame["points"]
    json.dumps([asdict(control) for control in explorer._model.controls.values()])
"""


# By their places: sys.stdlib_module_names lacks the modules that are made when Python is built.
NEW_PACKAGES = """
new = {name: sys.modules[name] for name in set(sys.modules) - before}
import os, pathlib
standard_library = pathlib.Path(os.__file__).parent
for name, module in new.items():
    package = name.partition(".")[0]
    file = pathlib.Path(getattr(module, "__file__", None) or os.__file__)
    if package not in sys.stdlib_module_names and file.parent != standard_library:
        print(package)
"""


@pytest.mark.parametrize(
    "code, ours",
    [
        ("from course_lib import spline; spline([0, 1], [0, 1])(0.5)", {"course_lib"}),
        (EVERY_EXPLORER, {"course_lib", "course_tools"}),
    ],
    ids=["library", "explorers"],
)
def test_numpy_alone_is_loaded(code, ours):
    program = f"import sys, numpy, numpy.random; before = set(sys.modules)\n{code}\n{NEW_PACKAGES}"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert set(loaded) - {"numpy"} == ours
