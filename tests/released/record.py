"""Record what a release promises: python -m tests.released.record VERSION"""

import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np

import course_lib as cl
import course_lib.explorers
import course_lib.homework
from course_tools import explorers, homework
from course_tools.cli import _parser

RELEASED = Path(__file__).parent
NOTEBOOKS = RELEASED.parents[1] / "notebooks"
QUERIES = [-7.3, 0, 0.4, 3, 3.7, 4, 11.2]
# Enough of a release to install it, and to run its own commands. More chapters only add size.
COPY = ["course.py", "pyproject.toml", "requirements.txt", "LICENSE", "README.md", ".gitignore"]
COPY += [".gitattributes", "course_lib", "course_tools", "notebooks/00_start_here.ipynb"]
COPY += ["notebooks/homework", "notebooks/solutions"]


def shown(default):
    return "a function" if callable(default) else repr(default)


def parameters(function):
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else shown(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def signatures():
    found = {}
    for module in (cl, explorers, homework, course_lib.explorers, course_lib.homework):
        for name in module.__all__:
            found[f"{module.__name__}.{name}"] = parameters(getattr(module, name))
    for kind in (cl.PiecewisePolynomial, explorers.Explorer):
        for name, method in inspect.getmembers(kind, inspect.isfunction):
            if name == "__call__" or not name.startswith("_"):
                found[f"{kind.__name__}.{name}"] = parameters(method)
    return found


def described(control):
    is_widget = hasattr(control, "layout")
    found = {"widget": type(control).__name__ if is_widget else None, "value": control.value}
    if hasattr(control, "min"):
        found["allows"] = [control.min, control.max]
    elif hasattr(control, "index"):
        found["allows"] = [o[1] if isinstance(o, tuple) else o for o in control.options]
    return json.loads(json.dumps(found))


def controls():
    makers = {name: getattr(explorers, name) for name in explorers.__all__}
    return {
        name: {key: described(control) for key, control in make().controls.items()}
        for name, make in makers.items()
        if name != "show_source" and all(p[2] != "required" for p in parameters(make)[:-1])
    }


def commands():
    (subcommands,) = _parser()._subparsers._group_actions
    return {
        name: {
            " ".join(a.option_strings) or a.dest: [a.required, repr(a.default)]
            for a in parser._actions
        }
        for name, parser in subcommands.choices.items()
    }


def interpolants():
    x, y = [0, 1, 3, 4], np.array([1, 3, 2, 1])
    periodic = cl.spline(x, y, end="periodic")
    return {
        "linear": cl.linear(x, y),
        "natural": cl.spline(x, y, end="natural"),
        "periodic": periodic,
        "periodic, integrated": periodic.antiderivative(),
        "closed curve": cl.curve(np.column_stack([x, y]), closed=True),
    }


def chapter_code():
    """Each chapter's code cells, with what they printed."""
    return {
        path.stem: [
            [cell.source, "".join(output.get("text", "") for output in cell.outputs)]
            for cell in nbformat.read(path, 4).cells
            if cell.cell_type == "code"
        ]
        for path in sorted(NOTEBOOKS.glob("*.ipynb"))
    }


def record(folder):
    from tests.grading.submitting import solved

    folder.mkdir()  # a release is recorded once
    promised = {
        "signatures": signatures(),
        "controls": controls(),
        "topics": list(sys.modules[explorers.show_source.__module__].TOPICS),
        "commands": commands(),
        "values": {name: pp(QUERIES).tolist() for name, pp in interpolants().items()},
        "chapters": chapter_code(),
    }
    sections = (
        f'"{name}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in part.items()) + "\n}"
        if isinstance(part, dict)
        else json.dumps({name: part})[1:-1]
        for name, part in promised.items()
    )
    (folder / "interface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
    (folder / "splines.pickle").write_bytes(pickle.dumps(interpolants(), protocol=4))
    for master in NOTEBOOKS.glob("solutions/*.ipynb"):
        nbformat.write(solved(master.name), folder / f"{master.stem}.json")
    archive = ["git", "archive", "-9", "--output", folder / "copy.zip", "HEAD", *COPY]
    subprocess.run(archive, cwd=NOTEBOOKS.parent, check=True)


if __name__ == "__main__":
    record(RELEASED / sys.argv[1])
