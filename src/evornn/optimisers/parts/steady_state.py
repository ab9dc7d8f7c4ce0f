"""Replacing two members at a time, as the steady-state and the mixed GA do."""

from typing import Literal, NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import inlined
from evornn.optimisers.parts import genetics
from evornn.optimisers.parts.contract import Problem


class SteadySettings(genetics.MutatingSettings):
    replace: Literal["parents", "worst"] = "parents"


class Steady(NamedTuple):
    pool: genetics.Pool
    mutation: genetics.Mutation
    replace_worst: bool
    everyone: Array
    parents: Array


def new_steady(problem: Problem, settings: SteadySettings, rng: np.random.Generator) -> Steady:
    return Steady(
        genetics.new_pool(problem, settings, rng, spare=1),
        genetics.new_mutation(problem, settings),
        settings.replace == "worst",
        everyone=np.arange(settings.population),
        parents=np.zeros(2, np.int64),
    )


@inlined
def breed_pair(steady: Steady) -> None:
    """Two different parents give candidates 0 and 1."""
    pool = steady.pool
    mother = father = genetics.tournament(pool, steady.everyone)
    while father == mother:
        father = genetics.tournament(pool, steady.everyone)
    steady.parents[0], steady.parents[1] = mother, father
    for child in range(2):
        genetics.blend(pool, mother, father, child)
        genetics.mutate(pool, steady.mutation, child)


@inlined
def replace_parent_or_worst(steady: Steady, candidate: int, loss: float, parent: int) -> None:
    """A candidate takes the place of parent 0 or 1, or of the worst member."""
    place = _worst(steady.pool.losses) if steady.replace_worst else steady.parents[parent]
    replace_member(steady.pool, candidate, loss, place)


@inlined
def replace_member(pool: genetics.Pool, candidate: int, loss: float, place: int) -> None:
    """A candidate replaces a member, unless that would lose one of the elite.

    Then a worse candidate is dropped, and a better one replaces the worst member.
    """
    ahead = 0
    for member in range(len(pool.losses)):
        ahead += pool.losses[member] < pool.losses[place]
    if ahead >= pool.elite:
        genetics.insert(pool, candidate, loss, place)
    elif loss < pool.losses[place]:
        still_elite = ahead + 1 < pool.elite
        genetics.insert(pool, candidate, loss, _worst(pool.losses) if still_elite else place)


@inlined
def _worst(losses: Array) -> int:
    worst = 0
    for member in range(len(losses)):
        if losses[member] > losses[worst]:
            worst = member
    return worst
