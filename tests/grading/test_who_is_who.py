"""N people give N rows, and no mark reaches another person's row."""

import io
import random
import re
import zipfile

import pytest

from .classes import download, notebook, people

LAYOUTS = ["Canvas", "Moodle", "Blackboard", "Gradescope", "folders", "files"]


def export_for(layout, everyone, rows, rng):
    """With an absent student, and with earlier marks that look like names and IDs."""
    absent = ["Absent, Student", 999, "u_999_x"]
    listed = [[person.name, person.number, person.user] for person in everyone]
    if layout == "Moodle":
        head = ["Identifier", "Full name", "Status", "Grade", "Maximum Grade"]
        body = [[f"Participant {n}", name, "2000", "", 25] for name, n, _ in [*listed, absent]]
        return [head, *body]
    if layout == "files":  # the lecturer's IDs are whatever the files are called
        for entry, person in zip(listed, everyone, strict=True):
            (row,) = (row for row in rows if row["person"] is person)
            entry[2] = row["id"].removeprefix("'")
    head = ["Student", "ID", "SIS User ID", "Section", "Homework 0 (6)", "Grade"]
    earlier = ["20.00", "2000", "Ash", *(str(person.number) for person in everyone)]
    return [head, *([*who, "A", rng.choice(earlier), ""] for who in [*listed, absent])]


def text_of(name, content):
    if name.endswith(".zip"):
        return zipfile.ZipFile(io.BytesIO(content)).read("feedback.txt").decode()
    return content.decode()


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(12))
def test_each_person_gets_one_row_and_their_own_marks_and_feedback(desk, layout, seed):
    rng = random.Random(f"{layout} {seed}")
    everyone = people(rng)
    files = download(layout, everyone, rng)
    rows = desk.grade(files)
    said = desk.said
    assert len(rows) == len(everyone)
    # Loose zips are folders as well as files, and either layout keeps them apart.
    assert rows[0]["platform"] in ({"files", "folders"} if layout == "files" else {layout})
    assert f"Layout: {rows[0]['platform']};" in said

    by_number = {person.number: person for person in everyone}
    for row, section in zip(rows, desk.page(), strict=True):
        (number,) = set(re.findall(r"of number (\d+)\.", section))
        row["person"] = by_number.pop(int(number))
        assert row["person"].answer in section and int(row["coding"]) == row["person"].coding
    drafts = sum("A draft" in section for section in desk.page())
    assert said.count("Counted as one student's") == drafts

    export = export_for(layout, everyone, rows, rng)
    for row in rows:
        number = row.pop("person").number
        row.update(written=str(number / 100), comment=f"To number {number}.")
    rng.shuffle(rows)
    desk.save(rows)
    expected = [person.coding + person.number / 100 for person in everyone]
    *entered, absents = desk.gradebook(export)
    assert list(map(float, entered)) == pytest.approx(expected) and absents == ""

    returned = desk.feedback()
    assert len(returned) == len(everyone)
    for name, content in returned.items():
        (number,) = set(re.findall(r"number (\d+)\.", text_of(name, content)))
        assert layout not in ("Canvas", "Moodle") or f"_{number}_" in name


@pytest.mark.parametrize(
    "paths",
    [
        ["math_301_1001_a.ipynb", "math_301_1002_b.ipynb", "math_301_1003_c.ipynb"],
        ["math_301_1001_a/hw1.ipynb", "math_301_1002_b/hw1.ipynb"],
        ["math_301_1001_a.ipynb", "math_301_1002_b.ipynb", "math_302_1003_c.ipynb"],
        ["math_301_1001_a.ipynb", "math_301_1002_b.ipynb", "maths_301_1003_c.ipynb"],
        [f"{course}_{k}_a.ipynb" for course in ("math_301", "cs_101") for k in range(3)],
        [f"{day}/{day}{k}.ipynb" for day in ("mon", "tue") for k in range(3)],
        ["a/hw1_linear_2026_10_05.ipynb", "b/hw1_linear_2026_10_06.ipynb"],
        ["a/x_1_2_hw.ipynb", "b/x_1_3_hw.ipynb", "c/y_2_4_hw.ipynb"],
        ["a/submission_1/hw1.ipynb", "b/submission_1/hw1.ipynb"],
        ["submission_1/a.ipynb", "submission_1/b.ipynb"],
        ["a.ipynb", "b.ipynb", "c.ipynb", "late/d.ipynb", "late/e.ipynb"],
        ["a.ipynb", "a.ipynb.json", "A.ipynb", "a/hw1.ipynb", "a_b.pdf"],
        ["01_ash.ipynb", "01_linear.ipynb", "02_kim.ipynb"],
        [f"Hw_{user}_attempt_2026-10-01-09-00-00_hw1.ipynb" for user in ("s_one", "t_one")],
    ],
)
def test_names_that_only_resemble_each_other_or_a_platforms_are_kept_apart(desk, paths):
    rows = desk.grade({path: notebook(path) for path in paths})
    assert len({(row["name"], row["id"]) for row in rows}) == len(rows) == len(paths)


def test_a_platform_is_found_in_two_downloads_side_by_side_and_beside_other_folders(desk):
    paths = ["first/one_11_901_a.ipynb", "first/two_12_902_a.ipynb", "late/three_13_903_a.ipynb"]
    for files in (paths, [*paths[:2], "notes/plan.pdf"]):
        rows = desk.grade(dict.fromkeys(files, notebook()))
        assert {(row["platform"], row["id"]) for row in rows} >= {
            ("Canvas", "11"),
            ("Canvas", "12"),
        }
        assert len(rows) == sum(path.endswith(".ipynb") for path in files)


def test_the_lecturer_can_overrule_the_layout(desk):
    files = {f"math_301_100{k}_a.ipynb": notebook(f"Answer {k}.") for k in range(3)}
    assert len(desk.grade(files)) == 3 and "add --platform canvas" in desk.said
    (row,) = desk.grade(files, "--platform", "Canvas")
    assert row["platform"] == "Canvas" and f"math (301): {', '.join(files)}" in desk.said
    assert re.findall(r"Answer (\d)", desk.page()[0]) == ["0", "1", "2"]

    sections = {f"{day}/{name}.ipynb": notebook() for day in "MT" for name in ("a", "b")}
    assert len(desk.grade(sections)) == desk.said.count("Counted as one student's") == 2
    assert len(desk.grade(sections, "--platform", "files")) == 4
    one_folder = dict.fromkeys(["cat/hw1.ipynb", "cat/draft.ipynb"], notebook())
    assert [row["name"] for row in desk.grade(one_folder, "--platform", "folders")] == ["cat"]
    assert len(desk.grade(one_folder | {"lee.ipynb": notebook()})) == 3
    assert "add --platform folders" in desk.said
    desk.grade(sections, "--platform", "moodle", status=1)
    assert "no file is named as Moodle names them" in desk.said


def test_a_notebook_put_into_a_platforms_download_has_none_of_its_ids(desk):
    paths = ["one_11_901_hw1.ipynb", "two_12_902_hw1.ipynb", "13.ipynb", "notes.txt"]
    rows = desk.grade(dict.fromkeys(paths, notebook()))
    assert [(row["name"], row["id"]) for row in rows] == [("'13", ""), ("one", "11"), ("two", "12")]
    assert "no ID of Canvas's, and are kept apart: 13" in desk.said
    assert "nobody's: notes.txt" in desk.said


def test_only_a_column_that_is_headed_or_named_holds_groups(desk):
    desk.grade({"2000_11_901_hw1.ipynb": notebook(), "two_12_902_hw1.ipynb": notebook()})
    desk.save([row | {"written": "3"} for row in desk.rows()])
    head = ["Student", "ID", "Section", "Homework 0", "Grade"]
    export = [head, ["One", 11, "A", "2000", ""], ["Two", 12, "A", "", ""]]
    export.append(["Absent", 13, "A", "20.00", ""])
    assert desk.gradebook(export) == ["23", "23", ""]
    head[3], export[3][3] = "Lab team", "2000"
    assert desk.gradebook(export) == ["23", "23", ""]
    assert desk.gradebook(export, "--groups", "lab TEAM") == ["23", "23", "23"]
    export[1][3] = "Others"  # the file's ID is now that of somebody outside the group
    assert desk.gradebook(export, "--groups", "Lab team") == ["", "23", ""]


def test_an_id_that_two_columns_give_to_different_people_is_nobodys(desk):
    desk.grade({"11.ipynb": notebook(), "12.ipynb": notebook(wrong=["crossings"])})
    desk.save([row | {"written": "3"} for row in desk.rows()])
    export = [["Student", "ID", "SIS User ID", "Section", "Grade"]]
    export += [["One", 11, 12, "A", ""], ["Two", 12, 11, "A", ""]]
    assert desk.gradebook(export) == ["", ""] and "two columns have that ID" in desk.said
