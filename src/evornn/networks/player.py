"""Recurrent networks that act in a simulator, with a network and its episode in each lane."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from evornn.contracts import Array
from evornn.kernels import methods
from evornn.kernels.blocks import aligned_zeros, block, fill_lanes
from evornn.kernels.compilation import inlined, kernel
from evornn.kernels.signals import serve_signals
from evornn.kernels.vector import rows, splat, where_less
from evornn.networks.recurrent import Recurrent, at_rest, read_out

EPISODE_MULTIPLE = 16
"""A log has a multiple of this many episodes, which fills whole vectors on every CPU."""


class Log(NamedTuple):
    """What happened at each step, as (steps, rows, episodes). An episode's later steps mean nothing."""

    observations: Array
    actions: Array
    """Whatever it holds beforehand is added to the network's outputs, as noise."""
    rewards: Array
    states: Array
    """The simulator's state after each step."""


def new_log(simulator: Any, steps: int, episodes: int, dtype: DTypeLike) -> Log:
    width = -(-episodes // EPISODE_MULTIPLE) * EPISODE_MULTIPLE
    heights = simulator.ports.inputs, simulator.ports.outputs, 1, simulator.starts.shape[1]
    return Log(*(aligned_zeros((steps, height, width), dtype) for height in heights))


class _Table(NamedTuple):
    """Room for one vector of episodes."""

    cell: Any
    simulator: Any
    weights: Array
    frames: Array
    state: Array
    observation: Array
    action: Array
    tallies: Array
    """Whether each episode goes on, its return, and its length."""

    @kernel
    def play(
        self, population: Array, starts: Array, limit: int, log: Log, returns: Array, lengths: Array
    ) -> None:
        lanes = self.tallies.shape[1]
        for first in range(0, len(population), lanes):
            serve_signals()
            count = fill_lanes(self.weights, population, first)
            fill_lanes(self.state, starts, first)
            for lane in range(lanes):
                self.tallies[0, lane] = lane < count
            _episodes(self, limit, log, first // lanes)
            for lane in range(count):
                returns[first + lane] = self.tallies[1, lane]
                lengths[first + lane] = self.tallies[2, lane]


@inlined
def _episodes(table: _Table, limit: int, log: Log, group: int) -> None:
    layout = table.cell.layout
    weights = rows(table.weights)
    state = rows(table.state)
    observation = rows(table.observation)
    action = rows(table.action)
    groups = log.rewards.shape[2] // table.tallies.shape[1]
    before, frame = at_rest(layout, table.frames)
    alive = rows(table.tallies)[0]
    total = length = splat(0.0, weights)
    for t in range(limit):
        is_logged = t < len(log.rewards)
        methods.observe(table.simulator, state, observation)
        methods.fill_frame(table.cell, weights, observation, before, frame, t)
        read_out(layout, weights, frame + layout.hidden_row, action)
        if is_logged:
            for row in range(layout.inputs):
                rows(log.observations[t])[row * groups + group] = where_less(
                    0.0, alive, observation[row], 0.0
                )
            for row in range(layout.outputs):
                action[row] += rows(log.actions[t])[row * groups + group]
                rows(log.actions[t])[row * groups + group] = where_less(0.0, alive, action[row], 0.0)
        reward, goes_on = methods.act(table.simulator, state, action)
        reward = where_less(0.0, alive, reward, 0.0)
        if is_logged:
            rows(log.rewards[t])[group] = reward
            for row in range(len(table.state)):
                rows(log.states[t])[row * groups + group] = state[row]
        total += reward
        length += alive
        rows(table.tallies)[0] = alive = where_less(0.0, alive, goes_on, 0.0)
        before, frame = frame, before
        if t % 4 == 3 and not _any_alive(table.tallies):
            break
    rows(table.tallies)[1] = total
    rows(table.tallies)[2] = length


@inlined
def _any_alive(tallies: Array) -> bool:
    count = 0
    for lane in range(tallies.shape[1]):
        count += tallies[0, lane] > 0
    return count > 0


class Player:
    def __init__(self, network: Recurrent, simulator: Any) -> None:
        layout = network.cell.layout
        heights = network.size, 2 * layout.frame, simulator.starts.shape[1], layout.inputs, layout.outputs, 3
        table = _Table(network.cell, simulator, *(block(height, dtype=network.dtype) for height in heights))
        self._no_log = new_log(simulator, 0, 1, network.dtype)
        matrix = np.empty((0, 0))
        self._play = methods.bound(table, "play", matrix, matrix, 0, self._no_log, np.empty(0), np.empty(0))

    def play(
        self, population: Array, starts: Array, limit: int, log: Log | None = None
    ) -> tuple[Array, Array]:
        """The return and the length of each network's episode from each start, as (networks, starts).

        A log's episodes are in that order too.
        """
        shape = len(population), len(starts)
        population = np.repeat(population.astype(np.float64, copy=False), shape[1], axis=0)
        starts = np.ascontiguousarray(np.tile(starts, (shape[0], 1)), np.float64)
        if log and log.rewards.shape[2] < len(population):
            raise ValueError("the log has no room for so many episodes")
        returns, lengths = np.empty((2, len(population)))
        self._play(population, starts, limit, log or self._no_log, returns, lengths)
        return returns.reshape(shape), lengths.reshape(shape).astype(int)
