"""What every optimiser must do."""

from typing import NamedTuple

import numpy as np
import pytest

from evornn import plugins
from evornn.errors import UserError
from evornn.optimisers import conformance
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Compiled, Problem
from evornn.optimisers.driver import minimise

EVERY_OPTIMISER = pytest.mark.parametrize("name", plugins.names("optimisers"))


def problem(budget=1503):
    return Problem(6, (-1.0, 2.0), np.zeros(6), budget)


def create(name, task, seed=0):
    return OptimiserChoice(name=name).create(task, np.random.default_rng(seed))


class Watched:
    """A sphere that remembers what it was asked."""

    def __init__(self, centre=0.5, spoil=False):
        self.centre, self.spoil, self.seen, self.losses = centre, spoil, [], []

    def evaluate(self, population, losses):
        losses[:] = np.square(population - self.centre).sum(axis=1)
        if self.spoil:
            losses[population[:, 0] < 0] = np.nan
        self.seen.extend(population.copy())
        self.losses.extend(losses)


def run(name, objective, budget=1503, seed=0):
    return minimise(create(name, problem(budget), seed), objective, problem(budget))


@EVERY_OPTIMISER
@pytest.mark.parametrize("budget", [1, 7, 1503])
def test_spends_exactly_the_budget_and_returns_the_best_it_saw(name, budget):
    sphere = Watched()
    result = run(name, sphere, budget)
    assert len(sphere.seen) == result.evaluations == budget
    assert result.loss == min(sphere.losses)
    np.testing.assert_array_equal(result.best, sphere.seen[np.argmin(sphere.losses)])
    assert result.curve == [(spent, min(sphere.losses[:spent])) for spent, _ in result.curve]
    assert result.curve[-1][0] == budget


@EVERY_OPTIMISER
def test_passes_the_test_that_users_are_offered(name):
    assert conformance.check(OptimiserChoice(name=name)) is None  # or it raises


@EVERY_OPTIMISER
def test_holds_the_bounds_when_the_optimum_lies_outside(name):
    sphere = Watched(centre=9.0)
    run(name, sphere)
    assert -1 <= np.min(sphere.seen) <= np.max(sphere.seen) <= 2


@EVERY_OPTIMISER
def test_depends_on_its_generator_alone(name):
    first, again, other = (run(name, Watched(), seed=seed).best for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert (first != other).any()


@EVERY_OPTIMISER
def test_ranks_nan_last_and_goes_on(name):
    sphere = Watched(spoil=True)
    result = run(name, sphere)
    assert np.isnan(sphere.losses).any()
    assert np.isfinite(sphere.seen).all()
    assert result.loss == np.nanmin(sphere.losses)


@EVERY_OPTIMISER
@pytest.mark.parametrize("loss", [1.0, np.nan])
def test_ends_where_all_losses_are_equal(name, loss):
    class Flat:
        def evaluate(self, population, losses):
            losses[:] = loss

    assert run(name, Flat()).loss == np.nan_to_num(loss, nan=np.inf)


@pytest.mark.parametrize("name", sorted(set(plugins.names("optimisers")) - {"random_search"}))
def test_minimises_better_than_random_search(name):
    ours, random = (
        [run(method, Watched(), 5000, seed).loss for seed in range(3)] for method in (name, "random_search")
    )
    assert np.median(ours) < np.median(random) / 2


@EVERY_OPTIMISER
def test_compiled_loop_equals_python_loop(name, rng):
    from evornn.contracts import Examples
    from evornn.networks import elman

    examples = Examples(rng.normal(size=(10, 1)), rng.normal(size=10))
    network = elman.Elman(elman.Settings(), examples.ports)
    task = Problem(network.size, (-5.0, 5.0), np.zeros(network.size), 2001)
    if not isinstance(create(name, task), Compiled):
        pytest.skip("it has no compiled loop")

    class InPython:
        evaluate = network.objective(examples).evaluate

    compiled, python = (
        minimise(create(name, task), each, task) for each in (network.objective(examples), InPython())
    )
    assert compiled.curve == python.curve
    np.testing.assert_array_equal(compiled.best, python.best)


class Fixed(NamedTuple):
    candidates: object

    def ask(self):
        return self.candidates

    def tell(self, losses):
        pass


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        (np.zeros(6), r"shape \(6,\)"),
        (np.zeros((0, 6)), "n >= 1"),
        (np.zeros((3, 5)), r"must be \(n, 6\)"),
        (np.full((3, 6), 2.5), "outside the bounds"),
    ],
)
def test_an_optimiser_that_breaks_the_contract_is_told_how(candidates, message):
    with pytest.raises(UserError, match=message):
        minimise(Fixed(candidates), Watched(), problem())
