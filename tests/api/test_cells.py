"""A user's cell, in JAX."""

import json
import pickle
import sys
from types import SimpleNamespace

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from workflows import ROOT

import evornn
from evornn import RecurrentClassifier, RecurrentRegressor, UserError
from evornn.api.checking import check_cell
from evornn.cli.main import main
from evornn.contracts import Examples
from evornn.networks import cell, lstm
from evornn.networks.jax_cells import population
from evornn.tasks.supervised import Supervised
from evornn.training import backpropagation, unrolled
from evornn.training.cell_descent import CellDescent
from evornn.training.checkpoints import losses_of
from evornn.user_code.functions import reference_of

GRU = ROOT / "docs/examples/gru.py"
X = np.random.default_rng(0).uniform(-1, 1, (400, 1))
Y = X[:, 0] + np.roll(X[:, 0], 2)
QUICK = {"trainer_settings": {"budget": 30, "learning_rate": 0.02}}


class OurLstm:
    """With the weights in the order of networks/lstm.py."""

    def init(self, key, inputs, settings):
        return jax.random.normal(key, (3, 4, 3 + inputs + 1)), (jnp.zeros(3), jnp.zeros(3))

    def step(self, params, state, x):
        output, memory = state
        input_gate, forget_gate, output_gate, candidate = (params @ jnp.hstack([output, x, 1.0])).T
        memory = jax.nn.sigmoid(forget_gate) * memory + jax.nn.sigmoid(input_gate) * jnp.tanh(candidate)
        output = jax.nn.sigmoid(output_gate) * jnp.tanh(memory)
        return (output, memory), output


OUR_LSTM = cell.Settings(file=reference_of(OurLstm()))


def twins(examples, rng):
    return lstm.build(lstm.Settings(hidden=3), examples.ports, rng), cell.build(OUR_LSTM, examples.ports)


@pytest.fixture(params=[(0,), (0, 7, 250, 260, 300)], ids=["one", "several"])
def examples(request, rng):
    targets = np.where(rng.random((700, 2)) < 0.2, np.nan, rng.normal(size=(700, 2)))
    return Examples(rng.normal(size=(700, 2)), targets, washout=3, starts=request.param)


def test_an_lstm_as_a_cell_has_the_losses_of_ours_in_chunks_of_any_size(examples, rng, monkeypatch):
    ours, theirs = twins(examples, rng)
    weights = rng.normal(0, 0.5, (11, ours.size))
    expected = losses_of(ours.objective(examples), weights)
    np.testing.assert_allclose(losses_of(theirs.objective(examples), weights), expected, rtol=1e-5)
    monkeypatch.setattr(population, "largest_chunk", lambda *_: 4)
    np.testing.assert_allclose(losses_of(theirs.objective(examples), weights), expected, rtol=1e-5)


@pytest.mark.parametrize("loss", ["squared", "absolute"])
def test_an_lstm_as_a_cell_has_the_gradients_of_ours(examples, loss, rng):
    """Three epochs of several updates each, with the states handed on."""
    task = Supervised(Examples(**vars(examples) | {"loss": loss}))
    ours, theirs = twins(examples, rng)
    settings = backpropagation.Settings(budget=9, unroll=10, learning_rate=0.01, clip=0.05)
    expected = backpropagation.Descent(ours, task, settings, rng)
    descent = CellDescent(theirs, task, settings, rng, loss)
    descent.weights[:] = start = expected.weights.copy()
    moves = expected.run_epochs(3) - start
    assert np.abs(moves).mean() > 0.01
    np.testing.assert_allclose(descent.run_epochs(3) - start, moves, atol=2e-5)


def test_an_lstm_as_a_cell_has_our_gradient_through_episodes_of_many_inputs(rng):
    examples = Examples(np.zeros((1, 20)), np.zeros((1, 2)))
    networks = twins(examples, rng)
    start = rng.normal(0, 0.3, networks[0].size)
    observations, by_outputs = (rng.normal(size=(5, rows, 16)).astype(np.float32) for rows in (20, 2))
    found = []
    for kind, network in zip((unrolled.Learner, unrolled.CellLearner), networks, strict=True):
        learner = kind(network, start, 5, 0.01)
        outputs = learner.outputs(observations).ravel()
        learner.backpropagate(by_outputs)
        found.append(np.append(outputs, learner.gradient))
    np.testing.assert_allclose(*found, atol=2e-5)


def test_an_lstm_as_a_cell_predicts_and_generates_as_ours_does(rng):
    inputs = rng.normal(size=(13, 3))
    networks = twins(Examples(inputs, np.zeros((13, 2))), rng)
    weights = rng.normal(0, 0.5, networks[0].size)
    ours, theirs = (network.model(weights) for network in networks)
    np.testing.assert_allclose(theirs.predict(inputs), ours.predict(inputs), atol=1e-5)
    np.testing.assert_allclose(theirs.generate(inputs, 6), ours.generate(inputs, 6), atol=1e-5)


def test_a_chunk_fits_the_memory_of_a_device(monkeypatch):
    device = SimpleNamespace(memory_stats=lambda: {"bytes_limit": 8e9})
    monkeypatch.setattr(jax, "devices", lambda: [device])
    assert [population.largest_chunk(1e9, size) for size in (1e6, 1e12)] == [128, 1]


@pytest.mark.parametrize("file", [GRU, ROOT / "docs/examples/equinox_lstm.py"], ids=lambda file: file.stem)
@pytest.mark.parametrize("trainer", ["adam", "es_adam"])
def test_the_examples_learn_a_delay(file, trainer):
    check_cell(str(file))
    model = RecurrentRegressor(
        file, trainer, trials=3, trainer_settings={"budget": 600 if trainer == "adam" else 9000}
    ).fit(X[:300], Y[:300])
    assert model.score(X, Y) > 0.8


def test_a_cells_own_ranges_are_tuned_and_every_kind_of_fit_takes_it():
    sizes = {"hidden": {"among": [2, 3]}}
    model = RecurrentClassifier(GRU, network_settings=sizes, trials=2, pooling="last", **QUICK)
    model.fit(X.reshape(200, 2, 1), X[1::2, 0] > 0)
    assert set(model.trials_["network_settings__hidden"]) == {2, 3}
    assert np.isfinite(evornn.fit(Y, GRU, **QUICK).forecast(3)).all()


def test_loading_runs_no_code_until_the_cell_is_named(tmp_path):
    (file := tmp_path / "mine.py").write_text(GRU.read_text())
    fitted = {
        "estimator": RecurrentRegressor(str(file), **QUICK).fit(X, Y),
        "model": evornn.fit(Y, file, **QUICK),
    }
    file.write_text("raise SystemExit('it ran')")
    (other := tmp_path / "other.py").write_text(GRU.read_text().replace("tanh", "sin"))
    for name, model in fitted.items():
        model.save(saved := tmp_path / f"{name}.json")
        assert "mine" not in json.dumps(json.loads(saved.read_text()))
        with pytest.raises(UserError, match=r"load\(path, network=cell\)"):
            evornn.load(saved)
        with pytest.raises(UserError, match="Is this the cell"):
            evornn.load(saved, other)
    assert np.array_equal(
        evornn.load(tmp_path / "estimator.json", GRU).predict(X), fitted["estimator"].predict(X)
    )
    assert np.array_equal(evornn.load(tmp_path / "model.json", GRU).forecast(3), fitted["model"].forecast(3))


def test_an_object_is_a_cell_and_outlasts_a_pickle():
    model = RecurrentRegressor(OurLstm(), **QUICK).fit(X, Y)
    stream = pickle.loads(pickle.dumps(model)).stream(X[:9])
    assert stream.step(X[9]) == pytest.approx(model.predict(X)[9], abs=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("reset * state, x]", "reset * stat, x]", r"step of mine.py raised NameError.*\(mine.py, line 24\)"),
        ("[state, x]", "[state]", r"raised TypeError.*\(mine.py, line 22\)"),
        ("    return state, state", "    return state if x[0] > 0 else 0", r"Tracer.*line 26"),
        ("return state, state", "return state", r"must return a pair.*line 19"),
        (
            "return state, state",
            "return state[1:], state",
            r"float32\[7\], but the state at rest is float32\[8\]",
        ),
        ("return state, state", "return state, state.sum()", "a vector as its output"),
        ("return state, state", "return state, jnp.log(state - 2)", "output that is not finite"),
        ("return state, state", "return state, jnp.sqrt(0 * state)", "gradient that is not finite"),
        ("return params,", "return params | {'size': hidden},", r"all floats.*line 9"),
        ("return params,", "return params | {'act': jnp.tanh},", "only arrays"),
        ("uniform(key,", "uniform(jax.random.key(__import__('random').getrandbits(31)),", "same key"),
        ("def step(params, state, x)", "def step(params, x)", r"must be called as step\(params, state, x\)"),
        ("def step(", "def stop(", "has no function step"),
        ('{"hidden": 8}', "[8]", "defaults must be a dict"),
    ],
)
def test_a_bad_cell_is_named_with_its_line_and_its_cause(old, new, message, tmp_path):
    assert old in GRU.read_text()
    (file := tmp_path / "mine.py").write_text(GRU.read_text().replace(old, new))
    with pytest.raises(SystemExit, match=message):
        main(["check", str(file)])


@pytest.mark.parametrize(
    ("output", "fit", "message"),
    [
        ("jnp.log(state - 2)", lambda file: RecurrentRegressor(file, "de").fit(X, Y), "an output"),
        ("jnp.log(state - 2)", lambda file: evornn.RecurrentPolicy(file).fit("CartPole-v1"), "an output"),
        ("jnp.sqrt(0 * state)", lambda file: RecurrentRegressor(file, "adam").fit(X, Y), "a gradient"),
    ],
    ids=["search", "policy", "adam"],
)
def test_a_fit_names_a_cell_that_is_not_finite(output, fit, message, tmp_path):
    (file := tmp_path / "mine.py").write_text(GRU.read_text().replace("state, state", f"state, {output}"))
    with pytest.raises(UserError, match=rf"{message} that is not finite.*mine.py, line 19"):
        fit(file)


def test_a_setting_that_the_cell_lacks_is_refused():
    with pytest.raises(UserError, match=r"network_settings.hiden is not a known key. Did you mean hidden\?"):
        RecurrentRegressor(GRU, network_settings={"hiden": 3}).fit(X, Y)


def test_without_jax_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "jax", None)
    with pytest.raises(UserError, match=r"evornn\[jax\]"):
        RecurrentRegressor(GRU).fit(X, Y)
