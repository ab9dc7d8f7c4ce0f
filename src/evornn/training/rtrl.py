"""Real-time recurrent learning on an Elman network (Williams and Zipser 1989).

The derivative of each hidden unit with respect to each weight of V and U is carried forward with the state.
"""

import numpy as np

from evornn.contracts import Array, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import Rows, fma, rows, shared, splat
from evornn.networks.elman import Elman, Sequence, Shape, output_gradients, split, states_around, step
from evornn.training.parts.losses import DIFFERENTIABLE, require_loss
from evornn.training.parts.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.parts.updates import Updater, update

NETWORKS = ("elman",)
LOSSES = DIFFERENTIABLE
Settings = RestartSettings


def train(network: Elman, settings: Settings, rng: np.random.Generator) -> Fit:
    require_loss("rtrl", LOSSES, network.examples.loss)
    return best_of_restarts(network, settings, rng, descent(network, settings))


def descent(network: Elman, settings: Settings) -> Descend:
    sequence, hidden = network.sequence(), network.shape.hidden
    derivatives = block(2, hidden * (hidden + network.shape.inputs) * hidden, dtype=network.dtype)
    online, sigmoid_derivatives = settings.update_after == "step", block(hidden, dtype=network.dtype)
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
    shape, steps, outputs = sequence.shape, len(sequence.inputs), rows(sequence.scoring.outputs)
    old, new = rows(derivatives[0]), rows(derivatives[1])
    for _ in range(epochs):
        for t in range(steps):
            serve_signals()
            if sequence.times[t] == 0:
                for index in range(derivatives.shape[1]):
                    old[index] = 0.0
            (before, after), inputs = states_around(sequence, t), shared(sequence.inputs[t])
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
    hidden, recurrent = shape.hidden, split(weights, shape)[1]
    for owner in range(hidden):
        for source in range(-shape.inputs, hidden):  # the inputs count up to -1
            weight = (owner + 1) * shape.inputs if source < 0 else hidden * (shape.inputs + owner)
            row = (weight + source) * hidden
            own = new + row
            multiply_tall(recurrent, hidden, hidden, old + row, own, 0)
            own[owner] += inputs[shape.inputs + source] if source < 0 else before[source]
            for unit in range(hidden):
                own[unit] *= sigmoid_derivatives[unit]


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
