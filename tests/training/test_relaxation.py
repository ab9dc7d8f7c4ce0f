"""The networks and the gradient rival of the arena's hard tasks, against plain NumPy."""

import numpy as np
import pytest
from scipy.special import expit

from evornn.contracts import Examples
from evornn.kernels import losses
from evornn.kernels.blocks import block
from evornn.networks import closed_loop_lstm, lstm, quantised_lstm
from evornn.tasks.supervised import Supervised
from evornn.training import backpropagation, relaxation
from evornn.training.checkpoints import losses_of
from evornn.training.rounding import Rounding
from evornn.training.windows import batch_gradient, cut_windows

HIDDEN = 4


def examples_of(rng, **more):
    return Examples(rng.normal(size=(36, 2)), rng.normal(size=36), washout=3, starts=(0, 12, 24), **more)


def outputs(weights, examples, feedback=0.0, hidden=HIDDEN):
    cell, readout = weights[: -hidden - 1].reshape(hidden, 4, -1), weights[-hidden - 1 :]
    found = []
    for time, given in zip(examples.times(), examples.inputs.copy(), strict=True):
        if time == 0:
            units = memory = np.zeros(hidden)
        if time > examples.washout:
            given[0] += feedback * (found[-1] - given[0])
        input_gate, forget_gate, output_gate, candidate = (cell @ [*units, *given, 1]).T
        memory = expit(forget_gate) * memory + expit(input_gate) * np.tanh(candidate)
        units = expit(output_gate) * np.tanh(memory)
        found.append(readout @ [*units, 1])
    return np.array(found)


def squared(weights, examples, *more):
    return np.nanmean((outputs(weights, examples, *more) - examples.scored_targets()) ** 2)


def differences(loss, weights):
    nudges = 1e-6 * np.eye(len(weights))
    return np.array([loss(weights + nudge) - loss(weights - nudge) for nudge in nudges]) / 2e-6


def gradient_of(network, examples, weights, **changes):
    windows, gradient = (
        cut_windows(network, examples, 36, 16, 1000)._replace(**changes),
        np.empty(network.size),
    )
    batch_gradient(windows, 0, weights, block(len(windows.states), HIDDEN, dtype=float) + 1, True, gradient)
    return gradient


@pytest.mark.parametrize("hidden", [HIDDEN, 12])  # the larger is folded
def test_the_closed_loops_loss_is_that_of_running_free(hidden, rng):
    examples = examples_of(rng)
    network = closed_loop_lstm.build(lstm.Settings(hidden=hidden), examples.ports, rng, float)
    population = rng.normal(0, 0.5, (3, network.size))
    expected = [squared(weights, examples, 1, hidden) for weights in population]
    assert losses_of(network.objective(examples), population) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("feedback", [0.0, 0.4, 1.0])
def test_the_gradient_through_the_loop_equals_finite_differences(feedback, rng):
    examples = examples_of(rng)
    network = closed_loop_lstm.build(lstm.Settings(hidden=HIDDEN), examples.ports, rng, float)
    weights = rng.normal(0, 0.5, network.size)
    found = gradient_of(network, examples, weights, cell=network.cell._replace(feedback=feedback))
    assert found == pytest.approx(
        differences(lambda own: squared(own, examples, feedback), weights), abs=1e-7
    )


@pytest.mark.parametrize(
    ("code", "of_margin"),
    [
        (losses.LOGISTIC, lambda margin: np.log1p(np.exp(-margin))),
        (losses.SIGMOID, lambda margin: expit(-margin)),
    ],
)
def test_a_surrogates_gradient_equals_finite_differences(code, of_margin, rng):
    examples = examples_of(rng, loss="wrong_sign")
    network = lstm.build(lstm.Settings(hidden=HIDDEN), examples.ports, rng, float)
    weights, signs = rng.normal(0, 0.5, network.size), np.sign(examples.scored_targets())
    expected = differences(lambda own: np.nanmean(of_margin(signs * outputs(own, examples))), weights)
    assert gradient_of(network, examples, weights, loss=code) == pytest.approx(expected, abs=1e-7)


def test_a_quantised_network_scores_and_predicts_with_the_nearest_levels(rng):
    examples, levels = examples_of(rng), np.linspace(-1.5, 1.5, 7)
    settings = quantised_lstm.Settings(hidden=HIDDEN, levels=7, largest_weight=1.5)
    network = quantised_lstm.build(settings, examples.ports, rng, float)
    weights = rng.normal(0, 1, network.size)
    nearest = levels[np.abs(weights[:, None] - levels).argmin(axis=1)]
    assert losses_of(network.objective(examples), weights[None]) == pytest.approx(
        [squared(nearest, examples)]
    )
    assert network.model(weights).predict(examples.inputs[:12]) == pytest.approx(
        outputs(nearest, examples)[:12]
    )


def test_the_straight_through_step_goes_against_the_gradient_at_the_rounded_weights(rng):
    """Adam's first step is the learning rate times the gradient's sign."""
    examples = examples_of(rng)
    network = lstm.build(lstm.Settings(hidden=HIDDEN), examples.ports, rng, float)
    descent = backpropagation.Descent(
        network, Supervised(examples), backpropagation.Settings(budget=3, unroll=12), rng
    )
    before, descent.rounding = descent.weights.copy(), Rounding(1.0, 0.5, 2.0, np.empty(network.size))
    gradient = differences(lambda own: squared(own, examples), np.rint(2 * before) / 2)
    clear = np.abs(gradient) > 1e-5
    assert clear.sum() > 20
    step = descent.run_epochs(1)[0] - before
    assert step[clear] == pytest.approx(-0.01 * np.sign(gradient[clear]), rel=0.01)


@pytest.mark.parametrize(
    ("module", "loss"), [(closed_loop_lstm, "squared"), (quantised_lstm, "squared"), (lstm, "wrong_sign")]
)
def test_each_relaxation_learns_a_sine_by_the_true_loss(module, loss, rng):
    wave = np.sin(0.5 * np.arange(1, 322))
    examples = Examples(wave[:-1, None], wave[1:], 9, tuple(range(0, 320, 20)), loss=loss)
    network = module.build(module.Settings(hidden=HIDDEN), examples.ports, rng, float)
    fit = relaxation.train(
        network,
        Supervised(examples),
        relaxation.Settings(budget=1500, learning_rate=0.03, curriculum=0.9),
        rng,
    )
    assert losses_of(network.objective(examples), fit.weights[None])[0] == fit.curve[-1][1] < 0.03


def test_chrono_biases_give_memories_as_long_as_the_sequence(rng):
    examples = Examples(np.zeros((501, 1)), np.zeros(501))
    network = lstm.build(lstm.Settings(hidden=200, gate_biases="chrono"), examples.ports, rng)
    input_gates, forget_gates = expit(network.start(rng, 501)[:-201].reshape(200, 4, -1)[:, :2, -1].T)
    assert np.quantile(1 / (1 - forget_gates), [0.1, 0.5, 0.9]) == pytest.approx([50, 250, 450], abs=45)
    assert input_gates == pytest.approx(1 - forget_gates)
