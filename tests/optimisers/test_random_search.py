import numpy as np
import pytest

from evornn.contracts import Examples
from evornn.networks import evolino_lstm, lstm
from evornn.optimisers.random_search import RandomSearch
from evornn.tasks.supervised import Supervised
from evornn.training import search
from evornn.training.checkpoints import losses_of

NETWORKS = pytest.mark.parametrize(
    ("module", "settings"),
    [
        (lstm, {"hidden": 5}),
        (evolino_lstm, {"cells": 2, "bias_input": True}),
        (evolino_lstm, {"cells": 2, "bias_input": True, "fitness": "free", "free_steps": 9}),
    ],
)


WAVE = np.sin(np.arange(2001) / 3)
TASK = Supervised(Examples(WAVE[:-1, None], WAVE[1:], 20))


@NETWORKS
def test_a_pass_stops_only_once_it_cannot_beat_the_best(module, settings, rng):
    network = module.build(module.Settings(**settings), TASK.ports, rng)
    population = rng.uniform(-2, 2, (200, network.size))
    whole = losses_of(TASK.objective(network), population)
    raced = losses_of(TASK.objective(network)._replace(best=np.full(1, np.inf)), population)
    assert (raced < whole).mean() > 0.5
    np.testing.assert_array_equal(np.minimum.accumulate(raced), np.minimum.accumulate(whole))


@NETWORKS
def test_stopping_passes_changes_no_bit_of_a_run(module, settings, rng, monkeypatch):
    network = module.build(module.Settings(**settings), TASK.ports, rng)
    searching = search.Settings(budget=600, bound=2, optimiser={"name": "random_search"})
    raced = search.train(network, TASK, searching, np.random.default_rng(1))
    monkeypatch.setattr(RandomSearch, "ignores_losses", False)
    whole = search.train(network, TASK, searching, np.random.default_rng(1))
    assert raced.curve == whole.curve
    np.testing.assert_array_equal(raced.weights, whole.weights)
