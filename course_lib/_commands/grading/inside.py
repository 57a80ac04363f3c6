"""The part of grading that runs inside a submission's kernel."""

import __future__

import ast
import json
import linecache
import math
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np

import course_lib

from ... import homework
from ...homework._coach import hints
from ...homework._coach.facts import MEANING
from ...homework._judge import GRADING, inputs_for, judge
from ...homework._problems import PROBLEMS
from .cell_code import WithoutInstalls, as_python


def prepare(namespace: dict[str, Any]) -> None:
    """Silence output and self-checks, and stand in for an import cell that was moved or deleted."""

    def skip(*_: Any, **__: Any) -> None:
        return None

    os.environ["MPLBACKEND"] = "agg"
    os.environ.update(PIP_DRY_RUN="1", PIP_NO_INDEX="1")  # for an install that goes unrecognised
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    vars(homework).update(check=skip, assert_correct=skip)
    namespace.update(np=np, math=math, cl=course_lib, check=skip, exit=sys.exit, quit=sys.exit)


def run_cell(namespace: dict[str, Any], source: str, number: int) -> None:
    """Run every statement, so that one that fails costs only itself; then raise the first error."""
    source, file, errors = as_python(source), f"<cell {number}>", []
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    for statement in WithoutInstalls().visit(ast.parse(source)).body:
        is_lazy = namespace.get("annotations") is __future__.annotations
        try:
            flags = __future__.annotations.compiler_flag * is_lazy
            exec(compile(ast.Module([statement], []), file, "exec", flags, True), namespace)
        except (Exception, SystemExit) as error:
            errors.append(error)
    if errors:
        raise errors[0]


def report(namespace: dict[str, Any], name: str, seed: int, path: str) -> None:
    verdict = judge(PROBLEMS[name], namespace.get(name), GRADING, seed)
    found = []
    if verdict.trial:  # without the search for an edit, which takes seconds
        cases = inputs_for(PROBLEMS[name], GRADING, seed)
        found = hints(PROBLEMS[name], namespace[name], verdict.trial, cases, 0.6, try_edits=False)
    feedback = "\nHint: ".join([str(verdict), *(hint.text for hint in found)])
    kind = next((hint.kind for hint in found if hint.kind != MEANING), "")
    Path(path).write_text(json.dumps([verdict.outcome, feedback, kind]), encoding="utf-8")
