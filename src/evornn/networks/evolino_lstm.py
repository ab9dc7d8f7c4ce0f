"""Evolino's LSTM (Schmidhuber et al. 2005): only the cells are searched, and least squares gives the readout.

    s(t) = net * admit + forget * s(t-1)         net is linear, or squashed by tanh
    c(t) = tanh(release * s(t))
    y(t) = W [c(t), s(t)]                        the weights on s are the output peepholes

The flat weights are, for each cell, four rows: for its input, forget and output gates, and for net.
A row reads c(t-1), then the inputs. Everything is in float64, which the readout needs.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Section
from evornn.kernels import least_squares
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.blocks import block, fill_lanes
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.least_squares import PENDING
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, rows, shared, splat


class Settings(Section):
    cells: int = Field(default=10, ge=1, le=200)
    cell_input: Literal["linear", "tanh"] = "linear"
    feedback_scale: float = Field(default=1.0, gt=0)
    """Multiplies the first input, which is the output fed back."""
    bias_input: bool = False
    forget_bias: float = 0.0
    output_bias: float = 0.0
    readout_constant: bool = False
    ridge: float = Field(default=1e-20, ge=1e-30)
    fitness: Literal["teacher_forced", "free"] = "teacher_forced"
    """`free` is the error of running on its own output, from several starts in the training span."""
    free_starts: int = Field(default=20, ge=1)
    free_steps: int = Field(default=84, ge=1)


@dataclass(frozen=True)
class Shape(Fixed):
    size: int
    inputs: int


class Cells(NamedTuple):
    """`state` holds c, the inputs, s, and the readout's constant."""

    shape: Shape
    squash: bool
    forget_bias: float
    output_bias: float
    feedback_scale: float
    constant: float
    state: Array
    nets: Array


@inlined
def _advance(cells: Cells, weights: Rows, inputs: Rows, fed_back: Vector, time: int) -> None:
    size, width, state, nets = (
        cells.shape.size,
        cells.shape.size + cells.shape.inputs,
        rows(cells.state),
        rows(cells.nets),
    )
    state[size] = cells.feedback_scale * fed_back
    for index in range(1, cells.shape.inputs):
        state[size + index] = inputs[index]
    multiply_tall(weights, 4 * size, width, state, nets, time)
    for cell in range(size):
        own = nets + 4 * cell
        net = tanh(own[3]) if cells.squash else own[3]
        state[width + cell] = fma(
            net, sigmoid(own[0]), sigmoid(own[1] + cells.forget_bias) * state[width + cell]
        )
        own[2] = sigmoid(own[2] + cells.output_bias)
    for cell in range(size):
        state[cell] = tanh(nets[4 * cell + 2] * state[width + cell])


@inlined
def _rest(cells: Cells) -> None:
    for row in range(len(cells.state)):
        rows(cells.state)[row] = cells.constant if row == len(cells.state) - 1 else 0.0


@inlined
def _feature(cells: Cells, index: int) -> Vector:
    return rows(cells.state)[index if index < cells.shape.size else index + cells.shape.inputs]


@inlined
def _output(cells: Cells, readout: Rows) -> Vector:
    total = splat(0.0, readout)
    for index in range(2 * cells.shape.size + 1):
        total = fma(readout[index], _feature(cells, index), total)
    return total


class EvolinoObjective(NamedTuple):
    cells: Cells
    inputs: Array
    targets: Array
    washout: int
    resets: Array
    ridge: float
    free_starts: Array
    """The last clamped step of each free run, in order. Empty where the fitness is teacher-forced."""
    free_steps: int
    weights: Array
    triangle: Array
    pending: Array
    readout: Array
    saved: Array
    losses: Array

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        for first in range(0, len(population), len(self.losses)):
            count = fill_lanes(self.weights, population, first)
            loss = _fit_readout(self)
            rows(self.losses)[0] = _run_free(self) if len(self.free_starts) else loss
            for lane in range(count):
                losses[first + lane] = self.losses[lane]


@inlined
def _fit_readout(own: EvolinoObjective) -> Vector:
    """The first phase, with the right values fed back. Returns the mean squared residual."""
    cells, triangle, pending = own.cells, rows(own.triangle), rows(own.pending)
    features, width, steps = own.triangle.shape[0], own.triangle.shape[1], len(own.inputs)
    least_squares.begin(triangle, features, width, own.ridge)
    residual, saved = splat(0.0, triangle), 0
    for t in range(steps):
        if own.resets[t]:
            _rest(cells)
        _advance(cells, rows(own.weights), shared(own.inputs[t]), shared(own.inputs[t])[0], t)
        if saved < len(own.free_starts) and own.free_starts[saved] == t:
            for row in range(len(cells.state)):
                rows(own.saved[saved])[row] = rows(cells.state)[row]
            saved += 1
        if t >= own.washout:
            place = (t - own.washout) % PENDING
            for index in range(features):
                pending[index * PENDING + place] = _feature(cells, index)
            for index in range(features, width):
                pending[index * PENDING + place] = own.targets[t, index - features]
            if place == PENDING - 1 or t == steps - 1:
                for empty in range(place + 1, PENDING):
                    for index in range(width):
                        pending[index * PENDING + empty] = 0.0
                residual += least_squares.absorb(triangle, features, width, pending)
    least_squares.solve(triangle, features, width, rows(own.readout))
    return residual / ((steps - own.washout) * (width - features))


@inlined
def _run_free(own: EvolinoObjective) -> Vector:
    cells, total = own.cells, splat(0.0, rows(own.readout))
    for run in range(len(own.free_starts)):
        for row in range(len(cells.state)):
            rows(cells.state)[row] = rows(own.saved[run])[row]
        output = _output(cells, rows(own.readout))
        for t in range(own.free_starts[run] + 1, own.free_starts[run] + 1 + own.free_steps):
            _advance(cells, rows(own.weights), shared(own.inputs[t]), output, t)
            output = _output(cells, rows(own.readout))
            total = fma(output - own.targets[t, 0], output - own.targets[t, 0], total)
    return total / (len(own.free_starts) * own.free_steps)


@kernel
def _run(cells: Cells, weights: Array, readout: Array, inputs: Array, known: int, outputs: Array) -> None:
    """Follow the first `known` inputs, and after them feed the output back."""
    _rest(cells)
    for t in range(len(inputs)):
        fed_back = shared(inputs[t])[0] if t < known else shared(outputs[t - 1])[0]
        _advance(cells, shared(weights), shared(inputs[t]), fed_back, t)
        for index in range(len(readout)):
            rows(cells.nets)[0] = _output(cells, shared(readout[index]))
            outputs[t, index] = cells.nets[0, 0]


class EvolinoLstm:
    def __init__(self, settings: Settings, examples: Examples) -> None:
        self.settings, self.examples = settings, examples
        size, inputs = settings.cells, examples.inputs.shape[1] + settings.bias_input
        self.size = 4 * size * (size + inputs)
        self.blocks = tuple(np.arange(self.size).reshape(size, -1))
        self.operations_per_pass = (self.size + (2 * size) ** 2) * len(examples.targets)
        shape = Shape(size, inputs), settings.cell_input == "tanh"
        constants = (
            settings.forget_bias,
            settings.output_bias,
            settings.feedback_scale,
            float(settings.readout_constant),
        )
        self.cells = Cells(*shape, *constants, _block(2 * size + inputs + 1), _block(4 * size))

    def with_bias(self, inputs: Array) -> Array:
        ones = np.ones((len(inputs), int(self.settings.bias_input)))
        extended: Array = np.ascontiguousarray(np.hstack([inputs, ones]))
        return extended

    def start(self, rng: np.random.Generator) -> Array:
        return rng.uniform(-0.1, 0.1, int(self.size))

    def objective(self, examples: Examples | None = None) -> EvolinoObjective:
        """Other examples get a readout of their own."""
        settings, examples = self.settings, examples or self.examples
        steps, features = len(examples.targets), 2 * settings.cells + 1
        targets = np.ascontiguousarray(examples.targets.reshape(steps, -1), np.float64)
        free_steps = min(settings.free_steps, steps - examples.washout - 1)
        count = settings.free_starts if settings.fitness == "free" else 0
        starts = np.unique(np.linspace(examples.washout, steps - 1 - free_steps, count).astype(np.int64))
        width = features + targets.shape[1]
        return EvolinoObjective(
            self.cells,
            self.with_bias(examples.inputs),
            targets,
            examples.washout,
            np.isin(np.arange(steps), examples.starts),
            settings.ridge,
            starts,
            free_steps,
            weights=_block(self.size),
            triangle=_block(features, width),
            pending=_block(width * PENDING),
            readout=_block(targets.shape[1], features),
            saved=_block(len(starts), len(self.cells.state)),
            losses=_block(),
        )

    def model(self, weights: Array) -> "EvolinoModel":
        objective = self.objective()
        objective.evaluate(weights[None].copy(), np.empty(1))
        return EvolinoModel(self, weights.copy(), objective.readout[..., 0].copy())


@dataclass(frozen=True)
class EvolinoModel:
    network: EvolinoLstm
    weights: Array
    readout: Array
    """A row for each output, over c, s and the constant."""

    def predict(self, inputs: Array) -> Array:
        return self._outputs(inputs, len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self._outputs(np.pad(inputs, ((0, steps - 1), (0, 0)), "edge"), len(inputs))[-steps:]

    def _outputs(self, inputs: Array, known: int) -> Array:
        outputs = np.empty((len(inputs), len(self.readout)))
        _run(self.network.cells, self.weights, self.readout, self.network.with_bias(inputs), known, outputs)
        return outputs[:, 0] if self.network.examples.targets.ndim == 1 else outputs


def _block(*shape: int) -> Array:
    return block(*shape, dtype=np.float64)


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> EvolinoLstm:
    return EvolinoLstm(settings, examples)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights, runs = 4 * settings.cells * (settings.cells + 2), 1.5 if settings.fitness == "free" else 1
    return weights, runs * 4 * weights, runs * 30 * settings.cells  # in float64, with the readout's QR
