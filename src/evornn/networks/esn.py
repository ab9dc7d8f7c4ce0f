"""The echo state network (Jaeger 2001), with no link from input to output.

    x(n) = tanh(W_in u(n) + W x(n-1))        Saadat et al. 2017, equation 1
    y(n) = W_out x(n)                        equation 2

W_in and W are drawn once. The flat weights are W_out.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Objective, Section
from evornn.kernels.activations import tanh
from evornn.kernels.blocks import aligned_zeros, lane_count
from evornn.kernels.compilation import kernel
from evornn.kernels.vector import rows
from evornn.networks.parts.readout import Regression


class Settings(Section):
    units: int = Field(default=500, ge=2, le=10_000)
    density: float = Field(default=0.1, gt=0, le=1)
    spectral_radius: float = Field(default=0.95, gt=0)
    input_density: float = Field(default=1.0, gt=0, le=1)
    input_scale: float = Field(default=1.0, gt=0)
    """Input weights lie within plus or minus this."""


class Links(NamedTuple):
    """The nonzero weights of W, row after row. Each row is padded with zeros to a multiple of four."""

    weights: Array
    sources: Array
    row_starts: Array


def _links(matrix: Array) -> Links:
    counts = -(-np.count_nonzero(matrix, axis=1) // 4) * 4
    padded = np.pad(matrix, ((0, 0), (0, 3)))
    order = np.argsort(padded == 0, axis=1, kind="stable")
    kept = np.arange(padded.shape[1]) < counts[:, None]
    sources = np.minimum(order[kept], len(matrix) - 1).astype(np.uint16)
    return Links(
        np.take_along_axis(padded, order, 1)[kept], sources, np.append(0, counts.cumsum()).astype(np.uint64)
    )


@kernel
def _run(links: Links, states: Array, lanes: int) -> None:
    """Row 0 holds the state before the first step; each later row holds W_in u, and becomes the state."""
    weights, sources = links.weights, links.sources
    one, two, three, four = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)
    for t in range(1, len(states)):
        before, now = states[t - 1], states[t]
        for unit in range(len(links.row_starts) - 1):
            a = b = c = d = 0.0  # four sums, so that no addition waits for the last
            link = links.row_starts[unit]
            while link < links.row_starts[unit + 1]:
                a += weights[link] * before[sources[link]]
                b += weights[link + one] * before[sources[link + one]]
                c += weights[link + two] * before[sources[link + two]]
                d += weights[link + three] * before[sources[link + three]]
                link += four
            now[unit] += (a + b) + (c + d)
        for index in range(len(now) // lanes):
            rows(now)[index] = tanh(rows(now)[index])


class Reservoir:
    def __init__(self, input_weights: Array, weights: Array) -> None:
        self.input_weights, self.weights, self._links = input_weights, weights, _links(weights)

    def states(self, inputs: Array, start: Array | float = 0.0) -> Array:
        units, lanes = len(self.weights), lane_count(np.float64)
        states = aligned_zeros((len(inputs) + 1, -(-units // lanes) * lanes), np.float64)
        states[0, :units] = start
        np.matmul(inputs, self.input_weights.T, out=states[1:, :units])
        _run(self._links, states, lanes)
        return states[1:, :units]


def draw_reservoir(settings: Settings, inputs: int, rng: np.random.Generator) -> Reservoir:
    def sparse(columns: int, density: float) -> Array:
        values = np.zeros(settings.units * columns)
        places = rng.choice(len(values), max(1, round(density * len(values))), replace=False)
        values[places] = rng.uniform(-1, 1, len(places))
        return values.reshape(settings.units, columns)

    weights = sparse(settings.units, settings.density)
    # A sparse solver would give a radius that varies from call to call.
    radius = np.abs(np.linalg.eigvals(weights)).max() or 1.0
    input_weights = settings.input_scale * sparse(inputs, settings.input_density)
    return Reservoir(input_weights, weights * (settings.spectral_radius / radius))


class Esn:
    """The states over the examples are computed here, once, so that a trainer's time is its own."""

    def __init__(self, reservoir: Reservoir, examples: Examples) -> None:
        self.reservoir, self.examples, self.size = reservoir, examples, len(reservoir.weights)
        self.states = reservoir.states(examples.inputs)
        self.operations_per_pass = self.size * (len(examples.targets) - examples.washout)

    @cached_property
    def regression(self) -> Regression:
        return Regression(
            self.states[self.examples.washout :], self.examples.targets[self.examples.washout :]
        )

    def start(self, rng: np.random.Generator) -> Array:
        return rng.normal(0, self.size**-0.5, self.size)

    def objective(self, examples: Examples | None = None) -> Objective:
        return (self if examples is None else Esn(self.reservoir, examples)).regression.objective()

    def model(self, weights: Array) -> "EsnModel":
        return EsnModel(self, weights)


@dataclass(frozen=True)
class EsnModel:
    network: Esn
    weights: Array

    def predict(self, inputs: Array) -> Array:
        network, known = self.network, len(self.network.states)
        if not np.array_equal(inputs[:known], network.examples.inputs):
            return np.asarray(network.reservoir.states(inputs) @ self.weights)
        later = network.reservoir.states(inputs[known:], network.states[-1])
        return np.concatenate([network.states @ self.weights, later @ self.weights])


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> Esn:
    return Esn(draw_reservoir(settings, examples.inputs.shape[1], rng), examples)
