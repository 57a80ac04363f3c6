"""From the marked sheet to the student, and through a second grading."""

import errno
import html
import os
import random
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from course_tools.grading import grade as grading
from course_tools.grading.typed_text import as_html

from .classes import download, notebook, people
from .submitting import FULL, RELEASED, SLOPES, solved, zipped

PAIR = {"ash.ipynb": notebook("Ash's.", ["crossings"]), "kim.ipynb": notebook("Kim's.")}
TYPED = ("written", "comment", "adjust")


def test_the_feedback_has_the_sheets_marks_wherever_the_sheet_is(desk, tmp_path):
    desk.grade(PAIR)
    comment = '=Good, but "why"?\nSee 1.4.'
    desk.type_in(ash={"coding": "18", "written": "4,5", "adjust": "-2", "comment": comment})
    (tmp_path / "Downloads").mkdir()
    moved = shutil.move(desk.sheet, tmp_path / "Downloads" / "grades_students (1).csv")
    desk.run("feedback", moved)
    assert "Unmarked (written), so the feedback has no total: kim" in desk.said
    with zipfile.ZipFile(tmp_path / "Downloads" / "grades_feedback.zip") as archive:
        ash, kim = (archive.read(name).decode() for name in archive.namelist())
        assert all(name in desk.said for name in archive.namelist())  # no platform delivers them
    marks = (
        "Coding problems: 18 of 20\nWritten question: 4.5 of 5\nAdjustment: -2\nTotal: 20.5 of 25"
    )
    assert marks in ash and comment in ash and "crossings (0 of 6)" in ash
    assert "14 of 20" not in ash and "by hand" in ash
    assert "not marked yet" in kim and "Total" not in kim


@pytest.mark.parametrize(
    "adjust, total", [("", "17"), ("+1,5", "18.5"), ("−2", "15"), ("-30", "0"), ("late", "")]
)
def test_the_gradebook_and_the_feedback_agree(desk, adjust, total):
    desk.grade(PAIR)
    desk.type_in(ash={"written": "3", "adjust": adjust})
    export = [["Student", "ID", "SIS Login ID", "Section", "Grade"], ["Ash", 1, "ash", "A", ""]]
    assert desk.gradebook(export) == [total]
    text = desk.feedback()["001-ash-ash.txt"].decode()
    assert re.findall(r"Total: (\S+)", text) == ([total] if total else [])


@pytest.mark.parametrize(
    "delivered, undelivered",
    [
        ("one_11_901_text.html", ["two_12_text.html", "three_13_link.html", "four_14_904_a.pdf"]),
        (
            "One_7_assignsubmission_file/hw1.ipynb",
            [f"{name}_assignsubmission_file/hw1.ipynb" for name in ("Default group", "Team_A_3")],
        ),
    ],
)
def test_every_file_that_the_platform_will_not_deliver_is_named(desk, delivered, undelivered):
    desk.grade(dict.fromkeys([delivered, *undelivered], notebook()))
    returned = desk.feedback()
    lines = "\n".join(line for line in desk.said.splitlines() if line.startswith("Return these"))
    assert [name[:3] for name in returned if name not in lines] == [delivered[:3]]
    assert len(returned) == 1 + len(undelivered)


@pytest.mark.parametrize("layout", ["Canvas", "Moodle", "Gradescope", "folders"])
@pytest.mark.parametrize("seed", range(5))
def test_whatever_was_typed_stays_with_its_student_through_any_regrading(desk, layout, seed):
    rng = random.Random(f"{layout} {seed}")
    everyone = people(rng)
    downloads = {person.number: download(layout, [person], random.Random(1)) for person in everyone}
    numbers, typed = list(downloads), {}
    for round_ in range(4):
        present = rng.sample(everyone, rng.randint(2, len(everyone)))
        files = {path: text for p in present for path, text in downloads[p.number].items()}
        if layout == "Gradescope":  # it has one list of all
            whole = download(layout, everyone, random.Random(1))
            lists = [text for path, text in whole.items() if path.endswith(".yml")]
            files |= {path: lists[0] for path in files if path.endswith(".yml")}
        options = rng.choice([[], ["--partial"]])
        rows = desk.grade(files, "--platform", layout, *options)
        by_number = {int(re.search(r"\d+", row["id"])[0]): row for row in rows}
        assert len(by_number) == len(rows) and set(by_number) <= set(numbers)
        for number, cells in typed.items():
            assert {column: by_number[number][column] for column in cells} == cells
        assert "again" not in "".join(row["note"] for row in rows)

        for number in rng.sample(list(by_number), 2):
            cells = {"written": str(rng.randint(0, 10) / 2), "adjust": rng.choice(["", "-1"])}
            cells |= {"comment": f"Round {round_}; for {number}", "Marker": f"m{number}"}
            by_number[number].update(cells)
            typed[number] = cells
        rng.shuffle(rows)
        desk.save(rows)


def test_a_changed_answer_is_flagged_until_its_mark_is_looked_at(desk):
    desk.grade(PAIR)
    desk.type_in(ash={"written": "2"}, kim={"written": "5"})
    changed = PAIR | {"ash.ipynb": notebook("Ash's second thoughts.")}
    for _ in range(2):
        ash, kim = desk.grade(changed)
        assert (ash["written"], ash["coding"], kim["note"]) == ("2", str(FULL), "")
        assert "the answer changed after it was set to 2" in ash["note"]
        assert "For ash (ash), check written again" in desk.said
    desk.feedback()
    assert "check written again" in desk.said
    desk.type_in(ash={"written": "4"})
    assert desk.grade(changed)[0]["note"] == ""


def test_a_coding_mark_an_id_and_a_row_that_were_typed_are_kept(desk):
    desk.grade(PAIR)
    desk.type_in(ash={"coding": "18", "late": "yes"}, kim={"id": "4711"})
    ash, kim = desk.rows()
    desk.save([kim | {"name": "lee", "id": "lee", "coding": "7", "notebook": ""}, ash, kim])
    ash, kim, lee = desk.grade(PAIR)
    assert (ash["coding"], ash["late"], ash["note"], kim["id"]) == ("18", "yes", "", "4711")
    assert lee["coding"] == "7" and "not in the latest download" in lee["note"]
    ash, *_ = desk.grade(PAIR, "--partial")
    assert ash["coding"] == "18" and "the automatic mark changed" in ash["note"]


def test_what_a_spreadsheet_took_for_a_number_or_a_date_is_not_taken_for_typing(desk):
    files = {"007.ipynb": notebook(wrong=["chord_slopes"]), "8.ipynb": notebook()}
    first, second = desk.grade(files, "--partial")
    desk.save([first | {"id": "7", "coding": "18. Mai", "written": "1"}, second])
    first, _ = desk.grade(files, "--partial")
    assert (first["id"], first["coding"], first["written"]) == ("'007", "18.5", "1")


def test_two_late_notebooks_with_the_assignments_own_name_are_two_students(desk):
    desk.grade(PAIR)
    desk.type_in(ash={"written": "1"})
    late = {
        name: {"hw1_linear (1).ipynb": notebook(wrong=[name])}
        for name in ("crossings", "eval_linear")
    }
    for k, files in enumerate(late.values()):
        rows = desk.grade(files)
        (new,) = (row for row in rows if row["notebook"] in files and not row["written"])
        new.update(name=f"Late {k}", id=f"10{k}", written=str(k))
        desk.save(rows)
    for files in late.values():
        rows = [
            (row["name"], row["id"], row["coding"], row["written"]) for row in desk.grade(files)
        ]
        assert rows[2:] == [("Late 0", "100", "14", "0"), ("Late 1", "101", "16", "1")]


@pytest.mark.parametrize(
    "before, after",
    [
        ("anon_a{0}X_90{0}_hw1.ipynb", "name{0}_1{0}_90{0}_hw1.ipynb"),
        ("Participant_{0}_assignsubmission_file/a.ipynb", "N{0}_{0}_assignsubmission_file/a.ipynb"),
    ],
)
def test_marks_made_anonymously_follow_their_students_once_names_are_shown(desk, before, after):
    rows = desk.grade({before.format(k): notebook() for k in (1, 2)})
    desk.save([row | {"written": str(k)} for k, row in enumerate(rows, 1)])
    rows = desk.grade({after.format(k): notebook() for k in (1, 2)})
    assert [(row["notebook"], row["written"]) for row in rows] == [
        (after.format(k), str(k)) for k in (1, 2)
    ]


def test_a_late_student_alone_neither_splits_nor_takes_anothers_row(desk):
    desk.grade({"one_11_901_a.ipynb": notebook(), "two_12_902_a.ipynb": notebook()})
    desk.type_in(one={"written": "1", "late": "excused", "written_max": "10"})
    one, two = desk.grade({"two_LATE_12_903_a.ipynb": notebook(), "two_LATE_12_904_a.pdf": ""})
    assert (two["id"], two["late"]) == ("12", "yes")
    one, _ = desk.grade({"one_11_901_a.ipynb": notebook()})
    assert (one["written"], one["late"], one["written_max"]) == ("1", "excused", "10")

    desk.sheet.unlink()
    attempt = "Homework 1_{}_attempt_2026-10-01-09-00-00_hw1.ipynb"
    desk.grade({attempt.format("smith"): notebook("Smith's.")})
    desk.type_in(smith={"written": "5"})
    rows = desk.grade({attempt.format("j_smith"): notebook("Another's.")})
    assert [(row["id"], row["written"]) for row in rows] == [("", ""), ("smith", "5")]


@pytest.mark.parametrize("stem", ["hw1_linear_2026", "hw1 301", "hw1_20261005"])
def test_a_year_or_a_date_in_a_files_name_is_no_ones_id(desk, stem):
    desk.grade({f"{stem}.ipynb": notebook("The first's.")})
    desk.type_in(**{stem: {"written": "5"}})
    rows = desk.grade({f"{stem}.ipynb": notebook("Another's.")})
    assert sorted(row["written"] for row in rows) == ["", "5"]


def test_students_who_are_left_out_of_an_unmarked_sheet_are_mentioned(desk):
    desk.grade(PAIR)
    assert len(desk.grade({"lee.ipynb": notebook()})) == 1
    assert "2 student(s) of the earlier sheet are not in this download" in desk.said


def test_a_sort_that_missed_the_last_column_and_deleted_columns_do_no_harm(desk):
    ash, kim = desk.grade(PAIR)
    ash["details"], kim["details"] = kim["details"], ash["details"]
    ash.update(written="1", comment="'Tis right.")
    desk.save([{k: v for k, v in row.items() if k != "assignment"} for row in (ash, kim)])
    text = desk.feedback()["001-ash-ash.txt"].decode()
    assert "Total: 15" in text and "Ash's." in text and "\n'Tis right." in text
    assert [(row["id"], row["written"]) for row in desk.grade(PAIR)] == [("ash", "1"), ("kim", "")]


def test_a_late_files_name_is_no_id_of_the_platforms_until_one_is_typed(desk):
    desk.grade({"one_11_901_a.ipynb": notebook(), "two_12_902_a.ipynb": notebook()})
    desk.type_in(one={"written": "1"})
    desk.grade({"13.ipynb": notebook()})
    export = [["Student", "ID", "Section", "Grade"], ["Three", 13, "A", ""], ["Four", 14, "A", ""]]
    desk.type_in(**{"'13": {"written": "2"}})
    assert desk.gradebook(export) == ["", ""] and "only a file's name" in desk.said
    desk.type_in(**{"'13": {"id": "14"}})
    assert desk.gradebook(export) == ["", "22"]


def test_an_id_that_the_lecturer_typed_is_trusted(desk):
    files = {f"N{k}_{k}_assignsubmission_file/a.ipynb": notebook() for k in (1, 2)}
    desk.grade(files | {"cat.ipynb": notebook()})
    desk.type_in(cat={"id": "3", "written": "1"})
    export = [["Identifier", "Full name", "Grade"], ["Participant 3", "Third Student", ""]]
    assert desk.gradebook(export) == ["21"]


def test_marks_follow_their_notebook_when_the_layout_is_overruled(desk):
    files = {f"math_301_100{k}_a.ipynb": notebook(f"Answer {k}.") for k in range(3)}
    desk.grade(files, "--platform", "canvas")
    desk.type_in(math={"written": "4"})
    assert [row["written"] for row in desk.grade(files)] == ["4", "", ""]


def test_another_assignments_marks_are_never_carried_over_and_never_lost(desk):
    desk.grade(PAIR)
    desk.type_in(ash={"written": "2"})
    second = dict.fromkeys(PAIR, notebook("Ash's.", assignment="hw2"))
    assert [row["written"] for row in desk.grade(second, assignment="hw2")] == ["", ""]
    assert "No mark is carried over from grades_students.csv, which is for hw1" in desk.said
    desk.type_in(kim={"written": "1"})
    assert [row["written"] for row in desk.grade(PAIR)] == ["2", ""]


@pytest.mark.parametrize("release", ["0.2", "0.3"])
def test_a_sheet_that_a_release_wrote_gives_feedback_and_is_carried_over(desk, tmp_path, release):
    def hand_in(**sources):
        made = nbformat.read(RELEASED / release / "hw1_linear.json", 4)
        for cell in made.cells:
            cell.source = sources.get(cell.id, cell.source)
        return nbformat.writes(made)

    one, two = "one_11_901_hw1.ipynb", "two_12_902_hw1.ipynb"
    files = {one: hand_in(written="First.")}
    files[two] = hand_in(written="Second.", chord_slopes=SLOPES + "return y")
    (tmp_path / "in.zip").write_bytes(zipped(files))
    zipfile.ZipFile(RELEASED / release / "copy.zip").extractall(tmp_path / "released")
    command = ["grade", "hw1", tmp_path / "in.zip", "--out", tmp_path / "grades.csv"]
    command = [sys.executable, "-m", "course_lib", *command]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "released")}  # for 0.2's kernels
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert "platform" not in desk.rows()[0]

    desk.type_in(one={"written": "5"}, two={"written": "1", "coding": "19"})
    text = desk.feedback()[two].decode()
    assert "Total: 20 of 25" in text and "chord_slopes (0 of 3)" in text and "Second." in text
    rows = desk.grade(files | {one: hand_in(written="First, and better.")})
    assert [(row["coding"], row["written"]) for row in rows] == [("20", "5"), ("19", "1")]
    assert ["check written again" in row["note"] for row in rows] == [True, False]


def test_an_old_sheet_that_cannot_tell_its_assignment_is_not_carried_over(desk):
    desk.save([{"name": "ash", "id": "ash", "coding": "14", "written": "3"}])
    assert b"Total: 17" in desk.feedback()["001-ash-ash.txt"]
    assert desk.grade(PAIR)[0]["written"] == "" and "does not name" in desk.said


def test_identical_answers_are_noted_and_the_summary_is_saved(desk):
    published = solved().cells[-1].source
    answers = {"a": "By the MVT.", "b": "by the  MVT.", "c": "Mine.", "d": "", "e": ""}
    answers["f"] = re.sub(r" \(\d marks?\)", "", published)
    rows = desk.grade({f"{name}.ipynb": notebook(text) for name, text in answers.items()})
    same = [row["note"].removeprefix("the written answer is identical to ") for row in rows]
    assert same == ["that of b", "that of a", "", "", "", "the published one"]
    assert {(row["coding"], row["written"]) for row in rows} == {(str(FULL), "")}
    summary = (desk.folder / "grades_summary.txt").read_text(encoding="utf-8")
    assert summary in desk.said and "crossings: 6 of 6 right" in summary
    assert not any(b"identical" in text for text in desk.feedback().values())


def test_the_page_shows_every_character_outside_a_formula():
    pieces = ["M2*h*h/(8*mu)", "h**2 + x**2", "a[i](z)", "_x_", "~~", "<b>", "&lt;", "\\*", "`$`"]
    pieces += ["\n- 3", "\n> 0", "\n# h", "\n7. ", "\n---\n", "\n\n    x", "|a|b|", "![a](b)"]
    rng = random.Random(0)
    for _ in range(200):
        typed = " ".join(rng.choices(pieces, k=6))
        assert html.unescape(re.sub("<[^>]*>", "", as_html(typed))) == typed.strip()


@pytest.mark.parametrize("typed", ["$a*b$", "$$a\n*b$$", r"\(a\)", r"\begin{align}a\end{align}"])
def test_formulas_are_typeset(typed):
    assert as_html(typed).startswith("<p><math") and "$" not in as_html(typed)


@pytest.mark.parametrize("typed", ["$5% of h$", r"$\nonsense$", "```\n$a$\n```"])
def test_a_formula_that_would_lose_something_stays_as_it_was_typed(typed):
    assert "<math" not in as_html(typed) and typed.strip("`\n") in as_html(typed)


CODE_PAGES = {"cp1250": "Łukasz Żak", "cp1251": "Иван Петров", "gbk": "李雷", "cp932": "山田 太郎"}


def moodle_class(desk, name, has_details):
    names = {7: name, 8: "Plain Name"}
    rows = desk.grade(
        {f"{n}_{k}_assignsubmission_file/a.ipynb": notebook() for k, n in names.items()}
    )
    rows = [row | {"written": "3"} for row in rows]
    if not has_details:  # as release 0.3 wrote it, and moved away from its other outputs
        rows = [dict(list(row.items())[:9]) for row in rows]
        (desk.folder / "grades.csv").unlink()
    head = ["Identifier", "Full name", "Grade", "Maximum Grade"]
    return rows, [head, *([f"Participant {k}", n, "", 25] for k, n in names.items())]


@pytest.mark.parametrize("has_details", [True, False])
@pytest.mark.parametrize("code_page", CODE_PAGES)
def test_a_sheet_in_a_code_page_keeps_its_students(desk, code_page, has_details):
    rows, export = moodle_class(desk, CODE_PAGES[code_page], has_details)
    desk.save(rows, code_page, ";")
    assert desk.gradebook(export) == ["23", "23"]
    export[1][1] = "Другой Człowiek"
    assert desk.gradebook(export) == ["", "23"]


@pytest.mark.parametrize("has_details, mark", [(True, "23"), (False, "")])
def test_a_name_that_became_question_marks_is_restored_or_asked_for(desk, has_details, mark):
    rows, export = moodle_class(desk, "李雷", has_details)
    desk.save(rows, "cp1252")
    assert desk.gradebook(export) == [mark, "23"]
    assert ("CSV UTF-8" in desk.said) == (not mark) and "a group's" not in desk.said


def test_a_comment_in_a_code_page_is_returned_only_if_the_names_tell_which(desk):
    rows, _ = moodle_class(desk, "Иван Петров", has_details=True)
    desk.save([row | {"comment": "Хорошо"} for row in rows], "cp1251")
    assert all("Хорошо" in text.decode() for text in desk.feedback().values())

    desk.save([row | {"comment": "Хорошо"} for row in rows if row["id"] == "8"], "cp1251")
    before = desk.sheet.read_bytes()
    desk.run("feedback", desk.sheet, status=1)
    assert "CSV UTF-8" in desk.said
    desk.grade(PAIR, status=1)
    assert "CSV UTF-8" in desk.said and desk.sheet.read_bytes() == before


def outputs(desk):
    paths = (path for path in desk.folder.rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in paths if path.suffix != ".jsonl"}


@pytest.mark.parametrize(
    "locked", [path.name for path in grading.outputs_beside(Path("grades.csv"))]
)
def test_one_locked_output_leaves_all_as_they_were(desk, locked, monkeypatch):
    usual = Path.rename

    def rename(path, target):
        if path.name == locked:
            raise PermissionError(errno.EACCES, "in use by another process", str(path))
        return usual(path, target)

    desk.grade(PAIR)
    before = outputs(desk)
    monkeypatch.setattr(Path, "rename", rename)
    desk.run("grade", "hw1", desk.folder / "in.zip", "--out", desk.folder / "grades.csv", status=1)
    assert f"{locked} could not be renamed" in desk.said and "spreadsheet" in desk.said
    assert outputs(desk) == before


@pytest.mark.parametrize(
    "method, number, cause",
    [
        ("touch", errno.EROFS, "read-only"),
        ("touch", errno.EACCES, "read-only"),
        ("write_text", errno.ENOSPC, "is full"),
    ],
)
def test_a_folder_that_takes_no_files_is_given_its_true_cause(
    desk, method, number, cause, monkeypatch
):
    def refuse(path, *_, **__):
        raise OSError(number, "refused", str(path))

    desk.grade(PAIR)
    before = outputs(desk)
    monkeypatch.setattr(Path, method, refuse)
    desk.run("grade", "hw1", desk.folder / "in.zip", "--out", desk.folder / "grades.csv", status=1)
    assert cause in desk.said and "spreadsheet" not in desk.said and outputs(desk) == before
    assert ("goes on from there" in desk.said) == (method != "touch")
