"""The right mark in the right row. The exports are made up, and name no real person."""

import csv
from pathlib import Path

import pytest

from course_tools.cli import main

SHEET = """name;id;late;coding;written;coding_max;written_max;notebook;note
Zoë;11;no;20;4,5;20;5;;
unmarked;12;no;17;;20;5;;
too much;13;no;20;6;20;5;;
stranger;99;no;20;5;20;5;;
excused;15;no;3;0;20;5;;
nought;16;no;0;0;20;5;;
""".replace("\n", "\r\n").encode("cp1252")
GRADEBOOK = """\ufeffStudent,ID,SIS User ID,Section,Homework 1 (7),"Homework 10 (8)",Current Score\r
,,,,Manual Posting,,\r
    Points Possible,,,,25.00,25.00,(read only)\r
"One, Student",11,0012,A,{},"1.00",\r
"Two, Student",12,0011,A,,,\r
"Three, Student",13,,A,,,\r
"Absent, Student",14,,A,,,\r
"Excused, Student",15,,A,EX,,\r
"Nought, Student",16,,A,{},,\r
"""
WORKSHEET = """ID,"Vollständiger Name",Bewertung,Bestwertung,"Feedback als Kommentar"
Teilnehmer/in11,"Student One",{},"25,00","two
lines, ""quoted"" here"
Teilnehmer/in12,"Student Two",,"25,00",
Teilnehmer/in13,"Student Three",,"25,00",
Teilnehmer/in16,"Student Nought",{},"25,00",
"""


@pytest.mark.parametrize(
    "export, mark", [(GRADEBOOK, "24.5"), (WORKSHEET, '"24,5"')], ids=["Canvas", "Moodle"]
)
def test_marks_go_into_the_gradebook_and_nothing_else_changes(
    export, mark, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    Path("sheet.csv").write_bytes(SHEET)
    Path("export.csv").write_bytes(export.format("", "").encode())
    command = ["gradebook", "sheet.csv", "export.csv", "--column", "Homework 1", "--out", "up.csv"]
    assert main(command) == 0
    assert Path("up.csv").read_bytes() == export.format(mark, "0").encode()
    said = capsys.readouterr().out
    assert "Unmarked (written): unmarked" in said and "Unmatched: stranger" in said
    assert "Over the maximum (written is 6, of 5): too much" in said
    assert main(command) == 1 and "exists already" in capsys.readouterr().err


def test_the_gradebooks_own_maximum_and_a_wrong_column_or_order(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("sheet.csv").write_bytes(SHEET)
    Path("export.csv").write_bytes(GRADEBOOK.format("", "").replace("25.00", "20.00").encode())
    assert main(["gradebook", "sheet.csv", "export.csv", "--column", "Homework"]) == 1
    assert main(["gradebook", "export.csv", "sheet.csv"]) == 1
    assert "Homework 1 (7)" in (said := capsys.readouterr().err) and "_students.csv first" in said
    assert main(["gradebook", "sheet.csv", "export.csv", "--column", "homework 1"]) == 0
    assert "Over the maximum (24.5, of 20.00): Zoë" in capsys.readouterr().out


@pytest.mark.parametrize("twice_in", ["sheet", "export"])
def test_an_id_that_occurs_twice_gets_no_mark(twice_in, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    sheet, export = SHEET, WORKSHEET.format("", "")
    if twice_in == "sheet":
        sheet = sheet.replace(b"stranger;99", b"stranger;11")
    else:
        export = export.replace("in12", "in11")
    Path("sheet.csv").write_bytes(sheet)
    Path("export.csv").write_bytes(export.encode())
    assert main(["gradebook", "sheet.csv", "export.csv"]) == 0
    assert "Zoë (11), whose ID occurs twice" in capsys.readouterr().out
    with open("upload.csv", encoding="utf-8", newline="") as file:
        assert [row["Bewertung"] for row in csv.DictReader(file)] == ["", "", "", "0"]


@pytest.fixture
def fill(tmp_path, monkeypatch, capsys):
    """Runs the command. Gives the marks in the rows of people, or None if it refuses."""
    monkeypatch.chdir(tmp_path)

    def fill(entries, export, *options, column="Grade"):
        sheet = "name,id,coding,written,coding_max,written_max,notebook\n"
        for name, identity, coding, notebook in entries:
            sheet += f'"{name}",{identity},{coding},4,20,5,"{notebook}"\n'
        Path("sheet.csv").write_text(sheet, encoding="utf-8")
        Path("export.csv").write_text(export, encoding="utf-8")
        Path("upload.csv").unlink(missing_ok=True)
        status = main(["gradebook", "sheet.csv", "export.csv", "--column", column, *options])
        fill.said = "".join(capsys.readouterr())
        assert Path("upload.csv").exists() == (status == 0)
        if status:
            return None
        with open("upload.csv", encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        return [row[column] for row in rows if "Points Possible" not in row.get("Student", "")]

    return fill


def from_moodle(name, number, coding):
    return name, number, coding, f"{name}_{number}_assignsubmission_file/hw1.ipynb"


def from_canvas(name, number, coding):
    return name, number, coding, f"{name}_{number}_900_hw1.ipynb"


def teams(heading="Group", groups=("Team A", "Team A", "R&D_2", "Default group")):
    rows = [f"Identifier,Full name,Status,{heading},Marker,Grade,Maximum Grade"]
    for k, (name, group) in enumerate(zip(["One", "Two", "Three", "Four"], groups, strict=True)):
        rows.append(f"Participant {k + 1},Student {name},Submitted,{group},,,25.00")
    return "\n".join(rows)


ALONE = """Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed
Participant 1,Student Öne,Submitted,,{0},Yes
Participant 2,Student O'Two,Submitted,,{0},Yes
"""
PEOPLE = [from_moodle("Student Öne", 1, 20), from_moodle("s2 Student OTwo", 2, 7.5)]
CANVAS = """Student,ID,SIS User ID,Section,Grade
    Points Possible,,,,{}
"One, Student",11,12,teama,{}
"Two, Student",12,11,B,
"Three, Student",13,14,B,
"""


@pytest.mark.parametrize("heading", ["Group", "Ryhmä"])
def test_a_moodle_teams_mark_goes_to_its_members_and_not_to_its_number(fill, heading):
    entries = [from_moodle("Team A", 3, 20), from_moodle("Ramp;D 2", 1, 10)]
    assert fill(entries, teams(heading)) == ["24", "24", "14", ""]
    assert "Left out, with no match in the sheet: Student Four (Participant 4)" in fill.said
    assert f"3 mark(s) in 'Grade', matched by '{heading}'; 1 row(s)" in fill.said
    assert fill([from_moodle("Default group", "", 1)], teams(heading)) == ["", "", "", "5"]


def test_a_team_that_the_worksheet_does_not_list_gets_nobodys_row(fill):
    entries = [from_moodle("Team A", 2, 20), from_moodle("Team Z", 3, 10)]
    assert fill(entries, teams()) == ["24", "24", "", ""]
    assert "a group's or another person's: Team Z (3)" in fill.said
    assert fill(entries, ALONE.format(25)) == ["", ""]
    assert "Student Öne (Participant 1); Student O'Two" in fill.said
    by_hand = [(*entry[:3], "") for entry in entries]
    assert fill(by_hand, teams()) == ["24", "24", "", ""]


def test_groups_that_cannot_be_told_apart_get_no_mark(fill):
    export = teams(groups=["Team_A", "Team A", "Team B", "Team B"])
    entries = [from_moodle("Team A", 7, 20), from_moodle("Team B", 8, 1)]
    assert fill(entries, export) == ["", "", "5", "5"] and "several groups" in fill.said
    assert fill([*entries, from_moodle("Team B", 9, 2)], export) == ["", "", "", ""]


def test_moodles_folders_for_each_member_and_for_blind_marking(fill):
    assert fill([from_moodle("Team A-Student Two", 2, 20)], teams()) == ["", "24", "", ""]
    blind = "Identifier,Status,Grade,Maximum Grade\nParticipant 5,Submitted,,25\n"
    assert fill([from_moodle("Participant", 5, 20)], blind) == ["24"]
    assert fill([from_moodle("Student One", 1, 20)], ALONE.format(25)) == ["24", ""]


def test_a_canvas_group_is_named_with_those_who_are_left_out(fill):
    entries = [from_canvas("teama", 12, 20), from_canvas("threestudent", 13, 1)]
    assert fill(entries, CANVAS.format(25, "")) == ["", "24", "5"]
    assert fill.said.count("Probably a group") == 1 and "Two, Student alone" in fill.said
    assert "no match in the sheet: One, Student (11)\n" in fill.said


def test_a_number_is_matched_only_with_numbers_of_its_kind(fill):
    export = CANVAS.format(25, "")
    anonymous = ("anonymous", 11, 20, "anon_11_900_hw1.ipynb")
    assert fill([anonymous], export) == ["", "", ""] and "no anonymous IDs" in fill.said
    assert fill([from_canvas("fourstudent", 14, 20)], export) == ["", "", ""]
    assert fill([("Student", 11, 20, "submission_5/hw1.ipynb")], export) == ["", "24", ""]
    assert fill([("14", 14, 20, "14/hw1.ipynb")], export) == ["", "", "24"]
    assert fill([from_moodle("Student One", 11, 20)], export) is None
    assert "IDs are from Moodle" in fill.said
    assert fill([from_canvas("onestudent", 1, 20)], ALONE.format(25)) is None
    assert fill([("Student", 1, 20, "submission_5/hw1.ipynb")], ALONE.format(25)) is None


@pytest.mark.parametrize("grade, maximum", [("Grade", "Maximum Grade"), ("Arvosana", "Enintään")])
def test_different_maxima_are_reported_and_converted_only_on_request(fill, grade, maximum):
    export = ALONE.format('"100,00"').replace("Grade,Maximum Grade", f"{grade},{maximum}")
    assert fill(PEOPLE, export, column=grade) == ["24", "11,5"]
    assert "maximum is 25, but the gradebook's is 100.00" in fill.said and "--scale" in fill.said
    assert fill(PEOPLE, export, "--scale", column=grade) == ["96,00", "46,00"]
    assert "converted from a maximum of 25 to 100.00" in fill.said and "WARN" not in fill.said


def test_scaling_down_rounding_and_equal_maxima(fill):
    assert fill(PEOPLE, ALONE.format("0.75"), "--scale") == ["0.72", "0.35"]
    assert fill([from_canvas("onestudent", 11, 20)], CANVAS.format(10, ""), "--scale")[0] == "9.60"
    for options in ([], ["--scale"]):
        assert fill(PEOPLE, ALONE.format("25.00"), *options) == ["24", "11.5"]
        assert "maximum" not in fill.said
    assert fill(PEOPLE, ALONE.format(24)) == ["24", "11.5"]  # the maximum itself is allowed


def test_without_a_maximum_there_is_a_warning_and_no_scaling(fill):
    assert fill(PEOPLE, ALONE.format("")) == ["24", "11.5"] and "gives no maximum" in fill.said
    for maximum in ("", "0"):
        assert fill(PEOPLE, ALONE.format(maximum), "--scale") is None
        assert "--scale cannot convert" in fill.said


@pytest.mark.parametrize(
    "heading, scale", [("Scale", "Pass"), ("Asteikko", '"Fail\nPass"'), ("Asteikko", '"1\n2\n3"')]
)
def test_a_scale_of_words_is_refused(fill, heading, scale):
    assert fill(PEOPLE, ALONE.format(scale).replace("Maximum Grade", heading)) is None
    assert "scale of words" in fill.said


@pytest.mark.parametrize(
    "before, after, is_replaced",
    [("N/A", "24", False), ("24.00", "24", False), ("3", "24", True), ("EX", "EX", False)],
)
def test_only_another_mark_counts_as_replaced(fill, before, after, is_replaced):
    assert fill([from_canvas("onestudent", 11, 20)], CANVAS.format(25, before))[0] == after
    assert ("Replaced" in fill.said) == is_replaced


def test_the_report_names_each_member_and_counts_only_what_was_entered(fill):
    export = teams().replace("Team A,,,", "Team A,,3,", 1).replace("Team A,,,", "Team A,,EX,")
    export = export.replace("R&D_2,,,25.00", "R&D_2,")
    entries = [from_moodle("Team A", 7, 20), from_moodle("Ramp;D 2", 8, 10)]
    assert fill(entries, export) == ["24", "EX", None, ""]
    assert "Replaced 3 by 24: Student One, of Team A (7)" in fill.said
    assert "Excused in the gradebook: Student Two, of Team A (7)" in fill.said
    assert "row is cut short: Ramp;D 2 (8)" in fill.said
    assert "upload.csv: 1 mark(s)" in fill.said and "Probably a group" not in fill.said


def test_a_canvas_id_is_not_taken_for_a_moodle_worksheets_id_number(fill):
    export = "Identifier,Full name,ID number,Grade\nParticipant 1,Student One,11,\n"
    assert fill([from_canvas("onestudent", 11, 20)], export) is None


def test_people_of_one_name_are_not_a_group(fill):
    export = ALONE.format(25).replace("Student O'Two", "Student Öne")
    entries = [from_moodle("Student Öne", 1, 20), from_moodle("Student Öne", 2, 1)]
    assert fill(entries, export) == ["24", "5"]


def test_an_id_that_was_kept_as_text_and_a_maximum_that_is_elsewhere(fill):
    export = "Identifier,Full name,Maximum Grade,ID number,Grade\nParticipant 1,Student,50,007,\n"
    assert fill([("Student", "'007", 20, "submission_5/hw1.ipynb")], export, "--scale") == ["48.00"]


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
@pytest.mark.parametrize("maximum, mark", [("25", "24,5"), ("25.00", "24.5")])
def test_an_export_that_a_spreadsheet_saved_keeps_its_form(fill, encoding, maximum, mark):
    export = f"Identifier;Full name;Grade;Maximum Grade\r\nParticipant 11;Zoë;{{}};{maximum}"
    Path("sheet.csv").write_bytes(SHEET)
    Path("export.csv").write_bytes(export.format("").encode(encoding))
    assert main(["gradebook", "sheet.csv", "export.csv"]) == 0
    assert Path("upload.csv").read_bytes() == export.format(mark).encode(encoding)


@pytest.mark.parametrize("folder", ["Student Nine", "Öne", "Team Student"])
def test_a_folder_must_hold_the_whole_name_and_not_just_a_word_of_it(fill, folder):
    assert fill([from_moodle(folder, 1, 20)], ALONE.format(25)) == ["", ""]
    assert "another person's" in fill.said
