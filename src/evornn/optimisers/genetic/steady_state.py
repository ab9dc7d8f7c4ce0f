"""Replacing two members at a time, as the steady-state and the mixed GA do."""

from typing import Literal, NamedTuple

import numpy as np

from evornn.contracts import Array
from evornn.kernels.compilation import inlined
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import operators


class SteadySettings(operators.MutatingSettings):
    replace: Literal["parents", "worst"] = "parents"


class Steady(NamedTuple):
    pool: operators.Pool
    mutation: operators.Mutation
    replace_worst: bool
    everyone: Array
    parents: Array


def new_steady(problem: Problem, settings: SteadySettings, rng: np.random.Generator) -> Steady:
    return Steady(
        operators.new_pool(problem, settings, rng, spare=1),
        operators.new_mutation(problem, settings),
        settings.replace == "worst",
        everyone=np.arange(settings.population),
        parents=np.zeros(2, np.int64),
    )


@inlined
def breed_pair(steady: Steady) -> None:
    """Two different parents give candidates 0 and 1."""
    pool = steady.pool
    mother = father = operators.tournament(pool, steady.everyone)
    while father == mother:
        father = operators.tournament(pool, steady.everyone)
    steady.parents[0], steady.parents[1] = mother, father
    for child in range(2):
        operators.blend(pool, mother, father, child)
        operators.mutate(pool, steady.mutation, child)


@inlined
def replace_parent_or_worst(steady: Steady, candidate: int, loss: float, parent: int) -> None:
    """A candidate takes the place of parent 0 or 1, or of the worst member."""
    place = _worst(steady.pool.losses) if steady.replace_worst else steady.parents[parent]
    replace_member(steady.pool, candidate, loss, place)


@inlined
def replace_member(pool: operators.Pool, candidate: int, loss: float, place: int) -> None:
    """A candidate replaces a member, unless that would lose one of the elite.

    Then a worse candidate is dropped, and a better one replaces the worst member.
    """
    ahead = 0
    for member in range(len(pool.losses)):
        ahead += pool.losses[member] < pool.losses[place]
    if ahead >= pool.elite:
        operators.insert(pool, candidate, loss, place)
    elif loss < pool.losses[place]:
        still_elite = ahead + 1 < pool.elite
        operators.insert(pool, candidate, loss, _worst(pool.losses) if still_elite else place)


@inlined
def _worst(losses: Array) -> int:
    worst = 0
    for member in range(len(losses)):
        if losses[member] > losses[worst]:
            worst = member
    return worst
