"""The LSTM that Gers and Schmidhuber (2001) trained on languages, as far as we recall it.

    s(t) = forget_gate * s(t-1) + input_gate * net       these two gates also see s(t-1)
    h(t) = output_gate * s(t)                            this one also sees s(t)
    y(t) = 2 tanh(W [h(t), x(t), 1] / 2)                 a sigmoid from -2 to 2

The flat weights are four rows for each cell (the input, forget and output gates, and net) over
h(t-1), x(t) and 1; then each cell's three peepholes; then W.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples, Section
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.matrices import multiply, multiply_back
from evornn.kernels.vector import Rows, fma, rows, shared

TRAINERS = ("momentum",)
"""It has no objective over a population, which a search needs."""


class Settings(Section):
    cells: int = Field(default=2, ge=1, le=200)
    gate_biases: tuple[float, float, float] = (-1.0, 2.0, -2.0)
    """The starting biases of the input, forget and output gates."""
    initial_range: float = Field(default=0.1, gt=0)


@dataclass(frozen=True)
class Shape(Fixed):
    """A frame holds [h(t-1), x, 1], then [h(t), x, 1], s(t-1), s(t), the four rows' values, and y."""

    cells: int
    outputs: int
    width: int
    frame: int


@inlined
def _parts(shape: Shape, frame: Rows) -> tuple[Rows, Rows, Rows, Rows, Rows]:
    old = frame + 2 * shape.width
    return frame + shape.width, old, old + shape.cells, old + 2 * shape.cells, old + 6 * shape.cells


@inlined
def _split(shape: Shape, weights: Rows) -> tuple[Rows, Rows]:
    peepholes = weights + 4 * shape.cells * shape.width
    return peepholes, peepholes + 3 * shape.cells


@inlined
def forward(shape: Shape, weights: Rows, inputs: Array, frames: Rows) -> None:
    """One sequence from rest, with a frame for each step."""
    peepholes, readout = _split(shape, weights)
    for t in range(len(inputs)):
        frame = frames + t * shape.frame
        shown, old, new, gates, outputs = _parts(shape, frame)
        for cell in range(shape.cells):
            frame[cell] = old[cell] = 0.0
            if t:
                frame[cell], old[cell] = shown[cell - shape.frame], new[cell - shape.frame]
        for index in range(shape.cells, shape.width):
            frame[index] = shown[index] = inputs[t, index - shape.cells] if index < shape.width - 1 else 1.0
        multiply(weights, 4 * shape.cells, shape.width, frame, gates)
        for cell in range(shape.cells):
            own, peephole = gates + 4 * cell, peepholes + 3 * cell
            own[0], own[1] = (
                sigmoid(fma(peephole[0], old[cell], own[0])),
                sigmoid(fma(peephole[1], old[cell], own[1])),
            )
            new[cell] = fma(own[1], old[cell], own[0] * own[3])
            own[2] = sigmoid(fma(peephole[2], new[cell], own[2]))
            shown[cell] = own[2] * new[cell]
        multiply(readout, shape.outputs, shape.width, shown, outputs)
        for index in range(shape.outputs):
            outputs[index] = 2.0 * tanh(0.5 * outputs[index])


@inlined
def backward(
    shape: Shape, weights: Rows, targets: Array, frames: Rows, spare: Rows, gradient: Rows, exact: bool
) -> None:
    """Adds the gradient of half the summed squared error. `spare` is a frame for the errors.

    Unless it is exact, error flows back in time only through each cell's own state, and none flows
    through the peepholes or the recurrent weights (Gers and Schmidhuber 2001).
    """
    (peepholes, readout), (by_peepholes, by_readout) = _split(shape, weights), _split(shape, gradient)
    by_shown, by_state, _, by_nets, by_outputs = _parts(shape, spare)
    for cell in range(shape.cells):
        spare[cell] = by_state[cell] = 0.0
    for t in range(len(targets) - 1, -1, -1):
        frame = frames + t * shape.frame
        shown, old, new, gates, outputs = _parts(shape, frame)
        for index in range(shape.outputs):
            by_outputs[index] = (outputs[index] - targets[t, index]) * (
                1.0 - 0.25 * outputs[index] * outputs[index]
            )
        multiply_back(readout, shape.outputs, shape.width, shape.cells, by_outputs, by_shown)
        for cell in range(shape.cells):
            own, by_net, peephole, by_peephole = (
                gates + 4 * cell,
                by_nets + 4 * cell,
                peepholes + 3 * cell,
                by_peepholes + 3 * cell,
            )
            by_h = spare[cell] + by_shown[cell]
            by_net[2] = by_h * new[cell] * own[2] * (1.0 - own[2])
            total = by_state[cell] + by_h * own[2]
            if exact:
                total += by_net[2] * peephole[2]
            by_net[0] = total * own[3] * own[0] * (1.0 - own[0])
            by_net[1] = total * old[cell] * own[1] * (1.0 - own[1])
            by_net[3] = total * own[0]
            by_state[cell] = total * own[1]
            if exact:
                by_state[cell] = by_state[cell] + by_net[0] * peephole[0] + by_net[1] * peephole[1]
            for gate in range(3):
                by_peephole[gate] = fma(
                    by_net[gate], new[cell] if gate == 2 else old[cell], by_peephole[gate]
                )
        if exact:
            multiply_back(weights, 4 * shape.cells, shape.width, shape.cells, by_nets, spare)
        _add_product(gradient, 4 * shape.cells, shape.width, by_nets, frame)
        _add_product(by_readout, shape.outputs, shape.width, by_outputs, shown)


@inlined
def _add_product(matrix: Rows, height: int, width: int, left: Rows, right: Rows) -> None:
    for row in range(height):
        for column in range(width):
            matrix[row * width + column] = fma(left[row], right[column], matrix[row * width + column])


@kernel
def _run(shape: Shape, weights: Array, inputs: Array, frames: Array) -> None:
    forward(shape, shared(weights), inputs, rows(frames))


class PeepholeLstm:
    def __init__(self, settings: Settings, examples: Examples, dtype: DTypeLike) -> None:
        self.settings, self.examples, self.dtype = settings, examples, dtype
        cells, outputs, width = (
            settings.cells,
            examples.targets.shape[1],
            settings.cells + examples.inputs.shape[1] + 1,
        )
        self.shape = Shape(cells, outputs, width, frame=2 * width + 6 * cells + outputs)
        self.size = (4 * cells + outputs) * width + 3 * cells

    def start(self, rng: np.random.Generator) -> Array:
        weights: Array = rng.uniform(-self.settings.initial_range, self.settings.initial_range, self.size)
        cells, width = self.shape.cells, self.shape.width
        weights[: 4 * cells * width].reshape(cells, 4, width)[:, :3, -1] = self.settings.gate_biases
        return weights

    def model(self, weights: Array) -> "PeepholeModel":
        return PeepholeModel(self.shape, weights.astype(self.dtype))


@dataclass(frozen=True)
class PeepholeModel:
    shape: Shape
    weights: Array

    def predict(self, inputs: Array) -> Array:
        frames = block(len(inputs), self.shape.frame, dtype=self.weights.dtype)
        _run(self.shape, self.weights, inputs, frames)
        return frames[:, -self.shape.outputs :, 0].astype(np.float64)


def build(
    settings: Settings, examples: Examples, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> PeepholeLstm:
    return PeepholeLstm(settings, examples, dtype)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = 4 * settings.cells * (settings.cells + 2)
    return weights, weights, 5 * settings.cells
