"""Edits of whole statements: their order, their indentation and their kind."""

import ast
import copy
from collections.abc import Iterator

from .edit import Edit, like


def of_block(block: list[ast.stmt], names: list[str]) -> Iterator[Edit]:
    """The edits of each statement in a body. `names` are the function's variables."""
    for i in range(len(block)):
        yield from _rearranged(block, i)
        yield from _of_another_kind(block, i)
        if isinstance(block[i], ast.Assign | ast.AugAssign | ast.Return | ast.Expr):
            for renamed in _with_names_exchanged(block[i], names):
                yield Edit("order", block[i].lineno, block, i, renamed)


def _rearranged(block: list[ast.stmt], i: int) -> Iterator[Edit]:
    statement = block[i]
    following = block[i + 1] if i + 1 < len(block) else None
    this_one, this_and_next = slice(i, i + 1), slice(i, i + 2)

    if following:
        yield Edit("statements", statement.lineno, block, this_and_next, [following, statement])
    yield Edit("needless line", statement.lineno, block, this_one, [ast.Pass()])

    if isinstance(statement, ast.For | ast.While | ast.If):
        *kept, last = statement.body
        if kept:  # its last line is indented too far
            shorter = like(statement, body=kept)
            yield Edit("statements", last.lineno, block, this_one, [shorter, last])
        if following:  # the line after it is not indented far enough
            longer = like(statement, body=[*statement.body, following])
            yield Edit("statements", following.lineno, block, this_and_next, [longer])


def _of_another_kind(block: list[ast.stmt], i: int) -> Iterator[Edit]:
    statement = block[i]
    line = statement.lineno
    match statement:
        case ast.If(test=test, body=body):
            yield Edit("loop", line, block, i, ast.While(test, body, []))
            yield Edit("loop", line, statement, "body", [*body, ast.Break()])
        case ast.AugAssign():
            for operator in (ast.Add, ast.Sub, ast.Mult, ast.Div):
                yield Edit("operator", line, statement, "op", operator())
        case ast.Assign(targets=[ast.Name() | ast.Subscript() as total, *_], value=value):
            yield Edit("operator", line, block, i, ast.AugAssign(total, ast.Add(), value))
        case ast.Expr(value=value):
            yield Edit("missing return", line, block, i, ast.Return(value))


def _with_names_exchanged(statement: ast.stmt, names: list[str]) -> Iterator[ast.stmt]:
    """With two names exchanged throughout, as where a line repeats its slip."""
    used = [node.id for node in ast.walk(statement) if isinstance(node, ast.Name)]
    repeated = [name for name in names if used.count(name) > 1]
    for k, one in enumerate(repeated):
        for other in repeated[:k]:
            exchange = {one: other, other: one}
            new = copy.deepcopy(statement)
            for node in ast.walk(new):
                if isinstance(node, ast.Name):
                    node.id = exchange.get(node.id, node.id)
            yield new
