import os

import pytest

from course_tools.cli import main
from tests.servers import server


def test_start_copies_then_opens_the_first_notebook_with_the_token_on(tmp_path, monkeypatch):
    launches = []
    monkeypatch.setattr("os.environ", dict(os.environ))
    monkeypatch.setattr("jupyterlab.labapp.main", launches.append)
    assert main(["start", "--port", "8899", str(tmp_path)]) == 0
    options = " ".join(launches[0])
    assert (tmp_path / "00_start_here.ipynb").exists()
    assert "00_start_here" in options and "--port=8899" in options and "token" not in options


@pytest.mark.parametrize(
    "settings, exists",
    [
        (["ServerApp.root_dir", "ServerApp.preferred_dir", "ServerApp.notebook_dir"], False),
        (["ServerApp.root_dir", "ServerApp.preferred_dir"], True),
        (["FileContentsManager.root_dir", "FileContentsManager.preferred_dir"], True),
        (["ContentsManager.root_dir", "ContentsManager.preferred_dir"], False),
        (["NotebookApp.notebook_dir", "LabApp.preferred_dir", "LabApp.root_dir"], True),
    ],
)
def test_start_opens_the_course_whatever_folders_the_user_has_set(tmp_path, settings, exists):
    elsewhere = tmp_path / "elsewhere"
    if exists:
        elsewhere.mkdir()
    lines = "".join(f"c.{name} = {str(elsewhere)!r}\n" for name in settings)
    for program in ("server", "lab", "notebook"):
        (tmp_path / f"jupyter_{program}_config.py").write_text(lines, encoding="utf-8")
    start = ["course_lib", "start", str(tmp_path / "mine"), "--preferred-dir", str(elsewhere)]
    with server(tmp_path, *start) as ask:
        assert "01_linear.ipynb" in ask("api/contents")
        assert '"preferredPath": "/"' in ask("lab")
