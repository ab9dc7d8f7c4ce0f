"""The poles against SciPy's integrator, and against the equations of motion from Lagrange's."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from evornn.networks import rnn
from evornn.networks.player import Player, new_log
from evornn.simulators.cart_poles import CartPoles, Shape


def slope(_, state, force):
    """The mass matrix of a cart with uniform rods, solved for the accelerations."""
    angles, speeds = state[2::2], state[3::2]
    masses, lengths = np.array([0.1, 0.01])[: len(angles)], np.array([0.5, 0.05])[: len(angles)]
    matrix = np.diag([1 + masses.sum(), *(4 / 3 * masses * lengths**2)])
    matrix[0, 1:] = matrix[1:, 0] = masses * lengths * np.cos(angles)
    on_cart = force - 5e-4 * np.sign(state[1]) + (masses * lengths * speeds**2 * np.sin(angles)).sum()
    on_poles = 9.8 * masses * lengths * np.sin(angles) - 2e-6 * speeds
    return np.column_stack([state[1::2], np.linalg.solve(matrix, [on_cart, *on_poles])]).ravel()


def pushed(simulator, outputs, start, dtype=np.float64):
    """The log of an episode in which a network of zeros has these outputs as its noise."""
    network = rnn.build(rnn.Settings(hidden=3), simulator.ports, None, dtype)
    log = new_log(simulator, len(outputs), 1, dtype)
    log.actions[:, 0, 0] = outputs
    returns, lengths = Player(network, simulator).play(np.zeros((1, network.size)), start, len(outputs), log)
    return log, returns.item(), lengths.item()


@pytest.mark.parametrize("poles", [1, 2])
def test_each_step_equals_scipys_until_a_pole_falls(poles, rng):
    simulator = CartPoles(Shape(poles), gain=2.0)
    outputs = rng.normal(0, 0.3, 200)
    start = simulator.starts + np.pad([-2, 3], (0, 2 * poles))  # so that the cart's friction keeps its sign
    log, reward, length = pushed(simulator, outputs, start)
    states = np.vstack([start, log.states[:length, :, 0]])
    forces = 10 * np.tanh(outputs)
    forces = np.sign(forces) * np.maximum(abs(forces), 10 / 256)
    for t in range(length):
        exact = solve_ivp(slope, (0, 0.02), states[t], args=(forces[t],), rtol=1e-11, atol=1e-12).y[:, -1]
        assert states[t + 1] == pytest.approx(exact, rel=1e-4, abs=2e-5)
    fallen = abs(states[:, 2::2]).max(axis=1) >= np.radians(12 if poles == 1 else 36)
    assert (list(np.flatnonzero(fallen)), reward) == ([length], length - 1)
    assert log.observations[:length, :, 0] == pytest.approx(
        2 * states[:-1, ::2] / [2.4, 0.52, 0.52][: poles + 1]
    )


def test_an_episode_ends_at_the_end_of_the_track():
    _, _, length = pushed(CartPoles(Shape(1), gain=2.0), np.zeros(20), np.array([[2.35, 1.0, 0, 0]]))
    assert length == 3


def test_a_linear_controller_that_sees_the_velocities_keeps_the_pole_up():
    simulator = CartPoles(Shape(1, velocities=1))
    network = rnn.build(rnn.Settings(hidden=3), simulator.ports, None)
    cell, readout = np.zeros((3, 8)), np.array([10.0, 0, 0, 0])
    cell[0, 3:7] = np.array([1 * 2.4, 30 * 0.52, 2 * 2.4, 7 * 0.52]) / 100  # by x, θ, x' and ω
    population = np.array([np.append(sign * cell, readout) for sign in (1, -1)])
    returns, _ = Player(network, simulator).play(population, simulator.starts, 5000)
    assert returns[0, 0] == 5000
    assert returns[1, 0] < 20


def test_a_networks_episode_does_not_depend_on_its_lane_or_its_neighbours(rng):
    simulator = CartPoles(Shape(2))
    network = rnn.build(rnn.Settings(hidden=3), simulator.ports, None)
    player, population = Player(network, simulator), rng.normal(0, 0.3, (37, network.size))
    starts = np.vstack([simulator.starts, -simulator.starts / 2])
    together = player.play(population, starts, 1000)[1]
    assert len(np.unique(together)) > 10
    assert together.tolist() == [player.play(each[None], starts, 1000)[1][0].tolist() for each in population]
