"""Folders that `update` must not take for the new course, or for a whole copy."""

import shutil
import zipfile

from course_tools.cli import main


def test_a_download_that_was_typed_in_is_refused_and_so_is_a_folder_of_one_week(tmp_path, capsys):
    main(["handout", str(tmp_path / "course.zip")])
    for name in ("mine", "download"):
        zipfile.ZipFile(tmp_path / "course.zip").extractall(tmp_path / name)
    mine, download = (tmp_path / name / "interpolation-course" for name in ("mine", "download"))
    homework = download / "notebooks/homework/hw1_linear.ipynb"
    homework.write_bytes(homework.read_bytes().replace(b"# YOUR CODE HERE", b"return 1", 1))
    assert main(["update", str(mine), "--from", str(download)]) == 1
    assert "someone has typed in" in capsys.readouterr().err

    (week := mine / "week1").mkdir()
    shutil.copy(mine / "notebooks/01_linear.ipynb", week)
    assert main(["update", str(week), "--from", str(tmp_path / "course.zip")]) == 1
    assert f'run: update "{mine.resolve()}"' in capsys.readouterr().err
