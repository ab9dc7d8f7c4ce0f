"""Whole runs of CMA-ES on a small LSTM, against Hansen's package `cma`.

It is given our compiled loss, so the ratio is that of the algorithms alone. Both have the lazy and the active
update by default.
"""

from collections.abc import Iterator

import cma
import numpy as np
from recurrent import smooth_noise
from timing import Row, race, require_agreement

from evornn.kernels.methods import bound
from evornn.networks import lstm
from evornn.tasks.supervised import Supervised
from evornn.training import search

HIDDEN, STEPS, POPULATION, TURNS, SIGMA = 5, 200, 16, 200, 0.3


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(2016)
    task = Supervised(smooth_noise(STEPS, rng))
    network = lstm.build(lstm.Settings(hidden=HIDDEN), task.ports, rng)
    optimiser = {"name": "cma_es", "population": POPULATION, "sigma": SIGMA}
    settings = search.Settings(budget=POPULATION * TURNS, bound=100, optimiser=optimiser)
    evaluate = bound(task.objective(network), "evaluate", np.empty((0, 0)), np.empty(0))
    ours: list[float] = []
    theirs: list[float] = []

    def peer_run() -> None:
        options = {"popsize": POPULATION, "seed": 1 + len(theirs), "verbose": -9}
        strategy, losses = (
            cma.CMAEvolutionStrategy(np.zeros(network.size), SIGMA, options),
            np.empty(POPULATION),
        )
        for _ in range(TURNS):
            candidates = strategy.ask()
            evaluate(np.array(candidates), losses)
            strategy.tell(candidates, losses.tolist())
        theirs.append(strategy.result.fbest)

    yield race(
        "cma_es_run",
        "cma",
        lambda: ours.append(search.train(network, task, settings, rng).curve[-1][1]),
        peer_run,
        rounds=7,
    )
    require_agreement(
        "cma_es_run, log of the median loss", abs(np.log(np.median(ours) / np.median(theirs))), 0.1
    )
