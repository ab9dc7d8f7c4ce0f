import warnings

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.statespace.sarimax import SARIMAX

import evornn
from evornn.baselines import arima, combination, ets, theta
from evornn.tasks import forecasting

pytestmark = pytest.mark.filterwarnings("ignore")

STEPS = np.arange(91.0)
CLEAN = np.exp(3 + 0.02 * STEPS) * np.resize([0.7, 1.0, 1.4, 0.9], 91)
GROWING = (CLEAN * np.exp(0.02 * np.random.default_rng(0).normal(size=91)))[:83]


def examples_of(values, season=4):
    return forecasting.Learning(
        values, forecasting.Settings(horizon=4, season=season, signal="proportion", warm_up=None)
    ).examples


@pytest.mark.parametrize(("values", "kind"), [(GROWING, "mul"), (GROWING - 40, "add")])
def test_ets_is_multiplicative_only_above_zero_and_forecasts_as_statsmodels_does(values, kind):
    ours = ets.estimated(values, 4)
    assert ours.form["seasonal"] == kind
    theirs = ETSModel(values, **ours.form).smooth(ours.parameters)
    np.testing.assert_allclose(ours.forecast(values, 9), theirs.forecast(9))


def test_ets_damps_a_trend_that_levels_off(rng):
    values = 100 * (1 - 0.95 ** STEPS[:60]) + 0.1 * rng.normal(size=60) - 50
    ours = ets.estimated(values, 1)
    assert ours.form["damped_trend"]
    assert ours.forecast(values, 200)[-1] == pytest.approx(50, abs=1)


@pytest.mark.parametrize(("values", "season"), [(GROWING, 4), (GROWING - 40, 4), (GROWING, 1)])
def test_theta_forecasts_as_statsmodels_does(values, season):
    theirs = ThetaModel(values, period=season, deseasonalize=season > 1).fit().forecast(9)
    np.testing.assert_allclose(theta.estimated(values, season).forecast(values, 9), theirs, rtol=1e-6)


def test_arima_undoes_its_differences_as_an_integrated_model_does():
    ours = arima.Arima(np.convolve([1, 0, 0, 0, -1], [1, -1]), False, (0, 0, 1, 4), in_logs=True).fitted(
        GROWING
    )
    theirs = SARIMAX(np.log(GROWING), order=(0, 1, 1), seasonal_order=(0, 1, 1, 4), concentrate_scale=True)
    np.testing.assert_allclose(
        ours.forecast(GROWING, 9), np.exp(theirs.filter(ours.parameters).forecast(9)), rtol=1e-4
    )


def test_arima_forecasts_a_known_process_as_a_fit_of_its_true_order_does(rng):
    shocks = rng.normal(size=(7, 500))
    series = (0.5 + lfilter([1, 0.6], [1], shocks)).cumsum(axis=1) - 100
    told = [SARIMAX(values, order=(0, 1, 1), trend="c").fit(disp=False).forecast(3) for values in series]
    forecasts = [arima.estimated(values, 1).forecast(values, 3) for values in series]
    assert np.median(np.abs(np.subtract(forecasts, told))) < 0.02


@pytest.mark.parametrize("baseline", [ets, theta, arima, combination])
def test_its_one_step_forecasts_are_those_from_each_origin(baseline):
    examples = examples_of(GROWING)
    model = baseline.fit(examples).model
    from_origins = [model.generate(examples.inputs[:end], 1)[0] for end in range(70, 83)]
    np.testing.assert_allclose(model.predict(examples.inputs)[69:], from_origins)


@pytest.mark.parametrize("name", ["ets", "theta", "arima", "combination"])
def test_it_continues_a_season_that_grows_with_the_level_and_warns_of_nothing(name):
    with warnings.catch_warnings(record=True, action="always") as caught:
        forecast = evornn.fit(GROWING, name, season=4).forecast(4)
    np.testing.assert_allclose(forecast, CLEAN[83:87], rtol=0.08)
    assert caught == []


def test_a_plain_season_is_found_in_under_three_years(rng):
    wave = 20 + 5 * np.sin(np.pi * np.arange(42) / 6)
    forecast = evornn.fit(wave[:30] + 0.5 * rng.normal(size=30), "combination", season=12).forecast(12)
    np.testing.assert_allclose(forecast, wave[30:], atol=1.5)


def test_a_multiplicative_model_goes_on_past_a_later_zero():
    examples = examples_of(GROWING)
    inputs = np.vstack([examples.inputs, [[0.0]]])
    assert np.isfinite(combination.fit(examples).model.generate(inputs, 4)).all()
