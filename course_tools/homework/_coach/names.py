"""Why a name has no value."""

import difflib
import importlib
import re
from collections.abc import Iterable

from .._problems import OWN_PROBLEMS, PROBLEMS

FROM_MATLAB = {
    "end": "The last entry is x[-1], and a slice to the end is x[1:].",
    "length": "The number of entries is len(x).",
    "numel": "The number of entries is len(x).",
    "size": "Use len(x), or A.shape for a matrix.",
    "find": "np.flatnonzero(condition) gives the indices where it holds, counted from 0.",
    "isempty": "Write len(x) == 0.",
    "true": "Python writes True.",
    "false": "Python writes False.",
    "disp": "Python has print.",
    "fliplr": "x[::-1] is x backwards.",
}
# How the course's notebooks write each module, in the order in which a name is looked for
MODULES = {
    "numpy": "np",
    "math": "math",
    "numpy.linalg": "np.linalg",
    "course_lib": "cl",
    "collections": "",
    "heapq": "",
    "bisect": "",
    "itertools": "",
    "functools": "",
    "fractions": "",
    "statistics": "",
    "copy": "",
}
CONSTANTS = ("end", "true", "false", "pi", "inf", "nan")
FROM_SCIPY = ("scipy", "quad", "minimize", "solve_banded", "interp1d", "CubicSpline", "BSpline")


def about_name(name: str, line: str, own_names: Iterable[str]) -> str:
    """`own_names` are the variables of the function whose line used it."""
    # A library's name is called or has a dot after it. `count` or `size` alone is a variable.
    is_borrowed = name in CONSTANTS or bool(re.search(rf"\b{name} *[(.]", line))
    if is_borrowed and name in FROM_MATLAB:
        return f"{name} is MATLAB's word, and Python does not have it. {FROM_MATLAB[name]}"
    if name in PROBLEMS or name in OWN_PROBLEMS:
        return f"{name} is not defined yet. Run the cell with your answer to that problem first."
    for module, short in MODULES.items():
        if name == short:
            return f"{name} has not been imported. Run the notebook's first code cell."
        if name == module:
            advice = f"Write {short} in its place." if short else f"Add the line: import {name}"
            return f"{name} has not been imported. {advice}"
    for module, short in MODULES.items():
        if is_borrowed and len(name) > 1 and name in dir(importlib.import_module(module)):
            advice = f"Write {short}.{name}." if short else f"Add: from {module} import {name}"
            return f"{name} is in the module {module}, and has not been imported from it. {advice}"
    if name in FROM_SCIPY:
        return f"{name} is SciPy's, and has not been imported. Does this problem allow SciPy?"

    text = f"Nothing gives {name} a value: it is no argument, and no line of yours sets it."
    by_lower_case = {own.lower(): own for own in own_names}
    similar = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.7)
    if similar:
        text += f" You do have {by_lower_case[similar[0]]}."
    return text
