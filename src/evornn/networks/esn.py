"""The echo state network (Jaeger 2001), with no link from input to output.

    x(n) = tanh(W_in u(n) + W x(n-1))        Saadat et al. 2017, equation 1
    y(n) = W_out x(n)                        equation 2

W_in and W are drawn once. The flat weights are W_out. To generate a signal, the output is fed back
as the first input.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Objective
from evornn.networks.parts.readout import Regression
from evornn.networks.parts.reservoir import Reservoir, ReservoirSettings


class Settings(ReservoirSettings):
    state_noise: float = Field(default=0.0, ge=0)
    """In training, each net input gets uniform noise of up to this."""
    output: Literal["linear", "tanh"] = "linear"
    """With tanh, the readout is fitted to the targets' inverse tanh."""


class Esn:
    """The states over the examples are computed here, once, so that a trainer's time is its own."""

    def __init__(
        self, reservoir: Reservoir, examples: Examples, squashed: bool = False, noise: Array | None = None
    ) -> None:
        self.reservoir, self.examples, self.size = reservoir, examples, len(reservoir.weights)
        self.squashed, self.is_clean = squashed, noise is None and len(examples.starts) == 1
        inputs = np.split(examples.inputs, examples.starts[1:])
        noises: Sequence[Array | float] = (
            [0.0] * len(inputs) if noise is None else np.split(noise, examples.starts[1:])
        )
        self.states = np.concatenate(
            [reservoir.states(part, noise=own) for part, own in zip(inputs, noises, strict=True)]
        )
        self.operations_per_pass = self.size * (len(examples.targets) - examples.washout)

    @cached_property
    def regression(self) -> Regression:
        targets = self.examples.targets[self.examples.washout :]
        return Regression(
            self.states[self.examples.washout :], np.arctanh(targets) if self.squashed else targets
        )

    def start(self, rng: np.random.Generator) -> Array:
        return rng.normal(0, self.size**-0.5, self.size)

    def objective(self, examples: Examples | None = None) -> Objective:
        return (
            self if examples is None else Esn(self.reservoir, examples, self.squashed)
        ).regression.objective()

    def model(self, weights: Array) -> "EsnModel":
        return EsnModel(self, weights)


@dataclass(frozen=True)
class EsnModel:
    network: Esn
    weights: Array

    def predict(self, inputs: Array) -> Array:
        network, known = self.network, len(self.network.states)
        if not (network.is_clean and np.array_equal(inputs[:known], network.examples.inputs)):
            return self._read(network.reservoir.states(inputs))
        later = network.reservoir.states(inputs[known:], network.states[-1])
        return np.concatenate([self._read(network.states), self._read(later)])

    def generate(self, inputs: Array, steps: int) -> Array:
        state, latest, outputs = (
            self.network.reservoir.states(inputs)[-1],
            inputs[-1:].copy(),
            np.empty(steps),
        )
        for step in range(steps):
            outputs[step] = latest[0, 0] = self._read(state)
            state = self.network.reservoir.states(latest, state)[0]
        return outputs

    def _read(self, states: Array) -> Array:
        return np.asarray(np.tanh(states @ self.weights) if self.network.squashed else states @ self.weights)


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> Esn:
    reservoir, shape = (
        Reservoir(settings, examples.inputs.shape[1], rng),
        (len(examples.inputs), settings.units),
    )
    noise = settings.state_noise * rng.uniform(-1, 1, shape) if settings.state_noise else None
    return Esn(reservoir, examples, settings.output == "tanh", noise)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    return settings.units, 26.3 * settings.density * settings.units**2, 0  # sparse, and in one lane
