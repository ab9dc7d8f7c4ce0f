import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from evornn.baselines import autoregression, constant, ets, seasonal_persistence
from evornn.reading import calendar
from evornn.tasks import forecasting

STEPS = np.arange(212.0)
SEASONAL = 50 + 0.3 * STEPS + 5 * np.sin(2 * np.pi * STEPS / 12)


def made(values, signal="level", validating=False, warm_up=None):
    settings = forecasting.Settings(horizon=12, season=12, signal=signal, warm_up=warm_up)
    return forecasting.Forecasting(values, settings, validating)


@pytest.mark.parametrize(
    ("baseline", "signal", "tolerance"),
    [
        (constant, "seasonal_change", 1e-9),
        (seasonal_persistence, "change", 1e-9),
        (autoregression, "level", 1e-6),
        (ets, "level", 0.1),
    ],
)
def test_a_trend_with_a_season_is_continued_past_the_end(baseline, signal, tolerance):
    forecasting = made(SEASONAL[:200], signal)
    score = forecasting.score(baseline.fit(forecasting.examples).model)
    forecast = forecasting.refit.forecast(baseline.fit(forecasting.refit.examples).model)
    np.testing.assert_allclose(forecast, SEASONAL[200:], atol=tolerance)
    assert score.metrics["mse_test"] < tolerance


@pytest.mark.parametrize("signal", ["level", "change", "seasonal_change"])
def test_no_scaling_no_tuning_and_no_forecast_sees_a_later_value(signal, rng):
    values = SEASONAL[:200] + rng.normal(size=200)
    values[[90, 159]] = np.nan
    changed = np.where(np.arange(200) < 160, values, -values)

    def score(series, validating):
        forecasting = made(series, signal, validating, warm_up=50)
        return forecasting.score(autoregression.fit(forecasting.examples).model)

    assert score(values, True).metrics == score(changed, True).metrics
    before, after = (score(series, False).predictions.reshape(-1, 12) for series in (values, changed))
    assert (before[0] == after[0]).all()
    assert (before[1] != after[1]).any()


def test_autoregression_finds_known_coefficients(rng):
    forecasting = made(lfilter([1], [1, -0.5, 0.3], rng.normal(size=20_000)))
    assert autoregression.fit(forecasting.examples).weights[1:3] == pytest.approx([0.5, -0.3], abs=0.03)


@pytest.mark.parametrize(
    ("frequency", "season"),
    [("YS", 1), ("QS", 4), ("QE", 4), ("MS", 12), ("ME", 12), ("W", 52), ("D", 7), ("B", 5), ("h", 24)],
)
def test_the_calendar_goes_on_as_it_began(frequency, season):
    times = pd.date_range("2001-01-01", periods=60, freq=frequency)
    known = pd.DatetimeIndex(times[:50].to_numpy())
    assert (calendar.season_of(known), calendar.skips(known)) == (season, 0)
    assert list(calendar.next_times(known, 10)) == list(times[50:])
