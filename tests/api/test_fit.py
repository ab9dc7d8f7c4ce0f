"""evornn.fit, forecast, save and load."""

import json
import runpy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from workflows import EXAMPLES

import evornn

STEPS = np.arange(206)
WAVE = 10 + np.sin(2 * np.pi * STEPS / 12) + 0.01 * np.random.default_rng(0).normal(size=206)
NETWORKS = ["elman", "lstm", "plstm", "fru", "esn", "evolino_lstm"]
SMALL = {"trials": 2, "trainer_settings": {"budget": 100}}


def test_by_default_it_continues_a_wave():
    np.testing.assert_allclose(evornn.fit(WAVE[:200]).forecast(6), WAVE[200:], atol=0.1)


def test_a_masked_value_a_missing_one_and_a_column_are_all_read_as_they_should_be():
    expected = evornn.fit(np.where(STEPS == 204, np.nan, WAVE), trials=1).forecast(2)
    masked = np.ma.masked_equal(np.where(STEPS == 204, -999, WAVE), -999)
    for series in (masked, masked[:, None], pd.Series(masked.filled(np.nan), dtype="Float64")):
        assert list(evornn.fit(series, trials=1).forecast(2)) == list(expected)


def test_with_a_lag_it_continues_a_trend_and_can_start_from_another_history():
    rising = WAVE + 0.5 * STEPS
    model = evornn.fit(list(rising[:150]), lag=1)
    np.testing.assert_allclose(model.forecast(6, history=rising[:200]), rising[200:], atol=0.2)


def test_saved_models_give_the_same_forecasts_in_a_new_process(tmp_path):
    models = {name: evornn.fit(WAVE, name, "es", seed=3, lag=1, **SMALL) for name in NETWORKS}
    for name, model in models.items():
        model.save(tmp_path / name)
    script = "import evornn, sys; print([evornn.load(name).forecast(5).tolist() for name in sys.argv[1:]])"
    printed = subprocess.check_output([sys.executable, "-c", script, *NETWORKS], cwd=tmp_path)
    assert json.loads(printed) == [model.forecast(5).tolist() for model in models.values()]


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2001-01-31", periods=206, freq="ME"),
        pd.date_range("2001-03-18", periods=206, freq="h", tz="Europe/Madrid"),
        pd.DatetimeIndex(pd.bdate_range("2001-01-01", periods=206).to_numpy()),
        pd.date_range("2001-01-01", periods=206, freq=pd.DateOffset(months=1)),
        pd.date_range("2001-01-01", periods=206, freq="h", tz="dateutil/Europe/Madrid"),
        pd.DatetimeIndex(list(pd.date_range(end="2020-10-27", periods=206, tz="Europe/Madrid"))),
        pd.Index([*range(199), *range(300, 307)]),
        pd.period_range("1990Q1", periods=206, freq="Q"),
        pd.Index(1800 + 5 * STEPS),
    ],
)
def test_a_pandas_series_goes_on_with_its_index_also_after_loading(index, tmp_path):
    series = pd.Series(WAVE, index, name="sales").iloc[:200]
    series.iloc[[0, 50]] = np.nan
    model = evornn.fit(series, trials=2)
    model.save(tmp_path / "model.json")
    for each in (model, evornn.load(tmp_path / "model.json")):
        assert (each.forecast(6).name, list(each.forecast(6).index)) == ("sales", list(index[200:]))


def test_it_takes_an_optimiser_as_a_class_or_a_file_and_tunes_its_ranges():
    file = EXAMPLES / "hill_climber.py"
    by_file, by_class = (
        evornn.fit(WAVE, "lstm", trainer, **SMALL) for trainer in (file, runpy.run_path(file)["HillClimber"])
    )
    assert by_file.forecast(3).tolist() == by_class.forecast(3).tolist()
    assert 0.01 <= by_class.settings["trainer_settings"]["optimiser"]["step"] <= 1


def test_its_settings_give_the_same_model_again():
    model = evornn.fit(WAVE, "lstm", "es", network_settings={"hidden": 5}, **SMALL)
    assert evornn.fit(WAVE, **model.settings).forecast(3).tolist() == model.forecast(3).tolist()


@pytest.mark.parametrize(
    ("series", "arguments", "message"),
    [
        (WAVE[:10], {}, "has 10 values. At least 30"),
        (np.ones(50), {}, "is constant"),
        (np.ones((50, 2)), {}, r"shape \(50, 2\)"),
        (["a"] * 50, {}, "real numbers"),
        (pd.Series(pd.date_range("2001", periods=50)), {}, "real numbers"),
        ([*WAVE, np.inf], {}, "infinite at position 206"),
        (pd.Series(WAVE, pd.date_range("2001", periods=206)[::-1]), {}, "index must rise"),
        (pd.Series(WAVE, pd.date_range("2001", periods=206)[::-1].astype(str)), {}, "index must rise"),
        (pd.Series(WAVE, 2020 - STEPS), {}, "index must rise"),
        (pd.DataFrame({"a": WAVE, "b": WAVE}), {}, "has 2 columns. Pick one"),
        (WAVE * 1e-170, {}, "too large or too small"),
        (WAVE, {"trainer": 3}, "not an instance of int"),
        (WAVE, {"network": "gru"}, "network is 'gru'; it must be one of elman"),
        (WAVE, {"network": "elman", "trainer": "adam"}, "for elman it must be one of .*rtrl"),
        (
            WAVE,
            {"network_settings": {"unit": 3}},
            r"^network_settings.unit is not a known key. Did you mean units\?",
        ),
        (WAVE, {"trainer_settings": {"ridge": -1}}, "^trainer_settings.ridge is -1"),
        (WAVE, {"lag": 1.5}, "lag is 1.5"),
    ],
)
def test_bad_input_is_named(series, arguments, message):
    with pytest.raises(evornn.UserError, match=message):
        evornn.fit(series, **arguments)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text[:500], "is damaged"),
        (lambda text: "[1]", "is damaged"),
        (lambda text: text.replace('"weights": [', '"weights": [1, '), "its checksum"),
        (lambda text: text.replace('"seed": 0', '"seed": 1'), "its checksum"),
        (lambda text: text.replace('"evornn_model": 3', '"evornn_model": 4'), "a later evornn"),
    ],
)
def test_a_spoilt_file_is_refused(tmp_path, change, message):
    evornn.fit(WAVE, trials=1).save(path := tmp_path / "model.json")
    path.write_text(change(path.read_text()))
    with pytest.raises(evornn.UserError, match=message):
        evornn.load(path)


@pytest.mark.parametrize("seed", range(3))
def test_a_trial_whose_forecast_runs_away_gives_way_to_the_next_best(seed):
    values = [0.3]
    while len(values) < 200:
        values.append(3.9 * values[-1] * (1 - values[-1]))  # the logistic map stays between 0 and 1
    assert np.abs(evornn.fit(values, lag=1, seed=seed).forecast(50)).max() < 2
