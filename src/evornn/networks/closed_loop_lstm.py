"""The LSTM, trained on its own output: after a sequence's washout, its last outputs are its first inputs.

Its loss is then the error of running free, and its gradient also flows through the feedback. A `feedback`
below 1 mixes the true inputs back in, which is generalised teacher forcing (Hess et al. 2023):

    input(t) = feedback * output(t-1) + (1 - feedback) * true input(t)
"""

import dataclasses
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from evornn.contracts import Array, Examples, Ports
from evornn.kernels import methods
from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, fma, splat
from evornn.networks import lstm
from evornn.networks.model import require_feedback
from evornn.networks.recurrent import Layout, RecurrentModel, read_out

Settings = lstm.Settings


class ClosedLoopCell(NamedTuple):
    """After the LSTM's rows, a frame holds the inputs that it was given, and the share that was fed back."""

    layout: Layout
    inner: lstm.LstmCell
    feedback: float

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        layout = self.layout
        given = frame + (layout.frame - layout.inputs - 1)
        given[layout.inputs] = share = self.feedback * features[layout.inputs]
        read_out(layout, weights, before, given)
        for index in range(layout.outputs):
            given[index] = fma(share, given[index], (1.0 - share) * features[index])
        for index in range(layout.outputs, layout.inputs):
            given[index] = features[index]
        methods.fill_frame(self.inner, weights, given, before, frame, time)

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        methods.backpropagate(self.inner, weights, gradient, before, frame, by_frame)
        layout, hidden = self.layout, self.layout.hidden
        width = hidden + layout.inputs + 1
        by_nets = methods.frame_parts(self.inner, frame)[3]
        for index in range(layout.outputs):
            by_input = splat(0.0, frame)
            for row in range(4 * hidden):
                by_input = fma(weights[row * width + hidden + index], by_nets[row], by_input)
            by_output = by_input * frame[layout.frame - 1]
            readout = layout.weights + index * (hidden + 1)
            for unit in range(hidden):
                gradient[readout + unit] = fma(by_output, before[unit], gradient[readout + unit])
                by_frame[unit] = fma(by_output, weights[readout + unit], by_frame[unit])
            gradient[readout + hidden] += by_output

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        methods.sum_gradient(self.inner, gradient, frames, steps)


class ClosedLoopLstm(lstm.Lstm):
    def folded(self, cell: ClosedLoopCell, fold: int) -> ClosedLoopCell:
        inner = super().folded(cell.inner, fold)
        return cell._replace(layout=inner.layout, inner=inner)

    def clock(self, times: Array, washout: int) -> Array:
        """Whether the step's input is fed back. The first scored step still has a true one."""
        return (times > washout)[:, None]

    def model(self, weights: Array, learnt: Examples | None = None) -> RecurrentModel:
        """A plain LSTM, which follows any inputs that it is given, and can then generate."""
        cell = lstm.LstmCell(lstm.layout_of(self.settings, self.ports))
        return lstm.Lstm(cell, self.settings, self.ports, self.dtype).model(weights)


def build(
    settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> ClosedLoopLstm:
    require_feedback(ports)
    plain = lstm.layout_of(settings, ports)
    layout = dataclasses.replace(plain, frame=plain.frame + plain.inputs + 1)
    return ClosedLoopLstm(ClosedLoopCell(layout, lstm.LstmCell(layout), 1.0), settings, ports, dtype)


workload = lstm.workload
