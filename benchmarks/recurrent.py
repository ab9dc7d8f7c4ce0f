"""A population of LSTMs, and an epoch of Adam, against JAX with jit, vmap and scan."""

import functools
from collections.abc import Iterator
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from peak import multiply_adds_per_second
from timing import Row, race, require_agreement

from evornn.contracts import Examples
from evornn.networks import lstm
from evornn.tasks.supervised import Supervised
from evornn.training import backpropagation
from evornn.training.checkpoints import losses_of

POPULATION, BATCH, UNROLL, RATE = 30, 64, 20, 0.01
STEPS = 37 * BATCH * UNROLL  # lim2019's training span, in whole batches


def smooth_noise(steps: int, rng: np.random.Generator) -> Examples:
    values = np.convolve(rng.normal(size=steps + 8), np.full(8, 0.35), "valid").astype(np.float32)
    return Examples(values[:-1, None], values[1:])


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(2019)
    examples, peak = smooth_noise(STEPS, rng), multiply_adds_per_second()
    for hidden in (5, 10, 20):
        network = lstm.build(lstm.Settings(hidden=hidden), examples.ports, rng)
        population = _population(network, examples, rng)
        yield population
        at_peak = POPULATION * network.operations(examples) / peak
        yield Row(
            f"lstm_share_of_peak_{hidden}",
            "the core's multiply-adds",
            population.ours_seconds,
            at_peak,
            at_peak / population.ours_seconds,
        )
        yield _epoch(network, examples, rng)


def _run(weights: Any, hidden: int, state: Any, inputs: Any) -> Any:
    """One network over (steps, windows) of inputs."""
    matrix, readout = weights[: -hidden - 1].reshape(hidden, 4, -1).transpose(2, 1, 0), weights[-hidden - 1 :]
    matrix = matrix.reshape(hidden + 2, 4 * hidden)

    def step(state: Any, x: Any) -> Any:
        h, c = state
        i, f, o, g = jnp.split(h @ matrix[:-2] + x[..., None] * matrix[-2] + matrix[-1], 4, axis=-1)
        c = jax.nn.sigmoid(f) * c + jax.nn.sigmoid(i) * jnp.tanh(g)
        h = jax.nn.sigmoid(o) * jnp.tanh(c)
        return (h, c), h @ readout[:-1] + readout[-1]

    return jax.lax.scan(step, state, inputs)


def population_losses(hidden: int) -> Any:
    def loss(weights: Any, inputs: Any, targets: Any) -> Any:
        return jnp.mean((_run(weights, hidden, (jnp.zeros(hidden),) * 2, inputs)[1] - targets) ** 2)

    return jax.vmap(loss, in_axes=(0, None, None))


def _population(network: lstm.Lstm, examples: Examples, rng: np.random.Generator) -> Row:
    hidden = network.cell.layout.hidden
    work, population = (
        f"lstm_population_{hidden}",
        np.array([network.start(rng, STEPS) for _ in range(POPULATION)]),
    )
    arguments = jnp.asarray(population), jnp.asarray(examples.inputs[:, 0]), jnp.asarray(examples.targets)
    compiled = jax.jit(population_losses(hidden))
    ours = functools.partial(losses_of, network.objective(examples), population)
    require_agreement(f"{work}, relative losses", np.abs(ours() / compiled(*arguments) - 1).max(), 1e-4)
    return race(work, "JAX", ours, lambda: compiled(*arguments).block_until_ready())


def _epoch(network: lstm.Lstm, examples: Examples, rng: np.random.Generator) -> Row:
    hidden = network.cell.layout.hidden
    work = f"adam_epoch_{hidden}"
    settings = backpropagation.Settings(budget=3, batch=BATCH, unroll=UNROLL, learning_rate=RATE, clip=1.0)
    descent = backpropagation.Descent(network, Supervised(examples), settings, rng)

    def loss(weights: Any, state: Any, inputs: Any, targets: Any) -> Any:
        state, outputs = _run(weights, hidden, state, inputs)
        return jnp.mean((outputs - targets) ** 2), state

    def update(carried: Any, batch: Any) -> Any:
        weights, mean, square, state, count = carried
        gradient, state = jax.grad(loss, has_aux=True)(weights, state, *batch)
        gradient *= jnp.minimum(1, 1 / jnp.linalg.norm(gradient))
        mean, square = 0.9 * mean + 0.1 * gradient, 0.999 * square + 0.001 * gradient**2
        weights -= RATE * mean / (1 - 0.9**count) / (jnp.sqrt(square / (1 - 0.999**count)) + 1e-8)
        return (weights, mean, square, state, count + 1), None

    batches = [
        jnp.asarray(part.reshape(BATCH, -1, UNROLL).transpose(1, 2, 0))
        for part in (examples.inputs, examples.targets)
    ]
    zeros = jnp.zeros(network.size)
    start = jnp.array(descent.weights.copy()), zeros, zeros, (jnp.zeros((BATCH, hidden)),) * 2, 1.0
    epoch = jax.jit(lambda start, batches: jax.lax.scan(update, start, batches)[0][0])
    require_agreement(
        f"{work}, weights", np.abs(descent.run_epochs(1)[0] - epoch(start, batches)).max(), 1e-3
    )
    return race(work, "JAX", lambda: descent.run_epochs(1), lambda: epoch(start, batches).block_until_ready())
