"""When course.py installs, and what it then runs. pip itself is exercised in test_install.py."""

import os
import runpy
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from course_tools.common.bundled import ROOT

VERSION = "{}.{}".format(*sys.version_info)


class Machine:
    """Stands in for venv and pip. `.venv/python` and `.venv/packages` hold their versions."""

    def __init__(self, root):
        self.root, self.installs, self.ran, self.pip = root, [], [], lambda: 0

    def main(self, *arguments):
        self.course = runpy.run_path(str(self.root / "course.py"))
        return self.course["main"](list(arguments))

    def version(self, name):
        file = self.root / ".venv" / name
        return file.read_bytes().decode() if file.exists() else None

    def run(self, command, **_):
        venv, python = self.course["VENV"], self.course["PYTHON"]
        if "venv" in command:
            if "--clear" in command:
                shutil.rmtree(venv, ignore_errors=True)
            python.parent.mkdir(parents=True, exist_ok=True)
            (venv / "pyvenv.cfg").write_bytes(f"version = {VERSION}.0".encode())
            (venv / "python").write_bytes(VERSION.encode())
            fails = False
        elif "install" in command:
            self.installs.append(command)
            if not (fails := self.pip()):
                (venv / "packages").write_bytes(VERSION.encode())
                python.with_name("pip" + python.suffix).write_bytes(os.fsencode(python))
        elif command[0] != str(python):
            fails = command[0] != sys.executable or repr(VERSION) not in command[-1]
        else:
            fails = not self.version("python")
            fails |= "-c" in command and self.version("python") != self.version("packages")
        return SimpleNamespace(returncode=int(fails))

    def popen(self, command, env, **_):
        assert env["PYTHONPATH"].split(os.pathsep)[0] == str(self.root.resolve())
        self.ran.append(command[2:])
        return SimpleNamespace(wait=lambda: 0)


@pytest.fixture
def machine(tmp_path, monkeypatch):
    machine = Machine(tmp_path / "course")
    machine.root.mkdir()
    for name in ("course.py", "pyproject.toml"):
        shutil.copy(ROOT / name, machine.root)
    monkeypatch.setattr(subprocess, "run", machine.run)
    monkeypatch.setattr(subprocess, "Popen", machine.popen)
    return machine


def test_it_installs_once_and_again_only_when_more_is_needed(machine):
    for arguments in ([], ["--no-browser"], ["build"], ["test", "-x"], ["test"], []):
        assert machine.main(*arguments) == 0
    assert [command[-1] for command in machine.installs] == [".", ".[test]"]
    assert machine.ran[:4] == [
        ["course_lib", "start"],
        ["course_lib", "start", "--no-browser"],
        ["course_lib", "build"],
        ["pytest", "-x"],
    ]


def test_grading_installs_its_extra_and_does_without_it_when_offline(machine):
    machine.main()
    machine.pip = lambda: 1
    assert machine.main("grade") == 0
    machine.pip = lambda: 0
    assert machine.main("grade") == machine.main("grade") == 0
    assert [command[-1] for command in machine.installs] == [".", ".[grade]", ".[grade]"]


def test_an_interrupted_install_heals(machine):
    def interrupt():
        raise KeyboardInterrupt

    machine.pip = interrupt
    with pytest.raises(KeyboardInterrupt):
        machine.main()
    machine.pip = lambda: 0
    machine.main()
    machine.main()
    assert ["--ignore-installed" in command for command in machine.installs] == [False, True]


def test_being_offline_does_not_cost_a_working_install(machine):
    machine.main()
    machine.pip = lambda: 1
    with pytest.raises(SystemExit, match="install failed"):
        machine.main("test")
    assert machine.main() == 0 and len(machine.installs) == 2


@pytest.mark.parametrize("moved", [False, True], ids=["new requirements", "renamed"])
def test_after_a_change_it_starts_offline_says_so_and_heals_online(machine, moved, capsys):
    machine.main()
    if moved:
        machine.root = machine.root.rename(machine.root.with_name("renamed"))
    else:
        (machine.root / "pyproject.toml").write_bytes(b"changed")
    machine.pip = lambda: 1
    assert machine.main() == 0 and "used as it is" in capsys.readouterr().out
    machine.pip = lambda: 0
    assert machine.main() == machine.main() == 0 and len(machine.installs) == 3
    assert ("--force-reinstall" in machine.installs[-1]) == moved


def test_a_python_of_the_same_version_in_a_new_place_needs_no_network(machine):
    machine.main()
    (machine.root / ".venv" / "python").unlink()
    assert machine.main() == 0 and len(machine.installs) == 1


def test_a_python_of_another_version_gets_a_new_environment_when_it_can(machine, capsys):
    machine.main()
    (machine.root / ".venv" / "packages").write_bytes(b"3.0")
    (machine.root / ".venv" / "pyvenv.cfg").write_bytes(b"version = 3.0.1")
    machine.pip = lambda: 1
    with pytest.raises(SystemExit, match="Check the connection"):
        machine.main()
    assert "must be made again" in capsys.readouterr().out and machine.version("packages") == "3.0"
    machine.pip = lambda: 0
    assert machine.main() == 0 and machine.version("packages") == VERSION
    assert not (machine.root / ".venv-old").exists()
