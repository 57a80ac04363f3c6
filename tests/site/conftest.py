import pytest

from course_tools.cli import main

from .hosting import hosted, mirror


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "any" / "path"
    assert main(["site", str(folder), "--pyodide", str(mirror())]) == 0
    return folder


@pytest.fixture
def host(site):
    with hosted(site) as server:
        yield server
