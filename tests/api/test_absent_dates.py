"""A date that a series lacks is a missing value, so the rows after it keep their place in the season."""

import numpy as np
import pandas as pd
import pytest

import evornn
from evornn.reading import calendar
from evornn.tasks.signal import filled

WEEK = np.array([50, 52, 51, 53, 70, 120, 110.0])
DAYS = pd.date_range("2023-01-02", periods=140)
SOLD = pd.Series(np.tile(WEEK, 20) + np.random.default_rng(0).normal(size=140), DAYS)


@pytest.mark.parametrize("absent", [[136], [138], [40, 100], range(60, 75), range(3, 140, 11)])
@pytest.mark.parametrize("arguments", [{"trainer": "ets"}, {"trainer": "seasonal_persistence"}, {"lag": 7}])
def test_the_week_is_forecast_on_its_own_days(absent, arguments):
    forecast = evornn.fit(SOLD.drop(DAYS[list(absent)]), **arguments).forecast(7)
    assert forecast.index[0] == pd.Timestamp("2023-05-22")
    np.testing.assert_allclose(forecast, WEEK, atol=5)


def test_periods_a_history_and_the_compared_model_are_completed_alike():
    gappy = SOLD.drop(DAYS[138])
    model = evornn.fit(gappy, "ets")
    assert model.forecast(7, history=gappy).equals(model.forecast(7))
    assert np.array_equal(evornn.fit(gappy.to_period("D"), "ets").forecast(7), model.forecast(7))
    np.testing.assert_allclose(evornn.fit_as_compared(gappy, "ets").forecast(7), WEEK, atol=3)


def test_a_gap_is_filled_from_the_season_before_and_never_from_later_values():
    values = np.array([1, 5, 9, 1, np.nan, 9, np.nan, np.nan, 100])
    assert list(filled(values, 3)) == [1, 5, 9, 1, 5, 9, 1, 5, 100]
    assert list(filled(values)) == [1, 5, 9, 1, 1, 9, 9, 9, 100]
    assert filled(np.array([1, 2, 3, 4, 5, np.nan]), 3)[-1] == 5  # a trend does not fall back by a season


def test_random_events_and_a_vast_hole_are_not_filled_and_have_no_season(rng):
    events = pd.Timestamp("2020") + pd.to_timedelta(np.ceil(rng.exponential(2, 200)).cumsum(), "D")
    for times in (events, DAYS.append(DAYS + pd.Timedelta(days=5000))):
        assert calendar.with_absent_dates(times, np.zeros(len(times)))[0].equals(times)
        assert calendar.season_of(times) == 1


def test_one_saturday_among_working_days_gives_no_shifted_season():
    days = pd.DatetimeIndex(list(pd.bdate_range("2023-01-02", periods=100)))
    assert calendar.season_of(days.union([pd.Timestamp("2023-04-15")])) == 1


MONTHS = pd.date_range("2010", periods=120, freq="MS")
WORKING_DAYS = pd.bdate_range("2021-01-04", "2022-07-01")
JITTER = np.random.default_rng(0).integers(0, 25, 400)
COMPLETE = {
    "any day of each month": MONTHS + pd.to_timedelta(JITTER[:120], "D"),
    "no summer months": MONTHS[~MONTHS.month.isin([7, 8])],
    "working days in UTC": WORKING_DAYS.tz_localize("America/New_York").tz_convert("UTC"),
    "working days at about five": WORKING_DAYS + pd.to_timedelta(61200 + JITTER[: len(WORKING_DAYS)], "s"),
}


@pytest.mark.parametrize("name", COMPLETE)
def test_no_row_is_invented_in_a_series_that_lacks_none(name):
    times = COMPLETE[name]
    assert calendar.with_absent_dates(times, np.zeros(len(times)))[0].equals(times)


def test_a_day_is_absent_from_readings_at_about_the_same_hour():
    times = (DAYS + pd.to_timedelta(JITTER[:140], "min")).delete(50)
    assert list(np.flatnonzero(np.isnan(calendar.with_absent_dates(times, np.zeros(139))[1]))) == [50]
