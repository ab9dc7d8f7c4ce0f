"""Files with more than one plain table in them, and with dates or names in unusual places."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from evornn.cli.main import main
from evornn.errors import UserError
from evornn.reading.options import ReadOptions
from evornn.reading.reader import read_series

FILES = Path(__file__).with_name("files")
MONTHS = pd.date_range("2019-01-01", periods=24, freq="MS")
VALUES = [10.5 + (7 * month) % 11 for month in range(24)]


def rows(form, which=slice(None)):
    pairs = zip(MONTHS[which], VALUES[which], strict=True)
    return "".join(month.strftime(form).format(value) + "\n" for month, value in pairs)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (path := tmp_path / "file.txt").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_series(path, ReadOptions(**options))

    return read


@pytest.mark.parametrize(
    "answer", json.loads((FILES / "answers.json").read_text()), ids=lambda each: each["file"]
)
def test_a_download_gives_its_series(answer, capsys):
    main(["inspect", str(FILES / answer["file"]), *answer["flags"], "--json"])
    found = json.loads(capsys.readouterr().out)
    assert all(found[key] == answer[key] for key in ("count", "first", "last", "start", "end"))


EARLY, LATE = slice(16), slice(16, None)
ISO, HEADER = "%Y-%m,{}", "month,sales\n"
LAYOUTS = {
    "years below": HEADER + rows(ISO) + "\nBy year\n" + HEADER + "2019,130\n2020,140\n",
    "years below, with no title": HEADER + rows("%Y%m,{}") + "2019,130\n2020,140\n",
    "another table below": HEADER + rows(ISO) + "\nregion,share\nnorth,0.4\nsouth,0.6\n",
    "another table above": "region,share\nnorth,0.4\nsouth,0.6\n\n" + HEADER + rows(ISO),
    "a part for each year": f"2019 sales\n{HEADER}{rows(ISO, EARLY)}Later\n{HEADER}{rows(ISO, LATE)}",
    "a dated title": f"Updated,2024-01-05\n{HEADER}{rows(ISO, EARLY)}\n{HEADER}{rows(ISO, LATE)}",
    "remarks after commas": HEADER + rows(ISO, EARLY) + rows("%Y-%m,{},estimated", LATE),
    "remarks with numbers": "year mm sales\n" + rows("%Y %m {}", EARLY) + rows("%Y %m {} at site 2", LATE),
    "dotted months down": HEADER + rows("%Y.%m,{}"),
    "dotted months that a spreadsheet saved": HEADER + rows("%Y.%m,{}").replace(".10,", ".1,"),
    "dotted across": f"item,{','.join(MONTHS.strftime('%Y.%m'))}\nsales,{','.join(map(str, VALUES))}\n",
    "long metadata above": "key,value\n" + "setting,1\n" * 30 + "\n" + HEADER + rows(ISO),
    "units of two words": "month sales\n(by end) (in EUR)\n" + rows("%Y-%m {}"),
    "names above units": "Shop;;;\n;;sales;staff\n;;in EUR;persons\n" + rows("%Y;%B;{};3"),
}  # fmt: skip


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_clean_series(name, read):
    series = read(LAYOUTS[name], column="sales")
    assert (list(series.values), list(series.times)) == (VALUES, list(MONTHS))


def test_a_label_beside_a_missing_value_is_no_header(read):
    series = read("shop,sales\n" + "North,1.5\nNorth,2.5\nNorth,4\nNorth,NA\n" * 3 + "North,3\n")
    assert (len(series.values), np.isnan(series.values).sum()) == (13, 3)


def test_prices_near_two_thousand_are_not_months(read):
    days = "2018.01,2018.12,2018.02,2018.05\n2018.05,2018.06,2017.01,2017.10\n"
    series = read("open,high,low,close\n" + days * 4, column="close")
    assert (list(series.values), series.times) == ([2018.05, 2017.1] * 4, None)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Run A\nx,y\n1,5\n2,6\n3,7\nRun B\nx,y\n1,8\n2,9\n", {"column": "y"}, "line 6 starts another table"),
        (HEADER + rows(ISO, EARLY) + "\nmonth,net sales\n" + rows(ISO, LATE), {}, "line 19 starts another"),
        (HEADER + rows(ISO) + "\nNet\n" + HEADER + rows("%Y-%m,1{}"), {}, "give different values"),
        (HEADER + rows(ISO) + "\nProvisional, may change\n2021-01,9\n", {}, "line 27 starts another"),
        (HEADER + rows(ISO) + "2021-01,1,230 units\n", {}, "line 26 has more cells"),
        ("year sales\n1978 800\n1979 900\n1980 1.3 million\n1981 950\n", {}, "line"),
        ("x,when\n1,201901\n2,201902\n3,201903\nYears\nx,when\n6,2019\n", {"column": "x"}, "line 5 starts"),
        ("t a b\n1 5 6\n2 7 8 Unchecked\n3 9 Unchecked\n4 1 2\n", {"column": "a"}, "lacks a cell"),
        ("name\xe9,x\n1,2\n".encode("cp1252"), {"encoding": "utf-8"}, "line 1 is not valid utf-8"),
        ("date,value\n2020,1\n2021,2".encode("utf-16")[:-1], {}, "is not valid"),
    ],
)
def test_what_cannot_be_known_is_refused(content, options, message, read):
    with pytest.raises(UserError, match=message):
        read(content, **options)
