"""Simulator steps a second for a population on two poles, against JAX with jit, vmap and scan."""

from collections.abc import Iterator
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from timing import Row, race, require_agreement

from evornn.networks import rnn
from evornn.simulators import cart_poles
from evornn.tasks.episodes import Episodes
from evornn.training import search

HIDDEN, STEPS = 3, 1000
_MASSES = np.float32(cart_poles.MASSES)
_LENGTHS = np.float32(cart_poles.HALF_LENGTHS)


def rows() -> Iterator[Row]:
    """The networks are near one that balances, so that neither side gains by stopping an episode early."""
    task = Episodes(cart_poles.CartPoles(cart_poles.Shape(2), gain=3.0), STEPS, STEPS)
    rng = np.random.default_rng(0)
    network = rnn.build(rnn.Settings(hidden=HIDDEN, bias=0), task.ports, rng)
    settings = search.Settings(budget=10**7, bound=20, start="random", optimiser={"name": "cma_es"})
    balancing = search.train(network, task, settings, rng).weights
    near = balancing + rng.normal(0, 1e-4, (8192, network.size))
    player, start = task.player(network), task.simulator.starts
    near = near[player.play(near, start, STEPS)[0][:, 0] == STEPS]
    peer = jax.jit(jax.vmap(lambda weights: _episode(weights, jnp.float32(start[0]))))
    for size in (32, 1024):
        population = np.resize(near, (size, network.size))
        work = f"pole_steps_{size}"
        on_device = jnp.float32(population)
        require_agreement(work, 1 - float(peer(on_device).mean()) / STEPS, 0.02)
        row = race(
            work,
            "JAX",
            lambda population=population: [player.play(population, start, STEPS) for _ in range(10)],
            lambda on_device=on_device: [peer(on_device).block_until_ready() for _ in range(10)],
        )
        print(f"{work}: {10 * size * STEPS / row.ours_seconds:.3g} steps a second")
        yield row


def _episode(weights: Any, start: Any) -> Any:
    """With a scalar for each quantity in place of these small arrays, JAX is slower still."""
    matrix = weights[: -HIDDEN - 1].reshape(HIDDEN, -1)
    readout = weights[-HIDDEN - 1 :]

    def step(carried: Any, _: Any) -> Any:
        units, state, alive = carried
        seen = 3 * state[::2] / jnp.float32([2.4, 0.52, 0.52])
        units = jnp.tanh(matrix[:, :-1] @ jnp.concatenate([units, seen]))
        force = 10 * jnp.tanh(readout[:-1] @ units + readout[-1])
        force = jnp.where(force < 0, jnp.minimum(force, -10 / 256), jnp.maximum(force, 10 / 256))
        state = _runge_kutta(_runge_kutta(state, force), force)
        alive &= (abs(state[0]) < 2.4) & (abs(state[2::2]) < np.radians(36)).all()
        return (units, state, alive), alive

    return jax.lax.scan(step, (jnp.zeros(HIDDEN), start, True), length=STEPS)[1].sum()


def _runge_kutta(state: Any, force: Any) -> Any:
    first = _slope(state, force)
    second = _slope(state + 0.005 * first, force)
    third = _slope(state + 0.005 * second, force)
    return state + 0.01 / 6 * (first + 2 * second + 2 * third + _slope(state + 0.01 * third, force))


def _slope(state: Any, force: Any) -> Any:
    sines, cosines, speeds = jnp.sin(state[2::2]), jnp.cos(state[2::2]), state[3::2]
    pulls = 2e-6 * speeds / (_MASSES * _LENGTHS) - 9.8 * sines
    pushes = _MASSES * (_LENGTHS * speeds**2 * sines + 0.75 * pulls * cosines)
    cart = (force - 5e-4 * jnp.sign(state[1]) + pushes.sum()) / (
        1 + (_MASSES * (1 - 0.75 * cosines**2)).sum()
    )
    poles = -0.75 * (cart * cosines + pulls) / _LENGTHS
    return jnp.stack([state[1::2], jnp.append(cart, poles)], axis=1).ravel()
