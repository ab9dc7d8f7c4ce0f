"""Replacing a whole generation at once, as the generational GA and clearing do."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array
from evornn.kernels import random
from evornn.kernels.compilation import inlined
from evornn.optimisers.parts import genetics
from evornn.optimisers.parts.contract import Problem


class GenerationSettings(genetics.MutatingSettings):
    crossover_probability: float = Field(default=0.8, ge=0, le=1)


class Generation(NamedTuple):
    pool: genetics.Pool
    mutation: genetics.Mutation
    crossover_probability: float
    order: Array
    elite: Array


def new_generation(problem: Problem, settings: GenerationSettings, rng: np.random.Generator) -> Generation:
    return Generation(
        genetics.new_pool(problem, settings, rng),
        genetics.new_mutation(problem, settings),
        settings.crossover_probability,
        order=np.zeros(settings.population, np.int64),
        elite=np.zeros(settings.elite, np.int64),
    )


@inlined
def breed(generation: Generation, eligible: Array) -> int:
    """Select from `eligible`, recombine by pairs and mutate, until there is a child for each member."""
    pool = generation.pool
    for child in range(0, len(pool.members), 2):
        mother, father = genetics.tournament(pool, eligible), genetics.tournament(pool, eligible)
        if random.uniform(pool.random) < generation.crossover_probability:
            genetics.blend(pool, mother, father, child)
            genetics.blend(pool, mother, father, child + 1)
        else:
            genetics.copy(pool.members[mother], pool.candidates[child])
            genetics.copy(pool.members[father], pool.candidates[child + 1])
        genetics.mutate(pool, generation.mutation, child)
        genetics.mutate(pool, generation.mutation, child + 1)
    return len(pool.members)


@inlined
def replace(generation: Generation, losses: Array) -> None:
    """The elite keep their places, and the best children take the others."""
    pool = generation.pool
    if genetics.is_new(pool):
        genetics.copy(losses, pool.losses)
        return
    genetics.rank(pool.losses, generation.elite)
    genetics.rank(losses, generation.order)
    inserted = 0
    for place in range(len(pool.members)):
        if place not in generation.elite:
            child = generation.order[inserted]
            genetics.insert(pool, child, losses[child], place)
            inserted += 1
