"""CHC (Delgado et al. 2006, Algorithm 5): elitist selection, incest prevention and restarts, no mutation."""

from typing import NamedTuple

import numpy as np
from pydantic import Field

from evornn.contracts import Array
from evornn.kernels import random
from evornn.kernels.compilation import inlined, kernel
from evornn.optimisers.contract import Problem
from evornn.optimisers.genetic import distances, operators


class Settings(operators.BlendSettings):
    """`elite` is the paper's L: the members that survive a restart."""

    threshold_decrement: float = Field(default=0.1, ge=0.001, le=1)
    """The paper's K: the share of the first mating threshold that each stalled generation takes off it."""


class ChcState(NamedTuple):
    candidates: Array
    pool: operators.Pool
    distances: distances.Distances
    threshold_decrement: float
    mean_distance: Array
    stalls: Array
    """Rounds since the last start that changed nothing. The threshold is mean_distance (1 - K stalls)."""
    everyone: Array
    member_order: Array
    child_order: Array

    @kernel
    def ask(self) -> int:
        pool = self.pool
        if operators.is_new(pool):
            return len(pool.members)
        while not _must_restart(self):
            children = _mate(self)
            if children > 0:
                return children
            self.stalls[0] += 1  # lines 13 to 15
        newcomers = pool.candidates[: len(pool.members) - pool.elite]  # line 17
        for member in range(len(newcomers)):
            for gene in range(newcomers.shape[1]):
                newcomers[member, gene] = pool.low + random.uniform(pool.random) * (pool.high - pool.low)
        return len(newcomers)

    @kernel
    def tell(self, losses: Array) -> None:
        pool = self.pool
        if operators.is_new(pool):
            operators.copy(losses, pool.losses)
            _reset_threshold(self)
            return
        operators.rank(pool.losses, self.member_order)
        if _must_restart(self):
            for newcomer in range(len(losses)):
                operators.insert(pool, newcomer, losses[newcomer], self.member_order[pool.elite + newcomer])
            _reset_threshold(self)
        elif _keep_best(self, losses) == 0:
            self.stalls[0] += 1


@inlined
def _must_restart(state: ChcState) -> bool:
    return bool(state.stalls[0] * state.threshold_decrement >= 1 - 1e-9)  # line 16


@inlined
def _reset_threshold(state: ChcState) -> None:
    """Lines 2 and 18."""
    size = len(state.pool.members)
    distances.measure(state.distances, state.pool.members)
    total = 0.0
    for one in range(size):
        for other in range(one):
            total += distances.between(state.distances, one, other)
    state.mean_distance[0] = total / (size * (size - 1) / 2)
    state.stalls[0] = 0


@inlined
def _mate(state: ChcState) -> int:
    """Lines 5 to 10. Returns the number of children."""
    pool = state.pool
    threshold = state.mean_distance[0] * (1 - state.stalls[0] * state.threshold_decrement)
    children = 0
    for _ in range(len(pool.members) // 2):
        mother = operators.tournament(pool, state.everyone)
        father = operators.tournament(pool, state.everyone)
        squared = 0.0
        for gene in range(pool.members.shape[1]):
            squared += (pool.members[mother, gene] - pool.members[father, gene]) ** 2
        if squared >= threshold**2:
            operators.blend(pool, mother, father, children)
            operators.blend(pool, mother, father, children + 1)
            children += 2
    return children


@inlined
def _keep_best(state: ChcState, losses: Array) -> int:
    """Line 12: the best children replace the worst members while they are better. Returns how many did."""
    operators.rank(losses, state.child_order[: len(losses)])
    for inserted in range(len(losses)):
        child = state.child_order[inserted]
        place = state.member_order[-1 - inserted]
        if losses[child] >= state.pool.losses[place]:
            return inserted
        operators.insert(state.pool, child, losses[child], place)
    return len(losses)


class Chc(operators.GeneticAlgorithm):
    def __init__(self, problem: Problem, settings: Settings, rng: np.random.Generator) -> None:
        pool = operators.new_pool(problem, settings, rng)
        self.pool = pool
        self.state = ChcState(
            pool.candidates,
            pool,
            distances.new_distances(settings.population, problem.dimension),
            settings.threshold_decrement,
            mean_distance=np.zeros(1),
            stalls=np.zeros(1, np.int64),
            everyone=np.arange(settings.population),
            member_order=np.zeros(settings.population, np.int64),
            child_order=np.zeros(settings.population, np.int64),
        )
