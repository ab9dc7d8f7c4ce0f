import numpy as np
import pytest
from pydantic import ValidationError
from scipy.special import expit

from evornn.contracts import Examples, Ports
from evornn.errors import UserError
from evornn.networks import elman, fru, lstm
from evornn.networks.recurrent import RecurrentObjective
from evornn.tasks.supervised import Supervised
from evornn.training import search, search_then_rls
from evornn.training.checkpoints import losses_of
from evornn.training.minibatches import Stretches

STRATEGY = {"name": "evolution_strategy", "answer": "mean", "population": 10, "rule": "adam"}


def settings(**changes):
    return search.Settings(**{"budget": 100, "bound": 9, "start": "random", "optimiser": STRATEGY} | changes)


@pytest.fixture
def task(rng):
    values = np.sin(np.arange(501) / 3) + 0.1 * rng.normal(size=501)
    validation = Examples(values[:-1, None], values[1:], washout=400)
    return Supervised(Examples(values[:400, None], values[1:401]), validation)


@pytest.fixture
def network(rng):
    return lstm.build(lstm.Settings(hidden=5), Ports(1), rng)


@pytest.fixture
def evaluated(monkeypatch):
    """The objective and the number of candidates of each evaluation."""
    calls, evaluate = [], RecurrentObjective.evaluate

    def watched(objective, population, losses):
        calls.append((objective, len(population)))
        evaluate(objective, population, losses)

    monkeypatch.setattr(RecurrentObjective, "evaluate", watched)
    return calls


def lstm_outputs(weights, inputs):
    gates, readout = weights[:140].reshape(5, 4, 7), weights[140:]
    output, memory, outputs = np.zeros(5), np.zeros(5), []
    for value in inputs:
        input_gate, forget_gate, output_gate, candidate = (gates @ [*output, *value, 1]).T
        memory = expit(forget_gate) * memory + expit(input_gate) * np.tanh(candidate)
        output = expit(output_gate) * np.tanh(memory)
        outputs.append(readout @ [*output, 1])
    return np.array(outputs)


def test_a_generation_shares_one_stretch_that_starts_at_rest_and_has_an_unscored_warm_up(task, network, rng):
    stretches = Stretches(task.objective(network), 8, np.random.default_rng(1))
    population, twin = np.array([network.start(rng, 400) for _ in range(3)]), np.random.default_rng(1)
    for start in (twin.integers(351) for _ in range(4)):
        inputs, targets = (each[start : start + 50] for each in (task.examples.inputs, task.examples.targets))
        expected = [np.mean((lstm_outputs(weights, inputs) - targets)[10:] ** 2) for weights in population]
        np.testing.assert_allclose(losses_of(stretches, population), expected, rtol=1e-4)


def test_a_cells_clock_keeps_the_time_of_the_series(rng, evaluated):
    times = np.arange(400.0)
    network = fru.build(fru.Settings(hidden=5, frequencies=[0, 0.7]), Ports(1), rng)
    losses_of(
        Stretches(network.objective(Examples(times[:, None], times)), 8, rng), network.start(rng, 400)[None]
    )
    features = evaluated[0][0].features
    assert features[0, 0] > 0
    np.testing.assert_allclose(features[:, 2], features[:, 0].astype(float) * (0.7 / 20) % 1, atol=1e-6)


def test_a_stretch_always_has_a_target(rng):
    examples = Examples(np.ones((400, 1)), np.where(np.arange(400) == 300, 1, np.nan))
    network = lstm.build(lstm.Settings(hidden=5), Ports(1), rng)
    stretches = Stretches(network.objective(examples), 8, rng)
    assert {losses_of(stretches, np.zeros((1, network.size)))[0] for _ in range(30)} == {1}


@pytest.mark.parametrize(("minibatches", "length"), [(8, 50), (7, 57), (1000, 20)])
def test_the_budget_pays_for_every_step_and_validation_gets_no_more_checkpoints(
    task, network, rng, evaluated, minibatches, length
):
    fit = search.train(network, task, settings(minibatches=minibatches), rng)
    *generations, _, validation = [(len(objective.features), count) for objective, count in evaluated]
    assert set(generations) == {(length, 10)}
    assert 0.99 * 100 * 400 < len(generations) * length * 10 <= 100 * 400
    assert validation == (500, 100 // 10)
    assert (fit.evaluations, fit.operations) == (100, 100 * task.operations(network))


def test_the_curve_is_in_passes_and_of_the_whole_span(task, network, rng):
    whole, fit = (search.train(network, task, settings(minibatches=count), rng) for count in (1, 8))
    (passes, losses), examples = zip(*fit.curve, strict=True), task.examples
    assert passes == tuple(spent for spent, _ in whole.curve)
    error = np.mean((lstm_outputs(fit.weights, examples.inputs) - examples.targets) ** 2)
    assert losses[-1] == pytest.approx(error, rel=1e-4)
    assert losses[-1] < whole.curve[-1][1] / 2


def test_a_budget_below_one_generation_returns_the_start(task, network):
    fit = search.train(network, task, settings(minibatches=8, budget=5), np.random.default_rng(1))
    np.testing.assert_array_equal(fit.weights, network.start(np.random.default_rng(1), 400))


def test_what_cannot_use_minibatches_refuses_them(task, network, rng):
    with pytest.raises(ValidationError, match="evolution_strategy with answer: mean"):
        settings(minibatches=8, optimiser={"name": "particle_swarm"})
    with pytest.raises(ValidationError, match="minibatches\n  Extra inputs"):
        search_then_rls.Settings(budget=9, bound=1, optimiser=STRATEGY, minibatches=8)
    with pytest.raises(UserError, match="only lstm, plstm and fru"):
        search.train(elman.build(elman.Settings(hidden=3), Ports(1), rng), task, settings(minibatches=8), rng)
