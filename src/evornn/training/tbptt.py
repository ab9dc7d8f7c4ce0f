"""Truncated backpropagation through time on an Elman network (Williams and Peng 1990).

Half of each step's loss is propagated back through the last `unfold` hidden states of its sequence.
"""

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.matrices import multiply_across
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, fma, rows, shared, splat
from evornn.networks.elman import Elman, Sequence, output_gradients, split, states_around, step
from evornn.training.parts.losses import DIFFERENTIABLE, require_loss
from evornn.training.parts.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.parts.updates import Updater, update

NETWORKS = ("elman",)
LOSSES = DIFFERENTIABLE


class Settings(RestartSettings):
    unfold: int = Field(default=2, ge=1)


def train(network: Elman, settings: Settings, rng: np.random.Generator) -> Fit:
    require_loss("tbptt", LOSSES, network.examples.loss)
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
    steps, outputs = len(sequence.inputs), rows(sequence.scoring.outputs)
    for _ in range(epochs):
        for t in range(steps):
            serve_signals()
            before, after = states_around(sequence, t)
            step(sequence.shape, rows(weights), shared(sequence.inputs[t]), before, after, outputs)
            scored = sequence.scoring.terms[t] > 0
            if scored:
                output_gradients(sequence, t, outputs)
                _backpropagate(
                    sequence, rows(weights), rows(updater.gradient), outputs, t, unfold, rows(deltas)
                )
            if scored if online else t == steps - 1:
                update(updater, weights)


@inlined
def _backpropagate(
    sequence: Sequence, weights: Rows, gradient: Rows, by_outputs: Rows, t: int, unfold: int, deltas: Rows
) -> None:
    shape, hidden = sequence.shape, sequence.shape.hidden
    _, recurrent, to_output = split(weights, shape)
    by_from_input, by_recurrent, by_to_output = split(gradient, shape)
    by_state, by_net = deltas, deltas + hidden
    before, after = states_around(sequence, t)
    state, read = before if shape.readout_lag else after, t - shape.readout_lag
    for unit in range(hidden):
        total = splat(0.0, weights)
        for index in range(shape.outputs):
            link = index * hidden + unit
            by_to_output[link] = fma(by_outputs[index], state[unit], by_to_output[link])
            total = fma(by_outputs[index], to_output[link], total)
        by_state[unit] = total
    earliest = max(read - unfold + 1, t - sequence.times[t])
    for time in range(read, earliest - 1, -1):
        (before, after), inputs = states_around(sequence, time), shared(sequence.inputs[time])
        for unit in range(hidden):
            by_net[unit] = delta = by_state[unit] * after[unit] * (1.0 - after[unit])
            for index in range(shape.inputs):
                link = unit * shape.inputs + index
                by_from_input[link] = fma(delta, inputs[index], by_from_input[link])
            for source in range(hidden):
                link = unit * hidden + source
                by_recurrent[link] = fma(delta, before[source], by_recurrent[link])
        if time > earliest:
            multiply_across(recurrent, hidden, hidden, by_net, by_state)
