"""Dates with no freq go on as the calendar that made them does."""

import numpy as np
import pandas as pd
import pytest
from pandas import offsets

from evornn.reading import calendar


def made(frequency, start="2016-01-01", zone=None):
    return pd.date_range(start, periods=130, freq=frequency, tz=zone)


def monthly(day, months=1):
    return pd.DatetimeIndex(
        [pd.Timestamp(2016, 1, day) + pd.DateOffset(months=months * n) for n in range(130)]
    )


SESSIONS = pd.date_range("2016", periods=3000, freq="15min").to_series().between_time("9:30", "11:45").index
CALENDARS = {
    "business month ends": (made("BME"), 12),
    "business month starts": (made("BMS"), 12),
    "business quarter ends": (made("BQE-NOV"), 4),
    "business year ends": (made("BYE", "1880"), 1),
    "month ends at noon": (made("ME", "2016-01-31 12:00"), 12),
    "half-year ends": (made("6ME"), 2),
    "the 15th": (monthly(15), 12),
    "the 29th": (monthly(29), 12),
    "the 30th": (monthly(30), 12),
    "the 30th of every other month": (monthly(30, 2), 6),
    "half months": (made("SMS"), 24),
    "ends of half months": (made("SME"), 24),
    "the 1st and the 20th": (made("SMS-20"), 24),
    "the 10th and the last": (made("SME-10"), 24),
    "every third working day": (made("3B"), 1),
    "every 21 working days": (made("21B"), 12),
    "third Fridays": (made("WOM-3FRI"), 12),
    "last Thursdays": (made("LWOM-THU"), 12),
    "every 4 weeks": (made("4W"), 13),
    "every 13 weeks": (made("13W"), 4),
    "every 30 days": (made("30D"), 12),
    "fortnights": (made("2W"), 1),
    "six-day weeks": (made(offsets.CustomBusinessDay(weekmask="1111110")), 6),
    "Sunday to Thursday": (made(offsets.CustomBusinessDay(weekmask="1111001")), 5),
    "Mondays and Thursdays": (made(offsets.CustomBusinessDay(weekmask="Mon Thu")), 2),
    "weekends": (made(offsets.CustomBusinessDay(weekmask="Sat Sun")), 2),
    "every other working day": (made("2B"), 1),
    "office hours": (made("bh"), 8),
    "trading hours": (SESSIONS[SESSIONS.day_of_week < 5][:130], 10),
    "every 7 hours": (made("7h"), 1),
    "days into summer time": (made("D", "2015-11-25 09:00", "Europe/Madrid"), 7),
    "hours into summer time": (made("h", "2016-03-22", "Europe/Madrid"), 24),
}  # fmt: skip


@pytest.mark.parametrize("name", CALENDARS)
def test_a_regular_calendar(name):
    times, season = CALENDARS[name]
    for known in (98, 120):
        past = pd.DatetimeIndex(list(times[:known]))
        assert list(calendar.next_times(past, 130 - known)) == list(times[known:])
    assert (calendar.season_of(past), calendar.skips(past)) == (season, 0)


@pytest.mark.parametrize("name", ["business month ends", "the 30th", "six-day weeks", "office hours"])
def test_absent_rows_are_counted_and_change_no_date(name):
    times = CALENDARS[name][0]
    past = times[:120].delete([20, 21, 70, 118])
    assert list(calendar.next_times(past, 10)) == list(times[120:])
    assert calendar.skips(past) == 3


@pytest.mark.parametrize("name", CALENDARS)
def test_absent_dates_come_back_as_missing_values(name):
    times, season = CALENDARS[name]
    absent = [20, 21, 70, 128]
    whole, values = calendar.with_absent_dates(pd.DatetimeIndex(list(times.delete(absent))), np.ones(126))
    assert list(whole) == list(times)
    assert (list(np.flatnonzero(np.isnan(values))), calendar.season_of(whole)) == (absent, season)


def test_a_month_end_that_a_holiday_moved_is_not_given_again():
    ends = pd.date_range(
        end="2024-03-31", periods=40, freq=offsets.CustomBusinessMonthEnd(holidays=["2024-03-29"])
    )
    assert list(calendar.next_times(ends, 2).astype(str)) == ["2024-04-30", "2024-05-31"]


def test_dates_on_no_calendar_go_on_by_their_usual_gap():
    seconds = np.random.default_rng(0).integers(1, 9000, 101)
    times = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.append(0, seconds.cumsum()), "s")
    assert calendar.next_times(times, 2)[1] - times[-1] == pd.Timedelta(seconds=2 * np.median(seconds))
