"""Evolino's LSTM (Schmidhuber et al. 2005): only the cells are searched, and least squares gives the readout.

    s(t) = net * input_gate + forget_gate * s(t-1)    net is linear, or squashed by tanh
    c(t) = tanh(output_gate * s(t))
    y(t) = W [c(t), s(t)]                             the weights on s are the output peepholes

The flat weights are, for each cell, four rows: for its input, forget and output gates, and for net.
A row reads c(t-1), then the inputs. The readout needs float64. A search can run the cells in float32:
a vector then holds as many networks as before, and is *folded* to hold two cells of each.

The readout always has the least squared error. The examples' loss is the fitness of the cells with it.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field, model_validator

from evornn.contracts import Array, Examples, Loss, Objective, Section
from evornn.errors import UserError
from evornn.kernels import least_squares
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.blocks import aligned_zeros, block, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.least_squares import PENDING
from evornn.kernels.losses import SQUARED, Scoring, add_loss, cannot_win, hand_out, new_scoring, outputs_at
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, Vector, converted, fma, rows, shared, splat, unfolded
from evornn.networks.parts.feedback import extended, require_feedback
from evornn.networks.parts.prefixes import shared_prefixes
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
    search_precision: Literal["double", "single"] = "double"
    """The cells' precision during a search. `single` is faster, but nearly linear cells need `double`."""
    share_prefixes: bool = False
    """With teacher forcing, run the steps that sequences start with in common once. Only rounding changes."""

    @model_validator(mode="after")
    def _pair_the_cells(self) -> "Settings":
        if self.search_precision == "single" and self.cells % 2:
            raise ValueError("search_precision: single needs an even number of cells")
        return self


@dataclass(frozen=True)
class Shape(Fixed):
    size: int
    inputs: int
    fed_back: int
    """The first inputs, which a free run takes from the outputs."""
    fold: int
    """The cells of one network that share a vector."""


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
def _state(cells: Cells) -> Rows:
    """A row for each entry, however the cells are folded."""
    return unfolded(rows(cells.state), cells.shape)


@inlined
def _show(cells: Cells, values: Rows, count: int) -> None:
    """Set the first `count` inputs."""
    inputs = _state(cells) + cells.shape.size
    for index in range(count):
        value = cells.feedback_scale * values[index] if index < cells.shape.fed_back else values[index]
        inputs[index] = converted(value, inputs)


@inlined
def _advance(cells: Cells, weights: Rows, time: int) -> None:
    size, width = cells.shape.size // cells.shape.fold, cells.shape.size + cells.shape.inputs
    outputs, memory, nets = rows(cells.state), rows(cells.state[width:]), rows(cells.nets)
    multiply_tall(weights, 4 * size, width, _state(cells), nets, time)
    for cell in range(size):
        own = nets + 4 * cell
        net = tanh(own[3]) if cells.squash else own[3]
        memory[cell] = fma(net, sigmoid(own[0]), sigmoid(own[1] + cells.forget_bias) * memory[cell])
        own[2] = sigmoid(own[2] + cells.output_bias)
    for cell in range(size):
        outputs[cell] = tanh(nets[4 * cell + 2] * memory[cell])


@inlined
def _rest(cells: Cells) -> None:
    for row in range(len(cells.state)):
        _state(cells)[row] = cells.constant if row == len(cells.state) - 1 else 0.0


@inlined
def _copy_state(cells: Cells, source: Array, target: Array) -> None:
    for row in range(len(source)):
        unfolded(rows(target), cells.shape)[row] = unfolded(rows(source), cells.shape)[row]


@inlined
def _feature(cells: Cells, index: int, like: Rows) -> Vector:
    return converted(_state(cells)[index if index < cells.shape.size else index + cells.shape.inputs], like)


@inlined
def _read_out(cells: Cells, readout: Rows, count: int, outputs: Rows) -> None:
    features = 2 * cells.shape.size + 1
    for output in range(count):
        total = splat(0.0, readout)
        for index in range(features):
            total = fma(readout[output * features + index], _feature(cells, index, readout), total)
        outputs[output] = total


class EvolinoObjective(NamedTuple):
    cells: Cells
    inputs: Array
    targets: Array
    resets: Array
    groups: Array
    """For each output, the first output that is scored at the same steps. A group shares one QR."""
    ridge: float
    row_scales: Array
    """The root of how many sequences each step stands for. A step that stands for none is skipped."""
    free_runs: int
    """Zero where the fitness is teacher-forced."""
    saved_steps: Array
    """In order: the last clamped step of each free run, or else the last step of each shared prefix."""
    fitness_steps: Array
    """The steps that `scoring` covers: those of each free run in turn, or else all."""
    scoring: Scoring
    weights: Array
    """(vectors of cells, a cell's weights, fold, networks)"""
    triangle: Array
    pending: Array
    solutions: Array
    readout: Array
    saved: Array
    losses: Array
    best: Array = np.empty(0)
    """See `driver.minimise`."""

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        for first in range(0, len(population), len(self.losses)):
            serve_signals()
            count, total = min(len(self.losses), len(population) - first), splat(0.0, rows(self.losses))
            _fill_lanes(self, population[first : first + count])
            for output in range(len(self.groups)):
                if self.groups[output] == output:
                    total += _fit_readout(self, output, count)
            if not _residual_is_loss(self):
                total = _summed_loss(self, count)
            hand_out(total / self.scoring.total_terms, self.best, self.losses, losses[first : first + count])


@inlined
def _fill_lanes(own: EvolinoObjective, members: Array) -> None:
    shape = own.cells.shape
    genes = 4 * (shape.size + shape.inputs)
    for cell in range(shape.size):
        for lane in range(len(members)):
            for gene in range(genes):
                weight = members[lane, cell * genes + gene]
                own.weights[cell // shape.fold, gene, cell % shape.fold, lane] = weight


@inlined
def _residual_is_loss(own: EvolinoObjective) -> bool:
    return own.free_runs == 0 and own.scoring.loss == SQUARED


@inlined
def _cannot_win(own: EvolinoObjective, total: Vector, networks: int) -> bool:
    return cannot_win(total / own.scoring.total_terms, own.best, own.losses, networks)


@inlined
def _fit_readout(own: EvolinoObjective, group: int, networks: int) -> Vector:
    """The first phase, with the right values fed back. Returns the group's summed squared residual."""
    cells, triangle, pending = own.cells, rows(own.triangle), rows(own.pending)
    features, width, steps = own.triangle.shape[0], own.triangle.shape[1], len(own.inputs)
    least_squares.begin(triangle, features, width, own.ridge)
    residual, saved, place = splat(0.0, triangle), 0, 0
    for t in range(steps):
        scale = own.row_scales[t]
        if scale == 0:
            continue
        if own.resets[t]:
            _rest(cells)
        elif own.row_scales[t - 1] == 0:
            _copy_state(cells, own.saved[saved - 1], cells.state)
        _show(cells, shared(own.inputs[t]), cells.shape.inputs)
        _advance(cells, rows(own.weights), t)
        if saved < len(own.saved_steps) and own.saved_steps[saved] == t:
            _copy_state(cells, cells.state, own.saved[saved])
            saved += 1
        if not np.isnan(own.targets[t, group]):
            for index in range(features):
                pending[index * PENDING + place] = scale * _feature(cells, index, pending)
            for output in range(width - features):  # a target of zero leaves no residual
                target = own.targets[t, output] if own.groups[output] == group else 0.0
                pending[(features + output) * PENDING + place] = scale * target
            place += 1
        if place == PENDING or (place > 0 and t == steps - 1):
            for empty in range(place, PENDING):
                for index in range(width):
                    pending[index * PENDING + empty] = 0.0
            residual += least_squares.absorb(triangle, features, width, pending)
            place = 0
            if _residual_is_loss(own) and _cannot_win(own, residual, networks):
                return residual
    least_squares.solve(triangle, features, width, rows(own.solutions))
    for output in range(width - features):
        for index in range(features if own.groups[output] == group else 0):
            rows(own.readout[output])[index] = rows(own.solutions[output])[index]
    return residual


@inlined
def _summed_loss(own: EvolinoObjective, networks: int) -> Vector:
    """The second phase, with the readout: the free runs, or else the examples once more."""
    cells, readout, count, runs = own.cells, rows(own.readout), len(own.readout), own.free_runs
    length, total = len(own.fitness_steps) // max(runs, 1), splat(0.0, readout)
    for run in range(max(runs, 1)):
        outputs = outputs_at(own.scoring, run * length)
        if runs:
            _copy_state(cells, own.saved[run], cells.state)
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
        if _cannot_win(own, total, networks):
            break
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
        self.cells = self._cells(np.float64)

    def _cells(self, dtype: DTypeLike) -> Cells:
        settings, given, networks = self.settings, self.examples.inputs.shape[1], lane_count(np.float64)
        size, inputs = settings.cells, given + settings.bias_input
        return Cells(
            Shape(size, inputs, min(self.examples.outputs, given), fold=lane_count(dtype) // networks),
            settings.cell_input == "tanh",
            settings.forget_bias,
            settings.output_bias,
            settings.feedback_scale,
            float(settings.readout_constant),
            state=aligned_zeros((2 * size + inputs + 1, networks), dtype),
            nets=block(4 * size, dtype=dtype),
        )

    def with_bias(self, inputs: Array) -> Array:
        ones = np.ones((len(inputs), int(self.settings.bias_input)))
        extended: Array = np.ascontiguousarray(np.hstack([inputs, ones]), np.float64)
        return extended

    def start(self, rng: np.random.Generator) -> Array:
        return rng.uniform(-0.1, 0.1, int(self.size))

    def objective(self, examples: Examples | None = None) -> Objective:
        """Other examples get a readout of their own."""
        examples, loss = examples or self.examples, self.examples.loss
        cells = self._cells(np.float32) if self.settings.search_precision == "single" else self.cells
        compiled = self._compiled(cells, examples, loss, free=self.settings.fitness == "free")
        return with_loss(compiled, lane_count(np.float64), loss, examples.targets[compiled.fitness_steps])

    def model(self, weights: Array, readout: Array | None = None) -> "EvolinoModel":
        """The readout is solved from the examples, unless an earlier model's `readout` is given.

        With it, the network's examples need only have the right numbers of inputs and outputs.
        """
        if readout is None:
            objective = self._compiled(self.cells, self.examples, "squared", free=False)
            objective.evaluate(weights[None].copy(), np.empty(1))
            readout = objective.readout[..., 0]
        shape = self.examples.outputs, 2 * self.settings.cells + 1
        return EvolinoModel(self, weights.copy(), np.array(readout, np.float64, order="C").reshape(shape))

    def _compiled(self, cells: Cells, examples: Examples, loss: Loss, free: bool) -> EvolinoObjective:
        targets, features, outputs = examples.scored_columns(), 2 * self.settings.cells + 1, examples.outputs
        starts, steps = self._free_runs(examples) if free else (np.arange(0), np.arange(len(targets)))
        repeats, saved_steps = np.ones(len(targets)), starts
        if self.settings.share_prefixes and not free:
            repeats, saved_steps = shared_prefixes(examples)
        fold, dtype, groups = cells.shape.fold, cells.state.dtype, np.empty(outputs, np.int64)
        genes, networks = self.size // self.settings.cells, lane_count(np.float64)
        for members in scored_together(targets):
            groups[members] = members[0]
        return EvolinoObjective(
            cells,
            self.with_bias(examples.inputs),
            targets,
            examples.times() == 0,
            groups,
            self.settings.ridge,
            np.sqrt(repeats),
            len(starts),
            saved_steps,
            steps,
            new_scoring(loss, targets[steps], np.float64),
            weights=aligned_zeros((cells.shape.size // fold, genes, fold, networks), dtype),
            triangle=_block(features, features + outputs),
            pending=_block((features + outputs) * PENDING),
            solutions=_block(outputs, features),
            readout=_block(outputs, features),
            saved=aligned_zeros((len(saved_steps), *cells.state.shape), dtype),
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
    runs *= 0.7 if settings.share_prefixes else 1  # as on the language
    runs *= 0.65 if settings.search_precision == "single" else 1
    return weights, runs * 5 * weights, runs * 16 * settings.cells  # in float64, with the readout's QR
