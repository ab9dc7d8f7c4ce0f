"""The Phased LSTM (Neil et al. 2016): a time gate lets each unit change only once in its period.

    phase = ((t + shift) mod period) / period
    gate  = 2 phase / r  below r / 2,   2 - 2 phase / r  below r,   else leak * phase
    c(t)  = gate * (the LSTM's c) + (1 - gate) * c(t-1), and h(t) likewise

The flat weights are the LSTM's, then what is added to each unit's drawn period, then to its shift.
"""

import dataclasses
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike
from pydantic import Field

from evornn.contracts import Array, Examples
from evornn.kernels import methods
from evornn.kernels.blocks import lane_count
from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, floor, fma, maximum, rows, splat, where_less
from evornn.networks import lstm
from evornn.networks.parts.recurrent import Layout

_SHORTEST_PERIOD = 1.0
_KEPT = 7


class Settings(lstm.Settings):
    open_share: float = Field(default=0.05, gt=0, le=1)
    """The paper's r."""
    leak: float = Field(default=0.001, ge=0, le=1)
    leak_after_training: float = Field(default=0.0, ge=0, le=1)
    log_periods: tuple[float, float] = (1.0, 6.0)
    """The logs of the periods start uniformly between these."""


class PhasedCell(NamedTuple):
    """After the LSTM's rows, a frame holds seven for each unit: what `backpropagate` needs."""

    layout: Layout
    inner: lstm.LstmCell
    periods: Array
    shifts: Array
    """Each is (units, lanes)."""
    open_share: float
    leak: float

    @inlined
    def fill_frame(self, weights: Rows, features: Rows, before: Rows, frame: Rows, time: int) -> None:
        methods.fill_frame(self.inner, weights, features, before, frame, time)
        hidden, t, rise = self.layout.hidden, features[self.layout.inputs], 2 / self.open_share
        timing = weights + (self.layout.weights - 2 * hidden)
        old_memory = methods.frame_parts(self.inner, before)[0]
        memory = methods.frame_parts(self.inner, frame)[0]
        periods, shifts = rows(self.periods), rows(self.shifts)
        for unit in range(hidden // self.layout.fold):
            period, shift = timing[unit] + periods[unit], timing[hidden + unit] + shifts[unit]
            rate = 1.0 / maximum(_SHORTEST_PERIOD, period)
            turns = fma(
                shift, rate, fma(t, rate, -floor(t * rate))
            )  # whole turns go first, to keep the precision
            phase = turns - floor(turns)
            opening = where_less(phase, self.open_share / 2, rise * phase, 2.0 - rise * phase)
            gate = where_less(phase, self.open_share, opening, self.leak * phase)
            by_phase = where_less(
                phase, self.open_share, where_less(phase, self.open_share / 2, rise, -rise), self.leak
            )
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            kept[0], kept[1], kept[2] = gate, frame[unit] - before[unit], memory[unit] - old_memory[unit]
            kept[3] = by_phase * rate
            kept[4] = where_less(period, _SHORTEST_PERIOD, splat(0.0, frame), -(t + shift) * rate)
            frame[unit], memory[unit] = fma(gate, kept[1], before[unit]), fma(gate, kept[2], old_memory[unit])

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        hidden, by_memory = self.layout.hidden, methods.frame_parts(self.inner, by_frame)[0]
        by_timing = gradient + (self.layout.weights - 2 * hidden)
        for unit in range(hidden):
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            by_shift = fma(by_frame[unit], kept[1], by_memory[unit] * kept[2]) * kept[3]
            by_timing[unit] = fma(by_shift, kept[4], by_timing[unit])
            by_timing[hidden + unit] += by_shift
            kept[5], kept[6] = (1.0 - kept[0]) * by_frame[unit], (1.0 - kept[0]) * by_memory[unit]
            by_frame[unit], by_memory[unit] = kept[0] * by_frame[unit], kept[0] * by_memory[unit]
        methods.backpropagate(self.inner, weights, gradient, before, frame, by_frame)
        for unit in range(hidden):
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            by_frame[unit] += kept[5]
            by_memory[unit] += kept[6]

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        methods.sum_gradient(self.inner, gradient, frames, steps)


class PhasedLstm(lstm.Lstm):
    def cell_start(self, rng: np.random.Generator) -> Array:
        return np.concatenate([super().cell_start(rng), np.zeros(2 * self.cell.layout.hidden)])

    def unit_weights(self) -> list[int]:
        return [*super().unit_weights(), 1, 1]

    def folded(self, cell: PhasedCell, fold: int) -> PhasedCell:
        periods, shifts = (
            drawn[:, : drawn.shape[1] // fold].reshape(-1, drawn.shape[1]).copy()
            for drawn in (cell.periods, cell.shifts)
        )
        inner = super().folded(cell.inner, fold)
        return cell._replace(layout=inner.layout, inner=inner, periods=periods, shifts=shifts)

    def clock(self, times: Array) -> Array:
        return times[:, None]


def build(
    settings: Settings, examples: Examples, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> PhasedLstm:
    hidden, plain = settings.hidden, lstm.layout_of(settings.hidden, examples, settings.activations)
    layout = dataclasses.replace(
        plain, weights=plain.weights + 2 * hidden, frame=plain.frame + _KEPT * hidden
    )
    periods = np.exp(rng.uniform(*settings.log_periods, hidden))
    timing = np.repeat(np.array([periods, rng.uniform(0, periods)], dtype)[..., None], lane_count(dtype), 2)
    cell = PhasedCell(layout, lstm.LstmCell(layout), timing[0], timing[1], settings.open_share, settings.leak)
    network = PhasedLstm(cell, settings, examples, dtype)
    network.trained_cell = cell._replace(leak=settings.leak_after_training)
    return network


workload = lstm.workload
