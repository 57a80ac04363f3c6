"""Stops a submission's accidents and shortcuts, by Python's audit hooks. It is no sandbox.

It sees what Python reports. Compiled code, ctypes and a determined student can get past it.
"""

import glob
import mimetypes
import os
import site
import sys
import sysconfig
import zoneinfo
from types import FrameType
from typing import Any, NoReturn

from ...common.bundled import PACKAGES

# For each event, the places among its arguments of the paths that it reads or changes.
READS = {"os.listdir": [0], "os.scandir": [0], "os.chdir": [0]}
CHANGES = {
    "os.chflags": [0],
    "os.chmod": [0],
    "os.chown": [0],
    "os.link": [0, 1],
    "os.mkdir": [0],
    "os.remove": [0],
    "os.removexattr": [0],
    "os.rename": [0, 1],
    "os.rmdir": [0],
    "os.setxattr": [0],
    "os.symlink": [0, 1],
    "os.truncate": [0],
    "os.utime": [0],
    "shutil.copyfile": [1],
    "shutil.rmtree": [0],  # it then deletes by names that are relative to an open folder
    "sqlite3.connect": [0],
    "_winapi.CopyFile2": [0, 1],
}
NETWORK = {
    "socket.bind",
    "socket.connect",
    "socket.getaddrinfo",
    "socket.gethostbyaddr",
    "socket.gethostbyname",
    "socket.getnameinfo",
    "socket.sendmsg",
    "socket.sendto",
}
PROGRAMS = {
    "os.exec",
    "os.fork",
    "os.forkpty",
    "os.posix_spawn",
    "os.spawn",
    "os.startfile",
    "os.system",
    "subprocess.Popen",
    "_winapi.CreateProcess",
}
SIGNALS = {"os.kill", "os.killpg"}
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_TRUNC

# The system's own tables, which pandas, openpyxl and psutil read when they are imported
SYSTEM_TABLES = [*mimetypes.knownfiles, *zoneinfo.TZPATH, "/etc/localtime", "/dev/urandom"]
SYSTEM_TABLES += ["/proc/cpuinfo", "/proc/meminfo", "/proc/stat"]


class Refused(PermissionError):
    pass


class Guard:
    """Writing is allowed in `scratch` alone, and reading there and in the installed packages."""

    def __init__(self, scratch: str) -> None:
        installed = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib")]
        installed += [*site.getsitepackages(), site.getusersitepackages(), *map(str, PACKAGES)]
        installed += [os.path.join(sys.base_prefix, "DLLs")]  # Windows' compiled modules
        installed += [folder for folder in sys.path if glob.glob("*.dist-info", root_dir=folder)]
        self.writable = [_resolved(scratch)]
        self.readable = self.writable + [_resolved(path) for path in installed + SYSTEM_TABLES]
        self.refusals: list[str] = []

    def install(self) -> None:
        """For the rest of this process's life."""
        sys.addaudithook(self._on_event)
        if sys.platform != "win32":  # multiprocessing starts programs by this, with no event
            import _posixsubprocess

            _posixsubprocess.fork_exec = self.refuse_program

    def take_refusals(self) -> list[str]:
        """What was refused since the last call, even where the student's code hid the error."""
        refusals, self.refusals = self.refusals, []
        return refusals

    def refuse_program(self, *_: Any, **__: Any) -> NoReturn:
        self._refuse("to start a program")

    def _on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            path, _mode, flags = arguments
            if path != os.devnull:
                self._check(path, is_change=bool(flags & _WRITING))
        elif event in READS:
            for place in READS[event]:
                self._check(arguments[place], is_change=False)
        elif event in CHANGES:
            for place in CHANGES[event]:
                self._check(arguments[place], is_change=True)
        elif event in NETWORK:
            self._refuse("to use the network")
        elif event in PROGRAMS:
            self.refuse_program()
        elif event in SIGNALS and arguments[0] != os.getpid():
            self._refuse("to signal another program")

    def _check(self, path: Any, is_change: bool) -> None:
        if isinstance(path, int):  # a file that is open already
            return
        resolved = _resolved(path or ".")
        if is_change:
            if not _is_within(resolved, self.writable):
                self._refuse("to change a file outside its own folder")
        elif not _is_within(resolved, self.readable) or _holds_solutions(resolved):
            self._refuse("to read outside its own folder")

    def _refuse(self, deed: str) -> NoReturn:
        if not _is_importing_a_library() and deed not in self.refusals:
            self.refusals.append(deed)
        raise Refused(f"a submission is not allowed {deed}")


def _resolved(path: Any) -> str:
    """With links followed, and a separator at the end so that /a/b is no prefix of /a/bc."""
    return os.path.join(os.path.normcase(os.path.realpath(os.fsdecode(path))), "")


def _is_within(resolved: str, places: list[str]) -> bool:
    return resolved.startswith(tuple(places))


def _holds_solutions(resolved: str) -> bool:
    """An installed copy of the course has its notebooks inside it."""
    return "course_lib/_bundle/" in resolved.replace(os.sep, "/")


def _is_importing_a_library() -> bool:
    """Libraries look around as they load, for fonts or settings, and do without if refused."""
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False
