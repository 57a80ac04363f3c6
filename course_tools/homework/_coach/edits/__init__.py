"""Small single edits of a function's syntax tree, each of a kind that undoes a common slip."""

import ast
import copy
from collections.abc import Iterable, Iterator
from typing import Any

from .edit import QUESTIONS, Definition, Edit, applied
from .expressions import additions, alterations
from .statements import of_block

__all__ = ["QUESTIONS", "Definition", "Edit", "applied", "edits", "nests_a_list_in_itself"]


def edits(definition: Definition) -> Iterator[Edit]:
    """Every edit of the function, in the order of its tree."""
    nodes = list(ast.walk(definition))
    names = _variables(nodes)
    terms = _entries_read(nodes)
    in_an_index = _all_parts(_indices(nodes))
    # A name in an exponent could start a power that never ends, and nothing can interrupt one.
    in_an_exponent = _all_parts(_exponents(nodes))

    for parent in nodes:
        is_operand = isinstance(parent, ast.BinOp | ast.UnaryOp | ast.Compare)
        for field, value in ast.iter_fields(parent):
            if isinstance(value, list) and value and isinstance(value[0], ast.stmt):
                yield from of_block(value, names)
            if field in ("func", "defaults"):
                continue
            for holder, key, node in _expressions_in(parent, field):
                rewrites = list(alterations(node, names, is_index=node in in_an_index))
                if node not in in_an_exponent:
                    rewrites += additions(node, is_operand, names, terms)
                for kind, new in rewrites:
                    yield Edit(kind, node.lineno, holder, key, new)


def _expressions_in(parent: ast.AST, field: str) -> Iterator[tuple[Any, Any, ast.expr]]:
    """Each expression in this field, after the holder and the key of its place."""
    value = getattr(parent, field)
    if isinstance(value, ast.expr):
        yield parent, field, value
    elif isinstance(value, list):
        for index, item in enumerate(value):
            if isinstance(item, ast.expr):
                yield value, index, item


def _variables(nodes: list[ast.AST]) -> list[str]:
    names = [node.arg for node in nodes if isinstance(node, ast.arg)]
    for node in nodes:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.append(node.id)
    return list(dict.fromkeys(names))


def _entries_read(nodes: list[ast.AST]) -> list[ast.Subscript]:
    """Such as x[i + 1], each once."""
    entries = {}
    for node in nodes:
        if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Load):
            entries[ast.dump(node)] = copy.deepcopy(node)
    return list(entries.values())


def _indices(nodes: list[ast.AST]) -> Iterator[ast.expr]:
    for node in nodes:
        match node:
            case ast.Subscript(slice=index):
                yield index
            case ast.Call(func=ast.Name(id="range" | "len")):
                yield node


def _exponents(nodes: list[ast.AST]) -> Iterator[ast.expr]:
    for node in nodes:
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            yield node.right


def _all_parts(expressions: Iterable[ast.expr]) -> set[ast.AST]:
    return {part for expression in expressions for part in ast.walk(expression)}


def nests_a_list_in_itself(definition: Definition) -> bool:
    """As `a.append(a)` does. NumPy would follow such a list until memory ran out."""
    for node in ast.walk(definition):
        match node:
            case ast.Call(func=ast.Attribute(value=owner, attr="append" | "insert"), args=stored):
                pass
            case ast.Assign(targets=[ast.Subscript(value=owner)], value=value):
                stored = [value]
            case ast.AugAssign(target=owner, value=ast.List(elts=stored)):
                pass
            case _:
                continue
        while isinstance(owner, ast.Subscript):
            owner = owner.value
        if isinstance(owner, ast.Name) and owner.id in _names_among(stored):
            return True
    return False


def _names_among(values: list[ast.expr]) -> Iterator[str]:
    """The bare names among the values, and among the items of those that are lists or tuples."""
    for value in values:
        items = value.elts if isinstance(value, ast.List | ast.Tuple) else [value]
        for item in items:
            if isinstance(item, ast.Name):
                yield item.id
