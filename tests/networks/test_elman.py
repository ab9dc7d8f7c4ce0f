import numpy as np
import pytest
from scipy.special import expit

from evornn.contracts import Examples, Ports
from evornn.networks import elman


def plain_elman(weights, inputs, hidden, readout="current", free_steps=0):
    v, u, w = np.split(weights, [hidden, hidden + hidden**2])
    state, outputs = np.zeros(hidden), []
    for t in range(len(inputs) + free_steps):
        x = inputs[t] if t < len(inputs) else outputs[-1]
        previous, state = state, expit(v * x + u.reshape(hidden, hidden) @ state)
        outputs.append(w @ (state if readout == "current" else previous))
    return np.array(outputs)


@pytest.mark.parametrize("readout", ["current", "previous"])
@pytest.mark.parametrize(("hidden", "members"), [(1, 1), (7, 50)])
def test_losses_equal_plain_numpy(readout, hidden, members, rng):
    examples = Examples(rng.normal(size=(12, 1)), rng.normal(size=12), washout=2)
    network = elman.Elman(elman.Settings(hidden=hidden, readout=readout), examples.ports)
    population, losses = rng.uniform(-2, 2, (members, network.size)), np.empty(members)
    network.objective(examples).evaluate(population, losses)
    outputs = np.array(
        [plain_elman(weights, examples.inputs[:, 0], hidden, readout) for weights in population]
    )
    np.testing.assert_allclose(losses, np.square(outputs - examples.targets)[:, 2:].mean(axis=1), rtol=1e-5)


def test_forecasts_feed_the_output_back(rng):
    inputs = rng.normal(size=(11, 1))
    network = elman.Elman(elman.Settings(), Ports(1))
    weights = rng.uniform(-1, 1, network.size)
    expected = plain_elman(weights, inputs[:, 0], 7, free_steps=3)
    assert network.size == 63
    np.testing.assert_allclose(network.model(weights).predict(inputs), expected[:11], atol=1e-5)
    np.testing.assert_allclose(network.model(weights).generate(inputs, 4), expected[10:], atol=1e-5)
