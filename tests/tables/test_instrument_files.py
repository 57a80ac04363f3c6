"""Small invented files, in the forms that instruments and data services write."""

import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import course_lib as cl

FILES = Path(__file__).with_name("files")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def read(path, **keywords):
    return [column.tolist() for column in cl.read_points(FILES / path, **keywords)]


@pytest.mark.parametrize(
    "name, keywords, x, y",
    [
        ("format_row.rdb", {"x": "stage", "y": "flow"}, [1.5, 2.5, 4], [20, 95, 310]),
        ("format_row.rdb", {}, [1.5, 2.5, 4], [20, 95, 310]),
        ("header_longer.lvm", {"x": "Push", "y": "Sway"}, [0.11, 0.14, 0.19], [5.5, 6.5, 8.5]),
        ("header_longer.lvm", {"x": 1, "y": 2}, [0.11, 0.14, 0.19], [5.5, 6.5, 8.5]),
        ("trailing_flag.txt", {"x": 1, "y": 3}, [1, 2, 3, 4], [51.5, 48, 44.5, 39]),
        ("nul_padding.txt", {}, [400, 401, 402], [3.5, 3.75, 4.25]),
        ("hash_in_header.dat", {"x": "#day", "y": "Level"}, [1, 2, 3], [5.5, 5.75, 6.25]),
        ("unit_suffix.txt", {}, [0, 0.25, 0.5], [21.5, 23.75, 22.25]),
        ("hash_in_workbook.xlsx", {}, [1, 2, 3], [0.2, 0.3, 0.4]),
        ("row_counter.csv", {"x": 1, "y": 2}, [0, 0.25, 0.5], [11.5, 13.25, 12]),
        ("time_among_dates.csv", {"skip": 2}, [0, -1, -2], [41.25, 40.75, 40.5]),
        (
            "beside_settings.csv",
            {"x": 3, "y": 4},
            [-0.002, 0, 0.002, 0.004, 0.006],
            [0.5, 0.75, 1.25, 1.5, 1],
        ),
    ],
)
def test_read_without_a_word(name, keywords, x, y):
    assert read(name, **keywords) == [x, y]


@pytest.mark.parametrize(
    "name, keywords, x, y",
    [
        ("stars.csv", {}, [2028, 2029, 2030], [0.61, 0.74, 0.69]),
        ("mm_missing.txt", {"missing": ["MM"]}, [1, 3, 4], [1.4, 1.7, 1.9]),
        ("sentinel.txt", {"missing": -99.99}, [2031.04, 2031.21, 2031.29], [431.2, 432.9, 433.4]),
        *(
            ("origin_shift.csv", {"y": "outflow", "origin": origin}, [1, 4], [1.5, 2.25])
            for origin in ("2031-03-01", datetime.date(2031, 3, 1), np.datetime64("2031-03-01"))
        ),
    ],
)
def test_read_with_a_row_dropped(name, keywords, x, y):
    with pytest.warns(UserWarning, match=r"dropped 1 row .*\)\.$"):
        assert read(name, **keywords) == [x, y]


@pytest.mark.parametrize(
    "name, keywords, message",
    [
        ("time_among_dates.csv", {}, "line 2.*time with no date"),
        ("packed_spectrum.jdx", {}, "YFACTOR.*packed or scaled"),
        ("scope_start_step.csv", {}, "Increment.*scaled"),
        ("row_counter.csv", {}, "x may only count the rows"),
        ("sentinel.txt", {}, r"line 3.*missing=\[-99.99\]"),
        ("origin_shift.csv", {"y": "outflow"}, "day 0 is 2031-03-02"),
        ("origin_shift.csv", {"origin": "03/04/2031"}, "origin is"),
        ("stars.csv", {"origin": "2031-03-01"}, "origin= is for dates"),
        ("mm_missing.txt", {}, r"'MM'.*missing=\["),
        ("beside_settings.csv", {}, "in the columns 3, 4"),
    ],
)
def test_told(name, keywords, message):
    with pytest.raises((ValueError, UserWarning), match=message):
        read(name, **keywords)


@pytest.fixture(params=["csv", "xlsx"])
def table(request, tmp_path):
    """Reads lines with commas, as text or through a workbook."""

    def cell(text):
        return float(text) if text.lstrip("-").replace(".", "").isdigit() else text

    def table(text, **keywords):
        path, book = tmp_path / f"table.{request.param}", openpyxl.Workbook()
        path.write_text(text, encoding="utf-8")
        if request.param == "xlsx":
            for line in text.split("\n"):
                book.active.append([cell(part) for part in line.split(",")])
            book.save(path)
        return read(path, **keywords)

    return table


DATA = "10,1.5\n20,2.5\n30,2\n40,3"


@pytest.mark.parametrize(
    "text, keywords",
    [
        (f"Model,A7\nGain,2\nPoints,4\n{DATA}\nEND", {}),
        (f"t,v\n(s),(V)\n---,---\n{DATA}\nMean,2.25\n>>> end of data <<<", {}),
        ("Setting,1,2\n" * 400 + f"t,v\n{DATA}", {"x": "t", "y": "v"}),
        (f"4\n{DATA}", {}),
        (f"Operator,none given\ntime,10cm\n{DATA}", {}),
        (f"1,1\nSite 5\n2031,5\n{DATA}", {"skip": 3}),
        (f"YFACTOR=1.0\n{DATA}", {}),
        ("t,v\n10,1.5,checked\n20,2.5\n# 25,9\n30,2,see note, page 3\n40,3", {}),
        ("t,v\n10 s,1.5 m/s\n20 s,2.5 m/s\n30 s,2 m/s\n40 s,3 m/s", {}),
        ("t,v,w\n10,1.5,-999\n20,2.5,oops\n30,2,5 V\n40,3,6", {}),
    ],
    ids=range(10),
)
def test_what_surrounds_the_chosen_columns_does_no_harm(table, text, keywords):
    assert table(text, **keywords) == [[10, 20, 30, 40], [1.5, 2.5, 2, 3]]


@pytest.mark.parametrize(
    "text, message",
    [
        (f"400,2\n{DATA}", "line 1 is unlike.*skip=1"),
        (f"{DATA}\n50,-9999", r"missing=\[-9999"),
        (f"Missing values are -1\n{DATA}\n50,-1", r"missing=\[-1"),
        (f"Multiply by 0.1 for volts\n{DATA}", "scaled"),
        ("Index,t,v\n1,0.5,7\n2,0.7,3\n3,0.8,4", "count the rows.*1 \\('t'\\), 2"),
        ("1,21.5C\n2,70F\n3,22C", "line 2.*unit"),
        ("1,21.5C\n2,22\n3,22C", "line 2.*unit"),
        ("1,$2\n2,€3", "mixes"),
        ("t,v\noops,2\n3,4\n5,6", "line 2"),
        (f"{DATA}\n50,oops", "line 5"),
        (f"{DATA}\nsecond run\n{DATA}\nt,v\n{DATA}", "line (5|10)"),
    ],
    ids=range(11),
)
def test_a_doubtful_reading_is_never_silent(table, text, message):
    with pytest.raises((ValueError, UserWarning), match=message):
        table(text)


def test_a_code_matches_however_it_is_written(table):
    with pytest.warns(UserWarning, match="dropped 2 rows"):
        assert table("1,-99.90\n2,3\n3,n.d.\n4,5", missing=[-99.9, "N.D."]) == [[2, 4], [3, 5]]


def test_spaces_and_padding(tmp_path):
    (path := tmp_path / "log.txt").write_bytes(b"0 s 21.5 C\n5 s 22 C\n" + bytes(512))
    assert read(path) == [[0, 5], [21.5, 22]]
    path.write_bytes(b"0,1\n1,2\0\0\x003\n2,3")
    with pytest.raises(ValueError, match="line 2"):
        read(path)


@pytest.mark.parametrize(
    "origin, hours", [("T00:00+02:00", 14), ("T00:00-05:00", 7), ("T00:00Z", 12), ("T00:00", 13)]
)
def test_an_origin_is_in_its_own_time_zone_or_else_in_the_files(origin, hours, tmp_path):
    (path := tmp_path / "log.csv").write_bytes(b"2031-03-01T13:00+01:00,1\n2031-03-02T12:00Z,2")
    x, _ = read(path, origin=f"2031-03-01{origin}")
    assert x == pytest.approx([hours / 24, 1 + hours / 24])
