"""The Elman network of Delgado et al. (2006): sigmoid hidden units, linear outputs, no bias.

    H(t) = sigmoid(V x(t) + U H(t-1))        equations 1 and 2
    O(t) = W H(t)                            equation 3

The flat weights are V, U and W, each row by row (Algorithm 6): h (inputs + h + outputs) numbers for h hidden
units. The paper has one input and one output.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples, Objective, Section
from evornn.kernels.activations import sigmoid
from evornn.kernels.blocks import block, fill_lanes, lane_count, to_blocks
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.losses import Scoring, add_loss, half_gradient, new_scoring, outputs_at
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, Vector, fma, rows, shared, splat
from evornn.networks.parts.feedback import extended
from evornn.networks.parts.user_loss import with_loss


class Settings(Section):
    hidden: int = Field(default=7, ge=1)
    readout: Literal["current", "previous"] = "current"
    """`previous` reads H(t-1), as equation 3 is printed."""


@dataclass(frozen=True)
class Shape(Fixed):
    inputs: int
    hidden: int
    outputs: int
    readout_lag: int


class Sequence(NamedTuple):
    """The examples as kernels take them, and room for the hidden state: row t + 1 holds H(t)."""

    shape: Shape
    inputs: Array
    times: Array
    """Each step's place in its own sequence."""
    scoring: Scoring
    states: Array


@inlined
def split(weights: Rows, shape: Shape) -> tuple[Rows, Rows, Rows]:
    """V, U and W, of the weights or of anything laid out like them."""
    recurrent = weights + shape.hidden * shape.inputs
    return weights, recurrent, recurrent + shape.hidden * shape.hidden


@inlined
def states_around(sequence: Sequence, t: int) -> tuple[Rows, Rows]:
    """H(t-1) and H(t). Every sequence starts from row 0, which stays at rest."""
    states, hidden = rows(sequence.states), sequence.shape.hidden
    return states + (t if sequence.times[t] else 0) * hidden, states + (t + 1) * hidden


@inlined
def step(shape: Shape, weights: Rows, inputs: Rows, before: Rows, after: Rows, outputs: Rows) -> None:
    """Advance the hidden state from `before` into `after`, and write the outputs."""
    from_input, recurrent, to_output = split(weights, shape)
    multiply_tall(recurrent, shape.hidden, shape.hidden, before, after, 0)
    for unit in range(shape.hidden):
        net = after[unit]
        for index in range(shape.inputs):
            net = fma(from_input[unit * shape.inputs + index], inputs[index], net)
        after[unit] = sigmoid(net)
    state = before if shape.readout_lag else after
    for index in range(shape.outputs):
        output = splat(0.0, weights)
        for unit in range(shape.hidden):
            output = fma(to_output[index * shape.hidden + unit], state[unit], output)
        outputs[index] = output


@inlined
def output_gradients(sequence: Sequence, t: int, outputs: Rows) -> None:
    """Replace step t's outputs by the gradient of half the loss with respect to each."""
    for index in range(sequence.shape.outputs):
        target = sequence.scoring.targets[t, index]
        gradient = half_gradient(sequence.scoring.loss, outputs[index] - target)
        outputs[index] = splat(0.0, outputs) if np.isnan(target) else gradient


@inlined
def mean_loss(sequence: Sequence, weights: Rows) -> Vector:
    """With the squared error, equation 9."""
    shape, scoring, total = sequence.shape, sequence.scoring, splat(0.0, weights)
    for t in range(len(sequence.inputs)):
        (before, after), outputs = states_around(sequence, t), outputs_at(scoring, t)
        step(shape, weights, shared(sequence.inputs[t]), before, after, outputs)
        if scoring.terms[t]:
            total = add_loss(scoring, t, outputs, shape.outputs, total)
    return total / scoring.total_terms


class ElmanObjective(NamedTuple):
    sequence: Sequence
    weights: Array
    losses: Array

    @property
    def scoring(self) -> Scoring:
        return self.sequence.scoring

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        for first in range(0, len(population), len(self.losses)):
            serve_signals()
            count = fill_lanes(self.weights, population, first)
            rows(self.losses)[0] = mean_loss(self.sequence, rows(self.weights))
            for lane in range(count):
                losses[first + lane] = self.losses[lane]


@kernel
def _run(shape: Shape, weights: Array, inputs: Array, known: int, states: Array, outputs: Array) -> None:
    """Follow the first `known` inputs, and after them feed the outputs back."""
    before, after = rows(states), rows(states) + shape.hidden
    for t in range(len(outputs)):
        for index in range(shape.outputs if t >= known else 0):
            inputs[t, index] = outputs[t - 1, index, 0]
        step(shape, rows(weights), shared(inputs[t]), before, after, rows(outputs[t]))
        before, after = after, before


@dataclass(frozen=True)
class ElmanModel:
    shape: Shape
    weights: Array
    output_shape: tuple[int, ...]

    def predict(self, inputs: Array) -> Array:
        return self._outputs(inputs, len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self._outputs(extended(inputs, self.shape.outputs, steps), len(inputs))[-steps:]

    def _outputs(self, inputs: Array, known: int) -> Array:
        shape, dtype, steps = self.shape, self.weights.dtype, len(inputs)
        states, outputs = block(2 * shape.hidden, dtype=dtype), block(steps, shape.outputs, dtype=dtype)
        _run(shape, self.weights, inputs.astype(dtype, order="C"), known, states, outputs)
        return outputs[..., 0].astype(np.float64).reshape(steps, *self.output_shape)


class Elman:
    def __init__(self, settings: Settings, examples: Examples, dtype: DTypeLike = np.float32) -> None:
        self.examples, self.dtype = examples, dtype
        inputs, hidden, outputs = examples.inputs.shape[1], settings.hidden, examples.outputs
        self.shape = Shape(inputs, hidden, outputs, int(settings.readout == "previous"))
        self.size: int = hidden * (inputs + hidden + outputs)  # equation 7
        self.operations_per_pass = self.size * len(examples.targets)

    def sequence(self, examples: Examples | None = None) -> Sequence:
        examples = examples or self.examples
        inputs = examples.inputs.astype(self.dtype, order="C")
        scoring = new_scoring(self.examples.loss, examples.scored_columns(), self.dtype)
        states = block(len(inputs) + 1, self.shape.hidden, dtype=self.dtype)
        return Sequence(self.shape, inputs, examples.times(), scoring, states)

    def start(self, rng: np.random.Generator) -> Array:
        return rng.uniform(-0.5, 0.5, self.size)

    def objective(self, examples: Examples | None = None) -> Objective:
        examples = examples or self.examples
        compiled = ElmanObjective(
            self.sequence(examples), block(self.size, dtype=self.dtype), block(dtype=self.dtype)
        )
        return with_loss(compiled, lane_count(self.dtype), self.examples.loss, examples.targets)

    def model(self, weights: Array) -> ElmanModel:
        return ElmanModel(self.shape, to_blocks(weights[None], self.dtype)[0], self.examples.output_shape)


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> Elman:
    return Elman(settings, examples)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = settings.hidden * (settings.hidden + 2)
    return weights, weights, 2 * settings.hidden
