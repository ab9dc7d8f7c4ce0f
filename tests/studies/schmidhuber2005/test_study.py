import numpy as np
import pytest
from workflows import condition, designs

from evornn import exact, plugins
from evornn.baselines import linear_regression
from evornn.experiment.runner import Runner
from evornn.series import sines
from evornn.studies.schmidhuber2005 import controls, generation
from evornn.tasks import language

DOUBLE_SINE = sines.generate(sines.Settings(frequencies=[0.2, 0.311], length=1001))


def test_a_strings_targets_are_the_symbols_that_may_follow():
    inputs, targets = language.string(2)
    assert "".join("Sabc"[row.argmax()] for row in inputs) == "Saabbcc"
    allowed = ["".join(np.array(list("abcT"))[row > 0]) for row in targets]
    assert allowed == ["aT", "ab", "ab", "b", "c", "c", "T"]


def test_the_scorer_accepts_a_counter_and_refuses_one_that_is_off_by_one():
    assert [language.longest_accepted(controls.hand_built(miscount), 1000) for miscount in (0, 1)] == [
        1000,
        0,
    ]


def test_the_scorer_stops_at_the_first_string_with_one_wrong_output():
    class WrongOnlyAt17:
        def predict(self, inputs):
            targets = language.string(len(inputs) // 3)[1]
            targets[-1, 0] *= -1 if len(inputs) // 3 == 17 else 1
            return targets

    assert language.longest_accepted(WrongOnlyAt17(), 50) == 16


class RightUpTo:
    def __init__(self, longest):
        self.longest, self.seen = longest, []

    def predict(self, inputs):
        self.seen.append(n := len(inputs) // 3)
        return language.string(n)[1] * (1 if n <= self.longest else -1)


@pytest.mark.parametrize("validated", [0, 10])
def test_tuning_on_the_language_sees_no_string_beyond_its_validation_strings(validated):
    language.Language(10, 2000, True, validated).score(model := RightUpTo(2000))
    assert max(model.seen) == 10 + validated


def test_the_test_on_the_language_starts_beyond_the_validation_strings():
    task = language.Language(10, 2000, False, validated=10)
    metrics = [task.score(RightUpTo(longest)).metrics for longest in (3, 15, 20, 30)]
    assert [each["first_failure"] for each in metrics] == [21, 21, 21, 31]
    assert [each["mse_test"] for each in metrics] == [4, 4, 4, 0]
    assert [each["longest_n"] for each in metrics] == [3, 15, 20, 30]


def test_under_fair_evolino_is_tuned_on_every_task_and_its_rival_alike_on_the_language():
    fair = [each for each in designs()["schmidhuber2005"].conditions if str(each.protocol) == "fair"]
    assert all(each.searches for each in fair if each.method == "evolino")
    for series in designs()["schmidhuber2005"].experiments["language"].series:
        ours, rival = (
            next(each for each in fair if (each.series, each.method) == (series, method))
            for method in ("evolino", "gradient_lstm")
        )
        assert ours.searches.model_dump(exclude={"method"}) == rival.searches.model_dump(exclude={"method"})
        assert ours.setup.ranges["network", "cell_input"] == rival.setup.ranges["network", "cell_input"]


def test_tuning_on_the_language_trains_on_every_training_string():
    tuned, reported = (language.Language(10, 2000, validating).examples for validating in (True, False))
    np.testing.assert_array_equal(tuned.inputs, reported.inputs)


@pytest.mark.parametrize("is_exact", [True, False])
@pytest.mark.parametrize("cell_input", ["linear", "tanh"])
def test_the_peephole_gradient_equals_finite_differences(is_exact, cell_input, rng):
    assert controls.gradient_error(is_exact, cell_input, rng) < 1e-7


def language_runs(protocol, method, length):
    """Six development seeds of a method as the config sets it up."""
    own = condition(designs()["schmidhuber2005"], protocol=protocol, method=method, series=f"anbncn_{length}")
    runner = Runner(own, {"n": np.arange(1.0, length + 1)})
    return [runner.run(own.setup.at(0.5), own.series, seed) for seed in range(2000, 2006)]


def test_evolino_under_fair_learns_the_language_and_goes_well_beyond_its_strings():
    reaches = [run.metrics["reach"] for run in language_runs("fair", "evolino", 10)]
    assert min(reaches) >= 1
    assert np.median(reaches) > 2


@pytest.mark.parametrize(("length", "least"), [(30, 5), (40, 2)])
def test_the_gradient_lstm_learns_the_language_at_the_recalled_rate(length, least):
    """With the exact gradient, none of these seeds learns the longest strings."""
    runs = language_runs("paper", "gradient_lstm", length)
    assert [run.status for run in runs].count("ok") >= least


def test_autoregression_of_order_four_generates_the_double_sine_exactly():
    task = generation.Sines(DOUBLE_SINE["x"], 300, 100, 4, validating=False)
    score = task.score(linear_regression.fit(task.examples).model)
    np.testing.assert_allclose(score.predictions[100:], DOUBLE_SINE["x"][101:], atol=1e-7)
    assert score.metrics["nrmse_late"] < 1e-7


def test_nrmse84_is_the_error_at_the_84th_free_step_with_the_squash_undone():
    values = 1 + 0.3 * np.sin(0.1 * np.arange(5000))

    class WrongOnlyAt84:
        def predict(self, inputs):
            return inputs[:, 0]

        def generate(self, inputs, steps):
            (now,) = np.flatnonzero(exact.tanh(values - 1) == inputs[-1, 0])
            return np.tanh(values[now + 1 : now + 1 + steps] - 1 + 0.01 * (np.arange(1, steps + 1) == 84))

    score = generation.MackeyGlass(values, 3000, 100, 300, 5, validating=False).score(WrongOnlyAt84())
    assert score.metrics["nrmse84"] == pytest.approx(0.01 / values[:3000].std())


@pytest.mark.parametrize("optimiser", plugins.names("optimisers"))
def test_any_optimiser_stands_in_for_esp_by_config_alone(optimiser):
    mine = {"like": "evolino", "budget": 200, "bound": 0.5, "optimiser": {"name": optimiser}}
    design = designs(schmidhuber2005={"methods": {"mine": mine}})["schmidhuber2005"]
    own = condition(design, protocol="fair", series="double_sine", method="mine")
    record = Runner(own, DOUBLE_SINE).run(own.setup.at(0.5), "double_sine", 1000)
    assert (record.settings["method"]["optimiser"]["name"], record.evaluations) == (optimiser, 200)
    assert record.metrics["sse_train"] < 0.1
