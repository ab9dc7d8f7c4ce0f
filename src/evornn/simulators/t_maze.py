"""A corridor with a junction at its end, after Bakker (2002). A cue at the start says which way to turn.

The network sees whether it is at the start, in the corridor or at the junction, and the cue only at the
start. Its largest output moves it east, west, north or south. A turn at the junction ends the episode.
The state is its place, and the cue: 1 for north and -1 for south.
"""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array, Ports
from evornn.kernels.compilation import inlined
from evornn.kernels.vector import Rows, Vector, maximum, splat, where_less

EAST, WEST, NORTH, SOUTH = range(4)
PRIZE = 4.0
PENALTY = 0.1
"""For the wrong turn, and for walking into a wall."""


class TMaze(NamedTuple):
    length: int
    """The steps from the start to the junction."""
    gain: float = 1.0

    @property
    def ports(self) -> Ports:
        return Ports(3, (4,))

    @property
    def starts(self) -> Array:
        return np.array([[0.0, 1.0], [0.0, -1.0]])

    @inlined
    def observe(self, state: Rows, observation: Rows) -> None:
        """The start is 011 or 110, the corridor 101, and the junction 010."""
        at_start = where_less(state[0], 0.5, 1.0, 0.0)
        at_junction = where_less(state[0], self.length - 0.5, 0.0, 1.0)
        in_corridor = 1.0 - at_start - at_junction
        observation[0] = self.gain * (in_corridor + where_less(state[1], 0.0, at_start, 0.0))
        observation[1] = self.gain * (at_start + at_junction)
        observation[2] = self.gain * (in_corridor + where_less(0.0, state[1], at_start, 0.0))

    @inlined
    def act(self, state: Rows, action: Rows) -> tuple[Vector, Vector]:
        largest = action[EAST]
        choice = splat(EAST, action)
        for direction in (WEST, NORTH, SOUTH):
            choice = where_less(largest, action[direction], direction, choice)
            largest = maximum(action[direction], largest)
        at_junction = where_less(state[0], self.length - 0.5, 0.0, 1.0)
        past_start = where_less(state[0], 0.5, 0.0, 1.0)
        move = _is(choice, EAST) * (1.0 - at_junction) - _is(choice, WEST) * past_start
        turn = (_is(choice, NORTH) - _is(choice, SOUTH)) * at_junction
        state[0] += move
        reward = where_less(0.0, turn * state[1], PRIZE, (abs(move) - 1.0) * PENALTY)
        return reward, 1.0 - abs(turn)


@inlined
def _is(choice: Vector, direction: int) -> Vector:
    return where_less(abs(choice - direction), 0.5, 1.0, 0.0)
