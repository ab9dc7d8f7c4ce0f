"""Uniform random search: the control that any optimiser has to beat."""

import numpy as np

from evornn.contracts import Array, Section
from evornn.optimisers.contract import Problem

_BATCH = 512


class Settings(Section):
    pass


class RandomSearch:
    ignores_losses = True

    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        self._problem = problem
        self._rng = rng

    def ask(self) -> Array:
        return self._rng.uniform(*self._problem.bounds, (_BATCH, self._problem.dimension))

    def tell(self, losses: Array) -> None:
        pass
