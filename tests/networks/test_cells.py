"""The recurrent cells against their equations in plain NumPy."""

import numpy as np
import pytest
from scipy.special import expit

from evornn.contracts import Examples, Ports
from evornn.networks import fru, lstm, plstm, rnn
from evornn.training.checkpoints import losses_of

HIDDEN, INPUTS = 5, 2
FREQUENCIES = [0, 20 / 17, 3]


def plain_rnn(weights, inputs):
    matrix, h = weights[: -HIDDEN - 1].reshape(HIDDEN, -1), np.zeros(HIDDEN)
    for x in inputs:
        yield (h := np.tanh(matrix @ np.concatenate([h, x, [0.3]])))


def plain_lstm(weights, inputs, time_gate=lambda t: 1):
    matrix = weights[: 4 * HIDDEN * (HIDDEN + INPUTS + 1)].reshape(4 * HIDDEN, -1)
    h = c = np.zeros(HIDDEN)
    for t, x in enumerate(inputs):
        i, f, o, g = (matrix @ np.concatenate([h, x, [1]])).reshape(HIDDEN, 4).T
        new_c, k = expit(f) * c + expit(i) * np.tanh(g), time_gate(t)
        h, c = k * expit(o) * np.tanh(new_c) + (1 - k) * h, k * new_c + (1 - k) * c
        yield h


def plain_plstm(weights, inputs, cell, leak):
    drawn = np.array([cell.periods[:, 0], cell.shifts[:, 0]])
    periods, shifts = weights[-3 * HIDDEN - 1 : -HIDDEN - 1].reshape(2, HIDDEN) + drawn

    def time_gate(t):
        phase = (t + shifts) % periods / periods
        return np.select([phase < 0.15, phase < 0.3], [2 * phase / 0.3, 2 - 2 * phase / 0.3], leak * phase)

    return plain_lstm(weights, inputs, time_gate)


def plain_fru(weights, inputs):
    wide, narrow = HIDDEN * (3 * HIDDEN + 1), HIDDEN * (HIDDEN + INPUTS + 1)
    *matrices, phases, _ = np.split(weights, np.cumsum([wide, narrow, wide, 3]))
    first, second, third = (matrix.reshape(HIDDEN, -1) for matrix in matrices)
    u = np.zeros((3, HIDDEN))
    for t, x in enumerate(inputs):
        g = np.maximum(0, first @ np.append(u, 1))
        h = np.maximum(0, second @ np.concatenate([g, x, [1]]))
        u[0] = 0
        u = 0.9 * u + np.outer(np.cos(2 * np.pi * (np.array(FREQUENCIES) * t / 20 + phases)), h) / 20
        yield np.maximum(0, third @ np.append(u, 1))


def made(name, rng):
    """The network, and the plain version as it is in training or after it."""
    if name == "lstm":
        return lstm.build(lstm.Settings(hidden=HIDDEN), Ports(INPUTS), rng), lambda w, x, _: plain_lstm(w, x)
    if name == "rnn":
        return rnn.build(
            rnn.Settings(hidden=HIDDEN, bias=0.3), Ports(INPUTS), rng
        ), lambda w, x, _: plain_rnn(w, x)
    if name == "fru":
        settings = fru.Settings(hidden=HIDDEN, frequencies=FREQUENCIES, retention=0.9)
        return fru.build(settings, Ports(INPUTS), rng), lambda w, x, _: plain_fru(w, x)
    settings = plstm.Settings(hidden=HIDDEN, open_share=0.3, leak=0.01, log_periods=(1.5, 3))
    network = plstm.build(settings, Ports(INPUTS), rng)
    return network, lambda w, x, training: plain_plstm(w, x, network.cell, 0.01 * training)


def outputs(plain, weights, inputs, training):
    return np.array(list(plain(weights, inputs, training))) @ weights[-HIDDEN - 1 : -1] + weights[-1]


@pytest.mark.parametrize("name", ["lstm", "plstm", "fru", "rnn"])
def test_losses_predictions_and_free_runs_equal_plain_numpy(name, rng):
    inputs, targets = rng.normal(size=(60, INPUTS)), rng.normal(size=60)
    targets[7] = np.nan
    examples = Examples(inputs, targets, washout=3)
    network, plain = made(name, rng)
    population = rng.normal(0, 0.5, (19, network.size))
    expected = [np.nanmean((outputs(plain, w, inputs, True) - targets)[3:] ** 2) for w in population]
    np.testing.assert_allclose(losses_of(network.objective(examples), population), expected, rtol=1e-4)

    weights, model = population[0], network.model(population[0])
    np.testing.assert_allclose(model.predict(inputs), outputs(plain, weights, inputs, False), atol=1e-4)
    free = model.generate(inputs, 4)
    fed_back = np.vstack([inputs, np.column_stack([free[:-1], np.full(3, inputs[-1, 1])])])
    np.testing.assert_allclose(free, outputs(plain, weights, fed_back, False)[-4:], atol=1e-4)


@pytest.mark.parametrize("module", [lstm, plstm, fru, rnn])
def test_folding_a_large_network_changes_no_bit(module, rng, monkeypatch):
    examples = Examples(rng.normal(size=(40, 1)), rng.normal(size=40))
    network = module.build(module.Settings(hidden=20 if module is not rnn else 28), examples.ports, rng)
    population, folded = rng.normal(0, 0.3, (19, network.size)), network.objective(examples)
    monkeypatch.setattr(network, "_fold", lambda: 1)
    assert folded.cell.layout.fold == 4
    np.testing.assert_array_equal(
        losses_of(folded, population), losses_of(network.objective(examples), population)
    )


def test_approximate_activations_move_an_lstm_s_outputs_only_a_little(rng):
    inputs = rng.normal(size=(60, INPUTS))
    settings = lstm.Settings(hidden=HIDDEN, activations="approximate")
    network = lstm.build(settings, Ports(INPUTS), rng)
    weights = rng.normal(0, 1, network.size)
    expected = outputs(lambda w, x, _: plain_lstm(w, x), weights, inputs, False)
    assert 1e-5 < np.abs(network.model(weights).predict(inputs) - expected).max() < 1e-3
