"""Truncated backpropagation through time on an Elman network (Williams and Peng 1990).

Half of each step's loss is propagated back through the last `unfold` hidden states of its sequence.
"""

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.matrices import multiply_across
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, fma, rows, shared, splat
from evornn.networks.elman import Elman, Sequence, output_gradients, split, states_around, step
from evornn.tasks.supervised import Supervised
from evornn.training.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.updates import Updater, update

NETWORKS = ("elman",)
LOSSES = ("squared", "absolute")


class Settings(RestartSettings):
    unfold: int = Field(default=2, ge=1)


def train(network: Elman, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    return best_of_restarts(network, task, settings, rng, descent(network, task.examples, settings))


def descent(network: Elman, examples: Examples, settings: Settings) -> Descend:
    sequence = network.sequence(examples)
    deltas = block(2 * network.shape.hidden, dtype=network.dtype)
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
    steps = len(sequence.inputs)
    outputs = rows(sequence.scoring.outputs)
    gradient = rows(updater.gradient)
    for _ in range(epochs):
        for t in range(steps):
            serve_signals()
            before, after = states_around(sequence, t)
            step(sequence.shape, rows(weights), shared(sequence.inputs[t]), before, after, outputs)
            scored = sequence.scoring.terms[t] > 0
            if scored:
                output_gradients(sequence, t, outputs)
                _backpropagate(sequence, rows(weights), gradient, outputs, t, unfold, rows(deltas))
            if scored if online else t == steps - 1:
                update(updater, weights)


@inlined
def _backpropagate(
    sequence: Sequence, weights: Rows, gradient: Rows, by_outputs: Rows, t: int, unfold: int, deltas: Rows
) -> None:
    shape = sequence.shape
    hidden = sequence.shape.hidden
    _, recurrent, to_output = split(weights, shape)
    by_from_input, by_recurrent, by_to_output = split(gradient, shape)
    by_state, by_net = deltas, deltas + hidden
    before, after = states_around(sequence, t)
    state = before if shape.readout_lag else after
    read = t - shape.readout_lag
    for unit in range(hidden):
        total = splat(0.0, weights)
        for index in range(shape.outputs):
            link = index * hidden + unit
            by_to_output[link] = fma(by_outputs[index], state[unit], by_to_output[link])
            total = fma(by_outputs[index], to_output[link], total)
        by_state[unit] = total
    earliest = max(read - unfold + 1, t - sequence.times[t])
    for time in range(read, earliest - 1, -1):
        before, after = states_around(sequence, time)
        inputs = shared(sequence.inputs[time])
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
