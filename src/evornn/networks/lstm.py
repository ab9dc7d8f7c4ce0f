"""The LSTM with a forget gate (Hochreiter and Schmidhuber 1997; Gers et al. 2000).

    c(t) = forget * c(t-1) + admit * candidate
    h(t) = release * tanh(c(t))

Each unit has four rows of weights: for its input, forget and output gates, and for its candidate.
A row reads h(t-1), then the inputs, then a constant 1.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples, Section
from evornn.kernels.activations import sigmoid, tanh
from evornn.kernels.compilation import inlined
from evornn.kernels.matrices import add_outer, four_dots, multiply_back
from evornn.kernels.vector import Rows, fma
from evornn.networks.parts.recurrent import Layout, Recurrent, glorot


class Settings(Section):
    hidden: int = Field(default=10, ge=1, le=1000)


class LstmCell(NamedTuple):
    """A frame holds h, the next step's inputs and 1, then c, tanh c, the gates, and their slopes."""

    layout: Layout

    @inlined
    def frame_parts(self, frame: Rows) -> tuple[Rows, Rows, Rows, Rows]:
        hidden = self.layout.hidden
        memory = frame + (hidden + self.layout.inputs + 1)
        return memory, memory + hidden, memory + 2 * hidden, memory + 6 * hidden

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        hidden, inputs = self.layout.hidden, self.layout.inputs
        width, old_memory = hidden + inputs + 1, self.frame_parts(before)[0]
        memory, squashed, gates, _ = self.frame_parts(frame)
        for index in range(inputs):
            before[hidden + index] = features[index]
        before[width - 1] = 1.0
        for turn in range(hidden):
            # To and fro, so that the weights read last are still in the cache.
            unit = hidden - 1 - turn if time & 1 else turn
            row, own = weights + 4 * unit * width, gates + 4 * unit
            nets = four_dots(row, row + width, row + 2 * width, row + 3 * width, 1, before, width)
            own[0], own[1], own[2], own[3] = nets
        for unit in range(hidden):
            own = gates + 4 * unit
            admit, forget, release, candidate = (
                sigmoid(own[0]),
                sigmoid(own[1]),
                sigmoid(own[2]),
                tanh(own[3]),
            )
            own[0], own[1], own[2], own[3] = admit, forget, release, candidate
            memory[unit] = fma(forget, old_memory[unit], admit * candidate)
        for unit in range(hidden):
            squashed[unit] = tanh(memory[unit])
            frame[unit] = gates[4 * unit + 2] * squashed[unit]

    @inlined
    def slope_back(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, slope: Rows) -> None:
        hidden, old_memory, by_memory = (
            self.layout.hidden,
            self.frame_parts(before)[0],
            self.frame_parts(slope)[0],
        )
        _, squashed, gates, by_nets = self.frame_parts(frame)
        for unit in range(hidden):
            own, by_net = gates + 4 * unit, by_nets + 4 * unit
            admit, forget, release, candidate = own[0], own[1], own[2], own[3]
            total = fma(slope[unit] * release, 1.0 - squashed[unit] * squashed[unit], by_memory[unit])
            by_net[0] = total * candidate * admit * (1.0 - admit)
            by_net[1] = total * old_memory[unit] * forget * (1.0 - forget)
            by_net[2] = slope[unit] * squashed[unit] * release * (1.0 - release)
            by_net[3] = total * admit * (1.0 - candidate * candidate)
            by_memory[unit] = total * forget
        multiply_back(weights, 4 * hidden, hidden + self.layout.inputs + 1, hidden, by_nets, slope)

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        layout, by_nets = self.layout, self.frame_parts(frames + self.layout.frame)[3]
        add_outer(
            gradient,
            4 * layout.hidden,
            layout.hidden + layout.inputs + 1,
            by_nets,
            frames,
            steps,
            layout.frame,
        )


def layout_of(hidden: int, inputs: int) -> Layout:
    width = hidden + inputs + 1
    return Layout(
        inputs, hidden, 4 * hidden * width, state=width + hidden, outputs=0, frame=width + 10 * hidden
    )


def start_of(layout: Layout, rng: np.random.Generator) -> Array:
    """The forget gates start mostly open (Jozefowicz et al. 2015)."""
    biases = np.tile([0.0, 1.0, 0.0, 0.0], layout.hidden)
    return np.column_stack([glorot(4 * layout.hidden, layout.hidden + layout.inputs, rng), biases]).ravel()


class Lstm(Recurrent):
    def cell_start(self, rng: np.random.Generator) -> Array:
        return start_of(self.cell.layout, rng)


def build(
    settings: Settings, examples: Examples, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> Lstm:
    return Lstm(LstmCell(layout_of(settings.hidden, examples.inputs.shape[1])), examples, dtype)
