"""Evolino's evaluation on Mackey-Glass, the cells and then the readout's residual, against JAX."""

import functools
from collections.abc import Iterator
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from timing import Row, race, require_agreement

from evornn.contracts import Examples
from evornn.networks import evolino_lstm
from evornn.series import mackey_glass
from evornn.training.checkpoints import losses_of

POPULATION, CELLS, STEPS, WASHOUT, FEEDBACK, FORGET_BIAS = 60, 30, 3000, 100, 3.0, 1.25
# The precision of the cells, and how far two libraries' rounding moves a typical loss.
PRECISIONS = {"double": (np.float64, 1e-6), "single": (np.float32, 0.05)}


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(2005)
    series = mackey_glass.Settings(length=STEPS + 1, sample_every=10, transient=1000)
    values = np.tanh(mackey_glass.generate(series)["x"] - 1)
    examples = Examples(values[:-1, None], values[1:], WASHOUT)
    for precision, (dtype, limit) in PRECISIONS.items():
        settings = evolino_lstm.Settings(
            cells=CELLS,
            cell_input="tanh",
            bias_input=True,
            feedback_scale=FEEDBACK,
            forget_bias=FORGET_BIAS,
            search_precision=precision,
        )
        network, work = evolino_lstm.build(settings, examples.ports, rng), f"evolino_population_{precision}"
        population = rng.uniform(-0.15, 0.15, (POPULATION, network.size))
        ours = functools.partial(losses_of, network.objective(examples), population)
        theirs = functools.partial(_peer_losses, population.astype(dtype), values)
        require_agreement(f"{work}, median relative loss", np.median(np.abs(ours() / theirs() - 1)), limit)
        yield race(work, "JAX", ours, theirs, rounds=3)


def _peer_losses(population: np.ndarray, values: np.ndarray) -> np.ndarray:
    with jax.enable_x64():
        return np.asarray(_losses(population, values))


@jax.jit
@functools.partial(jax.vmap, in_axes=(0, None))
def _losses(weights: Any, values: Any) -> Any:
    matrix = weights.reshape(CELLS, 4, -1).transpose(1, 0, 2).reshape(4 * CELLS, -1)

    def step(state: Any, x: Any) -> Any:
        c, s = state
        i, f, o, net = jnp.split(matrix[:, :-2] @ c + matrix[:, -2] * x + matrix[:, -1], 4)
        s = jnp.tanh(net) * jax.nn.sigmoid(i) + jax.nn.sigmoid(f + FORGET_BIAS) * s
        c = jnp.tanh(jax.nn.sigmoid(o) * s)
        return (c, s), jnp.concatenate([c, s])

    rest = jnp.zeros(CELLS, weights.dtype)
    basis = jax.lax.scan(step, (rest, rest), (FEEDBACK * values[:-1]).astype(weights.dtype))[1]
    # With the targets as a last column, the corner of R is the residual's norm.
    triangle = jnp.linalg.qr(jnp.column_stack([basis, values[1:]])[WASHOUT:], mode="r")
    return triangle[-1, -1] ** 2 / (STEPS - WASHOUT)
