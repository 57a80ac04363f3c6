"""Runs an answer once more with every expression recorded, to see the values at the fault."""

import ast
import sys
import traceback
from collections.abc import Callable
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

from .._problem import Inputs
from .bench import FEW_LINES, Bench
from .source import compiled, definitions, line_of

RECORD = "__record__"  # the name by which the rewritten code reaches `Replay._record`
_NO_PLAIN_VALUES = ast.JoinedStr | ast.pattern | ast.arguments  # nothing inside is recorded


class Step(NamedTuple):
    """One expression of the student's, at one moment."""

    node: ast.expr
    line: str
    values: dict[ast.expr, Any]  # the latest value of each expression in that call of the function

    def value(self, node: ast.expr) -> Any:
        """None if it was not reached."""
        return node.value if isinstance(node, ast.Constant) else self.values.get(node)


class Replay:
    """`on_operation` is shown each arithmetic operation, such as a / b, just after it is done."""

    def __init__(self, bench: Bench, inputs: Inputs, on_operation: Callable[[Step], None]) -> None:
        self._on_operation = on_operation
        self._expressions: list[tuple[ast.expr, FunctionType]] = []
        self._values: dict[FrameType, dict[ast.expr, Any]] = {}
        recording: dict[FunctionType, CodeType] = {}
        for function, definition in definitions(bench.functions):
            code = compiled(self._rewritten(definition, function), function.__code__.co_filename)
            if code and code.co_freevars == function.__code__.co_freevars:
                recording[function] = code
        answer = bench.fresh(recording, {RECORD: self._record})
        self.trial = bench.run(inputs, answer, FEW_LINES)

    def _rewritten(self, node: Any, function: FunctionType) -> Any:
        """A copy of the tree in which each expression e has become RECORD(its number, e)."""
        if isinstance(node, list):
            return [self._rewritten(item, function) for item in node]
        if not isinstance(node, ast.AST) or isinstance(node, _NO_PLAIN_VALUES):
            return node
        fields = {name: self._rewritten(part, function) for name, part in ast.iter_fields(node)}
        new = ast.copy_location(type(node)(**fields), node)
        if not (isinstance(node, ast.expr) and isinstance(new, ast.expr)):
            return new
        self._expressions.append((node, function))
        if not _has_a_value(node):
            return new
        number = ast.Constant(len(self._expressions) - 1)
        call = ast.Call(ast.Name(RECORD, ast.Load()), [number, new], [])
        return ast.fix_missing_locations(ast.copy_location(call, node))

    def _record(self, number: int, value: Any) -> Any:
        node, function = self._expressions[number]
        values = self._values.setdefault(sys._getframe(1), {})
        values[node] = value
        if isinstance(node, ast.BinOp):
            self._on_operation(Step(node, line_of(function, node.lineno), values))
        return value

    def failing_step(self) -> Step | None:
        """The innermost of the student's expressions that the error came out of."""
        if self.trial.error is None:
            return None
        trace = self.trial.error.__traceback__
        frames = [frame for frame, _ in traceback.walk_tb(trace)]
        places = traceback.extract_tb(trace)
        for frame, place in reversed(list(zip(frames, places, strict=True))):
            for node, function in self._expressions:
                if function.__code__.co_filename == place.filename and _is_at(node, place):
                    return Step(node, line_of(function, node.lineno), self._values.get(frame, {}))
        return None


def _is_at(node: ast.expr, place: traceback.FrameSummary) -> bool:
    span = (node.lineno, node.col_offset, node.end_lineno, node.end_col_offset)
    return span == (place.lineno, place.colno, place.end_lineno, place.end_colno)


def _has_a_value(node: ast.expr) -> bool:
    """Whether it can stand as the argument of a call, and is worth recording."""
    if isinstance(node, ast.Constant | ast.Slice | ast.Starred | ast.Lambda):
        return False
    if isinstance(node, ast.Tuple) and any(isinstance(item, ast.Slice) for item in node.elts):
        return False
    return isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
