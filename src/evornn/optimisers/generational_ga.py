"""The generational genetic algorithm (Delgado et al. 2006, Algorithm 1)."""

from typing import NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import kernel
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import generations, operators

Settings = generations.GenerationSettings


class GenerationalState(NamedTuple):
    candidates: Array
    generation: generations.Generation
    everyone: Array

    @kernel
    def ask(self) -> int:
        if operators.is_new(self.generation.pool):
            return len(self.everyone)
        return generations.breed(self.generation, self.everyone)

    @kernel
    def tell(self, losses: Array) -> None:
        generations.replace(self.generation, losses)


class GenerationalGA(operators.GeneticAlgorithm):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        generation = generations.new_generation(problem, settings, rng)
        self.pool = generation.pool
        self.state = GenerationalState(generation.pool.candidates, generation, np.arange(settings.population))
