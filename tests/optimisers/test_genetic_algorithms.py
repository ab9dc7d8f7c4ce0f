"""Each algorithm does what its pseudocode in Delgado et al. (2006) says."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import pdist, squareform

from evornn.optimisers import clearing
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Problem


def sphere(population):
    return np.square(population - 1).sum(axis=1)


def started(name, rng, dimension=10, **settings):
    optimiser = OptimiserChoice(name=name, **settings).create(
        Problem(dimension, (-5, 5), np.zeros(dimension), 10**6), rng
    )
    optimiser.tell(sphere(optimiser.ask()))
    return optimiser


def pool_of(optimiser):
    state = optimiser.state
    return getattr(state, "generation", getattr(state, "steady", state)).pool


def turn(optimiser):
    candidates = optimiser.ask()
    optimiser.tell(sphere(candidates))
    return candidates


def test_blend_is_uniform_over_the_parents_span_widened_by_alpha(rng):
    optimiser = started("steady_state_ga", rng, dimension=3000, mutation_probability=0)
    members = pool_of(optimiser).members
    members /= 3  # so that no child is clipped
    children = optimiser.ask()
    mother, father = members[optimiser.state.steady.parents]
    positions = (children - mother) / (father - mother)
    assert stats.kstest(positions.ravel(), stats.uniform(-0.5, 2).cdf).pvalue > 0.01
    assert abs(np.corrcoef(positions)[0, 1]) < 0.06


def test_tournament_picks_each_rank_as_often_as_the_better_of_two_draws(rng):
    optimiser = started("generational_ga", rng, crossover_probability=0, mutation_probability=0)
    pool = pool_of(optimiser)
    picked = np.concatenate([sphere(optimiser.ask()) for _ in range(400)])
    counts = [np.sum(picked == loss) for loss in np.sort(pool.losses)]
    chances = (2 * np.arange(50, 0, -1) - 1) / 50**2
    assert stats.chisquare(counts, chances * len(picked)).pvalue > 0.01


@pytest.mark.parametrize(
    ("settings", "changed_per_child", "largest_step"),
    [({}, 0.08 * 10, 1), ({"mutation_per": "individual"}, 0.08, 1), ({"mutation": "redraw"}, 0.08 * 10, 5)],
)
def test_mutation_has_its_rate_and_its_size(settings, changed_per_child, largest_step, rng):
    optimiser = started("generational_ga", rng, crossover_probability=0, **settings)
    pool_of(optimiser).members[:] = 0
    children = np.concatenate([optimiser.ask() for _ in range(600)])
    assert np.count_nonzero(children) / len(children) == pytest.approx(changed_per_child, rel=0.06)
    assert (
        stats.kstest(children[children != 0], stats.uniform(-largest_step, 2 * largest_step).cdf).pvalue
        > 0.01
    )


def test_moving_a_segment_only_reorders_genes(rng):
    settings = {"crossover_probability": 0, "mutation": "move_segment", "mutation_probability": 1}
    optimiser = started("generational_ga", rng, **settings)
    genes = pool_of(optimiser).members[:] = np.linspace(-1, 1, 10)
    children = optimiser.ask()
    assert (children != genes).any()
    assert (np.sort(children) == genes).all()


@pytest.mark.parametrize("name", ["generational_ga", "steady_state_ga", "mixed_ga", "clearing", "chc"])
def test_the_two_best_are_never_lost_and_each_loss_is_its_members(name, rng):
    optimiser = started(name, rng)
    pool = pool_of(optimiser)
    for _ in range(400):
        before = np.sort(pool.losses)[:2]
        turn(optimiser)
        assert (np.sort(pool.losses)[:2] <= before).all()
        np.testing.assert_array_equal(pool.losses, sphere(pool.members))


@pytest.mark.parametrize(("name", "contenders"), [("steady_state_ga", 2), ("mixed_ga", 4)])
def test_the_best_two_newcomers_take_their_parents_places(name, contenders, rng):
    optimiser = started(name, rng, elite=0)
    pool = pool_of(optimiser)
    for _ in range(50):
        expected, candidates = pool.losses.copy(), turn(optimiser)
        parents = optimiser.state.steady.parents
        assert len(candidates) == contenders
        expected[parents] = np.sort(sphere(candidates))[:2]
        np.testing.assert_array_equal(np.sort(pool.losses), np.sort(expected))


@pytest.mark.parametrize("capacity", [1, 2])
def test_clearing_keeps_the_best_of_each_niche(capacity, rng):
    optimiser = started("clearing", rng, dimension=3, niche_capacity=capacity)
    pool = pool_of(optimiser)
    distances, waiting, expected = squareform(pdist(pool.members)), list(np.argsort(pool.losses)), []
    while waiting:
        niche = [member for member in waiting if distances[waiting[0], member] < 0.35 * distances.max()]
        expected += niche[:capacity]
        waiting = [member for member in waiting if member not in niche]
    assert 1 < len(expected) < 50
    assert list(optimiser.state.winners[: clearing.find_winners(optimiser.state)]) == expected


def test_chc_keeps_the_best_of_parents_and_children_until_it_restarts(rng):
    optimiser = started("chc", rng)
    pool, state, restarts = pool_of(optimiser), optimiser.state, 0
    assert state.mean_distance[0] == pytest.approx(pdist(pool.members).mean())
    for _ in range(600):
        before, candidates = np.sort(pool.losses), optimiser.ask()
        restarting = state.stalls[0] == 10
        optimiser.tell(sphere(candidates))
        kept = before[:2] if restarting else before
        np.testing.assert_array_equal(np.sort(pool.losses), np.sort([*kept, *sphere(candidates)])[:50])
        restarts += restarting
    assert restarts > 0


@pytest.mark.parametrize(
    ("name", "repair"), [("steady_state_ga", {"replace": "worst"}), ("chc", {"threshold_decrement": 0.01})]
)
def test_the_printed_setting_is_what_keeps_it_from_settling(name, repair, rng):
    def best(**settings):
        optimiser, losses = started(name, rng, **settings), []
        while len(losses) < 20_000:
            losses.extend(sphere(turn(optimiser)))
        return min(losses)

    assert best(**repair) < best() / 20
