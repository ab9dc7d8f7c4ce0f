import datetime
import io
import json
import math
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from evornn.cli.arena_config import own_series
from evornn.cli.inspect import describe
from evornn.cli.main import main, parse
from evornn.errors import UserError
from evornn.reading import calendar, cells
from evornn.reading.options import ReadOptions
from evornn.reading.reader import read_series
from evornn.series import minute_prices

SHARED = Path(__file__).parents[3] / "shared" / "data"
CASES = SHARED.with_name("cases") / "files"
ANSWERS = json.loads((SHARED / "answers.json").read_text("utf-8")) if SHARED.exists() else []
DATES = pd.date_range("2019-01-01", periods=30, freq="MS")
VALUES = [round(1000 + 400 * math.sin(month) + 0.25, 2) for month in range(30)]


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", **options):
        path = tmp_path / "my file.csv"
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return read_series(path, ReadOptions(**options))

    return read


def written(date="%Y-%m-%d", number="{}".format, delimiter=",", header=("date", "añadido"), step=1, end="\n"):
    rows = [(day.strftime(date), number(value)) for day, value in zip(DATES, VALUES, strict=True)][::step]
    return end.join(delimiter.join(row) for row in [*filter(None, [header]), *rows]) + end


def european(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def months_across(months, end="", step=1):
    cells = [*map(str, VALUES), *[""] * 6]
    rows = [f"{2019 + row},{','.join(cells[12 * row : 12 * row + 12])}{end}\n" for row in range(3)]
    return f"Year,{','.join(months)}\n" + "".join(rows[::step])


SPELLINGS = {
    "clean": written(),
    "semicolons": written(number=european, delimiter=";"),
    "tabs": written(number=european, delimiter="\t", end="\r\n"),
    "spaces": written(number=lambda value: f"  {value}".replace(".", ","), delimiter=" "),
    "pipes, old Mac": written(delimiter=" | ", end="\r"),
    "quoted thousands": written(number='"${:,.2f}"'.format),
    "spaced thousands": written(number=lambda value: f"{value:,.2f} €".replace(",", "\u202f"), delimiter=";"),
    "exponents": written(number="{:.6E}".format),
    "no header, a title with a comma": "Sales, net\n" + written(number=european, delimiter=" ", header=None),
    "no header": written(header=None),
    "newest first": written(step=-1),
    "title and notes": "Sales, by month\nUpdated 2024-01-05\n\n" + written() + "\nTotal,30123\nSource: us\n",
    "comments and empty rows": "# made by hand\n" + written(end="\n,\n\n"),
    "trailing delimiters": written(end=",,\n"),
    "year and month": written("%Y,%m", header=("year", "month", "value")),
    "month name and year": written("%b;%Y", delimiter=";", header=("Month", "Year", "value")),
    "row numbers": "\n".join(f"{n - 1 if n else ''},{line}" for n, line in enumerate(written().splitlines())),
    "status flags": written(number=lambda value: f"{value} {'bep'[: int(value) % 4]}", delimiter="\t"),
    "marks of estimates": written(number=lambda value: f"{value}{['', '*', ' (p)', 'E'][int(value) % 4]}"),
    "subtotals": written().replace("2020-01-01", "Total 2019,12345\n2020-01-01"),
    "subtotals of months": written("%Y,%b", header=("y", "m", "v")).replace(
        "2020,Jan", "2019,Sum,9\n2020,Jan"
    ),
    "years, quarters and months": written("%Y %b", header=None).replace(
        "2019 Jan", "2019,7\n2020,8\n2019 Q1,5\n2019 Q2,6\n2019 Jan"
    ),
    "each year after its months": written("%YM%m").replace("2020M01", "2019,7\n2020M01"),
    "months across": months_across(DATES[:12].strftime("%b")),
    "months across, newest first": months_across(DATES[:12].strftime("%B"), step=-1),
    "months across, by number": months_across(map(str, range(1, 13))),
    "months across, the year last": re.sub(
        r"(?m)^(\w+),(.*)", r"\2,\1", months_across(DATES[:12].strftime("%b"))
    ),
    "months across, with points": months_across(DATES[:12].strftime("%b.")),
    "months across, by padded number": months_across(DATES[:12].strftime("%m")),
    "more years than months": "".join(f"{year},7\n" for year in range(1950, 2021))
    + written("%Y %b", header=None),
    "a label before compact dates": written("north,%Y%m%d", header=("region", "ds", "y"), step=-1),
    "no header, a title, compact dates": "Sales\n" + written("%Y%m%d", header=None),
    "a title with a comma, a unit": "Sales, net\n\n" + written(header=None, end=",kWh\n"),
    "months across, with means": months_across([*DATES[:12].strftime("%b"), "Annual"], ",7") + "Mean,1,2,3\n",
    "months down, years across": "month,2018,2019,2020,2021\n"
    + "".join(f"{DATES[row]:%b},,{','.join(map(str, VALUES[row::12]))}\n" for row in range(12))
    + "Total,,1,2,3\n",
    "across, with a total": ",".join(["", *DATES.strftime("%Y-%m"), "Total\nx", *map(str, VALUES), "7"]),
    "across": "name," + ",".join(DATES.strftime("%Y-%m")) + "\nsales," + ",".join(map(str, VALUES)),
} | {
    date: written(date, delimiter=";")
    for date in (
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%Y/%m/%d",
        "%Y%m%d",
        "%Y%m",
        "%Y-%m",
        "%m/%Y",
        "%YM%m",
        "%b-%y",
        "%B %Y",
        "%d-%b-%Y",
        "%A, %B %d, %Y",
        "%Y-%m-%dT00:00:00Z",
        "%m/%d/%Y 12:00:00 AM",
    )
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_spelling_reads_as_the_clean_file(read, name):
    series = read(SPELLINGS[name])
    assert (list(series.values), list(series.times)) == (VALUES, list(DATES))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_each_encoding_keeps_the_name(read, encoding):
    assert list(read(written(), encoding, column="añadido").values) == VALUES


def test_another_code_page_keeps_the_values_and_its_names_with_the_flag(tmp_path, capsys):
    (path := tmp_path / "sales.csv").write_text(written(header=("дата", "продажи")), "cp1251")
    series = read_series(path, ReadOptions())
    assert (list(series.values), "--encoding" in series.notes[0]) == (VALUES, True)
    main(["inspect", str(path), "--json", "--encoding", "cp1251"])
    assert json.loads(capsys.readouterr().out)["column"] == "продажи"
    given = parse(["arena", "--series", str(path), "--encoding", "cp1251", "--column", "продажи"])
    assert [each.length for each in own_series(given, tmp_path).values()] == [30]
    with pytest.raises(UserError, match="--encoding is 'russian'"):
        read_series(path, ReadOptions(encoding="russian"))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's count of memory")
def test_a_stray_cell_in_a_workbook_takes_little_memory(tmp_path):
    book = openpyxl.Workbook()
    for row in [["date", "value"], *zip(DATES, VALUES, strict=True)]:
        book.active.append(row)
    book.active["Z1048576"], book.active["XFD3"] = 1, "a note"
    book.save(tmp_path / "book.xlsx")
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2**33, 2**33));"
        "from evornn.cli.main import main; main(['inspect', sys.argv[1], '--json']);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    printed, kilobytes = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "book.xlsx"]
    ).splitlines()
    facts = json.loads(printed)
    assert (facts["column"], facts["count"], facts["end"]) == ("value", 30, "2021-06-01")
    assert int(kilobytes) < 400_000


@pytest.mark.parametrize("rows_between", [2, 1_048_000])
def test_an_opendocument_sheet_is_read_unless_a_cell_lies_very_far_off(read, rows_between):
    row = '<table:table-row><table:table-cell office:value-type="float" office:value="{}"/></table:table-row>'
    empty = '<table:table-row table:number-rows-repeated="{}"><table:table-cell/></table:table-row>'
    rows = [
        *map(row.format, VALUES[:-1]),
        empty.format(rows_between),
        row.format(VALUES[-1]),
        empty.format(500_000),
    ]
    with zipfile.ZipFile(book := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f'<sheets><table:table table:name="a">{"".join(rows)}</table:table></sheets>'
        )
    if rows_between == 2:
        assert list(read(book.getvalue()).values) == VALUES
    else:
        with pytest.raises(UserError, match="a cell very far from the others"):
            read(book.getvalue())


def test_a_workbook_with_notes_on_its_first_sheet(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these figures", 2024])
    sheet = book.create_sheet("figures")
    for row in [["date", "value"], *zip(DATES, VALUES, strict=True)]:
        sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    series = read((tmp_path / "book.xlsx").read_bytes())
    assert (list(series.values), list(series.times)) == (VALUES, list(DATES))
    book.copy_worksheet(sheet)
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(UserError, match="--sheet"):
        read((tmp_path / "book.xlsx").read_bytes())


@pytest.mark.parametrize("mark", ["", "NA", "n/a", ".", "..", "-", "#N/A", "NaN", "-9999"])
def test_a_missing_value_stays_a_gap(read, mark):
    facts = describe(read(written(number=lambda value: mark if value == VALUES[5] else str(value))))
    assert (facts["count"], facts["missing"]) == (29, 1)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1\n-2.5\n(3)\n−4\n.5\n", [1, -2.5, -3, -4, 0.5]),
        ("value\n1,5\n2,25\n3\n", [1.5, 2.25, 3]),
        ("1990,5\n1991,7\n1992,6\n1993,8\n", [5, 7, 6, 8]),
        ("t,y\n3,5\n2,7\n1,6\n0,9\n", [9, 6, 7, 5]),
        ("0,E\n2,A\n24,P\n3,E\n", [0, 2, 24, 3]),
        ("x\n1.5K\n2M\n", [1500, 2e6]),
        ("x\n-1\n0\n1\n-1\n", [-1, 0, 1, -1]),
    ],
)
def test_small_files(read, content, expected):
    assert list(read(content).values) == expected


@pytest.mark.parametrize(
    ("content", "message", "options", "first"),
    [
        (
            "d,v\n01/02/2020,1\n03/04/2020,2\n",
            "--date-order dmy or --date-order mdy",
            {"date_order": "dmy"},
            1,
        ),
        ("d\tv\n2020\t1,234\n2021\t2,345\n", "--decimal", {"decimal": "."}, 1234),
        ("12,5\n7,25\n9,75\n", "one number or two", {"decimal": ","}, 12.5),
        ("a,b\n1.5,2\n3,4\n0,1\n", "several series: 'a', 'b'", {"column": "b"}, 2),
        (
            "k,year,v\nx,2020,1\nx,2021,2\ny,2020,3\ny,2021,4\n",
            "stacks several series: 'x', 'y'",
            {"column": "y"},
            3,
        ),
        ("v\n1\n2\nlost\n4\n5\n", "line 4: 'lost' is not a number", {"missing": "lost"}, 1),
    ],
)
def test_what_is_unclear_is_refused_with_the_flag_that_settles_it(read, content, message, options, first):
    with pytest.raises(UserError, match=message):
        read(content)
    assert read(content, **options).values[0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("value\nabout 1.5\n2.5\n3.5\n4.5\n", "line 2: 'about 1.5' is not a number"),
        ("w,v\nW1,about 5\nW2,6\nW3,4\nW4,7\nW5,3\n", "line 2: 'about 5' is not a number"),
        ("just\nsome\nwords\n", "no column of numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "not a workbook"),
        (written().replace("2019-06-01", "2019-06-31"), "line 7: '2019-06-31' is not a date"),
        (written().replace("2019-06-01", "2019-05-01"), "lines 6 and 7 give different values"),
        (written().replace(str(VALUES[-1]), "12O.5"), "line 31: '12O.5' is not a number"),
        (written().replace(str(VALUES[3]), "1,056.7"), "line 5 has more cells"),
        (written(delimiter=";").replace(str(VALUES[3]), "56,7"), "line 5: '56,7' is not a number"),
        (written().replace(str(VALUES[3]), '"56'), "line 5 cannot be split"),
    ],
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(UserError, match=message):
        read(content)


SALES = [52, 47, 61, 55, 49, 66, 58, 43, 70, 64, 51, 59]
LABELS = {
    "weeks": [f"Week {n}" for n in range(1, 13)],
    "weeks over a new year": [f"Wk {(48 + n) % 52 + 1} {2023 + (n > 3)}" for n in range(12)],
    "the number first": [f"{n}. Woche" for n in range(1, 13)],
    "ordinals": [f"{n}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(n, 'th') }" for n in range(1, 13)],
    "analysts' quarters": [f"{n % 4 + 1}Q{15 + n // 4}" for n in range(12)],
    "Roman quarters": [f"{year} {part}" for year in (2015, 2016, 2017) for part in ("I", "II", "III", "IV")],
    "short seasons": [f"{(94 + n) % 100:02}/{(95 + n) % 100:02}" for n in range(12)],
    "any word": [f"Lauf {n}" for n in range(1, 13)],
    "fiscal years": [f"FY{2010 + n}" for n in range(12)],
    "short fiscal years": [f"FY {10 + n}/{11 + n}" for n in range(12)],
    "fiscal halves": [f"H{n % 2 + 1} FY{18 + n // 2}" for n in range(12)],
    "seasons that look like months": [f"{2000 + n}-{n + 1:02}" for n in range(12)],
    "seasons": [f"{1994 + n}/{1995 + n}" for n in range(12)],
    "months": list(DATES[5:17].strftime("%b")),
}


@pytest.mark.parametrize("name", LABELS)
@pytest.mark.parametrize(
    ("step", "foot"),
    [(1, ""), (-1, ""), (1, "Average,56\n"), (-1, "Итого,675\n"), (1, "\nSource: us, 2024\n")],
)
def test_labels_give_the_order_and_a_total_is_no_value(read, name, step, foot):
    rows = [f"{label},{value}\n" for label, value in zip(LABELS[name], SALES, strict=True)]
    series = read("when,sales\n" + "".join(rows[::step]) + foot)
    assert (series.column, list(series.values), series.times) == ("sales", SALES, None)


@pytest.mark.parametrize("top", ["", "Weekly report\n", "week no,units sold\n"])
@pytest.mark.parametrize("labels", [LABELS["weeks"], LABELS["the number first"], range(1990, 2002)])
def test_a_label_with_a_number_is_no_part_of_the_value(read, top, labels):
    rows = (f"{label},{value}\n" for label, value in zip(labels, SALES, strict=True))
    assert list(read(top + "".join(rows)).values) == SALES


def test_several_rows_of_totals_under_names(read):
    rows = (f"{name},{value}\n" for name, value in zip("abcdefghijkl", SALES, strict=True))
    assert list(read("shop,sales\n" + "".join(rows) + "Total,675\nMedian,56.5\n").values) == SALES


@pytest.mark.parametrize(
    ("header", "frequency"), [(DATES[6:18].strftime("%b"), "MS"), (["Qtr3", "Qtr4", "Qtr1", "Qtr2"], "QS")]
)
def test_a_year_from_july_to_june_keeps_its_order(read, header, frequency):
    rows = [[2019 + n, *row] for n, row in enumerate(np.reshape(VALUES[:24], (-1, len(header))))]
    series = read("\n".join(",".join(map(str, row)) for row in [["Year", *header], *rows[::-1]]))
    assert list(series.values) == VALUES[:24]
    assert list(series.times) == list(pd.date_range("2019-07", periods=24, freq=frequency))
    assert any("start in month 7" in note for note in series.notes)


def test_months_across_with_no_years_have_a_series_in_each_row(read):
    rows = [["item", *DATES[:12].strftime("%b")], ["costs", *VALUES[:12]], ["sales", *SALES]]
    assert list(read("\n".join(",".join(map(str, row)) for row in rows), column="sales").values) == SALES


def test_a_columns_name_comes_before_a_label(read):
    assert list(read(written("%Y,%b", header=("year", "month", "May")), column="May").values) == VALUES


def test_a_year_and_a_week(read):
    mondays = pd.date_range("2020-11-30", periods=12, freq="W-MON")
    rows = (f"{day:%G,%V},{value}\n" for day, value in zip(mondays, SALES, strict=True))
    assert list(read("year,week,sales\n" + "".join(rows)).times) == list(mondays)


def test_a_name_with_day_in_it_makes_no_dates_of_its_values(read):
    series = read(
        "Holiday sales,shops\n" + "".join(f"{1000 * value},{value}\n" for value in SALES), column="shops"
    )
    assert (list(series.values), series.times) == (SALES, None)


def test_an_id_picks_its_rows_where_there_are_no_dates(read):
    content = "id,y\n" + "".join(f"{101 + row // 6},{value}\n" for row, value in enumerate(SALES))
    assert list(read(content, column=["102", "y"]).values) == SALES[6:]


def test_a_plain_file_gets_no_notes(read):
    assert read(written(header=("date", "value"))).notes == []
    assert read("when,sales\n" + "".join(f"Woche {n},{value}\n" for n, value in enumerate(SALES))).notes == []


def test_fiscal_years_across(read):
    rows = [["", *LABELS["fiscal years"][::-1]], ["sales", *SALES[::-1]], ["costs", *SALES]]
    content = "\n".join(",".join(map(str, row)) for row in rows)
    assert list(read(content, column="sales").values) == SALES
    with pytest.raises(UserError, match="several series: 'sales', 'costs'"):
        read(content)


def test_a_rows_label_may_follow_its_years(read):
    assert list(read("2001,2002,2003,2004,name\n5,7,6,8,north\n1,2,3,4,south\n", column="north").values) == [
        5,
        7,
        6,
        8,
    ]


def test_one_month_of_a_table_of_months_is_a_yearly_series(read):
    assert list(read(SPELLINGS["months across"], column="feb").values) == VALUES[1::12]


@pytest.mark.parametrize(
    ("header", "firsts"),
    [("date,bid,mid,ask,last\n", DATES.date), ("", DATES.date), ("metal,bid,mid,ask,last\n", ["gold"] * 30)],
)
def test_prices_that_look_like_years(read, header, firsts):
    rows = [f"{firsts[n]},{1900 + n % 7},{1901 + n % 7},{1903 + n % 7},{1904 + n % 7}\n" for n in range(30)]
    assert list(read(header + "".join(rows), column="3").values) == [1901 + n % 7 for n in range(30)]


@pytest.mark.parametrize(
    ("ids", "whens", "column"),
    [
        ((101, 102), DATES.date, ["102", "y"]),
        ((101, 102), DATES.date, ["102"]),
        ((101.0, 102.0), range(44000, 44030), ["102", "y"]),
        ((1, 2), DATES.date, ["2", "y"]),
        ((1, 2), range(1990, 2020), ["y", "2"]),
        ((1501, 1502), range(1990, 2020), ["1502"]),
        (("Shop 1", "Shop 2"), [f"Week {n}" for n in range(30)], ["shop 2"]),
        (("Total", "north"), range(30), ["north"]),
        (("north", "Total"), range(1990, 2020), ["Total"]),
    ],
)
def test_stacked_series_are_never_joined(read, ids, whens, column):
    rows = [
        f"{ids[n]},{when},{value / (2 - n)}\n"
        for n in (0, 1)
        for when, value in zip(whens, VALUES, strict=True)
    ]
    content = "id,time,y\n" + "".join(rows)
    assert list(read(content, column=column).values) == VALUES
    with pytest.raises(UserError, match=f"stacks several series: '{ids[0]}', '{ids[1]}'"):
        read(content, column="y")


def marked(values, mark, rows):
    return "x\n" + "".join(f"{mark if row in rows else value}\n" for row, value in enumerate(values))


@pytest.mark.parametrize(
    ("values", "mark", "is_missing"),
    [
        ([n * 5 % 14 for n in range(30)], -1, False),  # degrees
        ([n * 7 % 30 * 0.5 + 0.25 for n in range(30)], -1, False),  # degrees, more finely
        (VALUES, 0, False),  # a shop that was shut
        (VALUES, -1, True),
        ([n * 7 % 30 / 10 for n in range(30)], -1, True),
        (VALUES, -99.99, True),
    ],
)
def test_a_number_is_a_mark_only_if_it_cannot_be_real(read, values, mark, is_missing):
    expected = [(np.nan if is_missing else mark) if row in (4, 9) else values[row] for row in range(30)]
    np.testing.assert_array_equal(read(marked(values, mark, (4, 9))).values, expected)


@pytest.mark.parametrize("mark", ["-200", "-200.0", "-32768", "65535", "1e20"])
def test_a_likely_mark_is_asked_about(read, mark):
    content = marked(VALUES, mark, (4, 5, 9))
    with pytest.raises(UserError, match=r"3 times.* pass --missing=") as refusal:
        read(content)
    remedy = str(refusal.value).split("--missing=")[1].split(". ")[0]
    assert list(np.flatnonzero(np.isnan(read(content, missing=remedy).values))) == [4, 5, 9]
    assert read(content, missing="NA").values[4] == float(mark)


def test_a_likely_mark_is_asked_about_among_other_negative_values(read):
    with pytest.raises(UserError, match="--missing=-200"):
        read(marked(range(-30, 270, 10), -200, range(1, 30, 5)))


@pytest.mark.parametrize("unit", ["1.5 m", "2 bn", "3 kg"])
def test_a_unit_is_no_status_flag(read, unit):
    with pytest.raises(UserError, match=f"line 6: '{unit}' is not a number"):
        read(written(number=lambda value: unit if value == VALUES[4] else str(value)))


def timed(stamps, step=1):
    return "time;load\n" + "".join([f"{stamp};{row}\n" for row, stamp in enumerate(stamps)][::step])


@pytest.mark.parametrize("form", ["%d.%m.%y;%H.%M.%S", "%d/%m/%Y %H.%M", "%Y-%m-%d;%H", "%Y%m%d %H%M"])
def test_times_of_day(read, form):
    times = pd.date_range("2021-05-30", periods=72, freq="h")
    content = timed(times.strftime(form)).replace("time", "date;hour" if ";" in form else "time")
    assert list(read(content).times) == list(times)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("start", "frequency", "zone"),
    [
        ("2023-10-28 20:00", "h", "Europe/Berlin"),
        ("2023-11-04 20:00", "15min", "America/New_York"),
        ("2024-04-06 20:00", "30min", "Australia/Sydney"),
    ],
)
def test_the_end_of_summer_time_with_and_without_offsets(read, start, frequency, zone, step):
    times = pd.date_range(start, periods=63, freq=frequency, tz=zone)
    for stamps in (times, times.tz_localize(None)):
        series = read(timed(stamps[:60], step))
        assert list(series.values) == list(range(60))
        assert series.iso_times(series.times) == [time.isoformat() for time in stamps[:60]]
        assert series.iso_times(calendar.next_times(series.times, 3)) == [
            time.isoformat() for time in stamps[60:]
        ]


def test_no_other_hour_may_repeat(read):
    times = pd.date_range("2023-07-01", periods=30, freq="h")
    with pytest.raises(UserError, match="lines 4 and 5 give different values"):
        read(timed(times.insert(2, times[2])))


def test_without_dates_no_empty_row_is_dropped_in_silence(read):
    assert describe(read('v\n1\n""\n3\n4\n'))["missing"] == 1
    assert "Skipped empty rows" in read("v\n1\n\n3\n4\n").notes[0]


def test_a_file_past_the_limit_is_refused(read):
    with pytest.raises(UserError, match="more than the limit of 3,000,000 rows"):
        read("1\n" * (cells.MOST_ROWS + 1000))


@pytest.mark.parametrize(
    "answer", ANSWERS or [pytest.param({}, marks=pytest.mark.skip(reason="../shared is absent"))]
)
def test_real_downloads(answer, capsys):
    main(
        [
            "inspect",
            str(SHARED / answer["file"]),
            "--json",
            *(["--column", answer["column"]] if answer["column"] else []),
        ]
    )
    facts = json.loads(capsys.readouterr().out)
    assert all(facts[name] == value for name, value in answer.items() if name not in ("file", "column")), (
        facts
    )


@pytest.mark.skipif(not CASES.exists(), reason="../shared is absent")
def test_made_up_files(capsys):
    for answer in json.loads((CASES / "answers.json").read_text("utf-8")):
        words = ["inspect", str(CASES / answer.pop("file")), "--json", *answer.pop("flags")]
        if flag := answer.pop("or_asks_for", None):
            with pytest.raises(SystemExit, match=flag) as refusal:
                main(words)
            words.append(re.search(rf"{flag}=\S+(?=\.)", str(refusal.value))[0])
        main(words)
        facts = json.loads(capsys.readouterr().out)
        assert all(value in ("any", facts[name]) for name, value in answer.items()), (words, facts)


def test_nights_gaps_and_short_days_leak_into_no_half_hour(tmp_path):
    """The price moves by 0.1% each minute, and jumps by half wherever there is no row."""
    days = [
        pd.date_range(datetime.datetime(2024, 3, day, 8), periods=511, freq="min") for day in (1, 4, 5, 6, 7)
    ]
    days[1] = days[1].delete([*range(40, 45), *range(100, 125)])  # the second hole spoils one half-hour
    days[2] = days[2][:250]  # it closes ten minutes into its ninth half-hour
    times = days[0].append(days[1:])
    moves = np.where(
        np.diff(times) == pd.Timedelta(minutes=1), 0.001 * (-1) ** np.arange(len(times) - 1), 0.5
    )
    pd.Series(100 * np.exp(np.append(0, moves.cumsum())), times, name="price").to_csv(tmp_path / "prices.csv")
    columns = minute_prices.generate(minute_prices.Settings(file=str(tmp_path / "prices.csv")))
    np.testing.assert_allclose(columns["variance"], 30e-6)
    assert list(columns["slot"]) == [*range(17), 0, 1, 2, *range(4, 17), *range(8), *range(17), *range(17)]
