"""Truncated backpropagation through time, with a window of the series in each lane.

The series is cut into as many streams as a batch has windows, and a batch takes the next window of
each stream. A window starts from the state in which the one before it ended. For a stream's first
window, that is where the stream before it ended in the last epoch.
"""

from typing import Any, NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.blocks import block, lane_count
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.vector import Rows, fma, rows, shared, where_less
from evornn.networks.parts.recurrent import Recurrent, read_out

SUMS = 16
"""The gradient is summed in this many strands on every CPU, so that its rounding is the same."""


class Windows(NamedTuple):
    cell: Any
    features: Array
    """(batches, blocks, steps, features, lanes)"""
    targets: Array
    scored: Array
    """1 or 0, laid out like the targets."""
    counts: Array
    """The scored steps of each batch."""
    states: Array
    frames: Array
    slope: Array
    outputs: Array
    """What the readout saw at each step, then the errors."""
    strands: Array


def cut_windows(network: Recurrent, steps: int, streams: int, length: int) -> Windows:
    """From the first `steps` steps of the examples. `streams` is a multiple of SUMS."""
    examples, layout, dtype = network.examples, network.cell.layout, network.dtype
    lanes, batches = lane_count(dtype), -(-steps // (streams * length))
    streams = min(streams, -(-steps // (batches * length * SUMS)) * SUMS)  # without those that would be empty

    def arranged(values: Array) -> Array:
        padded = np.zeros((streams * batches * length, values.shape[1]))
        padded[:steps] = values[:steps]
        result = block(batches, streams // lanes, length, values.shape[1], dtype=dtype)
        result[:] = padded.reshape(-1, lanes, batches, length, values.shape[1]).transpose(2, 0, 3, 4, 1)
        return result

    targets = examples.scored_targets()[:, None]
    scored = arranged(np.isfinite(targets))
    return Windows(
        network.cell,
        arranged(network.features(examples.inputs)),
        arranged(np.nan_to_num(targets)),
        scored,
        counts=scored.sum(axis=(1, 2, 3, 4), dtype=np.float64),
        states=block(streams // lanes, layout.state, dtype=dtype),
        frames=block(length + 1, layout.frame, dtype=dtype),
        slope=block(layout.frame, dtype=dtype),
        outputs=block(length, layout.hidden + 2, dtype=dtype),
        strands=block(SUMS // lanes, network.size, dtype=dtype),
    )


@inlined
def hand_on_states(states: Array) -> None:
    """After an epoch, each stream's state goes to the next. The first, or one that overflowed, rests."""
    for row in range(states.shape[1]):
        handed = 0.0
        for group in range(len(states)):
            for lane in range(states.shape[2]):
                own = states[group, row, lane]
                states[group, row, lane], handed = handed, own if np.isfinite(own) else 0.0


@kernel
def batch_gradient(
    windows: Windows, batch: int, weights: Array, kept: Array, carry: bool, gradient: Array
) -> None:
    """The gradient of the batch's mean squared error. `kept` scales each output of each window: dropout."""
    for group in range(len(windows.states)):
        strand = rows(windows.strands[group % len(windows.strands)])
        _forward(windows, batch, group, shared(weights), rows(kept[group]), carry)
        _backward(windows, shared(weights), rows(kept[group]), strand)
    for index in range(windows.strands.shape[1]):
        total = 0.0
        for group in range(len(windows.strands)):
            for lane in range(windows.strands.shape[2]):
                total += windows.strands[group, index, lane]
            rows(windows.strands[group])[index] = 0.0
        gradient[index] = 2 * total / max(windows.counts[batch], 1.0)


@inlined
def _forward(windows: Windows, batch: int, group: int, weights: Rows, kept: Rows, carry: bool) -> None:
    layout, state, frame = windows.cell.layout, rows(windows.states[group]), rows(windows.frames)
    targets, scored = rows(windows.targets[batch, group]), rows(windows.scored[batch, group])
    for row in range(layout.state):
        frame[row] = state[row]
    for t in range(len(windows.outputs)):
        before, frame, seen = frame, frame + layout.frame, rows(windows.outputs[t])
        windows.cell.fill_frame(weights, rows(windows.features[batch, group, t]), before, frame, t)
        for unit in range(layout.hidden):
            seen[unit] = frame[layout.outputs + unit] * kept[unit]
        seen[layout.hidden] = 1.0
        seen[layout.hidden + 1] = where_less(
            0.0, scored[t], read_out(layout, weights, seen) - targets[t], 0.0
        )
    for row in range(layout.state if carry else 0):
        state[row] = frame[row]


@inlined
def _backward(windows: Windows, weights: Rows, kept: Rows, gradient: Rows) -> None:
    layout, slope, frames = windows.cell.layout, rows(windows.slope), rows(windows.frames)
    readout, by_readout, by_outputs = (
        weights + layout.weights,
        gradient + layout.weights,
        slope + layout.outputs,
    )
    for row in range(layout.frame):
        slope[row] = 0.0
    for t in range(len(windows.outputs) - 1, -1, -1):
        seen = rows(windows.outputs[t])
        error = seen[layout.hidden + 1]
        for unit in range(layout.hidden + 1):
            by_readout[unit] = fma(error, seen[unit], by_readout[unit])
        for unit in range(layout.hidden):
            by_outputs[unit] = fma(error * kept[unit], readout[unit], by_outputs[unit])
        windows.cell.slope_back(
            weights, gradient, frames + t * layout.frame, frames + (t + 1) * layout.frame, slope
        )
    windows.cell.sum_gradient(gradient, frames, len(windows.outputs))
