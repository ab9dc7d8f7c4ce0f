"""The LSTM that Gers and Schmidhuber (2001) trained on languages, as far as we recall it.

    s(t) = forget_gate * s(t-1) + input_gate * net       these two gates also see s(t-1)
                                                         net is linear, as theirs, or squashed by tanh
    h(t) = output_gate * s(t)                            this one also sees s(t)
    y(t) = 2 tanh(W [h(t), x(t), 1] / 2)                 a sigmoid from -2 to 2

The flat weights are four rows for each cell (the input, forget and output gates, and net) over
h(t-1), x(t) and 1; then each cell's three peepholes; then W.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples, Ports, Section
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.matrices import multiply, multiply_back
from evornn.kernels.vector import Rows, fma, rows, shared
from evornn.networks.lstm import CANDIDATE, FORGET, INPUT, OUTPUT
from evornn.networks.model import NetworkModel

TRAINERS = ("momentum",)
"""It has no objective over a population, which a search needs."""


class Settings(Section):
    cells: int = Field(default=2, ge=1, le=200)
    cell_input: Literal["linear", "tanh"] = "linear"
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
    squashes_input: int


@inlined
def _parts(shape: Shape, frame: Rows) -> tuple[Rows, Rows, Rows, Rows, Rows]:
    old = frame + 2 * shape.width
    return frame + shape.width, old, old + shape.cells, old + 2 * shape.cells, old + 6 * shape.cells


@inlined
def _split(shape: Shape, weights: Rows) -> tuple[Rows, Rows]:
    peepholes = weights + 4 * shape.cells * shape.width
    return peepholes, peepholes + 3 * shape.cells


@inlined
def _step(shape: Shape, weights: Rows, inputs: Array, frame: Rows, at_rest: bool) -> None:
    """Fills a frame. Unless the network is at rest, its state is in the frame before."""
    peepholes, readout = _split(shape, weights)
    shown, old_state, state, all_gates, outputs = _parts(shape, frame)
    for cell in range(shape.cells):
        frame[cell] = old_state[cell] = 0.0
        if not at_rest:
            frame[cell] = shown[cell - shape.frame]
            old_state[cell] = state[cell - shape.frame]
    for index in range(shape.cells, shape.width):
        frame[index] = shown[index] = inputs[index - shape.cells] if index < shape.width - 1 else 1.0
    multiply(weights, 4 * shape.cells, shape.width, frame, all_gates)
    for cell in range(shape.cells):
        gates, peephole = all_gates + 4 * cell, peepholes + 3 * cell
        gates[INPUT] = sigmoid(fma(peephole[INPUT], old_state[cell], gates[INPUT]))
        gates[FORGET] = sigmoid(fma(peephole[FORGET], old_state[cell], gates[FORGET]))
        if shape.squashes_input:
            gates[CANDIDATE] = tanh(gates[CANDIDATE])
        state[cell] = fma(gates[FORGET], old_state[cell], gates[INPUT] * gates[CANDIDATE])
        gates[OUTPUT] = sigmoid(fma(peephole[OUTPUT], state[cell], gates[OUTPUT]))
        shown[cell] = gates[OUTPUT] * state[cell]
    multiply(readout, shape.outputs, shape.width, shown, outputs)
    for index in range(shape.outputs):
        outputs[index] = 2.0 * tanh(0.5 * outputs[index])


@inlined
def forward(shape: Shape, weights: Rows, inputs: Array, frames: Rows) -> None:
    """One sequence from rest, with a frame for each step."""
    for t in range(len(inputs)):
        _step(shape, weights, inputs[t], frames + t * shape.frame, t == 0)


@inlined
def backward(
    shape: Shape, weights: Rows, targets: Array, frames: Rows, spare: Rows, gradient: Rows, exact: bool
) -> None:
    """Adds the gradient of half the summed squared error. `spare` is a frame for the errors.

    Unless it is exact, error flows back in time only through each cell's own state, and none flows
    through the peepholes or the recurrent weights (Gers and Schmidhuber 2001).
    """
    peepholes, readout = _split(shape, weights)
    by_peepholes, by_readout = _split(shape, gradient)
    by_shown, by_state, _, by_nets, by_outputs = _parts(shape, spare)
    for cell in range(shape.cells):
        spare[cell] = by_state[cell] = 0.0
    for t in range(len(targets) - 1, -1, -1):
        frame = frames + t * shape.frame
        shown, old_state, state, all_gates, outputs = _parts(shape, frame)
        for index in range(shape.outputs):
            slope = 1.0 - 0.25 * outputs[index] * outputs[index]
            by_outputs[index] = (outputs[index] - targets[t, index]) * slope
        multiply_back(readout, shape.outputs, shape.width, shape.cells, by_outputs, by_shown)
        for cell in range(shape.cells):
            gates, by_net = all_gates + 4 * cell, by_nets + 4 * cell
            peephole, by_peephole = peepholes + 3 * cell, by_peepholes + 3 * cell
            by_h = spare[cell] + by_shown[cell]
            by_net[OUTPUT] = by_h * state[cell] * gates[OUTPUT] * (1.0 - gates[OUTPUT])
            by_s = by_state[cell] + by_h * gates[OUTPUT]
            if exact:
                by_s += by_net[OUTPUT] * peephole[OUTPUT]
            by_net[INPUT] = by_s * gates[CANDIDATE] * gates[INPUT] * (1.0 - gates[INPUT])
            by_net[FORGET] = by_s * old_state[cell] * gates[FORGET] * (1.0 - gates[FORGET])
            by_net[CANDIDATE] = by_s * gates[INPUT]
            if shape.squashes_input:
                by_net[CANDIDATE] *= 1.0 - gates[CANDIDATE] * gates[CANDIDATE]
            by_state[cell] = by_s * gates[FORGET]
            if exact:
                by_state[cell] += by_net[INPUT] * peephole[INPUT]
                by_state[cell] += by_net[FORGET] * peephole[FORGET]
            for gate in range(3):
                seen = state[cell] if gate == OUTPUT else old_state[cell]
                by_peephole[gate] = fma(by_net[gate], seen, by_peephole[gate])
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
def _advance(shape: Shape, weights: Array, frames: Array, inputs: Array, known: int, outputs: Array) -> None:
    before, frame = rows(frames[0]), rows(frames[1])
    for t in range(len(inputs)):
        for index in range(shape.outputs if t >= known else 0):
            inputs[t, index] = outputs[t - 1, index]
        _step(shape, shared(weights), inputs[t], frame, False)
        for row in range(shape.frame):
            before[row] = frame[row]
        for index in range(shape.outputs):
            outputs[t, index] = frames[1, shape.frame - shape.outputs + index, 0]


class PeepholeLstm:
    def __init__(self, settings: Settings, ports: Ports, dtype: DTypeLike) -> None:
        self.settings, self.ports, self.dtype = settings, ports, dtype
        cells = settings.cells
        width = cells + ports.inputs + 1
        frame = 2 * width + 6 * cells + ports.outputs
        self.shape = Shape(cells, ports.outputs, width, frame, int(settings.cell_input == "tanh"))
        self.size = (4 * cells + ports.outputs) * width + 3 * cells

    def start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        weights: Array = rng.uniform(-self.settings.initial_range, self.settings.initial_range, self.size)
        cells, width = self.shape.cells, self.shape.width
        weights[: 4 * cells * width].reshape(cells, 4, width)[:, :3, -1] = self.settings.gate_biases
        return weights

    def model(self, weights: Array, learnt: Examples | None = None) -> "PeepholeModel":
        return PeepholeModel(self.ports, self.shape, weights.astype(self.dtype))


@dataclass
class PeepholeModel(NetworkModel):
    ports: Ports
    shape: Shape
    weights: Array

    def rest(self) -> Array:
        """The last frame, and room for the next."""
        return block(2, self.shape.frame, dtype=self.weights.dtype)

    def advance(self, state: Array, inputs: Array, known: int) -> Array:
        outputs = np.empty((len(inputs), self.shape.outputs))
        _advance(self.shape, self.weights, state, inputs.astype(np.float64, order="C"), known, outputs)
        return outputs


def build(
    settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> PeepholeLstm:
    return PeepholeLstm(settings, ports, dtype)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = 4 * settings.cells * (settings.cells + 2)
    return weights, weights, 5 * settings.cells
