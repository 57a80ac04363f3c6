"""Linking modules into one script. The browser tests run what comes of it."""

import re

import pytest

from course_tools.common.bundled import TOOLS
from course_tools.javascript import linked, modules_of, script_calling

ENTRIES = ["explorers/_engine/notebook.js", "jupyter/labextension/static/remoteEntry.js"]
ENTRIES += [f"site/assets/{name}.js" for name in ("page/page", "page/editor", "lab/lab")]
ENTRIES += ["site/assets/worker.js", "site/assets/offline.js", "grading/marking_page.js"]


@pytest.fixture
def entry(tmp_path):
    texts = {
        "main/a.js": 'import { b } from "./b.js";\nimport { c } from "../c.js";\nexport class A {}',
        "main/b.js": 'import { c, d } from "../c.js";\nexport const b = c + d;',
        "c.js": "export const c = 1;\nconst own = 2;\nexport async function d() {}",
    }
    (tmp_path / "main").mkdir()
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "main" / "a.js"


def test_each_module_comes_once_and_after_its_imports(entry):
    assert [path.name for path in modules_of(entry)] == ["c.js", "b.js", "a.js"]


def test_a_linked_module_gives_its_exports_alone_to_those_that_import_it(entry):
    script = linked(entry)
    assert re.findall(r"return (.*);", script) == ["{ c, d }", "{ b }", "{ A }", "module2"]
    assert "const { c, d } = module0;" in script and "const { b } = module1;" in script
    assert not re.search("import|export", script)
    assert script_calling(entry, "A", text='"').endswith(b'.A({"text": "\\""});\n')


@pytest.mark.parametrize(
    "line", ['import * as c from "../c.js";', "import {", "export default 1;", "export let n = 1;"]
)
def test_another_form_is_refused_and_not_left_out(entry, line):
    entry.with_name("b.js").write_text(line, encoding="utf-8")
    with pytest.raises(ValueError, match=f"b.js cannot be linked.*{re.escape(line)}"):
        modules_of(entry)


def test_every_script_of_the_course_is_reached_from_an_entry():
    reached = {path for name in ENTRIES for path in modules_of(TOOLS / name)}
    assert reached == set(TOOLS.rglob("*.js"))
