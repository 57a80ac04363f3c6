"""Beginners' slips that Python lets pass, or reports in words that point elsewhere."""

import ast
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._problem import Hint
from .bench import Bench
from .edits import Definition
from .replay import Step
from .source import definitions, line_of
from .words import described

# These give a new value, and change nothing.
_NUMPY_MAKERS = {"append", "insert", "delete", "concatenate", "sort", "unique", "flip", "clip"}
_NUMPY_MAKERS |= {"hstack", "vstack", "array", "abs", "pad"}
_OTHER_MAKERS = ("sorted", "reversed", "abs", "max", "min", "int")
_METHODS_THAT_MAKE = ("astype", "reshape", "copy", "flatten", "tolist")


def joins_or_multiplies(step: Step, failed: bool) -> Hint | None:
    """+ taken to join arrays, or * for the matrix product. `failed`: it raised an error."""
    if not isinstance(step.node, ast.BinOp):
        return None
    operands = (step.node.left, step.node.right)
    left, right = map(step.value, operands)
    names = [ast.unparse(operand) for operand in operands]
    facts = f"{names[0]} is {described(left)}, and {names[1]} is {described(right)}"
    if isinstance(step.node.op, ast.Add) and _is_meant_to_join(step.node, left, right):
        text = (
            f"Here {facts}. With an array, + adds entry by entry. It joins only two lists; "
            "np.concatenate joins arrays."
        )
        return Hint("list plus array", f"{text}\n    {step.line}")
    is_of_matrices = failed or any(name.endswith(".T") or "inv(" in name for name in names)
    if isinstance(step.node.op, ast.Mult) and is_of_matrices and _could_be_a_product(left, right):
        text = f"Here {facts}. In NumPy, * multiplies entry by entry; the matrix product is @."
        return Hint("* for @", f"{text}\n    {step.line}")
    return None


def _is_meant_to_join(node: ast.BinOp, left: Any, right: Any) -> bool:
    """A list and an array, unless they are equally long and the list was worked out."""
    if {type(left), type(right)} != {list, np.ndarray}:
        return False
    items, array = (left, right) if isinstance(left, list) else (right, left)
    is_written_out = isinstance(node.left, ast.List) or isinstance(node.right, ast.List)
    return is_written_out or (len(items),) != array.shape[-1:]


def _could_be_a_product(left: Any, right: Any) -> bool:
    if not (isinstance(left, np.ndarray) and isinstance(right, np.ndarray)):
        return False
    return left.ndim == 2 and right.ndim in (1, 2) and left.shape[1] == len(right) > 1


def divides_by_zero(step: Step) -> Hint | None:
    if not (isinstance(step.node, ast.BinOp) and isinstance(step.node.op, ast.Div | ast.FloorDiv)):
        return None
    try:
        above, below = np.broadcast_arrays(step.value(step.node.left), step.value(step.node.right))
    except ValueError:  # their shapes do not fit, which is another fault
        return None
    zeros = np.flatnonzero(below == 0)
    if len(zeros) == 0:
        return None
    divisor = ast.unparse(step.node.right)
    if np.ndim(step.value(step.node.right)) == 1:
        divisor = f"entry {zeros[0] % below.shape[-1]} of {divisor}"
    result = "0/0, which has no value" if above.flat[zeros[0]] == 0 else "a division by 0"
    text = (
        f"For this input {divisor} is 0, so this is {result}. Either an index or a value that "
        "leads to it is wrong, or this is a case of its own."
    )
    return Hint("divides by 0", f"{text}\n    {step.line}")


def in_the_code(bench: Bench) -> Hint | None:
    """A line that cannot do what it seems to, whatever the input."""
    trees = list(definitions(bench.functions))
    givers = {name for _, tree in trees for name in _functions_that_only_give(tree)}
    for function, tree in trees:
        for node in ast.walk(tree):
            found = _discarded(node, givers) or _shared(node)
            if found and isinstance(node, ast.stmt | ast.expr):
                return Hint(found.kind, f"{found.text}\n    {line_of(function, node.lineno)}")
    return None


def _functions_that_only_give(tree: Definition) -> Iterator[str]:
    """Those that return a value, and change no list or array but their own."""
    for function in ast.walk(tree):
        if not isinstance(function, ast.FunctionDef):
            continue
        nodes = list(ast.walk(function))
        gives = any(isinstance(node, ast.Return) and node.value for node in nodes)
        own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        own -= {node.arg for node in nodes if isinstance(node, ast.arg)}
        reaches_out = any(isinstance(node, ast.Nonlocal | ast.Global) for node in nodes)
        if gives and not reaches_out and set(_changed_in(nodes)) <= own:
            yield function.name


def _changed_in(nodes: list[ast.AST]) -> Iterator[str]:
    """What may be changed in place: a in a[i] = 0, in a += b, or in a statement a.append(b)."""
    for node in nodes:
        match node:
            case ast.Subscript(value=owner, ctx=ast.Store()) | ast.AugAssign(target=owner):
                yield ast.unparse(owner)
            case ast.Expr(value=ast.Call(func=ast.Attribute(value=owner))):
                yield ast.unparse(owner)


def _discarded(node: ast.AST, givers: set[str]) -> Hint | None:
    if not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)):
        return None
    if any(keyword.arg == "out" for keyword in node.value.keywords):
        return None
    called = ast.unparse(node.value.func)
    owner, _, name = called.rpartition(".")
    if owner in ("np", "numpy"):
        only_gives = name in _NUMPY_MAKERS
    elif owner:
        only_gives = name in _METHODS_THAT_MAKE
    else:
        only_gives = name in _OTHER_MAKERS or name in givers
    if not only_gives:
        return None
    text = (
        f"{called} changes nothing: it gives a new value, and this line throws that away. "
        "Assign it to a name, or return it."
    )
    return Hint("discarded result", text)


def _shared(node: ast.AST) -> Hint | None:
    match node:
        case ast.BinOp(
            left=ast.List(elts=[ast.List() | ast.BinOp(left=ast.List(), op=ast.Mult())]),
            op=ast.Mult(),
        ):
            text = (
                "This makes one row, and lists that same row over and over, so a change to any row "
                "changes them all. np.zeros((n, n)) has separate rows."
            )
            return Hint("shared list", text)
        case ast.Assign(targets=[ast.Name(), ast.Name(), *_], value=value) if _is_new_list(value):
            text = "These names all stand for one and the same list or array. Make one for each."
            return Hint("shared list", text)
    return None


def _is_new_list(value: ast.expr) -> bool:
    return isinstance(value, ast.List) or ast.unparse(value).startswith(
        ("[", "np.zeros", "np.empty")
    )
