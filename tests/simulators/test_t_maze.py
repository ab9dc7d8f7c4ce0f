"""The maze under moves and a policy that are built by hand."""

import numpy as np
import pytest

from evornn.networks import rnn
from evornn.networks.player import Player, new_log
from evornn.simulators.t_maze import TMaze


def walk(moves):
    """With the cue north, and then south."""
    maze = TMaze(2)
    network = rnn.build(rnn.Settings(hidden=3), maze.ports, None)
    log = new_log(maze, len(moves), 2, np.float32)
    log.actions[:] = np.eye(4)[["EWNS".index(move) for move in moves], :, None]
    returns, lengths = Player(network, maze).play(np.zeros((1, network.size)), maze.starts, len(moves), log)
    return returns[0], lengths[0].tolist(), log.observations[:, :, :2]


@pytest.mark.parametrize(
    ("moves", "returns", "length"),
    [
        ("EENEE", (4, -0.1), 3),
        ("EES", (-0.1, 4), 3),
        ("WNESEEN", (3.6, -0.5), 7),  # into the wall at the start twice, in the corridor, and at the junction
        ("EEWN", (-0.1, -0.1), 4),
        ("EWEW", (0, 0), 4),
    ],
)
def test_the_rewards_follow_the_moves(moves, returns, length):
    found, lengths, _ = walk(moves)
    assert found == pytest.approx(returns, abs=1e-6)
    assert lengths == [length, length]


def test_the_cue_shows_at_the_start_alone():
    north, south = walk("EEN")[2].transpose(2, 0, 1).tolist()
    assert north == [[0, 1, 1], [1, 0, 1], [0, 1, 0]]
    assert south == [[1, 1, 0], [1, 0, 1], [0, 1, 0]]


@pytest.mark.parametrize(("latch", "mean_return"), [(5, 4), (0, 1.95)])
def test_only_a_policy_that_remembers_the_cue_turns_right_both_times(latch, mean_return):
    maze = TMaze(50)
    network = rnn.build(rnn.Settings(hidden=3), maze.ports, None)
    # The first unit latches the cue, and the second is on at the junction.
    cell = [[latch, 0, 0, -3, 0, 3, 0], [0, 0, 0, -9, 0, -9, 5], [0] * 7]
    readout = [[0, -5, 0, 0], [0, 0, 0, -9], [1, 0, 0, 0], [-1, 0, 0, 0]]
    returns, lengths = Player(network, maze).play(np.append(cell, readout)[None], maze.starts, 100)
    assert returns.mean() == pytest.approx(mean_return)
    assert lengths.tolist() == [[51, 51]]
