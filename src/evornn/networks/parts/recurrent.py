"""A recurrent cell with a linear output, for search and for backpropagation alike.

The flat weights are the cell's, then one for each of its outputs, then the output's bias.

A cell is a NamedTuple with a `layout` and three inlined methods. All that one step computes lies in a
*frame* of vectors, whose first rows are the state that the next step reads.

    fill_frame(weights, features, before, frame, time)     one step
    slope_back(weights, gradient, before, frame, slope)    moves the loss's slope to `before`
    sum_gradient(gradient, frames, steps)                  adds what `slope_back` left in the frames

A search has a network in each lane, and shares the features. Backpropagation has a window in each
lane, and shares the weights. The cell's code is the same for both.

A vector's worth of large networks does not fit in the first cache, so a search *folds* them: a vector
holds fewer networks, and several units of each. `fill_frame` then loops over `hidden // fold` vectors,
and reads single units through `unfolded`. Every sum keeps its order, so no result changes.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from evornn.contracts import Array, Examples
from evornn.kernels import methods  # noqa: F401  (it lets kernels call a cell's methods)
from evornn.kernels.blocks import block, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.fixed import Fixed
from evornn.kernels.vector import VECTOR_BYTES, Rows, Vector, fma, rows, shared, splat, unfolded

_CACHED_BYTES = 20_000


@dataclass(frozen=True)
class Layout(Fixed):
    inputs: int
    hidden: int
    weights: int
    """How many the cell has."""
    state: int
    outputs: int
    """The row of the frame at which the `hidden` outputs start."""
    frame: int
    fold: int = 1
    """The units of one network that share a vector."""


@inlined
def read_out(layout: Layout, weights: Rows, outputs: Rows) -> Vector:
    readout = weights + layout.weights
    total = readout[layout.hidden]
    for unit in range(layout.hidden):
        total = fma(readout[unit], unfolded(outputs, layout)[unit], total)
    return total


@inlined
def _rest(layout: Layout, frames: Array) -> tuple[Rows, Rows]:
    for row in range(layout.state):
        rows(frames)[row] = 0.0
    return rows(frames), rows(frames) + layout.frame


class RecurrentObjective(NamedTuple):
    cell: Any
    features: Array
    targets: Array
    """NaN where a step is not scored."""
    scored: int
    places: Array
    """(vectors, fold): which of the flat weights go into each vector."""
    frames: Array
    weights: Array
    losses: Array

    @kernel
    def evaluate(self, population: Array, losses: Array) -> None:
        layout, weights = self.cell.layout, rows(self.weights)
        networks = len(self.losses) // layout.fold
        for first in range(0, len(population), networks):
            count = min(networks, len(population) - first)
            for lane in range(len(self.losses)):
                member, part = population[first + min(lane % networks, count - 1)], lane // networks
                for row in range(len(self.places)):
                    self.weights[row, lane] = member[self.places[row, part]]
            before, frame = _rest(layout, self.frames)
            total = lost = splat(0.0, weights)
            for t in range(len(self.targets)):
                self.cell.fill_frame(weights, shared(self.features[t]), before, frame, t)
                if not np.isnan(self.targets[t]):
                    error = read_out(layout, weights, frame + layout.outputs) - self.targets[t]
                    term = fma(
                        error, error, -lost
                    )  # Kahan's sum: the series is long, and the precision single
                    total, lost = total + term, ((total + term) - total) - term
                before, frame = frame, before
            rows(self.losses)[0] = total / self.scored
            for lane in range(count):
                losses[first + lane] = self.losses[lane]


@kernel
def _run(
    cell: Any, weights: Array, features: Array, known: int, frames: Array, output: Array, outputs: Array
) -> None:
    """Follow the first `known` inputs, and after them feed the output back."""
    before, frame = _rest(cell.layout, frames)
    for t in range(len(outputs)):
        if t >= known:
            features[t, 0] = outputs[t - 1]
        cell.fill_frame(shared(weights), shared(features[t]), before, frame, t)
        rows(output)[0] = read_out(cell.layout, shared(weights), frame + cell.layout.outputs)
        outputs[t] = output[0]
        before, frame = frame, before


class Recurrent(ABC):
    cell: Any
    """As it is trained."""

    def __init__(self, cell: Any, examples: Examples, dtype: DTypeLike) -> None:
        self.cell = self.trained_cell = cell
        self.examples, self.dtype = examples, dtype
        self.size: int = cell.layout.weights + cell.layout.hidden + 1
        self.operations_per_pass = self.size * len(examples.targets)

    @abstractmethod
    def cell_start(self, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def unit_weights(self) -> list[int]:
        """The cell's weights start with stretches that have, for each unit in turn, this many."""

    def folded(self, cell: Any, fold: int) -> Any:
        return cell._replace(layout=replace(cell.layout, fold=fold))

    def clock(self, times: Array) -> Array:
        """The columns that the cell reads after the inputs."""
        return np.empty((len(times), 0))

    def start(self, rng: np.random.Generator) -> Array:
        return np.concatenate([self.cell_start(rng), glorot(1, self.cell.layout.hidden, rng)[0], [0.0]])

    def features(self, inputs: Array) -> Array:
        return np.ascontiguousarray(np.hstack([inputs, self.clock(np.arange(len(inputs)))]), self.dtype)

    def objective(self, examples: Examples | None = None) -> RecurrentObjective:
        cell, examples = (self.cell, self.examples) if examples is None else (self.trained_cell, examples)
        targets = examples.scored_targets().astype(self.dtype)
        frames, weights, losses = (
            block(*shape, dtype=self.dtype) for shape in ([2 * cell.layout.frame], [self.size], [])
        )
        scored = int(np.isfinite(targets).sum())
        fold, features = self._fold(), self.features(examples.inputs)
        return RecurrentObjective(
            self.folded(cell, fold), features, targets, scored, self._places(fold), frames, weights, losses
        )

    def _fold(self) -> int:
        """The least that fits the weights into the cache, or else the most that divides the units."""
        fold, most = 1, math.gcd(self.cell.layout.hidden, lane_count(self.dtype))
        while fold < most and self.size * VECTOR_BYTES > fold * _CACHED_BYTES:
            fold *= 2
        return fold

    def _places(self, fold: int) -> Array:
        """A folded stretch starts where it did, and is shorter. Other weights are repeated."""
        hidden, start = self.cell.layout.hidden, 0
        places = np.repeat(np.arange(self.size)[:, None], fold, axis=1)
        for count in self.unit_weights():
            stretch = start + np.arange(hidden * count).reshape(-1, fold, count).transpose(0, 2, 1)
            places[start : start + stretch.size // fold] = stretch.reshape(-1, fold)
            start += stretch.size
        return places

    def model(self, weights: Array) -> "RecurrentModel":
        return RecurrentModel(self, weights)


@dataclass(frozen=True)
class RecurrentModel:
    network: Recurrent
    weights: Array

    def predict(self, inputs: Array) -> Array:
        return self._outputs(inputs, 0)

    def generate(self, inputs: Array, steps: int) -> Array:
        return self._outputs(inputs, steps - 1)[-steps:]

    def _outputs(self, inputs: Array, free_steps: int) -> Array:
        cell, dtype = self.network.trained_cell, self.network.dtype
        features = self.network.features(np.pad(inputs, ((0, free_steps), (0, 0)), "edge"))
        frames, outputs = block(2 * cell.layout.frame, dtype=dtype), np.empty(len(features))
        _run(cell, self.weights.astype(dtype), features, len(inputs), frames, block(dtype=dtype), outputs)
        return outputs


def glorot(outputs: int, inputs: int, rng: np.random.Generator) -> Array:
    """Uniform weights that keep the size of a signal (Glorot and Bengio 2010)."""
    limit = (6 / (outputs + inputs)) ** 0.5
    return rng.uniform(-limit, limit, (outputs, inputs))
