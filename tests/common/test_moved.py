"""The places to which the files of release 0.3 have moved."""

import zipfile

from course_tools.common.bundled import ROOT, files_of_packages
from course_tools.common.moved import new_path, warning_about
from tests.released.record import RELEASED

DROPPED = {
    "course_lib/_book/programs.py",
    "course_lib/_book/statements.py",
    "course_lib/_commands/site/editor.txt",
}


def unzipped(release, folder):
    with zipfile.ZipFile(RELEASED / release / "copy.zip") as archive:
        archive.extractall(folder)
    return files_of_packages(folder)


def test_any_edited_file_is_either_still_in_use_or_reported_with_its_new_path(tmp_path):
    names = unzipped("0.3", tmp_path)
    assert len(names) > 200
    for name in set(names) - DROPPED:
        (tmp_path / name).write_bytes(b"def mine(): ...")
        new = new_path(name)
        assert (ROOT / (new or name)).is_file(), name
        if new:
            assert f"your {name} is no longer used" in warning_about(tmp_path, name)
            assert f"belongs at {new}." in warning_about(tmp_path, name)


def test_nothing_is_said_of_the_present_files():
    assert [name for name in files_of_packages(ROOT) if warning_about(ROOT, name)] == []


def test_nothing_is_said_of_the_unedited_files_that_an_update_from_0_2_leaves(tmp_path):
    left = [name for name in unzipped("0.2", tmp_path) if not name.endswith(".py")]
    assert len(left) > 10
    assert [name for name in left if warning_about(tmp_path, name)] == []
