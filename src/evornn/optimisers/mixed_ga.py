"""The mixed genetic algorithm (Delgado et al. 2006, Algorithm 3): steady state, mutating the parents too."""

from typing import Literal, NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import kernel
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import operators, steady_state


class Settings(steady_state.SteadySettings):
    also_mutate: Literal["parents", "population"] = "parents"
    survivors: Literal["best", "offspring"] = "best"
    """Which two of the offspring and the mutated parents enter the population."""


class MixedState(NamedTuple):
    candidates: Array
    steady: steady_state.Steady
    mutate_population: bool
    contenders: int
    survivors: Array

    @kernel
    def ask(self) -> int:
        pool = self.steady.pool
        if operators.is_new(pool):
            return len(pool.members)
        steady_state.breed_pair(self.steady)
        mutants = self.steady.everyone if self.mutate_population else self.steady.parents
        for index in range(len(mutants)):
            operators.copy(pool.members[mutants[index]], pool.candidates[2 + index])
            operators.mutate(pool, self.steady.mutation, 2 + index)  # line 9
        return 2 + len(mutants)

    @kernel
    def tell(self, losses: Array) -> None:
        pool = self.steady.pool
        if operators.is_new(pool):
            operators.copy(losses, pool.losses)
            return
        if self.mutate_population:
            for member in range(len(pool.members)):
                steady_state.replace_member(pool, 2 + member, losses[2 + member], member)
        operators.rank(losses[: self.contenders], self.survivors)
        for parent in range(2):  # line 12
            survivor = self.survivors[parent]
            steady_state.replace_parent_or_worst(self.steady, survivor, losses[survivor], parent)


class MixedGA(operators.GeneticAlgorithm):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        mutate_population = settings.also_mutate == "population"
        steady = steady_state.new_steady(problem, settings, rng)
        self.pool = steady.pool
        self.state = MixedState(
            steady.pool.candidates,
            steady,
            mutate_population,
            contenders=2 if mutate_population or settings.survivors == "offspring" else 4,
            survivors=np.zeros(2, np.int64),
        )
        if not mutate_population:  # line 16: a mutated parent that cannot enter cannot be returned
            self.entrants = self.state.contenders
