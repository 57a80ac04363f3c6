"""Stand-ins for Matplotlib, which is a large download that most runs do not need.

The plots of earlier cells are not shown again, so their calls can go to a stand-in that does
nothing. As soon as a real value or a real plot is wanted, the run starts again with Matplotlib.
"""

from collections.abc import Sequence
from typing import Any, NoReturn

# What the book's first cells import. Any other import may be misspelt, so it is really made.
PUT_OFF = {"matplotlib", "matplotlib.pyplot", "matplotlib.textpath.TextPath"}
DRAWING_NOTHING = {"cycler", "rc", "use"}  # functions that only prepare later plots


class MatplotlibNeeded(Exception):
    pass


class Plotting:
    """What one Python knows of its need for Matplotlib."""

    def __init__(self) -> None:
        self.is_real = False
        self.calls_matter = False  # as they do when a plot would be shown to the reader
        self.is_needed = False  # noted as well as raised, since the reader's code may catch errors

    def demand(self) -> NoReturn:
        self.is_needed = True
        raise MatplotlibNeeded

    def stand_in_for(self, module: str, names: Sequence[str]) -> "StandIn":
        """What `import module` or `from module import names` gives."""
        imported = {f"{module}.{name}" for name in names} or {module}
        if not imported <= PUT_OFF:
            self.demand()
        return StandIn(self, module)


class StandIn:
    """It takes calls and assignments. Every other use needs the object that it stands for."""

    __slots__ = ("_name", "_plotting")
    _name: str
    _plotting: Plotting

    def __init__(self, plotting: Plotting, name: str) -> None:
        object.__setattr__(self, "_plotting", plotting)
        object.__setattr__(self, "_name", name)

    def __getattr__(self, name: str) -> "StandIn":
        if name.startswith("__"):  # as when NumPy asks whether this is an array
            self._plotting.demand()
        return StandIn(self._plotting, name)

    def __call__(self, *_: Any, **__: Any) -> "StandIn":
        if self._plotting.calls_matter and self._name not in DRAWING_NOTHING:
            self._plotting.demand()
        return self

    def __setattr__(self, name: str, value: Any) -> None:
        pass

    def __setitem__(self, key: Any, value: Any) -> None:
        if self._name != "rcParams":
            self._plotting.demand()

    @property  # type: ignore[misc]
    def __class__(self) -> type:  # which isinstance reads
        self._plotting.demand()


def _demand(stand_in: StandIn, *_: Any) -> NoReturn:
    stand_in._plotting.demand()


# Python looks special methods up on the class, so __getattr__ does not hear of them.
_ARITHMETIC = (
    *("add", "sub", "mul", "matmul", "truediv", "floordiv", "mod", "divmod", "pow"),
    *("and", "or", "xor", "lshift", "rshift"),
)
_OTHERS = (
    *("abs", "neg", "pos", "invert", "round", "eq", "ne", "lt", "le", "gt", "ge", "hash"),
    *("bool", "int", "index", "float", "complex", "str", "repr", "format", "dir"),
    *("len", "getitem", "iter", "next", "enter", "exit"),
)
for _method in [*_ARITHMETIC, *(f"r{name}" for name in _ARITHMETIC), *_OTHERS]:
    setattr(StandIn, f"__{_method}__", _demand)
