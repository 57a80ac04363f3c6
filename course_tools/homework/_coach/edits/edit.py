"""One small change to a function's syntax tree, and how to make it and take it back."""

import ast
import copy
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

Definition = ast.FunctionDef | ast.Lambda
Node = TypeVar("Node", bound=ast.AST)

# In the order in which they are tried. A question names the kind of slip, never the cure.
QUESTIONS = {
    "needless line": "Is this needed at all? Does it undo or repeat what another line does?",
    "comparison": "Look at the comparison. Is it the right way round, and what about equality?",
    "operator": "Is each operator the one that your formula has?",
    "brackets": "In what order does Python do these operations? Look at the brackets.",
    "function": "Does each function or method here do just what you need?",
    "absolute value": "What happens here when a number is negative?",
    "statements": "Is this line in the right place? Look at its indentation too.",
    "loop": "How often should this run, and when should the loop stop?",
    "off by one": "Is a bound, an index or a count out by one? Try the first and the last case.",
    "sign": "Check the signs.",
    "order": "Are things here in the right order?",
    "name": "Is each name here the one that you mean?",
    "number": "Check each number here against your derivation.",
    "missing return": "This line works out a value. Where does that value go?",
    "rounding": "Must a value here be a whole number, and if so, rounded which way?",
    "own copy": "Do you need a list or an array of your own here, and of which type of number?",
    "sorting": "Must something here be in increasing order, or have each entry only once?",
    "shape": "Which are the rows here, and which the columns?",
    "power": "Should something here be squared, or under a square root?",
    "factor": "Is a constant factor missing here? Compare with your derivation.",
    "extra step": "Something is done here that should not be.",
    "extreme case": "What does this give in the most extreme case that the problem allows?",
    "missing factor": "Is a factor or a term missing here?",
    "term": "Compare each term with your derivation, and look at its index.",
}
_RANKS = {kind: rank for rank, kind in enumerate(QUESTIONS)}


class Edit(NamedTuple):
    """Put `new` in the place `key` of `holder`."""

    kind: str  # a key of QUESTIONS
    line: int
    holder: Any  # a node, or a list of nodes
    key: Any  # a field's name; or, for a list, an index or a slice
    new: Any

    @property
    def rank(self) -> float:
        """Lower is tried sooner. Of two edits of a kind, one that adds no operation is likelier."""
        if isinstance(self.new, ast.BinOp):
            return _RANKS[self.kind] + 0.5
        return _RANKS[self.kind]


@contextmanager
def applied(edit: Edit) -> Iterator[None]:
    """The tree is changed in place, because a copy for each of thousands of edits would be slow."""
    new_nodes = edit.new if isinstance(edit.new, list) else [edit.new]
    for node in new_nodes:
        ast.fix_missing_locations(node)
    if isinstance(edit.holder, list):
        items = list(edit.holder)
        edit.holder[edit.key] = edit.new
        try:
            yield
        finally:
            edit.holder[:] = items
    else:
        value = getattr(edit.holder, edit.key)
        setattr(edit.holder, edit.key, edit.new)
        try:
            yield
        finally:
            setattr(edit.holder, edit.key, value)


def like(node: Node, **fields: Any) -> Node:
    """A shallow copy of the node, with these fields changed."""
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed
