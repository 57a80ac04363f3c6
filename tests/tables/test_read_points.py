import datetime

import openpyxl
import pytest

import course_lib as cl

POINTS = [[0, 1.5], [-2.25, 1234.5]]


@pytest.fixture
def read(tmp_path):
    def read(content, *columns, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return [column.tolist() for column in cl.read_points(path, *columns, **options)]

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0,-2.25\n1.5,1234.5",
        "t,v\r\n0,-2.25\r\n1.5,1234.5\r\n",
        "t;v\r0;-2,25\r1,5;1.234,5\r",
        "t\tv\n0\t-2,25\n1,5\t1\u00a0234,5\n",
        "time (s)   level (m)\n  0   -2.25\n1.5  1234.5",
        "0 -2,25\n1,5 1234,5",
        't, v\n"0", "-2,25"\n"1,5", "1234,5"',
        't,v\n0,(2.25)\n1.5,"$1,234.50"',
        "Run 7 of 2024\nrate,100\n\nt,v\ns,m\n0,\u22122.25\n\n,\n# pause\n+1.5e0,1.2345D3\n",
        "sep=;\n0;-2.25\n1.5;1'234.5",
        ",t,v,\n,0%,-2.25,\n,150%,1234.5,\n",
        't,v,note\n0,-2.25,"two\nlines, 3"\n1.5,1234.5,ok',
    ],
)
def test_layouts_and_spellings(read, text):
    assert read(text) == POINTS


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_encodings_and_names_in_any_case(read, encoding):
    text = "Уровень °;id;Время\n-2,25;a;0\n1234,5;b;1,5\n"
    assert read(text.encode(encoding), "время", "УРОВЕНЬ °") == POINTS


def test_choosing_columns(read):
    assert read("# a b c\n1 2 3\n4 5 6", "c", 0) == [[3, 6], [1, 4]]
    assert read('"t" "v"\n"1" 0.5 50\n"2" 1.5 60', "t", "v") == [[0.5, 1.5], [50, 60]]
    assert read("t v\n400 125,5\n410 130,25") == [[400, 410], [125.5, 130.25]]
    assert read("a,b,c\n1,2,3\n4,5,6", y="a") == [[2, 5], [1, 4]]
    assert read("year,2020,2021\n1,2,3\n4,5,6", "year", "2021") == [[1, 4], [3, 6]]
    assert read("Tempé,v\n1,2\n3,4".encode("cp1252"), "TEMPÉ") == [[1, 3], [2, 4]]


@pytest.mark.parametrize(
    "first, second, days, options",
    [
        ("2024-02-28", "2024-03-01", 2, {}),
        ("2024/2/28 06:00", "2024/3/1 18:00:00", 2.5, {}),
        ("2024-02-28T00:00:00Z", "2024-02-28T09:00:00+03:00", 0.25, {}),
        ("28.02.2024", "01.03.2024", 2, {}),
        ("2/28/24 12:00 AM", "3/1/24 12:00 PM", 2.5, {}),
        ("28-Feb-24", "1-Mar-24", 2, {}),
        ("Wed, February 28th, 2024", "Fri, March 1st, 2024", 2, {}),
        ("2024-02", "2024-03", 29, {}),
        ("Feb 2024", "Mar 2024", 29, {}),
        ("06:00", "12:00", 0.25, {}),
        ("12:00:00", "36:00:00", 1, {}),
        ("00:00", "06:00", 0.25, {"dates": "%H:%M"}),
        ("28/02/24", "01/03/24", 2, {}),
        ("03/04/2024", "04/04/2024", 1, {"dayfirst": True}),
        ("03/04/2024", "04/04/2024", 31, {"dayfirst": False}),
        ("20240228", "20240301", 2, {"dates": "%Y%m%d"}),
    ],
)
def test_dates_become_days(read, first, second, days, options):
    assert read(f"when;v\n{first};1\n{second};2", **options) == [[0, days], [1, 2]]


def test_12_am_is_midnight_and_12_pm_is_noon(read):
    times = ["12:00 AM", "1:00 AM", "12:00 PM", "1:00 PM", "11:00 PM"]
    days, _ = read("".join(f"2024-03-01 {time},5\n" for time in times))
    assert days == pytest.approx([hour / 24 for hour in (0, 1, 12, 13, 23)])


def test_a_time_after_a_date_is_no_column(read):
    assert read("2024-01-01 06:00 1\n2024-01-01 18:00 2") == [[0, 0.5], [1, 2]]
    logger = "Date,Time,T\n2024-01-01,18:00,1\n2024-01-02,00:00:00,2"
    assert read(logger) == read(logger, "time") == [[0, 0.25], [1, 2]]


def test_missing_values_are_dropped_and_counted(read):
    with pytest.warns(UserWarning, match=r"dropped 4 rows .*lines 2, 4, 5, 6"):
        assert read("t,v\n7,\n0,-2.25\nNA,1\n2,#N/A\n3\n1.5,1234.5") == POINTS


def test_keywords_settle_what_is_ambiguous(read):
    assert read("1;1,234\n2;2,500", decimal=",")[1] == [1.234, 2.5]
    assert read("1;1,234\n2;2,500", decimal=".")[1] == [1234, 2500]
    assert read("0,5;1,234\n2;2,500")[1] == [1.234, 2.5]
    assert read("1,1.234\n2,2.500")[1] == [1.234, 2.5]
    assert read("20240228,1\n20240301,2", dates=False)[0] == [20240228, 20240301]


@pytest.mark.parametrize(
    "text, message",
    [
        ("03/04/2024,1\n04/04/2024,2", "line 1.*ambiguous.*dayfirst="),
        ("24-03-04,1\n24-03-05,2", "line 1.*year.*dates="),
        ("24/03/15,1\n24/03/16,2", "line 1.*year.*dates='%y/%m/%d'"),
        ("00:30,1\n01:00,2", "hours or minutes.*dates="),
        ("23:59,1\n00:00,2", "line 2.*midnight"),
        ("1,5%\n2,7\n3,9%", "line 2.*% sign"),
        ("t,v\n0s,1V\n2,5\n3,9", "line 2: '0s'"),
        ("0.5;1,250\n1.5;2,500", "ambiguous.*decimal="),
        ("t\ta\tb\n1\t\t5\t50\n9\t7\t70", "line 2 has 4 cells"),
        (",0,1\n0,0.5,2.1\n1,1.5,3.1", "first column has no name"),
        ("20240228,1\n20240301,2", "date or a number.*dates="),
        ("1;1,234\n2;2,500", "line 1: '1,234' is ambiguous.*decimal="),
        ("1;1.234\n2;2.500", "ambiguous.*decimal="),
        ("t,v\n1,2\n\n2,3x\n3,4", "line 4: '3x' is not a number"),
        ("1,2x\n2,3\n3,4", "line 1: '2x'"),
        ("t,v\n1,2\noops,again\n3,4", "line 3: 'oops'"),
        ("1;2,5\n2;3.5\n3;4,5", "line 2: '3.5'"),
        ("1,2\n2,1e999", "line 2.*too large"),
        ("1,2\n2,10²\n3,4", "line 2"),
        ("2024-02-28,1\n2024-02-30,2\n2024-03-01,3", "line 2.*not a date"),
        ("t,v\n1,5,2,5\n2,5,3,5", "line 2 has 4 cells"),
        ("1 2 3\n4 6\n7 8 9", "line 2 has 2 cells"),
        ('t,v,note\n1,2,"open\n3,4,b\n5,6,c', "line 2.*quotation"),
        (",t,v\n0,5,6\n1,7,8", "first column has no name.*x="),
        ("", "no row with two numbers"),
        ("t\n1\n2", "no row with two numbers"),
        (b"\xd0\xcf\x11\xe0" + bytes(range(99)), "no text table"),
        (b"PK\x03\x04 broken", "no readable .xlsx"),
    ],
)
def test_errors_name_the_file_the_line_and_the_fix(read, text, message):
    with pytest.raises(ValueError, match=f"^table.csv: .*{message}"):
        read(text)


def test_unknown_columns_and_files(read, tmp_path):
    with pytest.raises(ValueError, match=r"x='z'.*\['t', 'v'\]"):
        read("t,v\n1,2", "z")
    with pytest.raises(ValueError, match="from 0 to 1"):
        read("t,v\n1,2", 0, 2)
    with pytest.raises(FileNotFoundError, match="beside the notebook"):
        cl.read_points(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match="limit is 20 MB"):
        read(bytes(20_100_000))


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.active.append(["Notes only"])
    rows = [["Title"], [], ["Day", "Level"], [datetime.date(2024, 4, 3), 1.234]]
    for row in [*rows, [datetime.datetime(2024, 4, 4, 12), 2.125]]:
        (book["Data"] if "Data" in book else book.create_sheet("Data")).append(row)
    book.save(path)
    assert [c.tolist() for c in cl.read_points(path, "day", "level")] == [[0, 1.5], [1.234, 2.125]]
    assert cl.read_points(path, decimal=",", dates="%d/%m/%Y")[1].tolist() == [1.234, 2.125]
    book["Data"].append([datetime.date(2024, 4, 5), "3,125"])
    book.save(path)
    with pytest.raises(ValueError, match="line 6: '3,125' is ambiguous"):
        cl.read_points(path)
    book.create_sheet("More").append([5, 6])
    book.save(path)
    with pytest.raises(ValueError, match="sheet=.*More"):
        cl.read_points(path)
    assert cl.read_points(path, sheet="more")[1].tolist() == [6]
