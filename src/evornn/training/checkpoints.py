"""Choosing among the weights that training passed through."""

import numpy as np

from evornn.contracts import Array, Examples, Objective
from evornn.errors import UserError
from evornn.networks.recurrent import RecurrentObjective


def losses_of(objective: Objective, population: Array) -> Array:
    """NaN ranks last."""
    losses = np.empty(len(population))
    objective.evaluate(population, losses)
    return np.where(np.isnan(losses), np.inf, losses)


def after_washout(objective: Objective, examples: Examples, most: int) -> Objective:
    """A recurrent cell's objective, with at most this many of its first unscored steps."""
    if not isinstance(objective, RecurrentObjective):
        raise UserError(f"config: validation_washout is {most}, but this network cannot take one. Remove it.")
    first_scored = int(np.isfinite(examples.scored_columns()).any(axis=1).argmax())
    return objective.stretch(slice(max(0, first_scored - most), None), 0)
