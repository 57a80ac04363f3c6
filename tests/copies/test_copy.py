from course_tools.cli import main
from course_tools.homework._problems import ASSIGNMENTS


def test_copy_never_overwrites_and_says_what_it_kept(tmp_path, capsys):
    assert main(["copy", str(tmp_path)]) == 0
    assert not (tmp_path / "solutions").exists()
    edited, deleted = tmp_path / "homework/hw1_linear.ipynb", tmp_path / "01_linear.ipynb"
    edited.write_text("my work")
    deleted.unlink()
    assert main(["copy", str(tmp_path), "--solutions"]) == 0
    assert edited.read_text() == "my work" and deleted.exists()
    assert f"Kept your {edited}" in capsys.readouterr().out
    assert len(list(tmp_path.glob("solutions/*"))) == len(ASSIGNMENTS)
    assert main(["copy", str(edited)]) == 1
