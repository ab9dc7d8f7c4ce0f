"""What becomes of a pandas series' index."""

import json

import numpy as np
import pandas as pd
import pytest
from pandas import offsets
from pandas.tseries.holiday import USFederalHolidayCalendar

import evornn

MONTHS = pd.date_range("2015-01-01", periods=64, freq="MS")
CHRISTMAS = ["2023-12-25", "2023-12-26", "2023-11-01"]


def fitted(index):
    return evornn.fit(pd.Series(np.arange(len(index)) ** 1.1, index), "drift")


def around_christmas(frequency, zone=None):
    return pd.date_range(end="2023-12-28", periods=64, freq=frequency, tz=zone)


@pytest.mark.parametrize(
    "index",
    [
        MONTHS.strftime("%m/%d/%Y"),
        MONTHS.strftime("%b %Y"),
        MONTHS.strftime("%YM%m"),
        pd.CategoricalIndex(MONTHS),
        pd.Index(MONTHS.date),
        pd.MultiIndex.from_product([["shop"], MONTHS]),
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month], names=["year", "month"]),
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month], names=["date", "date"]),
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month]),
    ],
)
def test_dates_in_any_form_go_on_and_must_rise(index):
    assert list(fitted(index[:60]).forecast(4).index) == list(MONTHS[60:])
    with pytest.raises(evornn.UserError, match="must rise"):
        fitted(index[::-1])


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (pd.MultiIndex.from_product([MONTHS, ["a", "b"]]), "may hold several series"),
        (pd.MultiIndex.from_product([range(1990, 2020), [1, 2]]), "may hold several series"),
        (pd.MultiIndex.from_product([range(1990, 2020), range(1, 7)]), "may hold several series"),
        (pd.MultiIndex.from_product([[1, 2], range(40)]), "may hold several series"),
        (pd.MultiIndex.from_arrays([["a"] * 32 + ["b"] * 32, MONTHS]), "may hold several series"),
        (MONTHS.append(MONTHS), "repeats 2015-01-01"),
        (pd.Index([*MONTHS.strftime("%m/%d/%Y"), "Total"]), "cannot all be read"),
        (pd.Index([f"FY{2024 - n}" for n in range(40)]), "must rise"),
        (pd.Index([str(40 - n) for n in range(40)]), "must rise"),
        (pd.to_timedelta(range(40), "s")[::-1], "must rise"),
    ],
)
def test_an_index_that_would_mislead_is_refused(index, message):
    with pytest.raises(evornn.UserError, match=message):
        fitted(index)


@pytest.mark.parametrize("labels", [[f"Week {n}" for n in range(40)], [chr(200 + n) for n in range(40)]])
def test_other_labels_give_way_to_positions_with_a_warning(labels):
    with pytest.warns(UserWarning, match="numbered by position") as caught:
        assert list(fitted(labels).forecast(2).index) == [40, 41]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "index",
    [
        around_christmas(offsets.CustomBusinessDay(holidays=CHRISTMAS)),
        around_christmas(offsets.CustomBusinessDay(weekmask="Mon Wed Sat", holidays=CHRISTMAS)),
        around_christmas(offsets.CustomBusinessDay(calendar=USFederalHolidayCalendar())),
        around_christmas(offsets.CustomBusinessDay(calendar=np.busdaycalendar("1111110", CHRISTMAS))),
        around_christmas(offsets.CustomBusinessMonthBegin(holidays=CHRISTMAS)),
        around_christmas(offsets.CustomBusinessHour(start="10:00", end="12:00", holidays=CHRISTMAS)),
        around_christmas(offsets.BusinessHour(start=["8:00", "14:00"], end=["10:00", "15:00"])),
        around_christmas(pd.DateOffset(months=1, day=28)),
        around_christmas("W-THU", "UTC+05:30"),
        pd.date_range(end="2023-10-31", periods=64, tz="dateutil/Europe/Madrid"),
        pd.date_range(end="2023-03-28", periods=64, tz="dateutil/Europe/Madrid"),
        pd.DatetimeIndex(list(around_christmas("BME", "Asia/Tokyo"))),
        pd.period_range("2001-01", periods=192, freq="M")[::3],
        pd.to_timedelta(range(64), "min"),
        MONTHS.strftime("%Y%m").astype(int),
    ],
)
def test_an_index_goes_on_alike_before_and_after_saving(index, tmp_path):
    model = fitted(index[:-4])
    model.save(tmp_path / "model.json")
    for each in (model, evornn.load(tmp_path / "model.json")):
        assert list(map(str, each.forecast(4).index)) == list(map(str, index[-4:]))


def test_an_index_saved_with_no_offset_still_opens(tmp_path):
    fitted(MONTHS[:60]).save(path := tmp_path / "model.json")
    stored = json.loads(path.read_text())
    del stored["history"]["index"]["offset"], stored["checksum"]
    stored["history"]["index"]["frequency"] = "MS"
    path.write_text(json.dumps(stored | {"evornn_model": 1}))
    assert list(evornn.load(path).forecast(4).index) == list(MONTHS[60:])


def test_an_offset_that_cannot_be_saved_gets_a_warning(tmp_path):
    class Workday(offsets.BusinessDay):
        pass

    model = fitted(around_christmas(Workday()))
    with pytest.warns(UserWarning, match="cannot be saved"):
        model.save(tmp_path / "model.json")
