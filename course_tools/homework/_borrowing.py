"""Whose code is running, and whether a student's function hands its work to a banned library."""

import glob
import sys
from functools import cache
from pathlib import Path
from types import FrameType, FunctionType
from typing import Any

_LIBRARIES = {"course_lib", "course_tools", "scipy", "numpy", *sys.stdlib_module_names}
# Such as a Formula, or the grader's stand-in for `display`: using these is no borrowing.
_CHECKERS_OWN = ("course_tools.homework", "course_lib.homework", "course_tools.grading")
# A library runs these as it loads. pandas and Numba load SciPy so, but hand it no work.
_LOADING = ("<module>", "__getattr__")


def is_students(frame: FrameType) -> bool:
    if _is_a_librarys(frame):
        return False
    # Code that is made from a string, as a named tuple's is, belongs to whoever calls it.
    while frame.f_code.co_filename == "<string>" and frame.f_back:
        frame = frame.f_back
    return _module(frame).startswith(_CHECKERS_OWN) or not _is_a_librarys(frame)


def _is_a_librarys(frame: FrameType) -> bool:
    package = _module(frame).partition(".")[0]
    return package in _LIBRARIES or _is_installed(package)


@cache
def _is_installed(package: str) -> bool:
    """Whether it lies in a folder of installed packages, as pandas does and a notebook does not."""
    file = getattr(sys.modules.get(package), "__file__", None)
    if package == "__main__" or not file:
        return False
    folder = Path(file).parents[1] if Path(file).stem == "__init__" else Path(file).parent
    return bool(glob.glob("*.dist-info", root_dir=folder))


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


class Borrowing:
    """Remembers the first banned library or routine that is used."""

    def __init__(self, banned: tuple[str, ...], answer: Any) -> None:
        self.banned = banned
        self.borrowed = self._first_banned(_named_by_compiled(answer))

    def banned_in(self, frame: FrameType) -> str:
        """The banned name that running this frame's code amounts to using, or ""."""
        return self._first_banned(_used_by(frame)) if self.banned else ""

    def notice(self, frame: FrameType, banned: str) -> None:
        """Look at a call of banned code, which has just begun."""
        if not self.borrowed and not _is_part_of_loading(frame):
            self.borrowed = banned

    def _first_banned(self, used: set[str]) -> str:
        return next((name for name in self.banned if name in used), "")


def _used_by(frame: FrameType) -> set[str]:
    """The libraries and routines that running this code amounts to using."""
    if _module(frame).startswith(_CHECKERS_OWN):
        return set()
    if not is_students(frame):
        package = _module(frame).partition(".")[0]
        return {package} | _routines(package, frame.f_code.co_name)
    names, namespace = frame.f_code.co_names, frame.f_globals
    used = {"scipy"} if uses_scipy(names, namespace) else set()
    return used.union(*(_named_by_compiled(namespace.get(name)) for name in names))


def _routines(package: str, name: str) -> set[str]:
    return {f"{package}.{name}", f"{package}.linalg.{name}"}


def _named_by_compiled(value: Any) -> set[str]:
    """A function under Numba's @njit runs unseen, so look at which of NumPy's routines it names."""
    if not type(value).__module__.startswith("numba."):
        return set()
    source = getattr(value, "py_func", None)
    names = source.__code__.co_names if isinstance(source, FunctionType) else ()
    return {routine for name in names for routine in _routines("numpy", name)}


def _is_part_of_loading(frame: FrameType) -> bool:
    """Whether a library is loading, anywhere between the student's code and this call."""
    caller: FrameType | None = frame
    while caller and not is_students(caller) and not _module(caller).startswith(_CHECKERS_OWN):
        if caller.f_code.co_name in _LOADING:
            return True
        caller = caller.f_back
    return False


def uses_scipy(names: tuple[str, ...], namespace: dict[str, Any]) -> bool:
    """SciPy's compiled routines run unseen, so look at what the code names."""
    for name in names:
        value = namespace.get(name)
        if type(value).__name__ == "fortran":  # a LAPACK wrapper
            return True
        origins = (name, getattr(value, "__name__", ""), getattr(value, "__module__", ""))
        if any(str(origin).partition(".")[0] == "scipy" for origin in origins):
            return True
    return False
