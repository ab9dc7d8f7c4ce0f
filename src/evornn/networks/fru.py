"""The Fourier recurrent unit (Zhang et al. 2018).

    g    = ReLU(W1 [u(t-1), 1])
    h    = ReLU(W2 [g, x, 1])
    u_f += cos(2 pi (f t / T + phase_f)) h / T       for each frequency f; at f = 0, u_f is replaced
    out  = ReLU(W3 [u(t), 1])

The flat weights are W1, W2 and W3, each row by row, then the phases.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Ports, Section
from evornn.kernels import methods
from evornn.kernels.activations import cosine_of_turns
from evornn.kernels.compilation import inlined
from evornn.kernels.matrices import add_outer, multiply, multiply_back
from evornn.kernels.vector import Rows, fma, maximum, splat, unfolded, where_less
from evornn.networks.recurrent import Layout, Recurrent, glorot


class Settings(Section):
    hidden: int = Field(default=10, ge=1, le=1000)
    """The size of g, of h and of the output."""
    span: int = Field(default=20, ge=1)
    """The paper's T."""
    frequencies: list[float] | int = Field(default=4)
    """In cycles per span, or how many to space evenly from 0 to half the span."""
    retention: float = Field(default=1.0, gt=0, le=1)
    """The share of u that lasts to the next step."""

    @property
    def cycles_per_step(self) -> Array:
        if isinstance(self.frequencies, int):
            return np.asarray(np.linspace(0, 0.5, max(self.frequencies, 1)))
        return np.asarray(np.array(self.frequencies or [0.0]) / self.span)


class FruCell(NamedTuple):
    """A frame holds u and 1, the outputs, g, the inputs and 1, h, the angles, and three layers' gradients."""

    layout: Layout
    retention: Array
    scale: float

    @inlined
    def frame_parts(self, frame: Rows) -> tuple[Rows, Rows, Rows, Rows, Rows]:
        hidden = self.layout.hidden
        outputs = frame + self.layout.hidden_row
        h = outputs + (2 * hidden + self.layout.inputs + 1)
        return outputs, outputs + hidden, h, h + hidden, h + (hidden + len(self.retention))

    @inlined
    def weight_parts(self, weights: Rows) -> tuple[Rows, Rows, Rows, Rows]:
        hidden, state = self.layout.hidden, self.layout.state
        third = weights + hidden * (state + hidden + self.layout.inputs + 1)
        return weights, weights + hidden * state, third, third + hidden * state

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        hidden, inputs, state = self.layout.hidden, self.layout.inputs, self.layout.state
        first, second, third, phases = methods.weight_parts(self, weights)
        outputs, g, h, angles, _ = methods.frame_parts(self, frame)
        units = hidden // self.layout.fold
        seen = unfolded(g, self.layout)
        old_u, new_u = unfolded(before, self.layout), unfolded(frame, self.layout)
        old_u[state - 1] = new_u[state - 1] = seen[hidden + inputs] = 1.0
        for index in range(inputs):
            seen[hidden + index] = features[index]
        _rectified(first, units, state, old_u, g)
        _rectified(second, units, hidden + inputs + 1, seen, h)
        for frequency in range(len(self.retention)):
            angles[frequency] = features[inputs + frequency] + phases[frequency]
            wave = self.scale * cosine_of_turns(angles[frequency])
            for unit in range(units):
                row = frequency * units + unit
                frame[row] = fma(wave, h[unit], self.retention[frequency] * before[row])
        _rectified(third, units, state, new_u, outputs)

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        hidden, state = self.layout.hidden, self.layout.state
        first, second, third, _ = methods.weight_parts(self, weights)
        outputs, g, h, angles, by_first = methods.frame_parts(self, frame)
        by_second, by_third = by_first + hidden, by_first + 2 * hidden
        by_phases = methods.weight_parts(self, gradient)[3]
        by_outputs = by_frame + state
        scratch = by_outputs + hidden
        for unit in range(hidden):
            by_third[unit] = where_less(0.0, outputs[unit], by_outputs[unit], 0.0)
            by_outputs[unit] = by_second[unit] = 0.0
        multiply_back(third, hidden, state, state - 1, by_third, scratch)
        for frequency in range(len(self.retention)):
            wave = self.scale * cosine_of_turns(angles[frequency])
            by_wave = splat(0.0, frame)
            for unit in range(hidden):
                row = frequency * hidden + unit
                by_u = by_frame[row] + scratch[row]
                by_second[unit] += where_less(0.0, h[unit], by_u * wave, 0.0)
                by_wave = fma(by_u, h[unit], by_wave)
                by_frame[row] = self.retention[frequency] * by_u
            minus_sine = cosine_of_turns(angles[frequency] + 0.25)
            by_phases[frequency] += by_wave * (2 * np.pi * self.scale) * minus_sine
        multiply_back(second, hidden, hidden + self.layout.inputs + 1, hidden, by_second, by_first)
        for unit in range(hidden):
            by_first[unit] = where_less(0.0, g[unit], by_first[unit], 0.0)
        multiply_back(first, hidden, state, state - 1, by_first, scratch)
        for row in range(state - 1):
            by_frame[row] += scratch[row]

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        hidden, state, size = self.layout.hidden, self.layout.state, self.layout.frame
        first, second, third, _ = methods.weight_parts(self, gradient)
        _, g, _, _, by_first = methods.frame_parts(self, frames + size)
        add_outer(first, hidden, state, by_first, frames, steps, size)
        add_outer(second, hidden, hidden + self.layout.inputs + 1, by_first + hidden, g, steps, size)
        add_outer(third, hidden, state, by_first + 2 * hidden, frames + size, steps, size)


@inlined
def _rectified(matrix: Rows, height: int, width: int, vector: Rows, out: Rows) -> None:
    multiply(matrix, height, width, vector, out)
    for row in range(height):
        out[row] = maximum(0.0, out[row])


class Fru(Recurrent):
    def __init__(self, settings: Settings, ports: Ports, dtype: DTypeLike) -> None:
        self._cycles = settings.cycles_per_step
        hidden = settings.hidden
        inputs = ports.inputs
        count = len(self._cycles)
        state = count * hidden + 1
        weights = hidden * (2 * state + hidden + inputs + 1) + count
        # The gradient's frame also serves as scratch room for a second u.
        frame = state + hidden + max(5 * hidden + inputs + 1 + count, state)
        retention = np.where(self._cycles == 0, 0, settings.retention).astype(dtype)
        layout = Layout(inputs, hidden, ports.outputs, weights, state, hidden_row=state, frame=frame)
        super().__init__(FruCell(layout, retention, 1 / settings.span), ports, dtype)

    def cell_start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        layout = self.cell.layout
        widths = layout.state - 1, layout.hidden + layout.inputs, layout.state - 1
        # A small bias keeps the rectifiers alive while u is still zero.
        matrices = [
            np.pad(glorot(layout.hidden, width, rng), ((0, 0), (0, 1)), constant_values=0.01)
            for width in widths
        ]
        return np.concatenate([*map(np.ravel, matrices), np.zeros(len(self._cycles))])

    def unit_weights(self) -> list[int]:
        layout = self.cell.layout
        return [layout.state, layout.hidden + layout.inputs + 1, layout.state]

    def clock(self, times: Array, washout: int) -> Array:
        return np.asarray(np.outer(times, self._cycles) % 1)


def build(settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32) -> Fru:
    return Fru(settings, ports, dtype)


def workload(settings: Settings) -> tuple[int, float, float]:
    """The trained weights, and what a step costs in multiply-adds and in activations."""
    count = settings.frequencies if isinstance(settings.frequencies, int) else len(settings.frequencies)
    weights = settings.hidden * (settings.hidden * (2 * count + 1) + 4)
    return weights, weights, 8 * count
