"""One run serves several budgets, and stops once it has solved its task."""

import numpy as np
import pytest

from evornn.networks import evolino_lstm, lstm
from evornn.studies.arena import task
from evornn.training import relaxation, search

TRAINERS = {
    "search": (search, {"bound": 20, "start": "random", "optimiser": {"name": "cma_es", "population": 16}}),
    "gradient": (relaxation, {"learning_rate": 0.05}),
}


def trained(name, budget, **settings):
    cue = task.make(
        {"lag": [5]},
        "cue",
        task.Settings(kind="cue", trained=32, tested=32, **settings),
        np.random.default_rng(0),
        False,
    )
    trainer, of_trainer = TRAINERS[name]
    network = lstm.build(lstm.Settings(hidden=4), cue.ports, None)
    return cue, trainer.train(
        network, cue, trainer.Settings(budget=budget, **of_trainer), np.random.default_rng(1)
    )


@pytest.mark.parametrize("name", TRAINERS)
def test_the_weights_at_a_budget_are_those_of_a_run_that_ends_there(name):
    """A search validates after every candidate here, so that both runs have the same checkpoints."""
    budgets = tuple(range(1, 900))
    _, long = trained(name, 900, budgets=budgets)
    _, short = trained(name, 192, budgets=budgets)
    np.testing.assert_array_equal(long.earlier[192], short.weights)
    assert not np.array_equal(long.weights, short.weights)


@pytest.mark.parametrize("name", TRAINERS)
def test_a_run_stops_once_its_validation_error_is_good_enough(name):
    cue, fit = trained(name, 30_000, budgets=(100,), good_enough=0.01)
    assert fit.evaluations < 15_000
    assert 1e-4 < cue.score(fit.model).metrics["mse_validation"] <= 0.01


def test_a_budget_within_a_large_batch_gets_the_best_of_the_candidates_so_far(monkeypatch):
    monkeypatch.setitem(TRAINERS, "guess", (search, {"bound": 2, "optimiser": {"name": "random_search"}}))
    cue, fit = trained("guess", 1000, budgets=(100,))
    assert cue.validation_loss(fit.model.network.model(fit.earlier[100])) < 0.9  # weights of zero have 1


def test_restarts_share_the_budget_and_validation_picks_among_them(monkeypatch):
    monkeypatch.setitem(TRAINERS, "restarts", (relaxation, {"learning_rate": 0.05, "restart_after": 48}))
    cue, fit = trained("restarts", 400, budgets=(48, 96, 240))
    _, first = trained("gradient", 48, budgets=(48,))
    np.testing.assert_array_equal(fit.earlier[48], first.weights)
    along = [
        cue.validation_loss(fit.model.network.model(each)) for each in (*fit.earlier.values(), fit.weights)
    ]
    assert along == sorted(along, reverse=True)
    assert along[-1] < along[0]
    assert fit.evaluations == fit.curve[-1][0] == 399


def test_evolino_is_validated_with_the_readout_of_its_training():
    """A readout of its own would fit a few validation episodes exactly, whatever the cells."""
    settings = task.Settings(kind="adding", trained=8, tested=8, budgets=(100,), good_enough=0.002)
    adding = task.make({"lag": [10]}, "adding", settings, np.random.default_rng(0), False)
    network = evolino_lstm.build(evolino_lstm.Settings(cells=4, cell_input="tanh"), adding.ports, None)
    method = search.Settings(budget=200, bound=1, optimiser={"name": "random_search"})
    fit = search.train(network, adding, method, np.random.default_rng(1))
    assert fit.evaluations == 200
    assert adding.score(fit.model).metrics["mse_train"] < 1e-6
