"""A user's cell and its readout, as compiled functions of the flat weights."""

import json
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.flatten_util import ravel_pytree

from evornn.contracts import Array, Ports
from evornn.user_code.functions import OwnFunctions

_MOST_KEPT = 16
_KEPT: dict[tuple[int, str, Ports], "Traced"] = {}
_LOSSES = {
    "squared": lambda outputs, targets: jnp.square(outputs - targets),
    "absolute": lambda outputs, targets: jnp.abs(outputs - targets),
    "logistic": lambda outputs, targets: jax.nn.softplus(jnp.where(targets > 0, -outputs, outputs)),
    "sigmoid": lambda outputs, targets: jax.nn.sigmoid(jnp.where(targets > 0, -outputs, outputs)),
}


def of(own: OwnFunctions, settings: str, ports: Ports) -> "Traced":
    """JAX keeps what it has compiled with the function, so runs and trials share this object."""
    key = id(own.holder), settings, ports
    _KEPT[key] = _KEPT.pop(key) if key in _KEPT else Traced(own, json.loads(settings), ports)
    if len(_KEPT) > _MOST_KEPT:
        del _KEPT[next(iter(_KEPT))]
    return _KEPT[key]


class Traced:
    """Sequences are (steps, rows, columns): several run side by side, a row each."""

    def __init__(self, own: OwnFunctions, settings: dict[str, Any], ports: Ports) -> None:
        self.own = own
        self._settings = settings
        self._ports = ports
        params, self.rest = self._init(0)
        flat, self._unravel = ravel_pytree(params)
        self.dtype = flat.dtype
        self.cell_size = len(flat)
        self.hidden = self._checked_width(params)
        self.size = self.cell_size + ports.outputs * (self.hidden + 1)
        self.population_outputs = jax.jit(jax.vmap(self._outputs_at, (0, None, None, None)))
        self.loss_gradient = jax.jit(jax.grad(self._mean_loss, has_aux=True), static_argnames="loss")
        self.outputs = jax.jit(self._from_rest)
        self.pulled_back = jax.jit(jax.grad(lambda *given, by: jnp.vdot(self._from_rest(*given), by)))
        self.advance = jax.jit(self._advance)

    def cell_start(self, seed: int) -> Array:
        return np.asarray(ravel_pytree(self._init(seed)[0])[0], float)

    def at_rest(self, rows: int) -> Any:
        return jax.tree.map(lambda leaf: jnp.broadcast_to(leaf, (rows, *leaf.shape)), self.rest)

    def _init(self, seed: int) -> tuple[Any, Any]:
        made = self.own.call("init", jax.random.key(seed), self._ports.inputs, dict(self._settings))
        if not (isinstance(made, tuple) and len(made) == 2):
            raise self.own.fault("init", "must return a pair: the parameters, and the state at rest")
        for leaf in jax.tree.leaves(made):
            if not isinstance(leaf, jax.Array | np.ndarray | np.generic | float | int):
                raise self.own.fault("init", f"returned a {type(leaf).__name__}, where only arrays may be")
        params, state = jax.tree.map(jnp.asarray, made)
        leaves = jax.tree.leaves(params)
        if not leaves or not all(jnp.issubdtype(leaf.dtype, jnp.floating) for leaf in leaves):
            raise self.own.fault("init", "must return parameters that are all floats. Keep sizes out of them")
        return params, jax.tree.map(
            lambda leaf: leaf.astype(leaf.dtype), state
        )  # a scalar's type is then firm

    def _checked_width(self, params: Any) -> int:
        made = jax.eval_shape(self._step, params, self.rest, jnp.zeros(self._ports.inputs, self.dtype))
        before, after = (
            jax.tree.map(lambda leaf: f"{leaf.dtype}{list(leaf.shape)}", s) for s in (self.rest, made[0])
        )
        if before != after:
            raise self.own.fault("step", f"returned the state {after}, but the state at rest is {before}")
        if getattr(made[1], "ndim", None) != 1:
            raise self.own.fault("step", "must return a vector as its output")
        return int(made[1].shape[0])

    def _step(self, params: Any, state: Any, inputs: Any) -> Any:
        made = self.own.call("step", params, state, inputs)
        if not (isinstance(made, tuple) and len(made) == 2):
            raise self.own.fault("step", "must return a pair: the new state, and the output")
        return made

    def _parts(self, weights: Any) -> tuple[Any, Any, Any]:
        readout = weights[self.cell_size :].reshape(self._ports.outputs, -1)
        return self._unravel(weights[: self.cell_size]), readout[:, :-1], readout[:, -1]

    def _run(self, weights: Any, states: Any, inputs: Any, resets: Any, kept: Any = 1.0) -> tuple[Any, Any]:
        """The last states, and all outputs. `kept` scales what the readout sees: dropout."""
        params, readout, biases = self._parts(weights)

        def one_row(state: Any, row: Any, is_first: Any) -> Any:
            return self._step(params, _where(is_first, self.rest, state), row)

        def step(states: Any, given: Any) -> Any:
            states, units = jax.vmap(one_row)(states, *given)
            return states, (units * kept) @ readout.T + biases

        last: tuple[Any, Any] = jax.lax.scan(step, states, (inputs, resets))
        return last

    def _from_rest(self, weights: Any, inputs: Any) -> Any:
        return self._run(weights, self.at_rest(inputs.shape[1]), inputs, jnp.zeros(inputs.shape[:2], bool))[1]

    def _outputs_at(self, weights: Any, inputs: Any, resets: Any, places: tuple[Any, Any]) -> Any:
        return self._run(weights, self.at_rest(inputs.shape[1]), inputs, resets)[1][places]

    def _mean_loss(self, weights: Any, states: Any, batch: Any, kept: Any, loss: str) -> tuple[Any, Any]:
        inputs, resets, targets, scored = batch
        states, outputs = self._run(weights, states, inputs, resets, kept)
        return jnp.where(scored, _LOSSES[loss](outputs, targets), 0).sum() / jnp.maximum(
            scored.sum(), 1
        ), states

    def _advance(self, weights: Any, state: Any, inputs: Any, known: Any, count: Any) -> tuple[Any, Any]:
        """One sequence, padded after `count` rows. After the `known` ones, it runs on its own output."""
        params, readout, biases = self._parts(weights)
        fed_back = min(self._ports.outputs, self._ports.inputs)

        def step(carried: Any, given: Any) -> Any:
            (state, output), (t, row) = carried, given
            row = jnp.where(t < known, row, row.at[:fed_back].set(output[:fed_back]))
            moved, units = self._step(params, state, row)
            output = readout @ units + biases
            return (_where(t < count, moved, state), output), output

        start = state, jnp.zeros(self._ports.outputs, self.dtype)
        (state, _), outputs = jax.lax.scan(step, start, (jnp.arange(len(inputs)), inputs))
        return state, outputs


def _where(condition: Any, first: Any, second: Any) -> Any:
    return jax.tree.map(lambda one, other: jnp.where(condition, one, other), first, second)
