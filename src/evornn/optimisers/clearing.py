"""Clearing (Delgado et al. 2006, Algorithm 4): a generational GA that breeds from the best of each niche."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array
from evornn.kernels.compilation import kernel
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import distances, generations, operators


class Settings(generations.GenerationSettings):
    niche_radius: float = Field(default=0.35, ge=0, le=1)
    """The radius is this share of the largest distance in the population."""
    niche_capacity: int = Field(default=1, ge=1)


class ClearingState(NamedTuple):
    candidates: Array
    generation: generations.Generation
    distances: distances.Distances
    niche_radius: float
    niche_capacity: int
    niched: Array
    winners: Array

    @kernel
    def ask(self) -> int:
        if operators.is_new(self.generation.pool):
            return len(self.winners)
        return generations.breed(self.generation, self.winners[: find_winners(self)])

    @kernel
    def tell(self, losses: Array) -> None:
        generations.replace(self.generation, losses)


@kernel
def find_winners(state: ClearingState) -> int:
    """Lines 3 to 9. The best member outside every niche founds the next one. Returns the size of B."""
    pool = state.generation.pool
    order = state.generation.order
    operators.rank(pool.losses, order)
    distances.measure(state.distances, pool.members)
    largest = 0.0
    for one in range(len(order)):
        state.niched[one] = False
        for other in range(one):
            largest = max(largest, distances.between(state.distances, one, other))

    count = 0
    for place in range(len(order)):
        founder = order[place]
        if state.niched[founder]:
            continue
        size = 0
        for member in order[place:]:
            near = distances.between(state.distances, founder, member) < state.niche_radius * largest
            if not state.niched[member] and (near or member == founder):
                state.niched[member] = True
                size += 1
                if size <= state.niche_capacity:
                    state.winners[count] = member
                    count += 1
    return count


class Clearing(operators.GeneticAlgorithm):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        generation = generations.new_generation(problem, settings, rng)
        self.pool = generation.pool
        self.state = ClearingState(
            generation.pool.candidates,
            generation,
            distances.new_distances(settings.population, problem.dimension),
            settings.niche_radius,
            settings.niche_capacity,
            niched=np.zeros(settings.population, np.bool_),
            winners=np.zeros(settings.population, np.int64),
        )
