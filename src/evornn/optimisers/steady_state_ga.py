"""The steady-state ("stationary") genetic algorithm (Delgado et al. 2006, Algorithm 2)."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import kernel
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import operators, steady_state

Settings = steady_state.SteadySettings


class SteadyStateState(NamedTuple):
    candidates: Array
    steady: steady_state.Steady

    @kernel
    def ask(self) -> int:
        pool = self.steady.pool
        if operators.is_new(pool):
            return len(pool.members)
        steady_state.breed_pair(self.steady)
        return 2

    @kernel
    def tell(self, losses: Array) -> None:
        if operators.is_new(self.steady.pool):
            operators.copy(losses, self.steady.pool.losses)
            return
        for child in range(2):
            steady_state.replace_parent_or_worst(self.steady, child, losses[child], child)


class SteadyStateGA(operators.GeneticAlgorithm):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        steady = steady_state.new_steady(problem, settings, rng)
        self.pool = steady.pool
        self.state = SteadyStateState(steady.pool.candidates, steady)
