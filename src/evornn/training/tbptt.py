"""Truncated backpropagation through time on an Elman network (Williams and Peng 1990).

Each step's half squared error is propagated back through the last `unfold` hidden states.
"""

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.vector import Rows, Vector, fma, rows, splat
from evornn.networks.elman import Elman, Sequence, split, step
from evornn.training.parts.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.parts.updates import Updater, update

NETWORKS = ("elman",)


class Settings(RestartSettings):
    unfold: int = Field(default=2, ge=1)


def train(network: Elman, settings: Settings, rng: np.random.Generator) -> Fit:
    return best_of_restarts(network, settings, rng, descent(network, settings))


def descent(network: Elman, settings: Settings) -> Descend:
    sequence, deltas = network.sequence(), block(2 * network.shape.hidden, dtype=network.dtype)
    online = settings.update_after == "step"
    return lambda weights, updater: _descend(
        sequence, weights, updater, settings.epochs, online, settings.unfold, deltas
    )


@kernel
def _descend(
    sequence: Sequence,
    weights: Array,
    updater: Updater,
    epochs: int,
    online: bool,
    unfold: int,
    deltas: Array,
) -> None:
    states, hidden, steps = rows(sequence.states), sequence.shape.hidden, len(sequence.inputs)
    for _ in range(epochs):
        for t in range(steps):
            x = splat(sequence.inputs[t], states)
            output = step(sequence.shape, rows(weights), x, states + t * hidden, states + (t + 1) * hidden)
            if t >= sequence.washout:
                error = output - sequence.targets[t]
                _backpropagate(
                    sequence, rows(weights), rows(updater.gradient), error, t, unfold, rows(deltas)
                )
                if online or t == steps - 1:
                    update(updater, weights)


@inlined
def _backpropagate(
    sequence: Sequence, weights: Rows, gradient: Rows, error: Vector, t: int, unfold: int, deltas: Rows
) -> None:
    states, hidden = rows(sequence.states), sequence.shape.hidden
    _, recurrent, to_output = split(weights, hidden)
    from_input_slope, recurrent_slope, to_output_slope = split(gradient, hidden)
    by_state, by_net = deltas, deltas + hidden
    read = t - sequence.shape.readout_lag
    for unit in range(hidden):
        to_output_slope[unit] = fma(error, states[(read + 1) * hidden + unit], to_output_slope[unit])
        by_state[unit] = error * to_output[unit]
    for time in range(read, max(read - unfold, -1), -1):
        before, after = states + time * hidden, states + (time + 1) * hidden
        for unit in range(hidden):
            by_net[unit] = by_state[unit] * after[unit] * (1.0 - after[unit])
            from_input_slope[unit] = fma(by_net[unit], sequence.inputs[time], from_input_slope[unit])
        for source in range(hidden):
            total = splat(0.0, weights)
            for unit in range(hidden):
                link = unit * hidden + source
                recurrent_slope[link] = fma(by_net[unit], before[source], recurrent_slope[link])
                total = fma(by_net[unit], recurrent[link], total)
            by_state[source] = total
