"""Our CMA-ES against the package `cmaes`."""

import numpy as np
import pytest
from cmaes import CMA, SepCMA
from scipy.stats import ortho_group

from evornn.optimisers import cma_es, conformance
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem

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

    assert (
        0.7
        < np.median([ours(seed) for seed in range(5)]) / np.median([theirs(seed) for seed in range(5)])
        < 1.5
    )


def create(dimension, bounds=(-50, 50), **settings):
    problem = Problem(dimension, bounds, np.zeros(dimension), 10**6)
    return cma_es.CmaEs(problem, cma_es.Settings(**settings), np.random.default_rng(0))


def test_the_lazy_covariance_is_that_of_its_generations_taken_one_by_one(monkeypatch):
    updates, new_update = [], cma_es._Update
    monkeypatch.setattr(cma_es, "_Update", lambda *parts: updates.append(parts) or new_update(*parts))
    strategy, expected = create(60, population=8), np.eye(60)
    while not updates or strategy._updates:
        strategy.tell(strategy.ask()[:, 0])
    for kept, moves, bad_moves in updates:
        expected = kept * expected + moves.T @ moves - bad_moves.T @ bad_moves
    assert len(updates) > 5
    np.testing.assert_allclose(strategy._root.T @ strategy._root, expected, atol=1e-14)


def test_reflection_mirrors_a_gene_at_each_bound_that_it_passes():
    free, mirrored = (create(20, bounds, sigma=5).ask() for bounds in ((-99, 99), (-1, 2)))
    assert free.max() > 8
    for _ in range(10):
        free = np.where(free > 2, 4 - free, np.where(free < -1, -2 - free, free))
    np.testing.assert_allclose(mirrored, free, atol=1e-12)


@pytest.mark.parametrize(
    "settings",
    [
        {"lazy": False, "active": False, "boundary": "clip"},
        {"population": 5},
        {"population": 200, "largest_full_matrix": 2},
    ],
)
def test_its_other_settings_keep_the_contract(settings):
    choice = OptimiserChoice(name="cma_es", **settings)
    assert conformance.check(choice) is None  # or it raises


def test_with_a_floor_on_its_step_it_keeps_that_spread_about_the_optimum(rng):
    problem = Problem(4, (-5, 5), np.ones(4), 10_000)
    optimiser = cma_es.CmaEs(problem, cma_es.Settings(population=40, smallest_step=0.05), rng)
    for _ in range(60):
        candidates = optimiser.ask()
        optimiser.tell(np.square(candidates).sum(axis=1))
    assert 0.035 < candidates.std(axis=0).min() < 0.15
    assert abs(candidates.mean(axis=0)).max() < 0.1
