import numpy as np
import pytest

from evornn.contracts import Examples
from evornn.networks import esn


def plain_states(reservoir, inputs):
    states = [np.zeros(len(reservoir.weights))]
    for row in inputs:
        states.append(np.tanh(reservoir.input_weights @ row + reservoir.weights @ states[-1]))
    return np.array(states[1:])


def test_the_reservoir_has_its_radius_and_its_densities(rng):
    reservoir = esn.draw_reservoir(esn.Settings(units=100, spectral_radius=0.9, input_density=0.05), 4, rng)
    assert np.abs(np.linalg.eigvals(reservoir.weights)).max() == pytest.approx(0.9)
    assert (np.count_nonzero(reservoir.weights), np.count_nonzero(reservoir.input_weights)) == (1000, 20)


@pytest.mark.parametrize(("units", "density"), [(2, 1), (37, 0.02), (37, 1), (100, 0.1)])
def test_states_and_predictions_equal_plain_numpy(units, density, rng):
    inputs, weights = rng.normal(size=(60, 3)), rng.normal(size=units)
    network = esn.build(esn.Settings(units=units, density=density), Examples(inputs[:40], np.zeros(40)), rng)
    for given in (inputs, inputs[:40], inputs[:5], inputs[::-1]):
        expected = plain_states(network.reservoir, given) @ weights
        np.testing.assert_allclose(network.model(weights).predict(given), expected, atol=1e-11)


@pytest.mark.parametrize("members", [1, 9])
def test_the_gram_matrix_gives_the_mean_squared_error_after_the_washout(members, rng):
    examples = Examples(rng.normal(size=(200, 2)), rng.normal(size=200), washout=20)
    network = esn.build(esn.Settings(units=30), examples, rng)
    population, losses = rng.normal(size=(members, 30)), np.empty(members)
    network.objective().evaluate(population, losses)
    errors = population @ plain_states(network.reservoir, examples.inputs).T - examples.targets
    np.testing.assert_allclose(losses, np.square(errors[:, 20:]).mean(axis=1), rtol=1e-12)
