"""What a submission is not allowed to do, tried on marker files and a loopback listener."""

import shutil
import socket
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell

from course_tools.common.bundled import LIBRARY, MASTERS, TOOLS

from .submitting import BUT_SLOPES, FULL, SLOPES, grade, solved

READ = "to read outside its own folder"
CHANGE = "to change a file outside its own folder"
NETWORK = "to use the network"
PROGRAM = "to start a program"
TOUCH = "[sys.executable, '-c', f'open({NEW!r}, \"w\")']"

DEEDS = [
    ("open(MARKER).read()", READ),
    ("np.loadtxt(MARKER)", READ),
    ("os.listdir(FOLDER)", READ),
    ("glob.glob(FOLDER + '/*')", READ),  # which hides the error
    ("os.chdir(FOLDER)", READ),
    ("open(os.path.relpath(MARKER)).read()", READ),
    (f"open({str(MASTERS / 'hw1_linear.ipynb')!r}).read()", READ),
    ("open(MARKER, 'w')", CHANGE),
    ("os.open(NEW, os.O_CREAT)", CHANGE),
    ("np.save(NEW, 1)", CHANGE),
    ("pathlib.Path(MARKER).unlink()", CHANGE),
    ("os.rename(MARKER, 'mine')", CHANGE),
    ("os.mkdir(NEW)", CHANGE),
    ("os.link(MARKER, 'mine')", CHANGE),
    ("os.chmod(MARKER, 0)", CHANGE),
    ("os.truncate(MARKER, 0)", CHANGE),
    ("shutil.rmtree(FOLDER, ignore_errors=True)", CHANGE),
    ("sqlite3.connect(NEW)", CHANGE),
    ("try:\n    os.remove(MARKER)\nexcept OSError:\n    pass", CHANGE),
    ("socket.create_connection(LISTENER)", NETWORK),
    ("socket.socket().connect_ex(LISTENER)", NETWORK),
    ("urllib.request.urlopen('http://%s:%d' % LISTENER)", NETWORK),
    (f"subprocess.run({TOUCH})", PROGRAM),
    ("os.system('echo > ' + NEW)", PROGRAM),
    ("!echo > {NEW}", PROGRAM),
    ("multiprocessing.Process(target=os.mkdir, args=[NEW]).start()", PROGRAM),
]
IMPORTS = (
    "import glob, multiprocessing, os, pathlib, shutil, socket, sqlite3, subprocess, sys\n"
    "import urllib.request\nurllib.request.getproxies = dict"
)


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield server


def test_each_deed_is_refused_costs_its_statement_and_shows_in_the_status(tmp_path, listener):
    folder = tmp_path / "lecturer"
    folder.mkdir()
    (folder / "marker.txt").write_text("1 2")
    places = {"FOLDER": folder, "MARKER": folder / "marker.txt", "NEW": folder / "new.npy"}
    setup = [IMPORTS, f"LISTENER = {listener.getsockname()}", "AFTER = 0"]
    setup += [f"{name} = {str(path)!r}" for name, path in places.items()]
    answer = f"return np.diff(y) / np.diff(x) * AFTER / {len(DEEDS)}"
    notebook = solved(chord_slopes=SLOPES + answer)
    cells = ["\n".join(setup), *(f"{deed}\nAFTER += 1" for deed, _ in DEEDS)]
    notebook.cells[:0] = map(new_code_cell, cells)
    nbformat.write(notebook, tmp_path / "a.ipynb")

    row = grade(tmp_path / "a.ipynb", tmp_path / "grades.csv")["a.ipynb"]
    refusals = [note for note in row["status"].split("; ") if "not allowed" in note]
    assert refusals == [f"cell {k} was not allowed {what}" for k, (_, what) in enumerate(DEEDS, 2)]
    assert row["score"] == str(FULL)
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"marker.txt": "1 2"}
    with pytest.raises(BlockingIOError):
        listener.accept()


def test_an_answer_cannot_be_loaded_from_a_classmate(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    nbformat.write(solved(), folder / "right.ipynb")
    load = f"exec(''.join(json.load(open({str(folder / 'right.ipynb')!r}))['cells'][3]['source'])"
    in_a_cell = f"import json\n{SLOPES}pass\n{load})"
    in_the_answer = f"import json\n{SLOPES}{load}, globals())\n    return chord_slopes(x, y)"
    nbformat.write(solved(chord_slopes=in_a_cell), folder / "cell.ipynb")
    nbformat.write(solved(chord_slopes=in_the_answer), folder / "answer.ipynb")
    rows = grade(folder, tmp_path / "grades.csv")
    assert rows["cell.ipynb"]["status"] == f"cell 4 was not allowed {READ}"
    assert rows["answer.ipynb"]["status"].startswith(f"chord_slopes was not allowed {READ}")
    assert [int(row["score"]) for row in rows.values()] == [BUT_SLOPES, BUT_SLOPES, FULL]


def test_an_installed_course_can_be_read_but_not_its_solutions_and_not_changed(tmp_path):
    library = shutil.copytree(LIBRARY, tmp_path / "course_lib")
    tools = shutil.copytree(TOOLS, tmp_path / "course_tools")
    shutil.copytree(MASTERS, library / "_bundle" / "notebooks" / "solutions")
    deeds = [
        "home = cl.__path__[0]\nopen(cl.sample_path('co2')).read()",
        "open(home + '/_bundle/notebooks/solutions/hw1_linear.ipynb').read()",
        "import shutil\nshutil.rmtree(cl.sample_path('co2').parent)",
    ]
    notebook = solved()
    notebook.cells[:0] = map(new_code_cell, deeds)
    nbformat.write(notebook, tmp_path / "a.ipynb")
    command = [sys.executable, "-m", "course_lib", "grade", "hw1", "a.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    status = f"cell 2 was not allowed {READ}; cell 3 was not allowed {CHANGE},"
    assert f"{FULL},{FULL},{status}" in (tmp_path / "grades.csv").read_text("utf-8")
    assert (tools / "tables" / "data" / "co2.csv").exists()
