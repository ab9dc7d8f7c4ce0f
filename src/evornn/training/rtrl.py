"""Real-time recurrent learning on an Elman network (Williams and Zipser 1989).

The derivative of each hidden unit by each weight of V and U is carried forward with the state.
"""

import numpy as np

from evornn.contracts import Array, Fit
from evornn.kernels.blocks import block
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.matrices import multiply_tall
from evornn.kernels.vector import Rows, Vector, fma, rows, splat
from evornn.networks.elman import Elman, Sequence, split, step
from evornn.training.parts.restarts import Descend, RestartSettings, best_of_restarts
from evornn.training.parts.updates import Updater, update

NETWORKS = ("elman",)
Settings = RestartSettings


def train(network: Elman, settings: Settings, rng: np.random.Generator) -> Fit:
    return best_of_restarts(network, settings, rng, descent(network, settings))


def descent(network: Elman, settings: Settings) -> Descend:
    sequence, hidden = network.sequence(), network.shape.hidden
    derivatives = block(2, hidden * (hidden + 1) * hidden, dtype=network.dtype)
    online = settings.update_after == "step"
    return lambda weights, updater: _descend(sequence, weights, updater, settings.epochs, online, derivatives)


@kernel
def _descend(
    sequence: Sequence, weights: Array, updater: Updater, epochs: int, online: bool, derivatives: Array
) -> None:
    states, hidden, steps = rows(sequence.states), sequence.shape.hidden, len(sequence.inputs)
    old, new = rows(derivatives[0]), rows(derivatives[1])
    for _ in range(epochs):
        for index in range(derivatives.shape[1]):
            old[index] = 0.0
        for t in range(steps):
            x, before, after = (
                splat(sequence.inputs[t], states),
                states + t * hidden,
                states + (t + 1) * hidden,
            )
            error = step(sequence.shape, rows(weights), x, before, after) - sequence.targets[t]
            _carry_forward(hidden, rows(weights), x, before, after, old, new)
            if t >= sequence.washout:
                state, derivative = (before, old) if sequence.shape.readout_lag else (after, new)
                _add_gradient(hidden, rows(weights), rows(updater.gradient), error, state, derivative)
                if online or t == steps - 1:
                    update(updater, weights)
            old, new = new, old


@inlined
def _carry_forward(
    hidden: int, weights: Rows, x: Vector, before: Rows, after: Rows, old: Rows, new: Rows
) -> None:
    """Row `weight * hidden + unit` holds the derivative of that unit by that weight."""
    _, recurrent, _ = split(weights, hidden)
    for owner in range(hidden):
        for source in range(-1, hidden):
            weight = owner if source < 0 else hidden * (owner + 1) + source
            own = new + weight * hidden
            multiply_tall(recurrent, hidden, hidden, old + weight * hidden, own, 0)
            own[owner] += x if source < 0 else before[source]
            for unit in range(hidden):
                own[unit] *= after[unit] * (1.0 - after[unit])


@inlined
def _add_gradient(
    hidden: int, weights: Rows, gradient: Rows, error: Vector, state: Rows, derivative: Rows
) -> None:
    _, _, to_output = split(weights, hidden)
    _, _, to_output_slope = split(gradient, hidden)
    for weight in range(hidden * (hidden + 1)):
        total = splat(0.0, weights)
        for unit in range(hidden):
            total = fma(to_output[unit], derivative[weight * hidden + unit], total)
        gradient[weight] = fma(error, total, gradient[weight])
    for unit in range(hidden):
        to_output_slope[unit] = fma(error, state[unit], to_output_slope[unit])
