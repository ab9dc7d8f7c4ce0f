"""Positive controls: the scorer on hand-built counters, and each method on a problem that it must solve."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field

from evornn.contracts import Examples, Section
from evornn.kernels.blocks import block
from evornn.networks import esn, evolino_lstm, peephole_lstm
from evornn.records.checks import Check
from evornn.series import mackey_glass
from evornn.studies.schmidhuber2005.generation import MackeyGlass, Sines
from evornn.studies.schmidhuber2005.language import Language, longest_accepted, string
from evornn.training import least_squares, momentum, search

_LONGEST = 1000
_SATURATED = 100.0


class Settings(Section):
    runs: int = Field(ge=1)
    gradient_error: float = Field(gt=0)
    one_sine: float = Field(gt=0)
    mackey_glass: float = Field(gt=0)


def applies_to(method: Mapping[str, Any]) -> bool:
    return "trainer" in method and method.get("optimiser", {}).get("name") != "random_search"


def check(setup: Mapping[str, Any], settings: Settings, rng: np.random.Generator) -> list[Check]:
    trainer, runs = setup["method"]["trainer"], range(settings.runs)
    if trainer == "least_squares":
        return [
            Check(
                "Mackey-Glass, as Jaeger and Haas (2004)",
                "NRMSE84",
                _jaeger_and_haas(rng),
                settings.mackey_glass,
            )
        ]
    if trainer == "momentum":
        error = max(gradient_error(rng) for _ in runs)
        missed = np.median([_strings_missed(rng) for _ in runs])
        return [
            Check(
                "finite differences", "largest relative error of the gradient", error, settings.gradient_error
            ),
            Check("the strings up to n = 5", "median number not learnt", float(missed), 0),
        ]
    right, wrong = (longest_accepted(hand_built(miscount), _LONGEST) for miscount in (0, 1))
    sine = np.median([_one_sine(setup["method"]["optimiser"]["name"], rng) for _ in runs])
    return [
        Check(
            "the scorer, on a hand-built counter",
            f"strings refused, up to n = {_LONGEST}",
            _LONGEST - right,
            0,
        ),
        Check("the scorer, on a counter that is off by one", "strings accepted", wrong, 0),
        Check("one sine", "median NRMSE, running free", float(sine), settings.one_sine),
    ]


def hand_built(miscount: int) -> evolino_lstm.EvolinoModel:
    """Two cells count a's less b's and b's less c's. The third is zero after S or an a, and else -1."""
    network = evolino_lstm.EvolinoLstm(
        evolino_lstm.Settings(cells=3, bias_input=True, readout_constant=True), Examples(*string(1))
    )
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
    return evolino_lstm.EvolinoModel(network, weights.ravel(), np.array(readout))


def _one_sine(optimiser: str, rng: np.random.Generator) -> float:
    task = Sines(np.sin(0.2 * np.arange(601)), 300, 100, 1, validating=False)
    network = evolino_lstm.EvolinoLstm(
        evolino_lstm.Settings(cells=5, feedback_scale=0.1, fitness="free"), task.examples
    )
    settings = search.Settings.model_validate({"budget": 1200, "bound": 1, "optimiser": {"name": optimiser}})
    return task.score(search.train(network, settings, rng).model).metrics["nrmse_test"]


def _jaeger_and_haas(rng: np.random.Generator) -> float:
    values = mackey_glass.generate(mackey_glass.Settings(length=4500, sample_every=10, transient=1000))["x"]
    task = MackeyGlass(values, 3000, 1000, 300, 10, validating=False)
    settings = esn.Settings(
        units=1000, density=0.01, spectral_radius=0.8, bias=0.2, state_noise=1e-10, output="tanh"
    )
    fit = least_squares.train(esn.build(settings, task.examples, rng), least_squares.Settings(), rng)
    return task.score(fit.model).metrics["nrmse84"]


def _strings_missed(rng: np.random.Generator) -> int:
    network = peephole_lstm.build(peephole_lstm.Settings(), Language(5, 5, validating=False).examples, rng)
    return 5 - longest_accepted(momentum.train(network, momentum.Settings(sequences=300_000), rng).model, 5)


def gradient_error(rng: np.random.Generator, nudge: float = 1e-6) -> float:
    inputs, targets = string(3)
    network = peephole_lstm.build(
        peephole_lstm.Settings(initial_range=0.5), Examples(inputs, targets), rng, np.float64
    )
    weights, state = network.start(rng), block(3, network.size, dtype=np.float64)
    state[0] = weights[:, None]
    frames = block(len(inputs) + 1, network.shape.frame, dtype=np.float64)
    momentum.descend(
        network.shape, state, inputs, targets, np.array([[0, len(inputs)]]), frames, 1.0, 0.0, 1e30, True
    )

    def loss(changed: Any) -> float:
        return float(np.square(network.model(changed).predict(inputs) - targets).sum() / 2)

    expected = np.array(
        [loss(weights + step) - loss(weights - step) for step in nudge * np.eye(network.size)]
    ) / (2 * nudge)
    return float(np.linalg.norm(weights - state[0, :, 0] - expected) / np.linalg.norm(expected))
