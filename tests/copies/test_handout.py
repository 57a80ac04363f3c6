import zipfile

from course_tools.cli import main
from course_tools.common.bundled import MASTERS
from tests.build.test_student_copies import secrets


def test_the_handout_has_the_launcher_and_no_solutions(tmp_path):
    out = tmp_path / "course.zip"
    out.write_text("last year's")
    assert main(["handout", str(out)]) == 0
    assert (tmp_path / "course.1.zip").read_text() == "last year's"
    with zipfile.ZipFile(out) as archive:
        files = {n.partition("/")[2]: archive.read(n).decode() for n in archive.namelist()}
    assert {
        "course.py",
        "notebooks/homework/hw4_splines.ipynb",
        "course_tools/tables/data/co2.csv",
    } < {*files}
    assert not any(name.startswith(("tests", "notebooks/solutions")) for name in files)
    homework = "".join(text for name, text in files.items() if "homework" in name)
    assert [line for m in MASTERS.glob("*.ipynb") for line in secrets(m) if line in homework] == []
