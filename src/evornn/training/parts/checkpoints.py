"""Choosing among the weights that training passed through."""

import numpy as np

from evornn.contracts import Array, Objective


def losses_of(objective: Objective, population: Array) -> Array:
    """NaN ranks last."""
    losses = np.empty(len(population))
    objective.evaluate(population, losses)
    return np.where(np.isnan(losses), np.inf, losses)
