"""The Elman network of Delgado et al. (2006): one input, sigmoid hidden units, a linear output, no bias.

    H(t) = sigmoid(V x(t) + U H(t-1))        equations 1 and 2
    O(t) = W H(t)                            equation 3

The flat weights are V, then U row by row, then W (Algorithm 6): h (h + 2) numbers for h hidden units.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples, Section
from evornn.kernels.activations import sigmoid
from evornn.kernels.blocks import block, fill_lanes, to_blocks
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, rows, splat


class Settings(Section):
    hidden: int = Field(default=7, ge=1)
    readout: Literal["current", "previous"] = "current"
    """`previous` reads H(t-1), as equation 3 is printed."""


@dataclass(frozen=True)
class Shape(Fixed):
    hidden: int
    readout_lag: int


class Sequence(NamedTuple):
    """The examples as kernels take them, and room for the hidden state: row t + 1 holds H(t)."""

    shape: Shape
    inputs: Array
    targets: Array
    washout: int
    states: Array


@inlined
def split(weights: Rows, hidden: int) -> tuple[Rows, Rows, Rows]:
    """V, U and W, of the weights or of anything laid out like them."""
    return weights, weights + hidden, weights + hidden * (hidden + 1)


@inlined
def step(shape: Shape, weights: Rows, x: Vector, before: Rows, after: Rows) -> Vector:
    """Advance the hidden state from `before` into `after`, and return the output."""
    from_input, recurrent, to_output = split(weights, shape.hidden)
    multiply_tall(recurrent, shape.hidden, shape.hidden, before, after, 0)
    for unit in range(shape.hidden):
        after[unit] = sigmoid(fma(from_input[unit], x, after[unit]))
    state = before if shape.readout_lag else after
    output = splat(0.0, weights)
    for unit in range(shape.hidden):
        output = fma(to_output[unit], state[unit], output)
    return output


@inlined
def mean_squared_error(sequence: Sequence, weights: Rows) -> Vector:
    """Equation 9."""
    states, hidden = rows(sequence.states), sequence.shape.hidden
    total = splat(0.0, weights)
    for t in range(len(sequence.inputs)):
        x = splat(sequence.inputs[t], weights)
        error = (
            step(sequence.shape, weights, x, states + t * hidden, states + (t + 1) * hidden)
            - sequence.targets[t]
        )
        if t >= sequence.washout:
            total = fma(error, error, total)
    return total / (len(sequence.inputs) - sequence.washout)


class ElmanObjective(NamedTuple):
    sequence: Sequence
    weights: Array
    losses: Array

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        for first in range(0, len(population), len(self.losses)):
            count = fill_lanes(self.weights, population, first)
            rows(self.losses)[0] = mean_squared_error(self.sequence, rows(self.weights))
            for lane in range(count):
                losses[first + lane] = self.losses[lane]


@kernel
def _run(shape: Shape, weights: Array, inputs: Array, states: Array, outputs: Array) -> None:
    """Follow the inputs, and past their end feed the output back."""
    before, after = rows(states), rows(states) + shape.hidden
    for t in range(len(outputs)):
        x = splat(inputs[t], before) if t < len(inputs) else rows(outputs)[t - 1]
        rows(outputs)[t] = step(shape, rows(weights), x, before, after)
        before, after = after, before


@dataclass(frozen=True)
class ElmanModel:
    shape: Shape
    weights: Array

    def predict(self, inputs: Array) -> Array:
        return self._outputs(inputs, len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self._outputs(inputs, len(inputs) + steps - 1)[-steps:]

    def _outputs(self, inputs: Array, count: int) -> Array:
        dtype = self.weights.dtype
        states, outputs = block(2 * self.shape.hidden, dtype=dtype), block(count, dtype=dtype)
        _run(self.shape, self.weights, inputs[:, 0].astype(dtype), states, outputs)
        return outputs[:, 0].astype(np.float64)


class Elman:
    def __init__(self, settings: Settings, examples: Examples, dtype: DTypeLike = np.float32) -> None:
        self.examples = examples
        self.shape = Shape(settings.hidden, int(settings.readout == "previous"))
        self.dtype = dtype
        self.size = settings.hidden * (settings.hidden + 2)  # equation 7
        self.operations_per_pass = self.size * len(examples.targets)

    def sequence(self, examples: Examples | None = None) -> Sequence:
        examples = examples or self.examples
        inputs, targets = examples.inputs[:, 0].astype(self.dtype), examples.targets.astype(self.dtype)
        states = block(len(inputs) + 1, self.shape.hidden, dtype=self.dtype)
        return Sequence(self.shape, inputs, targets, examples.washout, states)

    def start(self, rng: np.random.Generator) -> Array:
        return rng.uniform(-0.5, 0.5, self.size)

    def objective(self, examples: Examples | None = None) -> ElmanObjective:
        return ElmanObjective(
            self.sequence(examples), block(self.size, dtype=self.dtype), block(dtype=self.dtype)
        )

    def model(self, weights: Array) -> ElmanModel:
        return ElmanModel(self.shape, to_blocks(weights[None], self.dtype)[0])


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> Elman:
    return Elman(settings, examples)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = settings.hidden * (settings.hidden + 2)
    return weights, weights, 2 * settings.hidden
