"""The (1+λ) strategy against its theory, and what of differential evolution SciPy does not have."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from evornn.optimisers import conformance
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem


def create(name, dimension, start=0.0, seed=0, **settings):
    problem = Problem(dimension, (-5.0, 5.0), np.full(dimension, start), 10**6)
    return OptimiserChoice(name=name, **settings).create(problem, np.random.default_rng(seed))


def best_losses(search, loss, turns):
    bests = []
    for _ in range(turns):
        search.tell(losses := loss(search.ask()))
        bests.append(losses.min())
    return np.minimum.accumulate(bests)


def sphere(candidates):
    return np.square(candidates - 1).sum(axis=1)


def test_one_plus_one_converges_on_the_sphere_at_the_rate_of_its_theory():
    """The step settles where the rule shrinks it as fast as the distance falls, by Rechenberg's formulas."""
    n, target = 30, 2 / 11

    def progress(step):
        return step * norm.pdf(step / 2) - step**2 / 2 * norm.sf(step / 2)

    def shrinking(step):
        return n * (target - norm.sf(step / 2)) / ((1 + n / 2) * (1 - target))

    step = brentq(lambda step: progress(step) - shrinking(step), 1, 4)
    losses = best_losses(create("elitist_strategy", n, offspring=1, smallest_sigma=1e-30), sphere, 6001)
    assert n * np.log(losses[1000] / losses[6000]) / 2 / 5000 == pytest.approx(progress(step), rel=0.1)


def test_a_tiny_step_grows_until_it_leaves_a_plateau():
    search = create("elitist_strategy", 20, sigma=1e-4)
    assert best_losses(search, lambda candidates: sphere(candidates.round()), 600)[-1] == 0


def test_a_collapsed_step_starts_again_from_the_same_parent():
    search, spreads = create("elitist_strategy", 20, start=1.0, sigma=0.5, smallest_sigma=1e-3), []
    for _ in range(300):
        search.tell(sphere(candidates := search.ask()))
        spreads.append(np.sqrt(np.square(candidates - 1).mean()))
    least = 1 + np.argmin(spreads[1:150])
    assert 5e-4 < min(spreads[1:]) < 2e-3
    assert max(spreads[least:]) == pytest.approx(0.5, rel=0.25)


def test_the_members_start_about_the_start_or_anywhere():
    near, anywhere = (create("differential_evolution", 100, 2.0, initial_sd=sd).ask() for sd in (0.1, None))
    assert (near.mean(), near.std()) == pytest.approx((2, 0.1), abs=0.01)
    assert (anywhere.mean(), anywhere.std()) == pytest.approx((0, 10 / 12**0.5), abs=0.15)


def test_a_mutant_is_of_three_other_members_and_any_three_can_be_drawn():
    search = create("differential_evolution", 1, population=4, mutation=0.25, initial_sd=0.5)
    members = search.ask()[:, 0].copy()
    search.tell(np.zeros(4))
    trials = np.array([search.ask()[:, 0] for _ in range(100)])
    for place in range(4):
        a, b, c = np.delete(members, place)
        triples = [(a, b, c), (a, c, b), (b, a, c), (b, c, a), (c, a, b), (c, b, a)]
        assert set(trials[:, place]) == {x + 0.25 * (y - z) for x, y, z in triples}


def test_a_trial_that_ties_replaces_its_parent():
    search = create("differential_evolution", 50, recombination=0)
    first = search.ask().copy()
    best_losses(search, lambda candidates: np.ones(len(candidates)), 2)
    assert (search.ask() != first).sum(axis=1).max() == 2


def test_adaptation_solves_rastrigin_from_rates_that_do_not():
    def rastrigin(candidates):
        return (np.square(candidates) + 10 - 10 * np.cos(2 * np.pi * candidates)).sum(axis=1)

    settings = {"population": 50, "strategy": "current-to-pbest/1/bin", "recombination": 0.5}
    fixed, adapted = (
        best_losses(create("differential_evolution", 15, adaptation=rate, **settings), rastrigin, 700)[-1]
        for rate in (0, 0.1)
    )
    assert adapted < 1e-3 < 1 < fixed


@pytest.mark.parametrize(
    "settings",
    [
        {"name": "elitist_strategy", "offspring": 1, "damping": 1},
        {"name": "differential_evolution", "strategy": "best/1/bin", "population": 4, "mutation": 2},
        {"name": "differential_evolution", "strategy": "current-to-pbest/1/bin", "adaptation": 1},
    ],
)
def test_other_settings_keep_the_contract(settings):
    assert conformance.check(OptimiserChoice(**settings)) is None  # or it raises
