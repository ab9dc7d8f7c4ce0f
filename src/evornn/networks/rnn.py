"""A plain recurrent network, the usual one for balancing poles.

    h(t) = tanh(W [h(t-1), x(t), 1])

Each unit has one row of W.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Ports, Section
from evornn.kernels.activations import tanh
from evornn.kernels.compilation import inlined
from evornn.kernels.matrices import add_outer, multiply_back, multiply_tall
from evornn.kernels.vector import Rows, unfolded
from evornn.networks.recurrent import Layout, Recurrent, glorot


class Settings(Section):
    hidden: int = Field(default=5, ge=1, le=1000)
    bias: float = Field(default=1.0, ge=0)
    """The constant input. A small one suits a task that is symmetric about zero."""


class RnnCell(NamedTuple):
    """A frame holds h, the next step's inputs and constant, and then the gradients of the net inputs."""

    layout: Layout
    bias: float

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        layout = self.layout
        units = layout.hidden // layout.fold
        seen = unfolded(before, layout)
        for index in range(layout.inputs):
            seen[layout.hidden + index] = features[index]
        seen[layout.state - 1] = self.bias
        multiply_tall(weights, units, layout.state, seen, frame, time)
        for unit in range(units):
            frame[unit] = tanh(frame[unit])

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        """The gradient of the inputs follows that of h(t-1)."""
        layout = self.layout
        by_nets = frame + layout.state
        for unit in range(layout.hidden):
            by_nets[unit] = by_frame[unit] * (1.0 - frame[unit] * frame[unit])
        multiply_back(weights, layout.hidden, layout.state, layout.hidden + layout.inputs, by_nets, by_frame)

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        layout = self.layout
        by_nets = frames + (layout.frame + layout.state)
        add_outer(gradient, layout.hidden, layout.state, by_nets, frames, steps, layout.frame)


class Rnn(Recurrent):
    def __init__(self, settings: Settings, ports: Ports, dtype: DTypeLike) -> None:
        hidden = settings.hidden
        width = hidden + ports.inputs + 1
        layout = Layout(ports.inputs, hidden, ports.outputs, hidden * width, width, 0, frame=width + hidden)
        super().__init__(RnnCell(layout, settings.bias), ports, dtype)
        self.settings = settings
        # Each unit evolves with its weights to the outputs. All carry the outputs' biases; the last counts.
        readout = np.arange(layout.weights, self.size).reshape(ports.outputs, -1)
        rows = np.arange(layout.weights).reshape(hidden, width)
        self.blocks = tuple(
            np.hstack([rows[unit], readout[:, unit], readout[:, -1]]) for unit in range(hidden)
        )

    def cell_start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        layout = self.cell.layout
        return np.column_stack(
            [glorot(layout.hidden, layout.state - 1, rng), np.zeros(layout.hidden)]
        ).ravel()

    def unit_weights(self) -> list[int]:
        return [self.cell.layout.state]


def build(settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32) -> Rnn:
    return Rnn(settings, ports, dtype)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = settings.hidden * (settings.hidden + 3)
    return weights, weights, settings.hidden
