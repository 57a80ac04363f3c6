import re

import pytest

import course_lib as cl
from course_tools import explorers
from course_tools.common.bundled import ROOT
from course_tools.homework._judge import GRADING, judge
from course_tools.homework._problems import hw1
from tests.examples import BLOCK, run_examples
from tests.homework.test_coach import hints_on

RECIPE = "## Adding a problem"  # its blocks belong in other files, so they have their own test


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name
)
def test_examples_run_and_links_lead_somewhere(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = path.read_text(encoding="utf-8")
    run_examples(text.partition(RECIPE)[0], {})
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (path.parent / link).exists(), link
    for file, place in re.findall(r"\]\(([\w/.]*)#([^)]+)", text):
        target = (path.parent / file).read_text(encoding="utf-8") if file else text
        headings = re.findall(r"^#+ (.*)", target, re.M)
        assert place in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_reference_names_everything_public():
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in cl.__all__ + explorers.__all__ if f"`{name}" not in text] == []


def test_the_recipe_for_a_problem_gives_one_that_judges_and_hints():
    recipe = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8").partition(RECIPE)[2]
    definition, solution, second_answer, row = (code for code, _ in BLOCK.findall(recipe))
    namespace = vars(hw1) | {"__name__": "student"}
    exec(definition, namespace)
    problem = namespace["AREA"]
    for source in (solution, second_answer):
        exec(source, namespace)
        assert judge(problem, namespace["area"], GRADING).correct
    exec(row, namespace)
    _, mistake, old, new = namespace["WRONG"][0]
    exec(second_answer.replace(old, new), namespace)
    assert hints_on(problem, namespace["area"])[0].kind == mistake
