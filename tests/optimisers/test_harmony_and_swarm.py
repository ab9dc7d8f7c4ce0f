import numpy as np
import pytest
from scipy import stats

from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem


def create(name, rng, dimension=20_000, budget=110, **settings):
    return OptimiserChoice(name=name, **settings).create(
        Problem(dimension, (-99, 99), np.zeros(dimension), budget), rng
    )


@pytest.mark.parametrize(("turn", "pitch_rate", "bandwidth"), [(50, 0.3, 0.2), (100, 0.1, 0.1)])
def test_an_improvisation_follows_equations_5_to_9(turn, pitch_rate, bandwidth, rng):
    search = create("harmony_search", rng, pitch="upward", draw_range=0.4, draw_levels=5)
    search.tell(np.zeros(len(search.ask())))
    search.state.memory[:] = 5
    for _ in range(turn):
        (genes,) = search.ask()
        search.tell(np.ones(1))
    drawn, steps = genes[genes < 5], genes[genes > 5] - 5
    assert len(drawn) / len(genes) == pytest.approx(0.2, abs=0.01)
    assert np.unique(drawn) == pytest.approx([-0.4, -0.2, 0, 0.2, 0.4])
    assert len(steps) / (len(genes) - len(drawn)) == pytest.approx(pitch_rate, abs=0.012)
    assert stats.kstest(steps, stats.uniform(0, bandwidth).cdf).pvalue > 0.01


def test_the_memory_holds_the_best_seen(rng):
    search, seen = create("harmony_search", rng, dimension=5), []
    for _ in range(100):
        losses = np.square(search.ask()).sum(axis=1)
        search.tell(losses)
        seen.extend(losses)
    np.testing.assert_array_equal(np.sort(np.square(search.state.memory).sum(axis=1)), np.sort(seen)[:10])


def test_the_swarm_equals_algorithm_2_of_lim_et_al():
    settings = {
        "particles": 4,
        "inertia": 0.5,
        "attraction": 2,
        "random_factors": "particle",
        "initial_sd": 0.3,
    }
    swarm = create("particle_swarm", np.random.default_rng(1), dimension=3, first_move=True, **settings)
    rng = np.random.default_rng(1)
    positions, velocities, bests = rng.normal(0, 0.3, (4, 3)), np.zeros((4, 3)), np.zeros((4, 3))
    leader, best_losses = np.zeros(3), np.full(4, np.inf)
    for _ in range(8):
        factors, losses, guide = rng.random((2, 4)), np.empty(4), leader
        for i in range(4):
            pulls = factors[0, i] * (bests[i] - positions[i]) + factors[1, i] * (guide - positions[i])
            velocities[i] = 0.5 * velocities[i] + 2 * pulls
            positions[i] += velocities[i]
            losses[i] = np.square(positions[i] - 1).sum()
            if losses[i] < best_losses.min():
                leader = positions[i].copy()
            if losses[i] < best_losses[i]:
                bests[i], best_losses[i] = positions[i], losses[i]
        np.testing.assert_allclose(swarm.ask(), positions)
        swarm.tell(losses)
