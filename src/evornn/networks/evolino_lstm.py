"""Evolino's LSTM (Schmidhuber et al. 2005): only the cells are searched, and least squares gives the readout.

    s(t) = net * input_gate + forget_gate * s(t-1)    net is linear, or squashed by tanh
    c(t) = tanh(output_gate * s(t))
    y(t) = W [c(t), s(t)]                             the weights on s are the output peepholes

The flat weights are, for each cell, four rows: for its input, forget and output gates, and for net.
A row reads c(t-1), then the inputs. Everything is in float64, which the readout needs.

The readout always has the least squared error. The examples' loss is the fitness of the cells with it.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Loss, Objective, Section
from evornn.errors import UserError
from evornn.kernels import least_squares
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.blocks import block, fill_lanes, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.least_squares import PENDING
from evornn.kernels.losses import SQUARED, Scoring, add_loss, new_scoring, outputs_at
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, rows, shared, splat
from evornn.networks.parts.feedback import extended, require_feedback
from evornn.networks.parts.readout import scored_together
from evornn.networks.parts.user_loss import with_loss


class Settings(Section):
    cells: int = Field(default=10, ge=1, le=200)
    cell_input: Literal["linear", "tanh"] = "linear"
    feedback_scale: float = Field(default=1.0, gt=0)
    """Multiplies the first inputs, one for each output, which are the outputs fed back."""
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
    fed_back: int
    """The first inputs, which a free run takes from the outputs."""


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
def _show(cells: Cells, values: Rows, count: int) -> None:
    """Set the first `count` inputs."""
    inputs = rows(cells.state) + cells.shape.size
    for index in range(count):
        inputs[index] = (
            cells.feedback_scale * values[index] if index < cells.shape.fed_back else values[index]
        )


@inlined
def _advance(cells: Cells, weights: Rows, time: int) -> None:
    size, width = cells.shape.size, cells.shape.size + cells.shape.inputs
    state, nets = rows(cells.state), rows(cells.nets)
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
def _read_out(cells: Cells, readout: Rows, count: int, outputs: Rows) -> None:
    features = 2 * cells.shape.size + 1
    for output in range(count):
        total = splat(0.0, readout)
        for index in range(features):
            total = fma(readout[output * features + index], _feature(cells, index), total)
        outputs[output] = total


class EvolinoObjective(NamedTuple):
    cells: Cells
    inputs: Array
    targets: Array
    resets: Array
    groups: Array
    """For each output, the first output that is scored at the same steps. A group shares one QR."""
    ridge: float
    free_starts: Array
    """The last clamped step of each free run, in order. Empty where the fitness is teacher-forced."""
    fitness_steps: Array
    """The steps that `scoring` covers: those of each free run in turn, or else all."""
    scoring: Scoring
    weights: Array
    triangle: Array
    pending: Array
    solutions: Array
    readout: Array
    saved: Array
    losses: Array

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        for first in range(0, len(population), len(self.losses)):
            count, total = fill_lanes(self.weights, population, first), splat(0.0, rows(self.losses))
            for output in range(len(self.groups)):
                if self.groups[output] == output:
                    total += _fit_readout(self, output)
            if len(self.free_starts) or self.scoring.loss != SQUARED:
                total = _summed_loss(self)
            rows(self.losses)[0] = total / self.scoring.total_terms
            for lane in range(count):
                losses[first + lane] = self.losses[lane]


@inlined
def _fit_readout(own: EvolinoObjective, group: int) -> Vector:
    """The first phase, with the right values fed back. Returns the group's summed squared residual."""
    cells, triangle, pending = own.cells, rows(own.triangle), rows(own.pending)
    features, width, steps = own.triangle.shape[0], own.triangle.shape[1], len(own.inputs)
    least_squares.begin(triangle, features, width, own.ridge)
    residual, saved, place = splat(0.0, triangle), 0, 0
    for t in range(steps):
        if own.resets[t]:
            _rest(cells)
        _show(cells, shared(own.inputs[t]), cells.shape.inputs)
        _advance(cells, rows(own.weights), t)
        if saved < len(own.free_starts) and own.free_starts[saved] == t:
            for row in range(len(cells.state)):
                rows(own.saved[saved])[row] = rows(cells.state)[row]
            saved += 1
        if not np.isnan(own.targets[t, group]):
            for index in range(features):
                pending[index * PENDING + place] = _feature(cells, index)
            for output in range(width - features):  # a target of zero leaves no residual
                target = own.targets[t, output] if own.groups[output] == group else 0.0
                pending[(features + output) * PENDING + place] = target
            place += 1
        if place == PENDING or (place > 0 and t == steps - 1):
            for empty in range(place, PENDING):
                for index in range(width):
                    pending[index * PENDING + empty] = 0.0
            residual += least_squares.absorb(triangle, features, width, pending)
            place = 0
    least_squares.solve(triangle, features, width, rows(own.solutions))
    for output in range(width - features):
        for index in range(features if own.groups[output] == group else 0):
            rows(own.readout[output])[index] = rows(own.solutions[output])[index]
    return residual


@inlined
def _summed_loss(own: EvolinoObjective) -> Vector:
    """The second phase, with the readout: the free runs, or else the examples once more."""
    cells, readout, count, runs = own.cells, rows(own.readout), len(own.readout), len(own.free_starts)
    length, total = len(own.fitness_steps) // max(runs, 1), splat(0.0, readout)
    for run in range(max(runs, 1)):
        outputs = outputs_at(own.scoring, run * length)
        if runs:
            for row in range(len(cells.state)):
                rows(cells.state)[row] = rows(own.saved[run])[row]
            _read_out(cells, readout, count, outputs)
        for place in range(run * length, (run + 1) * length):
            t = own.fitness_steps[place]
            if own.resets[t]:
                _rest(cells)
            _show(cells, shared(own.inputs[t]), cells.shape.inputs)
            if runs:
                _show(cells, outputs, cells.shape.fed_back)
            _advance(cells, rows(own.weights), t)
            outputs = outputs_at(own.scoring, place)
            _read_out(cells, readout, count, outputs)
            if own.scoring.terms[place]:
                total = add_loss(own.scoring, place, outputs, count, total)
    return total


@kernel
def _run(
    cells: Cells, weights: Array, readout: Array, inputs: Array, known: int, latest: Array, outputs: Array
) -> None:
    """Follow the first `known` inputs, and after them feed the outputs back."""
    _rest(cells)
    for t in range(len(inputs)):
        _show(cells, shared(inputs[t]), cells.shape.inputs)
        if t >= known:
            _show(cells, rows(latest), cells.shape.fed_back)
        _advance(cells, shared(weights), t)
        _read_out(cells, shared(readout), len(readout), rows(latest))
        for index in range(len(readout)):
            outputs[t, index] = latest[index, 0]


class EvolinoLstm:
    def __init__(self, settings: Settings, examples: Examples) -> None:
        self.settings, self.examples = settings, examples
        size, inputs = settings.cells, examples.inputs.shape[1] + settings.bias_input
        self.size = 4 * size * (size + inputs)
        self.blocks = tuple(np.arange(self.size).reshape(size, -1))
        self.operations_per_pass = (self.size + (2 * size) ** 2) * len(examples.targets)
        shape = (
            Shape(size, inputs, min(examples.outputs, examples.inputs.shape[1])),
            settings.cell_input == "tanh",
        )
        constants = (
            settings.forget_bias,
            settings.output_bias,
            settings.feedback_scale,
            float(settings.readout_constant),
        )
        self.cells = Cells(*shape, *constants, _block(2 * size + inputs + 1), _block(4 * size))

    def with_bias(self, inputs: Array) -> Array:
        ones = np.ones((len(inputs), int(self.settings.bias_input)))
        extended: Array = np.ascontiguousarray(np.hstack([inputs, ones]), np.float64)
        return extended

    def start(self, rng: np.random.Generator) -> Array:
        return rng.uniform(-0.1, 0.1, int(self.size))

    def objective(self, examples: Examples | None = None) -> Objective:
        """Other examples get a readout of their own."""
        examples, loss = examples or self.examples, self.examples.loss
        compiled = self._compiled(examples, loss, free=self.settings.fitness == "free")
        return with_loss(compiled, lane_count(np.float64), loss, examples.targets[compiled.fitness_steps])

    def model(self, weights: Array, readout: Array | None = None) -> "EvolinoModel":
        """The readout is solved from the examples, unless an earlier model's `readout` is given.

        With it, the network's examples need only have the right numbers of inputs and outputs.
        """
        if readout is None:
            objective = self._compiled(self.examples, "squared", free=False)
            objective.evaluate(weights[None].copy(), np.empty(1))
            readout = objective.readout[..., 0]
        shape = self.examples.outputs, 2 * self.settings.cells + 1
        return EvolinoModel(self, weights.copy(), np.array(readout, np.float64, order="C").reshape(shape))

    def _compiled(self, examples: Examples, loss: Loss, free: bool) -> EvolinoObjective:
        targets, features, outputs = examples.scored_columns(), 2 * self.settings.cells + 1, examples.outputs
        starts, steps = self._free_runs(examples) if free else (np.arange(0), np.arange(len(targets)))
        groups = np.empty(outputs, np.int64)
        for members in scored_together(targets):
            groups[members] = members[0]
        return EvolinoObjective(
            self.cells,
            self.with_bias(examples.inputs),
            targets,
            examples.times() == 0,
            groups,
            self.settings.ridge,
            starts,
            steps,
            new_scoring(loss, targets[steps], np.float64),
            weights=_block(self.size),
            triangle=_block(features, features + outputs),
            pending=_block((features + outputs) * PENDING),
            solutions=_block(outputs, features),
            readout=_block(outputs, features),
            saved=_block(len(starts), len(self.cells.state)),
            losses=_block(),
        )

    def _free_runs(self, examples: Examples) -> tuple[Array, Array]:
        """Evenly spread runs, each inside one sequence: the step before each, and the steps of all."""
        require_feedback(examples.inputs.shape[1], examples.outputs)
        times, washout = examples.times(), examples.washout
        length = min(self.settings.free_steps, int(times.max()) - washout)
        if length < 1:
            raise UserError(
                "fitness is free, but no sequence has two steps after its washout to run freely on. "
                "Use fitness: teacher_forced, or a shorter washout."
            )
        possible = np.flatnonzero(times[length:] >= washout + length)
        spread = np.linspace(washout, washout + len(possible) - 1, self.settings.free_starts)
        starts = possible[np.unique(spread.astype(np.int64)) - washout]
        return starts, (starts[:, None] + np.arange(1, length + 1)).ravel()


@dataclass(frozen=True)
class EvolinoModel:
    network: EvolinoLstm
    weights: Array
    readout: Array
    """A row for each output, over c, s and the constant. With it, `model` needs no training data."""

    def predict(self, inputs: Array) -> Array:
        return self._outputs(inputs, len(inputs))

    def generate(self, inputs: Array, steps: int) -> Array:
        return self._outputs(extended(inputs, len(self.readout), steps), len(inputs))[-steps:]

    def _outputs(self, inputs: Array, known: int) -> Array:
        network, count = self.network, len(self.readout)
        outputs = np.empty((len(inputs), count))
        _run(
            network.cells,
            self.weights,
            self.readout,
            network.with_bias(inputs),
            known,
            _block(count),
            outputs,
        )
        return outputs.reshape(len(inputs), *network.examples.output_shape)


def _block(*shape: int) -> Array:
    return block(*shape, dtype=np.float64)


def build(settings: Settings, examples: Examples, rng: np.random.Generator) -> EvolinoLstm:
    return EvolinoLstm(settings, examples)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights, runs = 4 * settings.cells * (settings.cells + 2), 1.5 if settings.fitness == "free" else 1
    return weights, runs * 4 * weights, runs * 30 * settings.cells  # in float64, with the readout's QR
