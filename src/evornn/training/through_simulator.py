"""Adam on the gradient through the network and the simulator together.

It needs what a black box does not give: the simulator's derivatives, and a smooth cost in place of the
reward. The cost is the mean square of the state, up to the episode's end. The derivatives are central
differences in double precision, and each step is charged as if it were backpropagated by hand.
"""

from typing import Any

import numpy as np
from pydantic import Field

from evornn.contracts import PASSES_PER_GRADIENT, Array, Fit, Section
from evornn.errors import UserError
from evornn.kernels import methods
from evornn.kernels.blocks import block, fill_lanes
from evornn.kernels.compilation import kernel
from evornn.kernels.vector import fma, registers, rows, shared, splat
from evornn.networks.player import Log, new_log
from evornn.networks.rnn import Rnn
from evornn.simulators.cart_poles import CartPoles
from evornn.tasks.episodes import Episodes
from evornn.training.ledger import Ledger
from evornn.training.unrolled import Learner, Tape, clear, step_back

NETWORKS = ("rnn",)
LOSSES = ("reward",)
_NUDGE = 1e-6


class Settings(Section):
    budget: int = Field(ge=1)
    """The budget is in simulator steps, and a step with its gradient costs three."""
    learning_rate: float = Field(default=0.01, gt=0)
    clip: float = Field(default=0.01, gt=0)
    """The largest norm of a gradient."""
    cart_weight: float = Field(default=0.1, ge=0)
    """The weight in the cost of the cart's position and velocity, against those of a pole."""
    velocity_weight: float = Field(default=0.01, ge=0)
    """The weight of a velocity, against that of its position."""
    decay: float = Field(default=1.0, gt=0, le=1)
    """The state's gradient shrinks by this at each step back, which keeps it from exploding."""
    patience: int | None = Field(default=None, ge=1)
    """Start again from new weights after this many episodes with none longer."""


def cost_weights(simulator: CartPoles, settings: Settings) -> Array:
    bodies = [settings.cart_weight, *[1.0] * simulator.shape.poles]
    return np.outer(bodies, [1.0, settings.velocity_weight]).ravel()


def fill_gradient(learner: Learner, simulator: CartPoles, log: Log, steps: int, settings: Settings) -> None:
    """Of the cost of the log's first episode."""
    states = log.states[:steps, :, 0].astype(np.float64)
    points = np.hstack([np.vstack([simulator.starts, states[:-1]]), log.actions[:steps, :, 0]])
    by_states = 2 * cost_weights(simulator, settings) * states / steps
    learner.outputs(log.observations[:steps])
    dtype = learner.weights.dtype
    jacobians = np.ascontiguousarray(_jacobians(simulator, points), dtype)
    _backward(learner.tape, jacobians, np.ascontiguousarray(by_states, dtype), settings.decay)


def _jacobians(simulator: CartPoles, points: Array) -> Array:
    """For each state and action: the derivatives, by each of them, of the next state and observation."""
    steps, size = points.shape
    nudges = _NUDGE * np.eye(size)
    nudged = np.stack([points[:, None] + nudges, points[:, None] - nudges]).reshape(-1, size)
    results = np.empty((len(nudged), size - 1 + simulator.ports.inputs))
    _transitions(simulator, nudged, block(size + simulator.ports.inputs, dtype=np.float64), results)
    above, below = results.reshape(2, steps, size, -1)
    return np.asarray((above - below) / (2 * _NUDGE))


@kernel
def _transitions(simulator: Any, points: Array, room: Array, results: Array) -> None:
    """The observation overwrites the action, which follows the state."""
    size = points.shape[1] - 1
    for first in range(0, len(points), room.shape[1]):
        count = fill_lanes(room, points, first)
        methods.act(simulator, rows(room), rows(room) + size)
        methods.observe(simulator, rows(room), rows(room) + size)
        for lane in range(count):
            for row in range(results.shape[1]):
                results[first + lane, row] = room[row, lane]


@kernel
def _backward(tape: Tape, jacobians: Array, by_states: Array, decay: float) -> None:
    layout = tape.cell.layout
    size = by_states.shape[1]
    by_observation = rows(tape.by_frame) + layout.hidden
    by_result = registers(by_observation)
    by_point = registers(by_observation)
    clear(tape, 0)
    for row in range(size):
        by_point[row] = 0.0
    for t in range(len(by_states) - 1, -1, -1):
        for row in range(size):
            by_result[row] = fma(by_point[row], decay, by_states[t, row])
        for row in range(layout.inputs):
            by_result[size + row] = by_observation[row] * decay
        for row in range(size + 1):
            total = splat(0.0, by_result)
            for column in range(size + layout.inputs):
                total = fma(shared(jacobians[t, row])[column], by_result[column], total)
            by_point[row] = total
        step_back(tape, 0, t, by_point + size)
    methods.sum_gradient(tape.cell, rows(tape.strands[0]), rows(tape.frames[0]), len(by_states))
    for index in range(tape.strands.shape[1]):
        tape.gradient[index] = tape.strands[0, index, 0]


def train(network: Rnn, task: Episodes, settings: Settings, rng: np.random.Generator) -> Fit:
    simulator = task.simulator
    if not isinstance(simulator, CartPoles):
        raise UserError("through_simulator needs a smooth simulator, so it can train only on the poles.")
    ledger = Ledger(network, task, settings.budget)
    log = new_log(simulator, task.limit, 1, network.dtype)
    while not ledger.finished:
        learner = Learner(network, network.start(rng, task.limit), task.limit, settings.learning_rate)
        longest = waited = 0
        while not ledger.finished and waited != settings.patience:
            log.actions[:] = 0
            returns, lengths = ledger.objective.player.play(
                learner.weights[None], simulator.starts, task.limit, log
            )
            ledger.charge(lengths, PASSES_PER_GRADIENT)
            ledger.offer(learner.weights, 1 - returns.item() / task.goal)
            waited = 0 if lengths.item() > longest else waited + 1
            longest = max(longest, lengths.item())
            fill_gradient(learner, simulator, log, lengths.item(), settings)
            learner.update(settings.clip)
    return ledger.fit()
