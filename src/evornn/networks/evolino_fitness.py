"""Evolino's two phases for a population: least squares gives each readout, and then its loss is taken."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels import least_squares
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.least_squares import PENDING
from evornn.kernels.losses import SQUARED, Scoring, add_loss, cannot_win, hand_out, outputs_at
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Vector, rows, shared, splat
from evornn.networks.evolino_cells import Cells, copy_state, feature, read_out, rest, show, step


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
            count = min(len(self.losses), len(population) - first)
            total = splat(0.0, rows(self.losses))
            _fill_lanes(self, population[first : first + count])
            for output in range(len(self.groups)):
                if self.groups[output] == output:
                    total += _fit_readout(self, output, count)
            if not _residual_is_loss(self):
                total = _summed_loss(self, count)
            hand_out(total / self.scoring.total_terms, self.best, self.losses, losses[first : first + count])


@inlined
def _fill_lanes(objective: EvolinoObjective, members: Array) -> None:
    shape = objective.cells.shape
    genes = 4 * (shape.size + shape.inputs)
    for cell in range(shape.size):
        for lane in range(len(members)):
            for gene in range(genes):
                weight = members[lane, cell * genes + gene]
                objective.weights[cell // shape.fold, gene, cell % shape.fold, lane] = weight


@inlined
def _residual_is_loss(objective: EvolinoObjective) -> bool:
    return objective.free_runs == 0 and objective.scoring.loss == SQUARED


@inlined
def _cannot_win(objective: EvolinoObjective, total: Vector, networks: int) -> bool:
    return cannot_win(total / objective.scoring.total_terms, objective.best, objective.losses, networks)


@inlined
def _fit_readout(objective: EvolinoObjective, group: int, networks: int) -> Vector:
    """The first phase, with the right values fed back. Returns the group's summed squared residual."""
    cells = objective.cells
    triangle, pending = rows(objective.triangle), rows(objective.pending)
    features, width, _ = objective.triangle.shape
    steps = len(objective.inputs)
    least_squares.begin(triangle, features, width, objective.ridge)
    residual = splat(0.0, triangle)
    saved = place = 0
    for t in range(steps):
        scale = objective.row_scales[t]
        if scale == 0:
            continue
        if objective.resets[t]:
            rest(cells)
        elif objective.row_scales[t - 1] == 0:
            copy_state(cells, objective.saved[saved - 1], cells.state)
        show(cells, shared(objective.inputs[t]), cells.shape.inputs)
        step(cells, rows(objective.weights), t)
        if saved < len(objective.saved_steps) and objective.saved_steps[saved] == t:
            copy_state(cells, cells.state, objective.saved[saved])
            saved += 1
        if not np.isnan(objective.targets[t, group]):
            for index in range(features):
                pending[index * PENDING + place] = scale * feature(cells, index, pending)
            for output in range(width - features):  # a target of zero leaves no residual
                target = objective.targets[t, output] if objective.groups[output] == group else 0.0
                pending[(features + output) * PENDING + place] = scale * target
            place += 1
        if place == PENDING or (place > 0 and t == steps - 1):
            for empty in range(place, PENDING):
                for index in range(width):
                    pending[index * PENDING + empty] = 0.0
            residual += least_squares.absorb(triangle, features, width, pending)
            place = 0
            if _residual_is_loss(objective) and _cannot_win(objective, residual, networks):
                return residual
    least_squares.solve(triangle, features, width, rows(objective.solutions))
    for output in range(width - features):
        for index in range(features if objective.groups[output] == group else 0):
            rows(objective.readout[output])[index] = rows(objective.solutions[output])[index]
    return residual


@inlined
def _summed_loss(objective: EvolinoObjective, networks: int) -> Vector:
    """The second phase, with the readout: the free runs, or else the examples once more."""
    cells = objective.cells
    runs = objective.free_runs
    readout = rows(objective.readout)
    count = len(objective.readout)
    length = len(objective.fitness_steps) // max(runs, 1)
    total = splat(0.0, readout)
    for run in range(max(runs, 1)):
        outputs = outputs_at(objective.scoring, run * length)
        if runs:
            copy_state(cells, objective.saved[run], cells.state)
            read_out(cells, readout, count, outputs)
        for place in range(run * length, (run + 1) * length):
            t = objective.fitness_steps[place]
            if objective.resets[t]:
                rest(cells)
            show(cells, shared(objective.inputs[t]), cells.shape.inputs)
            if runs:
                show(cells, outputs, cells.shape.fed_back)
            step(cells, rows(objective.weights), t)
            outputs = outputs_at(objective.scoring, place)
            read_out(cells, readout, count, outputs)
            if objective.scoring.terms[place]:
                total = add_loss(objective.scoring, place, outputs, count, total)
        if _cannot_win(objective, total, networks):
            break
    return total
