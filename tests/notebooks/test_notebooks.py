"""What nbval leaves unchecked: stored pictures, code in the prose, and a chapter's shape."""

import ast
import base64
import re

import nbformat
import pytest

from course_tools import explorers as ex
from course_tools.build.figures import figure_drawings
from course_tools.build.refresh import refreshed
from course_tools.common.bundled import NOTEBOOKS, ROOT
from course_tools.drawing.layout import lay_out
from course_tools.drawing.signature import shows, signature
from course_tools.explorers._chapters.diagrams import DIAGRAMS
from course_tools.homework._problems import ASSIGNMENTS
from tests.examples import BLOCK, CHANGE, after_change, run_examples

READABLE = sorted(NOTEBOOKS.glob("*.ipynb"))
STALE = "is out of date: run `python3 course.py build`"


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def last_value(source, namespace):
    """Run a cell, and return what a notebook would show below it."""
    statements = ast.parse(source).body
    shown = statements.pop() if isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), "cell", "exec"), namespace)
    return eval(ast.unparse(shown), namespace) if shown else None


def functions(source):
    """Each function's code, without its docstring."""
    found = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            if ast.get_docstring(node):
                del node.body[0]
            found[node.name] = ast.unparse(node)
    return found


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


@each(READABLE)
def test_stored_pictures_are_current_and_the_prose_prints_what_it_says(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace, code = {}, []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            run_examples(cell.source, namespace.copy())
            changes = CHANGE.findall(cell.source)
            assert len(changes) == cell.source.count("**Now change this")
            for old, new, printed in changes:
                assert after_change(old, new, code, namespace.copy()) == printed
            continue
        code.append(cell.source)
        value = last_value(cell.source.replace("plt.show()", "plt.close()"), namespace)
        pictures = [o for o in cell.outputs if "image/png" in o.get("data", {})]
        is_explorer, stale = isinstance(value, ex.Explorer), f"{path.name} {STALE}"
        assert len(pictures) == is_explorer + cell.source.count("plt.show()"), stale
        for picture in pictures:
            assert picture.metadata["image/png"]["alt"]
            if is_explorer:
                png = base64.b64decode(picture.data["image/png"])
                assert shows(png, signature(lay_out(value._model.scene))), stale


@pytest.mark.parametrize(
    "chapter, names",
    [
        ("01_linear", ["pwl", "locate", "pwl_eval"]),
        ("02_static_vs_adaptive", ["pwl_static", "pwl_adapt"]),
        ("03_hermite", ["hcubic", "pwc", "pchip_slopes"]),
        ("04_splines", ["tridiagonal", "spline"]),
        ("06_bezier_and_bsplines", ["de_casteljau", "bspline", "fit"]),
    ],
)
def test_every_method_is_a_plain_cell_that_is_then_plotted_compared_and_changed(chapter, names):
    cells = nbformat.read(NOTEBOOKS / f"{chapter}.ipynb", 4).cells
    for name in names:
        (i,) = (i for i, cell in enumerate(cells) if cell.source.startswith(f"def {name}("))
        assert not re.search(r"\b(cl|ex|plt)\.|\b_\w", cells[i].source)
        example = next(cell for cell in cells[i + 1 :] if cell.cell_type == "code")
        verdicts = re.findall(r"same as course_lib: (\w+)", example.outputs[0].text)
        assert set(verdicts) == {"True"} and "plt.plot" in example.source
        assert any("**Now change this" in cell.source for cell in cells[i + 2 : i + 5])


def test_figures_are_current():
    drawings = figure_drawings()
    assert {path.name for path in (ROOT / "figures").glob("[!.]*")} == set(drawings)
    for name, shown in drawings.items():
        assert shows((ROOT / "figures" / name).read_bytes(), signature(*shown)), f"{name} {STALE}"


def test_building_twice_gives_the_same_bytes():
    assert refreshed(READABLE[0]) == refreshed(READABLE[0])
    for kind in ("svg", "pdf"):
        assert ex.end_conditions()._file(kind) == ex.end_conditions()._file(kind)


@each(READABLE + sorted(NOTEBOOKS.glob("[!.]*/*.ipynb")))
def test_notebooks_are_valid_small_and_free_of_this_machine(path):
    text = path.read_text(encoding="utf-8")
    nbformat.validate(nbformat.reads(text, 4))
    assert len(text) < 1_500_000
    assert not re.search(r"site-packages|sys\.path|stderr", text)
    for link in re.findall(r"\]\(([\w./]+)\)", text):
        assert (path.parent / link).exists()


@each(sorted(NOTEBOOKS.glob("0[1-7]*.ipynb")))
def test_every_exercise_is_marked_hinted_and_answered(path):
    exercises = [
        c.source for c in nbformat.read(path, 4).cells if c.source.startswith("**Exercise")
    ]
    assert len(exercises) >= 8 and sum("(computer" in text for text in exercises) >= 4
    for text in exercises:
        assert re.search(r"\((paper|computer), ★+\).*<summary>Hint<.*<summary>Answer<", text, re.S)
        assert "(computer" not in text or "```text" in text


def test_the_lecture_has_a_question_and_an_answer_for_every_explorer_of_its_chapters():
    cells = nbformat.read(NOTEBOOKS / "lecture.ipynb", 4).cells
    assert all("slide_type" in cell.metadata.slideshow for cell in cells)
    shown = set()
    for question, code, answer in zip(cells, cells[1:], cells[2:], strict=False):
        if name := re.match(r"(?:\w+ = )?ex\.(?!diagram)(\w+)", code.source):
            assert "?" in question.source and "<details>" in answer.source
            shown.add(name[1])
    for_self_study = {"waypoints", "enlarging", "smoothing", "monthly_means"}  # chapter 7
    assert shown == set(ex.__all__) - {"Explorer", "diagram", "show_source"} - for_self_study


def test_the_lecture_shows_the_chapters_own_code_and_both_show_every_diagram():
    taught = "\n".join(s for p in NOTEBOOKS.glob("0[1-9]*.ipynb") for s in sources(p, "code"))
    lecture = NOTEBOOKS / "lecture.ipynb"
    slides = BLOCK.findall("\n".join(sources(lecture, "markdown")))
    projected = functions("\n".join(code for code, _ in slides))
    assert len(projected) >= 10 and projected.items() <= functions(taught).items()
    for code in (taught, "\n".join(sources(lecture, "code"))):
        assert set(re.findall(r'ex\.diagram\("(.+)"\)', code)) == set(DIAGRAMS)


def test_each_lecture_has_a_path_of_50_minutes_whose_estimate_the_plan_repeats():
    lectures = []  # each one's title screen, and its minutes without and with the marked screens
    for cell in nbformat.read(NOTEBOOKS / "lecture.ipynb", 4).cells:
        if cell.source.startswith("# Lecture"):
            lectures.append([cell.source, 0, 0])
        elif cell.source.startswith("## "):
            lectures[-1][1] += 0 if "◇" in cell.source else cell.metadata.minutes
            lectures[-1][2] += cell.metadata.minutes
    plan = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    for number, (title, path, whole) in enumerate(lectures, 1):
        assert path <= 50 and path < whole
        assert re.search(f"About {path} minutes without .* and {whole} with", title)
        assert re.search(rf"^\| {number}\b.* \| {path} \({whole}\) \|$", plan, re.M)


def test_the_plan_for_three_lectures_names_real_screens_and_problems():
    screens, number = [], 0
    for cell in nbformat.read(NOTEBOOKS / "lecture.ipynb", 4).cells:
        number += cell.source.startswith("# Lecture")
        if cell.source.startswith("## "):
            screens.append((str(number), cell.source.lstrip("# *"), cell.metadata.minutes))
    plan = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    rows = [line.strip("| ").split(" | ") for line in plan.splitlines() if " · " in line]
    assert len(rows) == 3
    for topic, titles, minutes, problems in rows:
        in_order = iter(screen for screen in screens if screen[0] in topic)
        shown = [next(s for s in in_order if s[1].startswith(t)) for t in titles.split(" · ")]
        assert sum(screen[2] for screen in shown) == int(minutes) <= 50
        for assignment, names in (part.split(": ") for part in problems.split("; ")):
            known = [f"`{problem.name}`" for problem in ASSIGNMENTS[assignment]]
            assert set(names.split(", ")) <= set(known)
