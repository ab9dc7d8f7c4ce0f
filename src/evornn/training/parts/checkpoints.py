"""Choosing among the weights that training passed through."""

from typing import Any

import numpy as np

from evornn.contracts import Array, Examples, Objective


def losses_of(objective: Objective, population: Array) -> Array:
    """NaN ranks last."""
    losses = np.empty(len(population))
    objective.evaluate(population, losses)
    return np.where(np.isnan(losses), np.inf, losses)


def after_washout(objective: Any, examples: Examples, most: int) -> Objective:
    """A recurrent cell's objective, with at most this many of its first unscored steps."""
    first_scored = int(np.isfinite(examples.scored_columns()).any(axis=1).argmax())
    shortened: Objective = objective.stretch(slice(max(0, first_scored - most), None), 0)
    return shortened
