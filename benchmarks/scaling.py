"""How the cost of ES runs on an LSTM grows. The "peer" is our own code at ten times the size."""

import functools
from collections.abc import Iterator

import numpy as np
from recurrent import smooth_noise
from timing import Row, race

from evornn.networks import lstm
from evornn.tasks.supervised import Supervised
from evornn.training import search

BASE = {"series_length": 2000, "population": 32, "seeds": 1}
TURNS = 20


def rows() -> Iterator[Row]:
    for name, size in BASE.items():
        small, large = (functools.partial(_runs, **BASE | {name: each}) for each in (size, 10 * size))
        yield race(f"tenfold_{name}", "ours, at ten times", small, large, rounds=3)


def _runs(series_length: int, population: int, seeds: int) -> None:
    optimiser = {"name": "evolution_strategy", "population": population}
    settings = search.Settings(budget=population * TURNS, bound=100, start="random", optimiser=optimiser)
    for seed in range(seeds):
        rng = np.random.default_rng(seed)
        task = Supervised(smooth_noise(series_length, rng))
        search.train(lstm.build(lstm.Settings(hidden=10), task.ports, rng), task, settings, rng)
