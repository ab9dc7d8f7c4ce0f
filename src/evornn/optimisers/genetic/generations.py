"""Replacing a whole generation at once, as the generational GA and clearing do."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array
from evornn.kernels import random
from evornn.kernels.compilation import inlined
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import operators


class GenerationSettings(operators.MutatingSettings):
    crossover_probability: float = Field(default=0.8, ge=0, le=1)


class Generation(NamedTuple):
    pool: operators.Pool
    mutation: operators.Mutation
    crossover_probability: float
    order: Array
    elite: Array


def new_generation(problem: Problem, settings: GenerationSettings, rng: np.random.Generator) -> Generation:
    return Generation(
        operators.new_pool(problem, settings, rng),
        operators.new_mutation(problem, settings),
        settings.crossover_probability,
        order=np.zeros(settings.population, np.int64),
        elite=np.zeros(settings.elite, np.int64),
    )


@inlined
def breed(generation: Generation, eligible: Array) -> int:
    """Select from `eligible`, recombine by pairs and mutate, until there is a child for each member."""
    pool = generation.pool
    for child in range(0, len(pool.members), 2):
        mother, father = operators.tournament(pool, eligible), operators.tournament(pool, eligible)
        if random.uniform(pool.random) < generation.crossover_probability:
            operators.blend(pool, mother, father, child)
            operators.blend(pool, mother, father, child + 1)
        else:
            operators.copy(pool.members[mother], pool.candidates[child])
            operators.copy(pool.members[father], pool.candidates[child + 1])
        operators.mutate(pool, generation.mutation, child)
        operators.mutate(pool, generation.mutation, child + 1)
    return len(pool.members)


@inlined
def replace(generation: Generation, losses: Array) -> None:
    """The elite keep their places, and the best children take the others."""
    pool = generation.pool
    if operators.is_new(pool):
        operators.copy(losses, pool.losses)
        return
    operators.rank(pool.losses, generation.elite)
    operators.rank(losses, generation.order)
    inserted = 0
    for place in range(len(pool.members)):
        if place not in generation.elite:
            child = generation.order[inserted]
            operators.insert(pool, child, losses[child], place)
            inserted += 1
