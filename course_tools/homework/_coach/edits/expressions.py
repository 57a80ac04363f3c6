"""What an expression might have been meant to be. Each function gives (kind, new node) pairs."""

import ast
from collections.abc import Iterator
from typing import Any

from .edit import like

Rewrites = Iterator[tuple[str, ast.expr]]

_COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv)
_NUMBERS = (0, 1, 2, 3, 4, 6, 8, 12, 384, 0.5, 0.25)  # those in the course's formulas
_MODULES = ("np", "math", "cl")
_HAS_A_VALUE = ast.BinOp | ast.Name | ast.Subscript | ast.Call | ast.Constant | ast.UnaryOp

# Functions that are taken for one another.
_FAMILIES = [
    ("floor", "ceil", "round"),
    ("min", "max", "sum", "mean"),
    ("argmin", "argmax"),
    ("minimum", "maximum"),
    ("append", "extend"),
    ("any", "all"),
    ("bisect_left", "bisect_right"),
    ("column_stack", "vstack"),
    ("sort", "unique"),
]

# In these templates, `_` stands for the expression.
_WRAPPINGS = {
    "absolute value": ["abs(_)"],
    "off by one": ["_ + 1", "_ - 1"],
    "sign": ["-_"],
    "rounding": ["int(_)", "np.ceil(_)"],
    "power": ["_ ** 2", "_ ** 0.5"],
    "factor": ["_ / 2", "2 * _", "3 * _"],
}
# Only for a whole value, and not for an operand in the middle of a formula.
_ON_A_WHOLE = {
    "sorting": ["sorted(_)", "np.unique(_)"],
    "own copy": ["np.array(_, float)", "list(_)"],
    "shape": ["np.transpose(_)"],
    "off by one": ["_[1:]", "_[:-1]"],
    "order": ["_[::-1]"],
    "extreme case": ["max(2, _)", "np.maximum(0, _)"],
}
_LAST_INTERVAL = {"x": "len(x) - 2", "n": "n - 2"}  # by the name of an argument


def additions(
    node: ast.expr, is_operand: bool, names: list[str], terms: list[ast.Subscript]
) -> Rewrites:
    """Something more is done to the value, or another of the function's values takes its place."""
    is_assigned_to = not isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
    if is_assigned_to or _names_a_module(node):
        return
    is_constant = isinstance(node, ast.Constant)
    if not (is_operand or is_constant or isinstance(node, ast.Slice | ast.Compare)):
        yield from _wrapped(node, _ON_A_WHOLE)
        for name in names:
            if name in _LAST_INTERVAL:
                yield "extreme case", _around(f"np.minimum(_, {_LAST_INTERVAL[name]})", node)

    is_no_number = isinstance(node, ast.Constant) and isinstance(node.value, str | None)
    if is_no_number or not isinstance(node, _HAS_A_VALUE):
        return
    if is_constant:  # other numbers are tried in its place anyway
        yield "sign", _around("-_", node)
    else:
        yield from _wrapped(node, _WRAPPINGS)
    others: list[ast.expr] = [ast.Name(name, ast.Load()) for name in names]
    for other in others + terms:
        yield "term", other
        for operator in (ast.Mult, ast.Div, ast.Sub, ast.Add):
            yield "missing factor", ast.BinOp(node, operator(), other)


def alterations(node: ast.expr, names: list[str], is_index: bool) -> Rewrites:
    """One part of the expression is changed, in a way that depends on its type."""
    match node:
        case ast.Compare(ops=operators):
            for i in range(len(operators)):
                for comparison in _COMPARISONS:
                    changed = [*operators[:i], comparison(), *operators[i + 1 :]]
                    yield "comparison", like(node, ops=changed)
        case ast.BoolOp(op=operator, values=conditions):
            other = ast.Or() if isinstance(operator, ast.And) else ast.And()
            yield "comparison", like(node, op=other)
            for condition in conditions:
                yield "extra step", condition
        case ast.UnaryOp(operand=operand):
            yield "sign", operand
        case ast.BinOp():
            yield from _other_operators(node)
            yield from _other_operands(node)
            yield from _other_brackets(node)
            yield from _other_indices(node)
        case ast.Constant(value="left" | "right" as side):
            yield "comparison", ast.Constant("left" if side == "right" else "right")
        case ast.Constant(value=int() | float() as number):
            for other_number in _NUMBERS:
                yield "number", ast.Constant(other_number)
            for step in (1, -1):
                yield "off by one" if is_index else "number", ast.Constant(number + step)
        case ast.Name(id=own):
            for name in names:
                if name != own:
                    yield "name", like(node, id=name)
        case ast.Slice():
            for end in ("lower", "upper"):
                for bound in (None, ast.Constant(1), ast.Constant(-1)):
                    yield "off by one", like(node, **{end: bound})
        case ast.Tuple(elts=items) | ast.List(elts=items):
            for swapped in _swaps(items):
                yield "order", like(node, elts=swapped)
            yield "order", like(node, elts=items[::-1])
        case ast.Attribute(value=matrix, attr="T"):
            yield "extra step", matrix
        case ast.Call():
            yield from _other_calls(node)


def _is_one(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value == 1


def _other_operators(node: ast.BinOp) -> Rewrites:
    operators: tuple[type[ast.operator], ...] = _OPERATORS
    if _is_one(node.right):
        operators = (ast.Add, ast.Sub)  # any other would only hide the 1
    elif isinstance(node.right, ast.Constant):
        operators = (*_OPERATORS, ast.Pow)
    for operator in operators:
        is_sign = {type(node.op), operator} == {ast.Add, ast.Sub}
        yield "sign" if is_sign else "operator", like(node, op=operator())
    if isinstance(node.op, ast.Mult):
        yield "operator", like(node, op=ast.MatMult())
    both = ast.Tuple([node.left, node.right], ast.Load())
    yield "operator", _around("np.append(*_)", both)  # + joins lists, but adds arrays


def _other_operands(node: ast.BinOp) -> Rewrites:
    left, right = node.left, node.right
    steps_by_one = isinstance(node.op, ast.Add | ast.Sub) and _is_one(right)
    yield "order", like(node, left=right, right=left)
    yield "off by one" if steps_by_one else "extra step", left
    yield "extra step", right
    if steps_by_one and isinstance(left, ast.Call) and left.args:  # int(e) + 1 is no ceiling
        yield "function", _around("int(np.ceil(_))", left.args[0])


def _other_brackets(node: ast.BinOp) -> Rewrites:
    left, right = node.left, node.right
    if isinstance(left, ast.BinOp):
        # (a / b) * c becomes a / (b * c)
        yield "brackets", like(left, right=like(node, left=left.right))
        if isinstance(left.right, ast.BinOp):
            # (a * b ** c) / d becomes a * b ** (c / d)
            deeper = like(left.right, right=like(node, left=left.right.right))
            yield "brackets", like(left, right=deeper)
    if isinstance(right, ast.BinOp):
        # a - (b / c) becomes (a - b) / c
        yield "brackets", like(right, left=like(node, right=right.left))


def _other_indices(node: ast.BinOp) -> Rewrites:
    """With every index one further on or back, as from t[j+3] - t[j] to t[j+4] - t[j+1]."""
    if not (isinstance(node.left, ast.Subscript) and isinstance(node.right, ast.Subscript)):
        return
    if isinstance(node.left.slice, ast.Slice) or isinstance(node.right.slice, ast.Slice):
        return
    for template in ("_ + 1", "_ - 1"):
        left = like(node.left, slice=_around(template, node.left.slice))
        right = like(node.right, slice=_around(template, node.right.slice))
        yield "off by one", like(node, left=left, right=right)


def _other_calls(node: ast.Call) -> Rewrites:
    function, arguments = node.func, node.args
    for swapped in _swaps(arguments):
        yield "order", like(node, args=swapped)
    for argument in arguments[:2]:
        yield "extra step", argument

    name_field = "attr" if isinstance(function, ast.Attribute) else "id"
    called = getattr(function, name_field, "")
    for family in _FAMILIES:
        if called in family:
            for relative in family:
                yield "function", like(node, func=like(function, **{name_field: relative}))
    if called in ("int", "round") and arguments:
        yield "function", _around("int(np.floor(_))", arguments[0])
        yield "function", _around("int(np.ceil(_))", arguments[0])
    if called == "searchsorted" and not node.keywords:
        yield "comparison", like(node, keywords=[ast.keyword("side", ast.Constant("right"))])
    if called == "sort" and not arguments and isinstance(function, ast.Attribute):
        yield "function", _around("sorted(_)", function.value)


def _names_a_module(node: ast.expr) -> bool:
    """Such as np, or np.pi."""
    if not isinstance(node, ast.Name | ast.Attribute):
        return False
    return ast.unparse(node).partition(".")[0] in _MODULES


def _wrapped(node: ast.expr, templates_by_kind: dict[str, list[str]]) -> Rewrites:
    for kind, templates in templates_by_kind.items():
        for template in templates:
            yield kind, _around(template, node)


class _Filler(ast.NodeTransformer):
    def __init__(self, filling: ast.expr) -> None:
        self.filling = filling

    def visit_Name(self, name: ast.Name) -> ast.expr:
        return self.filling if name.id == "_" else name


def _around(template: str, node: ast.expr) -> ast.expr:
    """The template's tree, with the node in the place of `_`."""
    source = template.replace("np.", "__import__('numpy').")  # the student may have no np
    return _Filler(node).visit(ast.parse(source, mode="eval").body)


def _swaps(items: list[Any]) -> Iterator[list[Any]]:
    """The list with each pair of its items exchanged."""
    for j in range(len(items)):
        for i in range(j):
            swapped = list(items)
            swapped[i], swapped[j] = items[j], items[i]
            yield swapped
