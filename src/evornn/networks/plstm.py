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

from evornn import exact
from evornn.contracts import Array, Ports
from evornn.kernels import methods
from evornn.kernels.blocks import lane_count
from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, floor, fma, maximum, rows, where_less
from evornn.networks import lstm
from evornn.networks.recurrent import Layout

_SHORTEST_PERIOD = 1.0
_KEPT = 7
_GATE, _NEW_OUTPUT, _NEW_MEMORY, _GATE_BY_SHIFT, _SHIFT_BY_PERIOD, _BY_OLD_OUTPUT, _BY_OLD_MEMORY = range(
    _KEPT
)
"""What a frame keeps of each unit, after the LSTM's rows. The new output and memory are less the old."""


class Settings(lstm.Settings):
    open_share: float = Field(default=0.05, gt=0, le=1)
    """The paper's r."""
    leak: float = Field(default=0.001, ge=0, le=1)
    leak_after_training: float = Field(default=0.0, ge=0, le=1)
    log_periods: tuple[float, float] = (1.0, 6.0)
    """The logs of the periods start uniformly between these."""


class PhasedCell(NamedTuple):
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
        hidden = self.layout.hidden
        open_share = self.open_share
        t = features[self.layout.inputs]
        rise = 2 / open_share
        timing = weights + (self.layout.weights - 2 * hidden)
        old_memory = methods.frame_parts(self.inner, before)[0]
        memory = methods.frame_parts(self.inner, frame)[0]
        for unit in range(hidden // self.layout.fold):
            period = timing[unit] + rows(self.periods)[unit]
            shift = timing[hidden + unit] + rows(self.shifts)[unit]
            rate = 1.0 / maximum(_SHORTEST_PERIOD, period)
            # Whole turns go first, to keep the precision.
            turns = fma(shift, rate, fma(t, rate, -floor(t * rate)))
            phase = turns - floor(turns)
            opening = where_less(phase, open_share / 2, rise * phase, 2.0 - rise * phase)
            gate = where_less(phase, open_share, opening, self.leak * phase)
            slope = where_less(phase, open_share, where_less(phase, open_share / 2, rise, -rise), self.leak)
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            kept[_GATE] = gate
            kept[_NEW_OUTPUT] = frame[unit] - before[unit]
            kept[_NEW_MEMORY] = memory[unit] - old_memory[unit]
            kept[_GATE_BY_SHIFT] = slope * rate
            kept[_SHIFT_BY_PERIOD] = where_less(period, _SHORTEST_PERIOD, 0.0, -(t + shift) * rate)
            frame[unit] = fma(gate, kept[_NEW_OUTPUT], before[unit])
            memory[unit] = fma(gate, kept[_NEW_MEMORY], old_memory[unit])

    @inlined
    def backpropagate(self, weights: Rows, gradient: Rows, before: Rows, frame: Rows, by_frame: Rows) -> None:
        hidden = self.layout.hidden
        by_memory = methods.frame_parts(self.inner, by_frame)[0]
        by_timing = gradient + (self.layout.weights - 2 * hidden)
        for unit in range(hidden):
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            by_gate = fma(by_frame[unit], kept[_NEW_OUTPUT], by_memory[unit] * kept[_NEW_MEMORY])
            by_shift = by_gate * kept[_GATE_BY_SHIFT]
            by_timing[unit] = fma(by_shift, kept[_SHIFT_BY_PERIOD], by_timing[unit])
            by_timing[hidden + unit] += by_shift
            kept[_BY_OLD_OUTPUT] = (1.0 - kept[_GATE]) * by_frame[unit]
            kept[_BY_OLD_MEMORY] = (1.0 - kept[_GATE]) * by_memory[unit]
            by_frame[unit] *= kept[_GATE]
            by_memory[unit] *= kept[_GATE]
        methods.backpropagate(self.inner, weights, gradient, before, frame, by_frame)
        for unit in range(hidden):
            kept = frame + (self.layout.frame - _KEPT * (unit + 1))
            by_frame[unit] += kept[_BY_OLD_OUTPUT]
            by_memory[unit] += kept[_BY_OLD_MEMORY]

    @inlined
    def sum_gradient(self, gradient: Rows, frames: Rows, steps: int) -> None:
        methods.sum_gradient(self.inner, gradient, frames, steps)


class PhasedLstm(lstm.Lstm):
    def cell_start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        plain = super().cell_start(rng, longest_sequence)
        return np.concatenate([plain, np.zeros(2 * self.cell.layout.hidden)])

    def unit_weights(self) -> list[int]:
        return [*super().unit_weights(), 1, 1]

    def folded(self, cell: PhasedCell, fold: int) -> PhasedCell:
        periods, shifts = (
            drawn[:, : drawn.shape[1] // fold].reshape(-1, drawn.shape[1]).copy()
            for drawn in (cell.periods, cell.shifts)
        )
        inner = super().folded(cell.inner, fold)
        return cell._replace(layout=inner.layout, inner=inner, periods=periods, shifts=shifts)

    def clock(self, times: Array, washout: int) -> Array:
        return times[:, None]


def build(
    settings: Settings, ports: Ports, rng: np.random.Generator, dtype: DTypeLike = np.float32
) -> PhasedLstm:
    hidden = settings.hidden
    plain = lstm.layout_of(settings, ports)
    weights = plain.weights + 2 * hidden
    layout = dataclasses.replace(plain, weights=weights, frame=plain.frame + _KEPT * hidden)
    periods = exact.exp(rng.uniform(*settings.log_periods, hidden))
    timing = np.repeat(np.array([periods, rng.uniform(0, periods)], dtype)[..., None], lane_count(dtype), 2)
    cell = PhasedCell(layout, lstm.LstmCell(layout), timing[0], timing[1], settings.open_share, settings.leak)
    network = PhasedLstm(cell, settings, ports, dtype)
    network.trained_cell = cell._replace(leak=settings.leak_after_training)
    return network


workload = lstm.workload
