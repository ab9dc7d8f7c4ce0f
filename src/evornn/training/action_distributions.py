"""How a policy explores: an action is its outputs plus noise. Both are (steps, outputs, episodes)."""

import numpy as np

from evornn import exact
from evornn.contracts import Array


class Gaussian:
    """For a continuous action. Its one parameter is the log of the noise's SD."""

    def noise(self, shape: tuple[int, ...], log_sd: float, rng: np.random.Generator) -> Array:
        return np.asarray(exact.exp(log_sd) * rng.standard_normal(shape))

    def log_likelihood(self, actions: Array, outputs: Array, log_sd: float) -> tuple[Array, Array, Array]:
        """Up to a constant, with its derivatives by the outputs and by the parameter."""
        precision = exact.exp(-log_sd)
        scaled = (actions - outputs) * precision
        squares = np.square(scaled)
        return (-squares / 2 - log_sd).sum(axis=1), scaled * precision, (squares - 1).sum(axis=1)

    def entropy_gradient(self, outputs: Array) -> tuple[Array | float, float]:
        return 0.0, outputs.shape[1]


class Categorical:
    """For a choice, which is the largest entry. With Gumbel's noise, that is a draw from the softmax."""

    def noise(self, shape: tuple[int, ...], log_sd: float, rng: np.random.Generator) -> Array:
        return np.asarray(-exact.log(-exact.log(rng.random(shape))))

    def log_likelihood(self, actions: Array, outputs: Array, log_sd: float) -> tuple[Array, Array, Array]:
        chosen = actions == actions.max(axis=1, keepdims=True)
        logs = _log_softmax(outputs)
        likelihood = (chosen * logs).sum(axis=1)
        return likelihood, chosen - exact.exp(logs), np.zeros_like(likelihood)

    def entropy_gradient(self, outputs: Array) -> tuple[Array | float, float]:
        logs = _log_softmax(outputs)
        chances = exact.exp(logs)
        return chances * ((chances * logs).sum(axis=1, keepdims=True) - logs), 0.0


def _log_softmax(outputs: Array) -> Array:
    shifted = outputs - outputs.max(axis=1, keepdims=True)
    return np.asarray(shifted - exact.log(exact.exp(shifted).sum(axis=1, keepdims=True)))
