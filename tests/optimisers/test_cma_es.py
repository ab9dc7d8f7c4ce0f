"""Our CMA-ES against the package `cmaes`."""

import numpy as np
import pytest
from cmaes import CMA, SepCMA
from scipy.stats import ortho_group

from evornn.optimisers import cma_es
from evornn.optimisers.parts.contract import Problem

DIMENSION, TARGET = 8, 1e-8


def generations(ask, tell, rotation):
    for count in range(2000):
        candidates = ask()
        losses = np.square((candidates - 1) @ rotation) @ np.geomspace(1, 1e4, DIMENSION)
        if losses.min() < TARGET:
            return count
        tell(candidates, losses)
    return np.inf


@pytest.mark.parametrize("is_full", [True, False])
def test_it_solves_an_ellipsoid_in_about_as_many_generations(is_full):
    rotation = ortho_group.rvs(DIMENSION, random_state=0) if is_full else np.eye(DIMENSION)

    def ours(seed):
        problem = Problem(DIMENSION, (-50, 50), np.zeros(DIMENSION), 10**6)
        settings = cma_es.Settings(sigma=0.5, largest_full_matrix=DIMENSION - (not is_full))
        strategy = cma_es.CmaEs(problem, settings, np.random.default_rng(seed))
        return generations(strategy.ask, lambda _, losses: strategy.tell(losses), rotation)

    def theirs(seed):
        strategy = (CMA if is_full else SepCMA)(np.zeros(DIMENSION), 0.5, seed=seed)
        return generations(
            lambda: np.array([strategy.ask() for _ in range(strategy.population_size)]),
            lambda candidates, losses: strategy.tell(list(zip(candidates, losses, strict=True))),
            rotation,
        )

    # The package also learns from the worst candidates, which saves it some generations.
    assert (
        0.7
        < np.median([ours(seed) for seed in range(5)]) / np.median([theirs(seed) for seed in range(5)])
        < 1.5
    )
