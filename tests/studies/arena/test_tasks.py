"""The hard tasks, scored on models whose errors are known."""

import numpy as np
import pytest
from workflows import designs

from evornn.baselines import constant, persistence
from evornn.studies.arena import sequences, task

DESIGN = designs()["arena"]
HARD = ("memory", "free_running", "no_gradient")


def made(kind, columns, rng, validating=False, **settings):
    return task.make(columns, "x", task.Settings(kind=kind, **settings), rng, validating)


class Adder:
    def predict(self, inputs):
        return np.cumsum(inputs[:, 0] * inputs[:, 1]) * 1.5**0.5


class Recaller:
    def predict(self, inputs):
        return np.full(len(inputs), inputs[0, 0])


@pytest.mark.parametrize(("kind", "solution"), [("adding", Adder()), ("cue", Recaller())])
def test_an_episodes_solution_has_no_error_and_a_constant_an_error_of_one(kind, solution, rng):
    own = made(kind, {"lag": np.array([30])}, rng, trained=400, tested=2000)
    assert own.score(solution).metrics["mse_test"] == pytest.approx(0, abs=1e-20)
    assert own.score(constant.fit(own.examples).model).metrics["mse_test"] == pytest.approx(1, abs=0.08)


def test_an_episode_is_scored_at_its_end_a_lag_after_its_cue(rng):
    cue, adding = sequences.cue(4, 500, rng), sequences.adding(50, 100, rng)
    assert list(np.flatnonzero(~np.isnan(cue.targets)) - cue.starts) == [500] * 4
    assert (adding.inputs[:, 1].reshape(50, 2, 50).sum(axis=2) == 1).all()


def test_running_free_sees_nothing_after_the_warm_up(rng):
    """On a ramp, persistence is wrong by k steps at the kth."""
    own = made("free_running", {"x": np.arange(4000.0)}, rng, trained=300, tested=300, horizon=20)
    expected = np.mean(np.arange(1, 21) ** 2) / np.arange(300).var()
    assert own.score(persistence.fit(own.examples).model).metrics["mse_test"] == pytest.approx(expected)


def test_the_error_of_a_direction_is_the_share_that_is_missed(rng):
    """The series rises three steps in four, and its fall makes the mean change negative."""
    series = np.cumsum(np.resize([1, 1, 1, -4.0], 4000))
    own = made("direction", {"x": series}, rng, trained=210, tested=410)
    assert own.examples.loss == "wrong_sign"
    assert own.score(constant.fit(own.examples).model).metrics["mse_test"] == 0.75


@pytest.mark.parametrize("kind", ["next_value", "direction", "free_running"])
def test_tuning_sees_only_the_first_half_of_a_series_and_the_runs_only_the_second(kind, rng):
    series = rng.normal(size=4000)

    def metrics(values, validating):
        own = made(kind, {"x": values}, np.random.default_rng(0), validating)
        return own.score(persistence.fit(own.examples).model).metrics

    for validating, unseen in ((True, np.arange(4000) >= 2000), (False, np.arange(4000) < 2000)):
        assert metrics(series, validating) == metrics(np.where(unseen, 9, series), validating)
        assert metrics(series, validating) != metrics(np.where(unseen, series, series[::-1]), validating)


def test_within_each_experiment_all_have_one_budget_and_each_hard_seed_its_own_search():
    terms = {}
    for each in DESIGN.conditions:
        if budget := getattr(each.setup.method.trainer.settings, "budget", None):
            terms.setdefault(each.experiment, set()).add((budget, each.searches.trials, len(each.seeds)))
            assert len(each.used_searches) == len(each.seeds) or not each.experiment.startswith(HARD)
    assert {len(own) for own in terms.values()} == {1}
    for name in HARD:
        assert [min(terms[name + end])[0] for end in ("", "_6000", "_50000")] == [1500, 6000, 50000]
