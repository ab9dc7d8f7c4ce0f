"""A user's cell as one of our networks."""

from dataclasses import dataclass
from typing import Any

import jax
import numpy as np

from evornn.contracts import Array, Examples, Objective, Ports
from evornn.networks.jax_cells.population import PopulationObjective, power_of_two
from evornn.networks.jax_cells.traced import Traced
from evornn.networks.model import NetworkModel
from evornn.networks.recurrent import readout_start
from evornn.user_code import loading, watchdog

_PROBED_STEPS = 8


class CellNetwork:
    def __init__(self, traced: Traced, settings: Any, ports: Ports) -> None:
        self.traced = traced
        self.settings = settings
        self.ports = ports
        self.size = traced.size
        self.dtype = traced.dtype

    def start(self, rng: np.random.Generator, longest_sequence: int) -> Array:
        cell = self.traced.cell_start(int(rng.integers(2**31)))
        return np.concatenate([cell, readout_start(self.ports.outputs, self.traced.hidden, rng)])

    def require_finite_outputs(self) -> None:
        if not np.isfinite(self.episode_outputs(*self._probe())).all():
            raise self.traced.own.fault(
                "step", "gave an output that is not finite, within eight steps of the start"
            )

    def require_finite_gradient(self) -> None:
        by_outputs = np.ones((_PROBED_STEPS, self.ports.outputs, 1), self.dtype)
        with loading.locating_errors(f"The gradient of {self.traced.own.name}", (), watchdog.IMPORT_SECONDS):
            gradient = self.episode_gradient(*self._probe(), by_outputs)
        if not np.isfinite(gradient).all():
            raise self.traced.own.fault(
                "step", "has a gradient that is not finite. Look for a root, a norm or a log of zero"
            )

    def _probe(self) -> tuple[Array, Array]:
        """First weights and a short episode: what overflows here is the cell's fault, and not training's."""
        rng = np.random.default_rng(0)
        weights = self.start(rng, _PROBED_STEPS)
        episode = rng.normal(size=(_PROBED_STEPS, self.ports.inputs, 1))
        return weights.astype(self.dtype), episode.astype(self.dtype)

    def objective(self, examples: Examples, training: bool = True) -> Objective:
        return PopulationObjective(self.traced, examples)

    def operations(self, examples: Examples) -> int:
        return self.size * len(examples.targets)

    def model(self, weights: Array, learnt: Examples | None = None) -> "CellModel":
        return CellModel(self.ports, self.traced, jax.device_put(weights.astype(self.dtype)))

    def handed_on(self, states: Any) -> Any:
        """Each row's state goes to the next, as in `training/windows.py`. One that overflowed rests."""

        def moved(reached: Any, rest: Any) -> Array:
            return np.concatenate([[rest], np.where(np.isfinite(reached), reached, rest)[:-1]])

        return jax.tree.map(moved, states, self.traced.rest)

    def episode_outputs(self, weights: Array, observations: Array) -> Array:
        """Both are (steps, rows, episodes), as in a player's log."""
        outputs = np.asarray(self.traced.outputs(weights, _padded(observations)))
        return outputs[: len(observations)].swapaxes(1, 2)

    def episode_gradient(self, weights: Array, observations: Array, by_outputs: Array) -> Array:
        return np.asarray(self.traced.pulled_back(weights, _padded(observations), by=_padded(by_outputs)))


def _padded(episodes: Array) -> Array:
    """To a power of two of steps, so that few lengths are compiled."""
    return np.pad(episodes.swapaxes(1, 2), ((0, power_of_two(len(episodes)) - len(episodes)), (0, 0), (0, 0)))


@dataclass
class CellModel(NetworkModel):
    ports: Ports
    traced: Traced
    weights: Any

    def rest(self) -> list[Any]:
        """A list of one, since JAX changes no array in place."""
        return [self.traced.rest]

    def advance(self, state: list[Any], inputs: Array, known: int) -> Array:
        padded = np.zeros((power_of_two(len(inputs)), self.ports.inputs), self.traced.dtype)
        padded[: len(inputs)] = inputs
        state[0], outputs = self.traced.advance(self.weights, state[0], padded, known, len(inputs))
        return np.asarray(outputs, float)[: len(inputs)]
