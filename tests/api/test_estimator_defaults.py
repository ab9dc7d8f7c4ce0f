"""With its defaults, the estimator learns easy systems, and scores them fairly."""

import numpy as np
import pytest
from scipy.signal import lfilter
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from sklearn.model_selection import GridSearchCV, TimeSeriesSplit, cross_val_score

from evornn import RecurrentRegressor, UserError

X = np.random.default_rng(0).uniform(size=(2000, 1))


def held_out(model, inputs, targets):
    return r2_score(targets[1500:], model.fit(inputs[:1500], targets[:1500]).predict(inputs)[1500:])


@pytest.mark.parametrize(
    "targets",
    [lfilter([0.05], [1, -0.95], X[:, 0]), np.roll(X[:, 0], 10), np.sin(6 * X[:, 0])],
    ids=["a slow lag", "a delay", "a curve"],
)
def test_a_noiseless_system_is_learnt(targets):
    assert held_out(RecurrentRegressor(), X, targets) > 0.95


def test_with_many_inputs_it_is_as_good_as_a_linear_regression(rng):
    inputs = rng.normal(size=(2000, 120))
    targets = inputs @ rng.normal(size=120) / 120**0.5 + rng.normal(size=2000)
    linear = held_out(LinearRegression(), inputs, targets)
    assert held_out(RecurrentRegressor(), inputs, targets) > linear - 0.03


@pytest.mark.parametrize("network", ["esn", "lstm"])
def test_the_smaller_of_two_series_that_feed_back_is_learnt_too(network, rng):
    steps = np.arange(700)
    waves = np.column_stack([np.sin(0.2 * steps), np.cos(0.31 * steps)])
    values = (waves + rng.normal(0, 0.002, waves.shape)) * [1, 1e5]
    model = RecurrentRegressor(network, trials=8).fit(values[:599], values[1:600])
    assert r2_score(values[601:], model.predict(values[:-1])[600:], multioutput="raw_values").min() > 0.98


def test_a_fold_is_scored_once_the_state_has_filled():
    level = lfilter([0.1], [1, -0.9], np.sin(np.arange(2000) / 150) + X[:, 0])
    inputs = np.sin(np.arange(2000) / 150)[:, None] + X
    model = RecurrentRegressor().fit(inputs[:1450], level[:1450])
    outputs = model.predict(inputs[1650:])
    assert model.score(inputs[1650:], level[1650:]) == pytest.approx(r2_score(level[1700:], outputs[50:]))
    assert model.error(inputs[1650:1670], level[1650:1670]) == pytest.approx(
        np.mean((outputs[10:20] - level[1660:1670]) ** 2)
    )
    assert (
        cross_val_score(
            RecurrentRegressor(), X, lfilter([1], [1, -0.9], X[:, 0]), cv=TimeSeriesSplit(3)
        ).min()
        > 0.97
    )


def test_a_grid_search_reaches_one_setting_and_keeps_the_others():
    given = {"density": 1.0}
    model = RecurrentRegressor(network_settings=given, trials=3)
    search = GridSearchCV(model, {"network_settings__units": [2, 40]}, cv=TimeSeriesSplit(2))
    settings = search.fit(X, np.sin(6 * X[:, 0])).best_estimator_.settings_["network_settings"]
    assert (settings["units"], settings["density"], given) == (40, 1.0, {"density": 1.0})
    model.set_params(trainer_settings={"budget": 9}, trainer_settings__optimiser__sigma=0.1)
    assert model.trainer_settings == {"budget": 9, "optimiser": {"sigma": 0.1}}


@pytest.mark.parametrize(("network", "trainer"), [("esn", None), ("lstm", "es"), ("evolino_lstm", None)])
def test_a_loss_that_is_never_finite_is_named(network, trainer):
    def percentage(y_true, y_pred):
        return np.mean(np.abs((y_true - y_pred) / y_true))

    model = RecurrentRegressor(network, trainer, loss=percentage, trials=2, trainer_settings={"budget": 100})
    with pytest.raises(UserError, match="The loss percentage was not finite"):
        model.fit(X[:200], X[:200, 0].round())
