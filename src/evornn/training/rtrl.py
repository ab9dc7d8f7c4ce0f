"""Real-time recurrent learning on an Elman network (Williams and Zipser 1989).

The derivative of each hidden unit with respect to each weight of V and U is carried forward with the state.
"""

import numpy as np

from evornn.contracts import Array, Examples, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, fma, rows, shared, splat
from evornn.networks.elman import Elman, Sequence, Shape, output_gradients, split, states_around, step
from evornn.tasks.supervised import Supervised
from evornn.training.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.updates import Updater, update

NETWORKS = ("elman",)
LOSSES = ("squared", "absolute")
Settings = RestartSettings


def train(network: Elman, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    return best_of_restarts(network, task, settings, rng, descent(network, task.examples, settings))


def descent(network: Elman, examples: Examples, settings: Settings) -> Descend:
    sequence = network.sequence(examples)
    hidden = network.shape.hidden
    derivatives = block(2, hidden * (hidden + network.shape.inputs) * hidden, dtype=network.dtype)
    sigmoid_derivatives = block(hidden, dtype=network.dtype)
    online = settings.update_after == "step"
    return lambda weights, updater: _descend(
        sequence, weights, updater, settings.epochs, online, derivatives, sigmoid_derivatives
    )


@kernel
def _descend(
    sequence: Sequence,
    weights: Array,
    updater: Updater,
    epochs: int,
    online: bool,
    derivatives: Array,
    sigmoid_derivatives: Array,
) -> None:
    shape = sequence.shape
    steps = len(sequence.inputs)
    outputs = rows(sequence.scoring.outputs)
    old, new = rows(derivatives[0]), rows(derivatives[1])
    for _ in range(epochs):
        for t in range(steps):
            serve_signals()
            if sequence.times[t] == 0:
                for index in range(derivatives.shape[1]):
                    old[index] = 0.0
            before, after = states_around(sequence, t)
            inputs = shared(sequence.inputs[t])
            step(shape, rows(weights), inputs, before, after, outputs)
            for unit in range(shape.hidden):
                rows(sigmoid_derivatives)[unit] = after[unit] * (1.0 - after[unit])
            _carry_forward(shape, rows(weights), inputs, before, rows(sigmoid_derivatives), old, new)
            scored = sequence.scoring.terms[t] > 0
            if scored:
                output_gradients(sequence, t, outputs)
                state, derivative = (before, old) if shape.readout_lag else (after, new)
                _add_gradient(shape, rows(weights), rows(updater.gradient), outputs, state, derivative)
            if scored if online else t == steps - 1:
                update(updater, weights)
            old, new = new, old


@inlined
def _carry_forward(
    shape: Shape, weights: Rows, inputs: Rows, before: Rows, sigmoid_derivatives: Rows, old: Rows, new: Rows
) -> None:
    """Row `weight * hidden + unit` holds the derivative of that unit with respect to that weight."""
    hidden = shape.hidden
    recurrent = split(weights, shape)[1]
    for owner in range(hidden):
        for source in range(-shape.inputs, hidden):  # the inputs count up to -1
            weight = (owner + 1) * shape.inputs if source < 0 else hidden * (shape.inputs + owner)
            row = (weight + source) * hidden
            derivatives = new + row
            multiply_tall(recurrent, hidden, hidden, old + row, derivatives, 0)
            derivatives[owner] += inputs[shape.inputs + source] if source < 0 else before[source]
            for unit in range(hidden):
                derivatives[unit] *= sigmoid_derivatives[unit]


@inlined
def _add_gradient(
    shape: Shape, weights: Rows, gradient: Rows, by_outputs: Rows, state: Rows, derivative: Rows
) -> None:
    hidden = shape.hidden
    for index in range(shape.outputs):
        by_output = by_outputs[index]
        to_output = split(weights, shape)[2] + index * hidden
        by_to_output = split(gradient, shape)[2] + index * hidden
        for weight in range(hidden * (hidden + shape.inputs)):
            total = splat(0.0, weights)
            for unit in range(hidden):
                total = fma(to_output[unit], derivative[weight * hidden + unit], total)
            gradient[weight] = fma(by_output, total, gradient[weight])
        for unit in range(hidden):
            by_to_output[unit] = fma(by_output, state[unit], by_to_output[unit])
