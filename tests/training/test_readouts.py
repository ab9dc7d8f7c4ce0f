import numpy as np
import pytest

from evornn.contracts import Examples, Ports
from evornn.errors import UserError
from evornn.networks import esn
from evornn.tasks.supervised import Supervised
from evornn.training import least_squares, rls, search, search_then_rls


@pytest.fixture
def task(rng):
    return Supervised(Examples(rng.normal(size=(220, 3)), rng.normal(size=220), 20))


@pytest.fixture
def network(rng):
    return esn.build(esn.Settings(units=20), Ports(3), rng)


def ridge(states, targets, penalty, start=0, forgetting=1.0):
    kept = forgetting ** np.arange(len(targets))[::-1]
    penalty *= forgetting ** len(targets)
    left = states.T * kept @ states + penalty * np.eye(states.shape[1])
    return np.linalg.solve(left, states.T * kept @ targets + penalty * start)


@pytest.mark.parametrize(("forgetting", "skipped"), [(1, 0), (0.99, 0), (1, 0.8)])
def test_rls_equals_weighted_ridge_regression(task, network, forgetting, skipped, rng):
    settings = rls.Settings(initial_covariance=10, forgetting=forgetting, skipped_share=skipped)
    first = 20 + round(200 * skipped)
    expected = ridge(
        network.reservoir.states(task.examples.inputs)[first:],
        task.examples.targets[first:],
        0.1,
        forgetting=forgetting,
    )
    np.testing.assert_allclose(rls.train(network, task, settings, rng).weights, expected, rtol=1e-7)


def test_cholesky_names_a_ridge_that_is_too_small(rng):
    network = esn.build(esn.Settings(units=20), Ports(1), rng)
    task = Supervised(Examples(rng.normal(size=(5, 1)), np.ones(5)))
    with pytest.raises(UserError, match="too small for solver: cholesky"):
        least_squares.train(network, task, least_squares.Settings(solver="cholesky"), rng)


@pytest.mark.parametrize("solver", ["qr", "cholesky"])
@pytest.mark.parametrize("penalty", [0, 0.5])
def test_least_squares_solves_the_normal_equations(task, network, penalty, solver, rng):
    fit = least_squares.train(network, task, least_squares.Settings(ridge=penalty, solver=solver), rng)
    np.testing.assert_allclose(
        fit.weights,
        ridge(network.reservoir.states(task.examples.inputs)[20:], task.examples.targets[20:], penalty),
    )


def test_the_hybrid_starts_rls_from_a_search_on_the_first_part_alone(task, network):
    searching = {"budget": 50, "bound": 1, "optimiser": {"name": "harmony_search"}}
    fit = search_then_rls.train(
        network, task, search_then_rls.Settings(**searching), np.random.default_rng(1)
    )
    inputs, targets = task.examples.inputs, task.examples.targets
    shorter = Supervised(Examples(inputs[:180], targets[:180], 20))
    start = search.train(network, shorter, search.Settings(**searching), np.random.default_rng(1)).weights
    np.testing.assert_allclose(
        fit.weights, ridge(network.reservoir.states(task.examples.inputs)[180:], targets[180:], 1.0, start)
    )
    assert fit.operations == 50 * 160 * 20 + 40 * (2 * 20**2 + 3 * 20)
