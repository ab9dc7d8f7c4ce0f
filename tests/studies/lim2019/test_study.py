import numpy as np
import pytest
import yaml
from workflows import ROOT, condition, designs

from evornn.baselines import linear_regression
from evornn.experiment.runner import Runner
from evornn.experiment.trials import Trials
from evornn.series import delayed_cue, simulated_variance, sp500_range
from evornn.studies.lim2019 import calibration, task

CONFIG = yaml.safe_load((ROOT / "config.yaml").read_text())["lim2019"]
SIMULATOR = {key: value for key, value in CONFIG["series"]["intraday"].items() if key != "source"}


def simulated(**changes):
    return simulated_variance.generate(simulated_variance.Settings(**SIMULATOR | changes))


def test_the_series_has_the_papers_length_and_the_statistics_of_real_markets():
    columns = simulated()
    comparison = calibration.compare(columns)
    assert (len(columns["variance"]), len(comparison)) == (79_288, 20)
    assert comparison[~comparison["within"]].to_dict("records") == []


def test_the_tolerances_refuse_a_series_without_slow_volatility():
    assert not calibration.compare(simulated(daily=[{"variance": 0.9, "persistence": 0.5}]))["within"].all()


def test_the_oracle_is_unbiased_at_the_open_and_within_the_day():
    columns = simulated(days=20_000)
    ratios = (columns["variance"] / columns["oracle"]).reshape(-1, 17)
    np.testing.assert_allclose(ratios.mean(axis=0), 1, atol=0.02)
    assert abs(np.corrcoef(np.log(columns["oracle"]), ratios.ravel())[0, 1]) < 0.01


def test_the_sp500_has_its_stated_length_and_a_plausible_volatility():
    variance = sp500_range.generate(sp500_range.Settings())["variance"]
    assert len(variance) == sp500_range.Settings().length
    assert 0.12 < np.sqrt(252 * variance.mean()) < 0.2


def test_the_probes_target_is_the_input_its_lag_before():
    columns = delayed_cue.generate(delayed_cue.Settings(lag=25, episodes=40))
    (steps,) = np.nonzero(np.isfinite(columns["target"]))
    assert len(steps) == 40
    np.testing.assert_array_equal(columns["target"][steps], columns["input"][steps - 25])


def test_har_terms_are_trailing_means_and_the_next_time_of_day():
    columns = {"variance": np.arange(1.0, 101), "slot": np.arange(100) % 3}
    settings = task.Settings(**CONFIG["task"] | {"inputs": "har", "har_windows": [4]})
    made = task.make(columns, "", settings, None, False)
    inputs = made.examples.inputs
    assert inputs[10, 1] == pytest.approx(inputs[7:11, 0].mean())
    assert inputs[9:12, 2:].tolist() == [[1, 0], [0, 1], [0, 0]]
    assert made.score(linear_regression.fit(made.examples).model).metrics["mse_test"] < 1e-20


@pytest.mark.parametrize(
    ("protocol", "method"), [("paper", "sgd"), ("fair", "es"), ("fair", "npso"), ("fair", "har")]
)
def test_a_change_in_the_test_span_changes_no_earlier_forecast_no_scaling_and_no_choice(protocol, method):
    names = {"protocol": protocol, "method": method, "network": "none" if method == "har" else "lstm"}
    own = condition(designs("quick")["lim2019"], experiment="intraday", **names)

    def run(columns):
        runner = Runner(own, columns)
        trials = list(runner.trials(0, range(2))) if own.searches else []
        setup = Trials(trials).setup(own, "intraday", 1000)
        return runner.run(setup, "intraday", 1000), [trial.metrics for trial in trials]

    columns = simulated(days=100)
    first_target = 1 + round(0.8 * 1699)
    spiked = columns["variance"] * np.where(np.arange(1700) == first_target + 50, 100, 1)
    (before, trials_before), (after, trials_after) = (
        run(columns),
        run(columns | {"variance": spiked}),
    )
    assert (before.settings, before.weights, trials_before) == (after.settings, after.weights, trials_after)
    assert before.predictions[:51] == after.predictions[:51]
    assert before.predictions[51] != after.predictions[51]
