"""Positive controls: the scorer on hand-built counters, and each method on a problem that it must solve."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic import Field
from scipy.special import expit

from evornn.contracts import Array, Model, Ports, Section
from evornn.controls.check import Check
from evornn.controls.gradients import NUDGE, relative_error
from evornn.fitting.component import Component
from evornn.kernels.blocks import block
from evornn.networks import esn, evolino_lstm, peephole_lstm
from evornn.series import mackey_glass
from evornn.studies.schmidhuber2005.generation import MackeyGlass, Sines
from evornn.tasks.language import Language, longest_accepted, string
from evornn.training import least_squares, momentum, search

_LONGEST, _TRAINED = 1000, 10
_SATURATED = 100.0
_LANGUAGE = Ports(4, (4,))
_CELL_INPUTS = ("linear", "tanh")


class Settings(Section):
    runs: int = Field(ge=1)
    gradient_error: float = Field(gt=0)
    one_sine: float = Field(gt=0)
    mackey_glass: float = Field(gt=0)


def applies_to(trainer: Component) -> bool:
    return trainer.optimiser != "random_search"


def check(trainer: Component, settings: Settings, rng: np.random.Generator) -> list[Check]:
    runs = range(settings.runs)
    if trainer.name == "least_squares":
        error = _jaeger_and_haas(rng)
        return [Check("Mackey-Glass, as Jaeger and Haas (2004)", "NRMSE84", error, settings.mackey_glass)]
    if trainer.name == "momentum":
        checks = []
        for kind in ("exact", "truncated"):
            error = max(gradient_error(kind == "exact", each, rng) for each in _CELL_INPUTS for _ in runs)
            measure = f"largest relative error of the {kind} gradient"
            checks.append(Check("finite differences", measure, error, settings.gradient_error))
        return [*checks, _learns_language("", [_descend_on_language(rng) for _ in runs])]
    right, wrong = (longest_accepted(hand_built(miscount), _LONGEST) for miscount in (0, 1))
    optimiser = trainer.optimiser
    sine = np.median([_one_sine(optimiser, rng) for _ in runs])
    refused = f"strings refused, up to n = {_LONGEST}"
    return [
        Check("the scorer, on a hand-built counter", refused, _LONGEST - right, 0),
        Check("the scorer, on a counter that is off by one", "strings accepted", wrong, 0),
        Check("one sine", "median NRMSE, running free", float(sine), settings.one_sine),
        _learns_language(", with a tanh cell input", [_evolve_on_language(optimiser, rng) for _ in runs]),
    ]


def hand_built(miscount: int) -> evolino_lstm.EvolinoModel:
    """Two cells count a's less b's and b's less c's. The third is zero after S or an a, and else -1."""
    cells = evolino_lstm.Settings(cells=3, bias_input=True, readout_constant=True)
    weights = np.zeros((3, 4, 8))  # a row reads the three cells, then S, a, b, c and the bias input
    weights[:, :3, -1] = _SATURATED
    weights[2, 1, -1] = -_SATURATED
    weights[:, 3, 3:7] = np.array([[0, 5, -5, 0], [0, 0, 5, -5], [0.5, 0.5, 0, 0]])
    weights[1, 3, [3, 7]] = 5 * miscount  # S counts as a b
    readout = [  # over the three outputs, the three states and 1
        [0, 0, 0, 0, 0, 1, 0.5],  # a may follow S or an a
        [1, 0, 0, 0, 0, 0, -0.5],  # b, while there are more a's than b's
        [-1, 1, 0, 0, 0, 0, -0.5],  # c, when there are not, but more b's than c's
        [-1, -1, 0, 0, 0, 0, 0.5],  # the end, when all are level
    ]
    return evolino_lstm.EvolinoLstm(cells, _LANGUAGE).with_readout(weights.ravel(), np.array(readout))


def _one_sine(optimiser: str, rng: np.random.Generator) -> float:
    task = Sines(np.sin(0.2 * np.arange(601)), 300, 100, 1, validating=False)
    cells = evolino_lstm.Settings(cells=5, feedback_scale=0.1, fitness="free")
    network = evolino_lstm.EvolinoLstm(cells, task.ports)
    settings = search.Settings.model_validate({"budget": 1200, "bound": 1, "optimiser": {"name": optimiser}})
    return task.score(search.train(network, task, settings, rng).model).metrics["nrmse_test"]


def _jaeger_and_haas(rng: np.random.Generator) -> float:
    values = mackey_glass.generate(mackey_glass.Settings(length=4500, sample_every=10, transient=1000))["x"]
    task = MackeyGlass(values, 3000, 1000, 300, 10, validating=False)
    settings = esn.Settings(
        units=1000, density=0.01, spectral_radius=0.8, bias=0.2, state_noise=1e-10, output="tanh"
    )
    fit = least_squares.train(esn.build(settings, task.ports, rng), task, least_squares.Settings(), rng)
    return task.score(fit.model).metrics["nrmse84"]


def _learns_language(how: str, models: Sequence[Model]) -> Check:
    missed = np.median([_TRAINED - longest_accepted(model, _TRAINED) for model in models])
    return Check(f"the strings up to n = {_TRAINED}{how}", "median number not learnt", float(missed), 0)


def _descend_on_language(rng: np.random.Generator) -> Any:
    network = peephole_lstm.build(peephole_lstm.Settings(), _LANGUAGE, rng)
    task = Language(_TRAINED, _TRAINED, validating=False)
    return momentum.train(network, task, momentum.Settings(sequences=300_000), rng).model


def _evolve_on_language(optimiser: str, rng: np.random.Generator) -> Any:
    cells = evolino_lstm.Settings(cells=4, cell_input="tanh", readout_constant=True)
    network = evolino_lstm.EvolinoLstm(cells, _LANGUAGE)
    task = Language(_TRAINED, _TRAINED, False)
    mutation = {"mutation": 2} if optimiser == "enforced_subpopulations" else {}
    settings = {
        "budget": 20_000,
        "bound": 1000 if mutation else 10,
        "optimiser": {"name": optimiser} | mutation,
    }
    return search.train(network, task, search.Settings.model_validate(settings), rng).model


def gradient_error(exact: bool, cell_input: Any, rng: np.random.Generator) -> float:
    """The truncated gradient is the true one of a network whose gates and inputs read recorded values."""
    inputs, targets = string(3)
    settings = peephole_lstm.Settings(initial_range=0.5, cell_input=cell_input)
    network = peephole_lstm.build(settings, _LANGUAGE, rng, np.float64)
    weights, state = network.start(rng, len(inputs)), block(3, network.size, dtype=np.float64)
    state[0] = weights[:, None]
    frames = block(len(inputs) + 1, network.shape.frame, dtype=np.float64)
    spans = np.array([[0, len(inputs)]])
    momentum.descend(network.shape, state, inputs, targets, spans, frames, 1.0, 0.0, 1e30, exact)
    recorded = None if exact else _plain_lstm(weights, cell_input, inputs)[1]

    def loss(changed: Array) -> float:
        return float(np.square(_plain_lstm(changed, cell_input, inputs, recorded)[0] - targets).sum() / 2)

    rises = [loss(weights + step) - loss(weights - step) for step in NUDGE * np.eye(network.size)]
    return relative_error(weights - state[0, :, 0], np.array(rises) / (2 * NUDGE))


def _plain_lstm(
    weights: Array, cell_input: str, inputs: Array, recorded: Array | None = None
) -> tuple[Array, Array]:
    """The outputs of a peephole LSTM of two cells, and at each step h(t-1), s(t-1) and s(t).

    Given those of an earlier pass, its recurrent weights and peepholes read them in place of its own.
    """
    rows, peepholes, readout = (
        part.reshape(shape)
        for part, shape in zip(np.split(weights, [56, 62]), [(2, 4, 7), (2, 3), (4, 7)], strict=True)
    )
    hidden, state, outputs, trace = np.zeros(2), np.zeros(2), [], []
    for step, symbol in enumerate(inputs):
        seen_hidden, seen_state = (hidden, state) if recorded is None else recorded[step, :2]
        nets = rows @ np.concatenate([seen_hidden, symbol, [1]])
        input_gate, forget_gate = expit(nets[:, :2] + peepholes[:, :2] * seen_state[:, None]).T
        net = np.tanh(nets[:, 3]) if cell_input == "tanh" else nets[:, 3]
        state = forget_gate * state + input_gate * net
        output_gate = expit(nets[:, 2] + peepholes[:, 2] * (state if recorded is None else recorded[step, 2]))
        hidden = output_gate * state
        outputs.append(2 * np.tanh(readout @ np.concatenate([hidden, symbol, [1]]) / 2))
        trace.append((seen_hidden, seen_state, state))
    return np.array(outputs), np.array(trace)
