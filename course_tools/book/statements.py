"""The names that a top-level statement reads and writes, as far as its text tells."""

import ast
from collections.abc import Iterable
from dataclasses import dataclass, field

ANY_NAME = "*"  # what `from numpy import *` may change
_Comprehension = ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp


@dataclass(eq=False)
class Statement:
    node: ast.stmt
    reads: set[str] = field(default_factory=set)  # before it has set them itself
    sets: set[str] = field(default_factory=set)  # for certain, so their earlier values are gone
    changes: set[str] = field(default_factory=set)  # in part, or perhaps
    calls_on: set[str] = field(default_factory=set)  # the x of x.append(1), which may change x
    # What the functions that it defines read and change, whenever they are called.
    reads_later: set[str] = field(default_factory=set)
    changes_later: set[str] = field(default_factory=set)

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)

    @property
    def is_definition(self) -> bool:
        return isinstance(self.node, ast.FunctionDef)


def statement_of(node: ast.stmt) -> Statement:
    walker = _Walker(Statement(node))
    walker.visit(node)
    return walker.found


class _Walker(ast.NodeVisitor):
    """Visits the parts of a statement in the order in which Python runs them."""

    def __init__(self, found: Statement) -> None:
        self.found = found
        self.is_certain = True

    def _visit_all(self, nodes: Iterable[ast.AST | None]) -> None:
        for node in filter(None, nodes):
            self.visit(node)

    def _read(self, name: str) -> None:
        if name not in self.found.sets:
            self.found.reads.add(name)

    def _write(self, name: str) -> None:
        (self.found.sets if self.is_certain else self.found.changes).add(name)

    def visit_Name(self, node: ast.Name) -> None:
        if isinstance(node.ctx, ast.Load):
            self._read(node.id)
        else:
            self._write(node.id)

    def visit_alias(self, node: ast.alias) -> None:
        if node.name == ANY_NAME:
            self.found.changes.add(ANY_NAME)
        elif node.asname or "." not in node.name:
            self._write(node.asname or node.name)
        else:  # import scipy.linalg adds to scipy
            self.found.changes.add(node.name.partition(".")[0])

    def visit_Assign(self, node: ast.Assign) -> None:
        self._visit_all([node.value, *node.targets])

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        self._visit_all([node.value, node.target])

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        for name in _owner(node.target):
            self._read(name)
        self._visit_all([node.value, node.target])

    def visit_For(self, node: ast.For) -> None:
        self._visit_all([node.iter, node.target, *node.body, *node.orelse])

    def visit_Expr(self, node: ast.Expr) -> None:
        if isinstance(node.value, ast.Call) and isinstance(node.value.func, ast.Attribute):
            self.found.calls_on |= _owner(node.value.func)
        self.generic_visit(node)

    def _visit_part(self, node: ast.Subscript | ast.Attribute) -> None:
        if not isinstance(node.ctx, ast.Load):
            self.found.changes |= _owner(node)
        self.generic_visit(node)

    def _visit_branches(self, node: ast.stmt) -> None:
        was_certain, self.is_certain = self.is_certain, False
        self.generic_visit(node)
        self.is_certain = was_certain

    def _visit_comprehension(self, node: _Comprehension) -> None:
        self.visit(node.generators[0].iter)  # only this is worked out outside it
        for name in _outer_names(node):
            self._read(name)

    def _visit_function(self, node: ast.FunctionDef | ast.ClassDef | ast.Lambda) -> None:
        outer = _outer_names(node)
        inside = _Walker(Statement(self.found.node))
        inside.generic_visit(node)
        written = inside.found.sets | inside.found.changes | inside.found.calls_on
        self.found.reads_later |= outer
        self.found.changes_later |= written & outer
        if isinstance(node, ast.ClassDef):
            self.found.reads |= outer
        else:
            self._visit_all([*node.args.defaults, *node.args.kw_defaults])
        if not isinstance(node, ast.Lambda):
            self._visit_all(node.decorator_list)
            self._write(node.name)

    def visit(self, node: ast.AST) -> None:
        match node:
            case ast.Subscript() | ast.Attribute():
                self._visit_part(node)
            case ast.If() | ast.While() | ast.Try() | ast.Match():
                self._visit_branches(node)
            case ast.ListComp() | ast.SetComp() | ast.GeneratorExp() | ast.DictComp():
                self._visit_comprehension(node)
            case ast.FunctionDef() | ast.ClassDef() | ast.Lambda():
                self._visit_function(node)
            case _:
                super().visit(node)


def _owner(node: ast.expr) -> set[str]:
    """The x of x, x[0] or x.a.b; or nothing, if it begins with no name."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _outer_names(scope: ast.AST) -> set[str]:
    """The names in a function or a comprehension that are not its own."""
    used: set[str] = set()
    own: set[str] = set()
    declared: set[str] = set()
    for node in ast.walk(scope):
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else own).add(node.id)
        elif isinstance(node, ast.arg):
            own.add(node.arg)
        elif isinstance(node, ast.Global):
            declared.update(node.names)
    return (used - own) | declared
