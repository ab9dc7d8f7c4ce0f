import numpy as np
import pytest
from scipy.special import expit

from evornn.contracts import Examples
from evornn.kernels.blocks import block
from evornn.networks import elman
from evornn.studies.delgado2006.controls import gradient_error
from evornn.tasks.supervised import Supervised
from evornn.training import rtrl, tbptt
from evornn.training.restarts import descend_from
from evornn.training.updates import new_updater, update


@pytest.mark.parametrize("trainer", [tbptt, rtrl])
@pytest.mark.parametrize("readout", ["current", "previous"])
def test_gradient_equals_finite_differences(trainer, readout, rng):
    assert gradient_error(trainer, elman.Settings(hidden=4, readout=readout), rng) < 1e-7


def test_online_tbptt_equals_plain_numpy_unfolded_twice(rng):
    x, targets, rate = rng.normal(size=8), rng.normal(size=8), 0.05
    examples = Examples(x[:, None], targets)
    network = elman.Elman(elman.Settings(hidden=3), examples.ports, np.float64)
    start = rng.uniform(-1, 1, (1, network.size))
    weights = start[0].copy()
    v, u, w = weights[:3], weights[3:12].reshape(3, 3), weights[12:]
    for _ in range(2):
        states = [np.zeros(3)]
        for t in range(8):
            states.append(expit(v * x[t] + u @ states[-1]))
            error = w @ states[-1] - targets[t]
            now = error * w * states[-1] * (1 - states[-1])
            before = u.T @ now * states[-2] * (1 - states[-2])  # zero at the first step, where the state is
            by_u = np.outer(now, states[-2]) + np.outer(before, states[max(t - 1, 0)])
            weights -= rate * np.concatenate(
                [now * x[t] + before * x[t - 1], by_u.ravel(), error * states[-1]]
            )
    settings = tbptt.Settings(budget=7, epochs=2, learning_rate=rate)
    np.testing.assert_allclose(
        descend_from(start, network, settings, tbptt.descent(network, examples, settings))[0], weights
    )


def test_adam_equals_its_published_update(rng):
    weights, updater = block(5, dtype=np.float64), new_updater(5, 0.01, True, np.float64)
    expected = mean = square = np.zeros(weights.shape)
    for step in range(1, 20):
        updater.gradient[:] = gradient = rng.normal(size=weights.shape)
        update(updater, weights)
        mean, square = 0.9 * mean + 0.1 * gradient, 0.999 * square + 0.001 * gradient**2
        expected = expected - 0.01 * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.999**step)) + 1e-8)
    np.testing.assert_allclose(weights, expected)


def test_the_papers_budget_pays_for_33_restarts_and_the_best_is_kept(rng):
    examples = Examples(rng.normal(size=(10, 1)), rng.normal(size=10))
    fit = tbptt.train(
        elman.Elman(elman.Settings(), examples.ports),
        Supervised(examples),
        tbptt.Settings(budget=50_000),
        rng,
    )
    assert (len(fit.curve), fit.evaluations) == (33, 33 * 1501)
    error = np.mean((fit.model.predict(examples.inputs) - examples.targets) ** 2)
    assert error == pytest.approx(fit.curve[-1][1], rel=1e-5)
