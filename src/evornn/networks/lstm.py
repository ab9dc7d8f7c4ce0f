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

from evornn.contracts import Array, Examples, Section
from evornn.kernels import methods
from evornn.kernels.activations import approximate_sigmoid, approximate_tanh, sigmoid, tanh
from evornn.kernels.compilation import inlined
from evornn.kernels.matrices import add_outer, multiply_back, multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, unfolded
from evornn.networks.parts.recurrent import Layout, Recurrent, glorot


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
        hidden, inputs = self.layout.hidden, self.layout.inputs
        width, old_memory = hidden + inputs + 1, methods.frame_parts(self, before)[0]
        memory, squashed, gates, _ = methods.frame_parts(self, frame)
        units, seen = hidden // self.layout.fold, unfolded(before, self.layout)
        for index in range(inputs):
            seen[hidden + index] = features[index]
        seen[width - 1] = 1.0
        multiply_tall(weights, 4 * units, width, seen, gates, time)
        for unit in range(units):
            own = gates + 4 * unit
            own[3] = _tanh(self.layout, own[3])
        for unit in range(units):
            own = gates + 4 * unit
            own[0] = input_gate = _sigmoid(self.layout, own[0])
            own[1] = forget_gate = _sigmoid(self.layout, own[1])
            memory[unit] = fma(forget_gate, old_memory[unit], input_gate * own[3])
        for unit in range(units):
            squashed[unit] = _tanh(self.layout, memory[unit])
        for unit in range(units):
            gates[4 * unit + 2] = output_gate = _sigmoid(self.layout, gates[4 * unit + 2])
            frame[unit] = output_gate * squashed[unit]

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        hidden, old_memory, by_memory = (
            self.layout.hidden,
            methods.frame_parts(self, before)[0],
            methods.frame_parts(self, by_frame)[0],
        )
        _, squashed, gates, by_nets = methods.frame_parts(self, frame)
        for unit in range(hidden):
            own, by_net = gates + 4 * unit, by_nets + 4 * unit
            input_gate, forget_gate, output_gate, candidate = own[0], own[1], own[2], own[3]
            total = fma(by_frame[unit] * output_gate, 1.0 - squashed[unit] * squashed[unit], by_memory[unit])
            by_net[0] = total * candidate * input_gate * (1.0 - input_gate)
            by_net[1] = total * old_memory[unit] * forget_gate * (1.0 - forget_gate)
            by_net[2] = by_frame[unit] * squashed[unit] * output_gate * (1.0 - output_gate)
            by_net[3] = total * input_gate * (1.0 - candidate * candidate)
            by_memory[unit] = total * forget_gate
        multiply_back(weights, 4 * hidden, hidden + self.layout.inputs + 1, hidden, by_nets, by_frame)

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        layout, by_nets = self.layout, methods.frame_parts(self, frames + self.layout.frame)[3]
        add_outer(
            gradient,
            4 * layout.hidden,
            layout.hidden + layout.inputs + 1,
            by_nets,
            frames,
            steps,
            layout.frame,
        )


def layout_of(hidden: int, examples: Examples, activations: str = "accurate") -> Layout:
    inputs = examples.inputs.shape[1]
    width = hidden + inputs + 1
    return Layout(
        inputs,
        hidden,
        examples.outputs,
        4 * hidden * width,
        state=width + hidden,
        hidden_row=0,
        frame=width + 10 * hidden,
        approximate=int(activations == "approximate"),
    )


class Lstm(Recurrent):
    def __init__(self, cell: Any, settings: Settings, examples: Examples, dtype: DTypeLike) -> None:
        super().__init__(cell, examples, dtype)
        self.settings = settings

    def cell_start(self, rng: np.random.Generator) -> Array:
        """The forget gates start mostly open (Jozefowicz et al. 2015).

        With `chrono`, each cell's memory instead lasts a random part of the longest sequence, and its input
        gate is as nearly shut as its forget gate is open (Tallec and Ollivier 2018).
        """
        hidden, inputs = self.cell.layout.hidden, self.cell.layout.inputs
        biases = np.tile([0.0, 1.0, 0.0, 0.0], hidden)
        if self.settings.gate_biases == "chrono":
            biases[1::4] = np.log(rng.uniform(1, max(self.examples.times().max(), 1), hidden))
            biases[0::4] = -biases[1::4]
        return np.column_stack([glorot(4 * hidden, hidden + inputs, rng), biases]).ravel()

    def unit_weights(self) -> list[int]:
        return [4 * (self.cell.layout.hidden + self.cell.layout.inputs + 1)]


def build(
    settings: Settings, examples: Examples, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> Lstm:
    return Lstm(
        LstmCell(layout_of(settings.hidden, examples, settings.activations)), settings, examples, dtype
    )


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    weights = 4 * settings.hidden * (settings.hidden + 2)
    return weights, weights, (3 if settings.activations == "approximate" else 5) * settings.hidden
