"""What an error means, told from the values at the place where it arose."""

import ast
import builtins
import re
import traceback
from types import FrameType
from typing import Any

import numpy as np

from .._calling import ENDLESS, failing_line, is_own
from .._problem import Hint, TooLarge, Trial
from .._watch import Endless
from .names import about_name
from .replay import Step
from .words import described, is_number

MOST_VALUES = 6  # to describe in one hint

# What Python's own messages mean. None of them says what the student meant to write.
MESSAGES = {
    r"for \^|bitwise_xor": "In Python a power is written **. The sign ^ means something else.",
    "interpreted as an integer|only integers|must be int|indices must be of int": (
        "A count or an index must be an int. np.ceil, np.floor and / give floats; math.ceil, "
        "math.floor, // and int do not."
    ),
    "truth value of an array": (
        "if, and, or, min, max and a chain like a < z < b need single values, and here one of them "
        "gets a whole array. Entry by entry, there are &, |, np.minimum and np.maximum."
    ),
    "can be converted to (a )?(Python )?scalar|to a scalar index": (
        "One number is needed here, and it gets a whole array. int, float and the functions of "
        "math take one number; NumPy's functions take arrays."
    ),
    "Cannot interpret .* as a data type": (
        "The second argument is taken for a type. A shape goes in brackets of its own, as in "
        "np.zeros((n, n)), and so do the entries of np.array([a, b])."
    ),
    "AxisError": (
        "An argument here is taken for the number of an axis. np.min and np.max work on one array; "
        "for two values there are min and max, or np.minimum and np.maximum."
    ),
    "Cannot cast ufunc": (
        "This stores floats in an array of integers, in place. Make your own array of floats first."
    ),
    "zero-dimensional arrays cannot be concatenated|must have (the )?same number of dim": (
        "To be joined, each part must be an array with the same number of dimensions. Put a single "
        "number in brackets, as [a]."
    ),
    "'numpy.ndarray' object has no attribute '(append|insert|extend|pop|index|remove)'": (
        "That is a method of lists, and this is a NumPy array. list(a) makes a list of it."
    ),
    "'list' object has no attribute|operand.*'list'|multiply sequence|concatenate list"
    "|between instances of 'list'": (
        "This treats a list as an array. Only NumPy arrays work entry by entry; np.array(a) makes "
        "one of a list."
    ),
    "'NoneType'": (
        "A value here is None. That comes from a function that ends without return, or from a "
        "method such as sort or append, which changes its list in place."
    ),
    "positional argument": "A function is called here with the wrong number of arguments.",
    "values to unpack|cannot unpack": (
        "The number of names on the left is not the number of values that they are given."
    ),
    "broadcast|same shape|matmul|mismatch|must match|not aligned|must be square|Incompatible dim"
    "|setting an array element with a sequence": "The sizes that meet here do not fit together.",
    "math domain error|expected a nonnegative": "This takes a root of a negative number.",
    "convert float (infinity|NaN)": (
        "The value here is infinite or NaN, so something before it was divided by 0."
    ),
    "^UnboundLocalError": (
        "For this input, that variable is read before any line of this function has set it. A "
        "function that assigns to a name has its own variable of that name, unless it says "
        "nonlocal."
    ),
    "^KeyError": "That key is not in the dictionary yet.",
    "Singular matrix": "Your system has no single solution. Is a row empty, or repeated?",
}


def about_error(trial: Trial, step: Step | None) -> Hint | None:
    """`step` is the expression that failed, if it is known."""
    error = trial.error
    if error is None:
        return None
    frames = _own_frames(error)
    if isinstance(error, Endless | RecursionError):
        return Hint(ENDLESS, _about_no_end(error, frames))
    if isinstance(error, TooLarge | MemoryError):
        text = (
            "For this input it builds something far larger than the answer needs, such as a whole "
            "grid or a whole matrix. Which line decides that size?"
        )
        return Hint("too large", text)
    if isinstance(error, NotImplementedError) and frames:
        return Hint("left blank", _about_a_blank(frames))

    line = failing_line(error)
    text = ""
    if type(error) is NameError and error.name and frames:
        text = about_name(error.name, line, frames[-1].f_code.co_varnames)
    elif step:
        text = _from_the_values(error, step)
    if not text:
        sentences = [_meaning_of_message(error), _values_in(step) if step else ""]
        text = " ".join(filter(None, sentences))
    if not text:
        return None
    return Hint(type(error).__name__, f"{text}\n    {line}" if line else text)


def _own_frames(error: BaseException) -> list[FrameType]:
    frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
    return [frame for frame in frames if is_own(frame.f_code.co_filename)]


def _about_a_blank(frames: list[FrameType]) -> str:
    name = frames[-1].f_code.co_name
    if len(frames) > 1:
        return (
            f"Your answer calls {name}, which still ends in raise NotImplementedError(). Finish "
            "that function, and run its cell again."
        )
    return (
        "The line raise NotImplementedError() is still there, and for this input it is reached "
        "before any return. Delete it, and see that every path returns the result."
    )


def _about_no_end(error: BaseException, frames: list[FrameType]) -> str:
    if isinstance(error, RecursionError) and len(frames) > 4:
        calls = [_numbers_in(frame, arguments_only=True) for frame in frames[1:4]]
        return (
            "Your function calls itself without end. Its first calls have "
            f"{'; then '.join(calls)}. Do they close in on a case that stops?"
        )
    text = "Does every pass of your loop, or every recursive call, get closer to a case that stops?"
    if frames and (numbers := _numbers_in(frames[-1], arguments_only=False)):
        text += f" When it was stopped, it had {numbers}."
    return text


def _numbers_in(frame: FrameType, arguments_only: bool) -> str:
    code = frame.f_code
    names = code.co_varnames[: code.co_argcount] if arguments_only else code.co_varnames[::-1]
    values = {name: frame.f_locals.get(name) for name in names}
    found = [f"{name} = {described(value)}" for name, value in values.items() if is_number(value)]
    return ", ".join(found[:MOST_VALUES])


def _meaning_of_message(error: BaseException) -> str:
    message = f"{type(error).__name__}: {error}"
    return next((text for pattern, text in MESSAGES.items() if re.search(pattern, message)), "")


def _from_the_values(error: BaseException, step: Step) -> str:
    match step.node:
        case ast.Subscript(value=container, slice=index):
            return _about_indexing(error, step, container, index)
        case ast.Call(func=called) if "not callable" in str(error):
            return _about_calling(ast.unparse(called), called, step.value(called))
    return ""


def _about_indexing(error: BaseException, step: Step, container: ast.expr, index: ast.expr) -> str:
    name, items, i = ast.unparse(container), step.value(container), step.value(index)
    if callable(items):
        return f"{name} is a function. Call it with round brackets; square ones index an array."
    if is_number(items):
        return f"{name} is the single number {described(items)} here, so it cannot be indexed."
    if isinstance(items, list) and isinstance(index, ast.Tuple):
        return f"{name} is a list. Index a list of lists as {name}[i][j], or make it an array."
    if isinstance(items, list) and isinstance(i, np.ndarray):
        return f"{name} is a list, and only an array can be indexed by an array."
    is_whole = isinstance(i, int | np.integer)
    if isinstance(error, IndexError) and is_whole and isinstance(items, list | tuple | np.ndarray):
        if len(items) == 0:
            return (
                f"{name} is empty here, so it has no entry {i}. A list grows only by append, and a "
                "search may find nothing."
            )
        return (
            f"{name} has {len(items)} entries here, numbered 0 to {len(items) - 1}, and this asks "
            f"for number {i}. Should your code come here for an input of this size?"
        )
    return ""


def _about_calling(name: str, called: ast.expr, value: Any) -> str:
    if isinstance(called, ast.Name) and hasattr(builtins, name):
        return (
            f"You have a variable named {name}, which hides Python's own function {name}. "
            "Give the variable another name."
        )
    if isinstance(value, list | tuple | np.ndarray):
        return f"Index with square brackets, {name}[i]. Round ones call a function."
    if is_number(value):
        return f"{name} is a number here, and round brackets after it call it. Is a * missing?"
    return ""


def _values_in(step: Step) -> str:
    """Of the expression's own parts, as in "Here h is 0.5, and y is a list of length 3"."""
    parts = [part for part in ast.iter_child_nodes(step.node) if part in step.values]
    facts = {}
    for part in parts:
        assert isinstance(part, ast.expr)
        if not callable(step.values[part]):
            facts[ast.unparse(part)] = described(step.values[part])
    if not facts:
        return ""
    return f"Here {', and '.join(f'{name} is {what}' for name, what in facts.items())}."
