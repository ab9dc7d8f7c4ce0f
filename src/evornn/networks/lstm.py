"""The LSTM with a forget gate (Hochreiter and Schmidhuber 1997; Gers et al. 2000).

    c(t) = forget_gate * c(t-1) + input_gate * candidate
    h(t) = output_gate * tanh(c(t))

Each unit has four rows of weights: for its input, forget and output gates, and for its candidate.
A row reads h(t-1), then the inputs, then a constant 1.
"""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn import exact
from evornn.contracts import Array, Ports, Section
from evornn.kernels import methods
from evornn.kernels.activations import approximate_sigmoid, approximate_tanh, sigmoid, tanh
from evornn.kernels.compilation import inlined
from evornn.kernels.matrices import add_outer, multiply_back, multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, unfolded
from evornn.networks.recurrent import Layout, Recurrent, glorot

INPUT, FORGET, OUTPUT, CANDIDATE = range(4)
"""The order of a unit's rows."""


class Settings(Section):
    hidden: int = Field(default=10, ge=1, le=1000)
    gate_biases: Literal["open", "chrono"] = "open"
    """Where a gradient method, or a search from `start: random`, starts. `chrono` suits long lags."""
    activations: Literal["accurate", "approximate"] = "accurate"
    """`approximate` is faster, and its tanh and sigmoid are right to four decimals."""


@inlined
def _tanh(layout: Layout, x: Vector) -> Vector:
    return approximate_tanh(x) if layout.approximate else tanh(x)


@inlined
def _sigmoid(layout: Layout, x: Vector) -> Vector:
    return approximate_sigmoid(x) if layout.approximate else sigmoid(x)


class LstmCell(NamedTuple):
    """A frame holds h, the next step's inputs and 1, then c, tanh c, the gates, and their gradients."""

    layout: Layout

    @inlined
    def frame_parts(self, frame: Rows) -> tuple[Rows, Rows, Rows, Rows]:
        hidden = self.layout.hidden
        memory = frame + (hidden + self.layout.inputs + 1)
        return memory, memory + hidden, memory + 2 * hidden, memory + 6 * hidden

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        layout = self.layout
        width = layout.hidden + layout.inputs + 1
        units = layout.hidden // layout.fold
        old_memory = methods.frame_parts(self, before)[0]
        memory, squashed, all_gates, _ = methods.frame_parts(self, frame)
        seen = unfolded(before, layout)
        for index in range(layout.inputs):
            seen[layout.hidden + index] = features[index]
        seen[width - 1] = 1.0
        multiply_tall(weights, 4 * units, width, seen, all_gates, time)
        # Four loops, so that no activation waits for the one before.
        for unit in range(units):
            gates = all_gates + 4 * unit
            gates[CANDIDATE] = _tanh(layout, gates[CANDIDATE])
        for unit in range(units):
            gates = all_gates + 4 * unit
            gates[INPUT] = input_gate = _sigmoid(layout, gates[INPUT])
            gates[FORGET] = forget_gate = _sigmoid(layout, gates[FORGET])
            memory[unit] = fma(forget_gate, old_memory[unit], input_gate * gates[CANDIDATE])
        for unit in range(units):
            squashed[unit] = _tanh(layout, memory[unit])
        for unit in range(units):
            gates = all_gates + 4 * unit
            gates[OUTPUT] = output_gate = _sigmoid(layout, gates[OUTPUT])
            frame[unit] = output_gate * squashed[unit]

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        hidden = self.layout.hidden
        old_memory = methods.frame_parts(self, before)[0]
        by_memory = methods.frame_parts(self, by_frame)[0]
        _, squashed, all_gates, by_nets = methods.frame_parts(self, frame)
        for unit in range(hidden):
            gates = all_gates + 4 * unit
            input_gate, forget_gate, output_gate = gates[INPUT], gates[FORGET], gates[OUTPUT]
            candidate = gates[CANDIDATE]
            by_c = fma(by_frame[unit] * output_gate, 1.0 - squashed[unit] * squashed[unit], by_memory[unit])
            by_net = by_nets + 4 * unit
            by_net[INPUT] = by_c * candidate * input_gate * (1.0 - input_gate)
            by_net[FORGET] = by_c * old_memory[unit] * forget_gate * (1.0 - forget_gate)
            by_net[OUTPUT] = by_frame[unit] * squashed[unit] * output_gate * (1.0 - output_gate)
            by_net[CANDIDATE] = by_c * input_gate * (1.0 - candidate * candidate)
            by_memory[unit] = by_c * forget_gate
        multiply_back(weights, 4 * hidden, hidden + self.layout.inputs + 1, hidden, by_nets, by_frame)

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        layout = self.layout
        width = layout.hidden + layout.inputs + 1
        by_nets = methods.frame_parts(self, frames + layout.frame)[3]
        add_outer(gradient, 4 * layout.hidden, width, by_nets, frames, steps, layout.frame)


def layout_of(settings: Settings, ports: Ports) -> Layout:
    hidden = settings.hidden
    width = hidden + ports.inputs + 1
    return Layout(
        ports.inputs,
        hidden,
        ports.outputs,
        4 * hidden * width,
        state=width + hidden,
        hidden_row=0,
        frame=width + 10 * hidden,
        approximate=int(settings.activations == "approximate"),
    )


class Lstm(Recurrent):
    def __init__(self, cell: Any, settings: Settings, ports: Ports, dtype: DTypeLike) -> None:
        super().__init__(cell, ports, dtype)
        self.settings = settings

    def cell_start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        """The forget gates start mostly open (Jozefowicz et al. 2015).

        With `chrono`, each cell's memory instead lasts a random part of the longest sequence, and its input
        gate is as nearly shut as its forget gate is open (Tallec and Ollivier 2018).
        """
        hidden, inputs = self.cell.layout.hidden, self.cell.layout.inputs
        biases = np.tile([0.0, 1.0, 0.0, 0.0], hidden)
        if self.settings.gate_biases == "chrono":
            biases[FORGET::4] = exact.log(rng.uniform(1, max(longest_sequence - 1, 1), hidden))
            biases[INPUT::4] = -biases[FORGET::4]
        return np.column_stack([glorot(4 * hidden, hidden + inputs, rng), biases]).ravel()

    def unit_weights(self) -> list[int]:
        return [4 * (self.cell.layout.hidden + self.cell.layout.inputs + 1)]


def build(settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32) -> Lstm:
    return Lstm(LstmCell(layout_of(settings, ports)), settings, ports, dtype)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = 4 * settings.hidden * (settings.hidden + 2)
    return weights, weights, (3 if settings.activations == "approximate" else 5) * settings.hidden
