import datetime
import json
import math
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from evornn.cli.inspect import describe
from evornn.cli.main import main
from evornn.errors import UserError
from evornn.series import minute_prices
from evornn.series.reading import cells
from evornn.series.reading.options import ReadOptions
from evornn.series.reading.reader import read_series

SHARED = Path(__file__).parents[3] / "shared" / "data"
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


SPELLINGS = {
    "clean": written(),
    "semicolons": written(number=european, delimiter=";"),
    "tabs": written(number=european, delimiter="\t", end="\r\n"),
    "spaces": written(number=lambda value: f"  {value}".replace(".", ","), delimiter=" "),
    "pipes, old Mac": written(delimiter=" | ", end="\r"),
    "quoted thousands": written(number='"${:,.2f}"'.format),
    "spaced thousands": written(number=lambda value: f"{value:,.2f} €".replace(",", "\u202f"), delimiter=";"),
    "exponents": written(number="{:.6E}".format),
    "no header": written(header=None),
    "newest first": written(step=-1),
    "title and notes": "Sales, by month\nUpdated 2024-01-05\n\n" + written() + "\nTotal,30123\nSource: us\n",
    "comments and empty rows": "# made by hand\n" + written(end="\n,\n\n"),
    "trailing delimiters": written(end=",,\n"),
    "year and month": written("%Y,%m", header=("year", "month", "value")),
    "month name and year": written("%b;%Y", delimiter=";", header=("Month", "Year", "value")),
    "row numbers": "\n".join(f"{n - 1 if n else ''},{line}" for n, line in enumerate(written().splitlines())),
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
