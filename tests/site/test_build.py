import io
import json
import re
import shutil
import zipfile
from urllib.parse import urlsplit

import pytest

from course_tools.cli import main
from course_tools.common.bundled import MASTERS, NOTEBOOKS
from course_tools.site import MANIFEST, _made_earlier, _publish
from tests.build.test_student_copies import secrets

from .hosting import hosted, mirror


def test_a_build_removes_only_what_an_earlier_one_made(tmp_path):
    draft, folder = tmp_path / "draft", tmp_path / "site"
    draft.mkdir()
    (draft / "old.html").touch()
    _publish(draft, folder, _made_earlier(folder))
    (folder / "CNAME").write_bytes(b"mine")
    (draft / "old.html").rename(draft / "new.html")
    _publish(draft, folder, _made_earlier(folder))
    assert {path.name for path in folder.iterdir()} == {MANIFEST, "CNAME", "new.html"}
    (draft / "CNAME").touch()
    with pytest.raises(ValueError, match="CNAME is yours"):
        _publish(draft, folder, _made_earlier(folder))
    with pytest.raises(ValueError, match="did not make it"):
        _made_earlier(draft)


def everything_in(name, content):
    yield name, content
    if name.endswith((".whl", ".zip")):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield from ((entry, archive.read(entry)) for entry in archive.namelist())


@pytest.mark.site
def test_no_solution_is_anywhere_in_the_site(site):
    # A chapter may show a line of a warm-up's answer, and the library may have the same formula.
    public = b"".join(p.read_bytes() for p in NOTEBOOKS.glob("*.ipynb"))
    public += b"".join(p.read_bytes() for p in NOTEBOOKS.parent.glob("course_lib/methods/*.py"))
    lines = [line for master in MASTERS.glob("*.ipynb") for line in secrets(master)]
    hidden = {form.encode() for line in lines for form in (line, json.dumps(line)[1:-1])}
    hidden = {line for line in hidden if line not in public} | {b"BEGIN SOLUTION\\n    "}
    assert len(hidden) > 50
    pattern, seen = re.compile(b"|".join(map(re.escape, hidden))), []
    for path in filter(lambda path: path.is_file(), site.rglob("*")):
        for name, content in everything_in(path.relative_to(site).as_posix(), path.read_bytes()):
            seen.append(name)
            assert "solutions" not in name and "_bundle" not in name
            if not name.endswith((".so", ".wasm", ".png")) and not name.startswith("scipy"):
                assert not pattern.search(content), name
    assert {"course_tools/homework/_judge.py", "lab/files/homework/hw1_linear.ipynb"} <= set(seen)


@pytest.mark.site
def test_links_lead_somewhere_and_no_path_of_this_machine_is_left(site):
    for page in site.glob("*.html"):
        text = page.read_text(encoding="utf-8")
        for address in re.findall(r'(?:href|src|srcset)="(?!https:|data:)([^"]+)', text):
            target, query, heading = urlsplit(address)[2:]
            target = site / (target or page.name)
            assert target.is_file(), address
            assert not query or (site / "lab/files" / query.removeprefix("path=")).is_file()
            assert not heading or f'id="{heading}"' in target.read_text(encoding="utf-8"), address
    for path in [*site.glob("*.html"), *site.glob("lab/**/*.json")]:
        assert not re.search(rb"/tmp/|site-packages", path.read_bytes()), path


@pytest.mark.site
def test_pyodide_from_an_address_is_checked_and_cached(tmp_path, monkeypatch, capsys):
    from course_tools.site import runtime

    copy = shutil.copytree(mirror(), tmp_path / "host" / "full")
    monkeypatch.setattr(runtime, "_cache", lambda name: tmp_path / "cache" / name)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    (copy / "python_stdlib.zip").write_bytes(b"another version")
    with hosted(copy) as server:
        for _ in range(2):
            assert runtime.fetch(server.url, "pyodide.mjs") == (copy / "pyodide.mjs").read_bytes()
        assert len(server.sent) == 1
        for source in (server.url, str(copy), str(tmp_path)):
            assert main(["site", str(tmp_path / "site"), "--pyodide", source]) == 1
            assert "--pyodide takes" in capsys.readouterr().err
    assert not (tmp_path / "site").exists()
