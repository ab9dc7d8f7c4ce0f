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

from evornn.contracts import Array, Examples, Objective, Ports, Section
from evornn.kernels.activations import sigmoid
from evornn.kernels.blocks import block, fill_lanes, lane_count, to_blocks
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.losses import Scoring, add_loss, half_gradient, new_scoring, outputs_at
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, Vector, fma, rows, shared, splat
from evornn.networks.model import NetworkModel
from evornn.networks.user_loss import with_loss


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
    states = rows(sequence.states)
    hidden = sequence.shape.hidden
    return states + (t if sequence.times[t] else 0) * hidden, states + (t + 1) * hidden


@inlined
def step(shape: Shape, weights: Rows, inputs: Rows, before: Rows, after: Rows, outputs: Rows) -> None:
    """Advance the hidden state from `before` into `after`, and write the outputs."""
    from_input, recurrent, to_output = split(weights, shape)
    # Equations 1 and 2
    multiply_tall(recurrent, shape.hidden, shape.hidden, before, after, 0)
    for unit in range(shape.hidden):
        net = after[unit]
        for index in range(shape.inputs):
            net = fma(from_input[unit * shape.inputs + index], inputs[index], net)
        after[unit] = sigmoid(net)
    # Equation 3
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
    shape = sequence.shape
    scoring = sequence.scoring
    total = splat(0.0, weights)
    for t in range(len(sequence.inputs)):
        before, after = states_around(sequence, t)
        outputs = outputs_at(scoring, t)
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
def _advance(shape: Shape, weights: Array, states: Array, inputs: Array, known: int, outputs: Array) -> None:
    before, after = rows(states[0]), rows(states[1])
    for t in range(len(inputs)):
        for index in range(shape.outputs if t >= known else 0):
            inputs[t, index] = outputs[t - 1, index, 0]
        step(shape, rows(weights), shared(inputs[t]), before, after, rows(outputs[t]))
        for unit in range(shape.hidden):
            before[unit] = after[unit]


@dataclass
class ElmanModel(NetworkModel):
    ports: Ports
    shape: Shape
    weights: Array

    def rest(self) -> Array:
        """H(t-1), and room for H(t)."""
        return block(2, self.shape.hidden, dtype=self.weights.dtype)

    def advance(self, state: Array, inputs: Array, known: int) -> Array:
        dtype = self.weights.dtype
        outputs = block(len(inputs), self.shape.outputs, dtype=dtype)
        _advance(self.shape, self.weights, state, inputs.astype(dtype, order="C"), known, outputs)
        return outputs[..., 0].astype(np.float64)


class Elman:
    def __init__(self, settings: Settings, ports: Ports, dtype: DTypeLike = np.float32) -> None:
        self.ports, self.dtype = ports, dtype
        self.shape = Shape(ports.inputs, settings.hidden, ports.outputs, int(settings.readout == "previous"))
        # Equation 7
        self.size: int = settings.hidden * (ports.inputs + settings.hidden + ports.outputs)

    def sequence(self, examples: Examples) -> Sequence:
        inputs = examples.inputs.astype(self.dtype, order="C")
        scoring = new_scoring(examples.loss, examples.scored_columns(), self.dtype)
        states = block(len(inputs) + 1, self.shape.hidden, dtype=self.dtype)
        return Sequence(self.shape, inputs, examples.times(), scoring, states)

    def start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        return rng.uniform(-0.5, 0.5, self.size)

    def objective(self, examples: Examples, training: bool = True) -> Objective:
        weights = block(self.size, dtype=self.dtype)
        compiled = ElmanObjective(self.sequence(examples), weights, losses=block(dtype=self.dtype))
        return with_loss(compiled, lane_count(self.dtype), examples.loss, examples.targets)

    def operations(self, examples: Examples) -> int:
        return self.size * len(examples.targets)

    def model(self, weights: Array, learnt: Examples | None = None) -> ElmanModel:
        return ElmanModel(self.ports, self.shape, to_blocks(weights[None], self.dtype)[0])


def build(settings: Settings, ports: Ports, rng: np.random.Generator) -> Elman:
    return Elman(settings, ports)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = settings.hidden * (settings.hidden + 2)
    return weights, weights, 2 * settings.hidden
