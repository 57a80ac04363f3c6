import re

from course_tools.cli import main
from course_tools.common import bundled


def test_the_command_reads_course_toml_and_tells_the_seed_it_chose(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(bundled, "ROOT", tmp_path)
    (tmp_path / "course.toml").write_text('title = "MATH <301>"\nlecturer = "Maths"', "utf-8")
    command = ["quiz", "hermite", "--versions", "2", "--out"]
    assert main([*command, str(tmp_path / "first")]) == 0
    seed = re.search(r"with seed (\d+)", capsys.readouterr().out)[1]
    assert main([*command, str(tmp_path / "again"), "--seed", seed]) == 0
    first, again = ((tmp_path / name / "papers.html").read_bytes() for name in ("first", "again"))
    assert first == again and b"MATH &lt;301&gt;" in first
