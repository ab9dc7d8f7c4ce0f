"""The operators of the real-coded genetic algorithms (Delgado et al. 2006, Table 2)."""

import math
from typing import Literal, NamedTuple, get_args

import numpy as np
from pydantic import Field

from evornn import exact
from evornn.contracts import Array, Section
from evornn.kernels import random
from evornn.kernels.compilation import inlined
from evornn.optimisers.contract import Compiled, Problem

MutationKind = Literal["step", "redraw", "move_segment"]
_STEP, _REDRAW, _MOVE_SEGMENT = range(3)


class BlendSettings(Section):
    population: int = Field(default=50, ge=4)
    blend_alpha: float = Field(default=0.5, ge=0)
    elite: int = Field(default=2, ge=0, le=3)


class MutatingSettings(BlendSettings):
    mutation: MutationKind = "step"
    mutation_probability: float = Field(default=0.08, ge=0, le=1)
    mutation_per: Literal["gene", "individual"] = "gene"
    mutation_step: float = Field(default=0.1, gt=0, le=1)
    """The largest step, as a share of the gene's range."""


class Pool(NamedTuple):
    """A population, and the candidates that are waiting for their losses."""

    members: Array
    losses: Array
    """The losses are NaN until the first population has been evaluated."""
    candidates: Array
    random: Array
    low: float
    high: float
    blend_alpha: float
    elite: int


class Mutation(NamedTuple):
    kind: int
    probability: float
    log_no_mutation: float
    per_gene: bool
    step: float


class GeneticAlgorithm(Compiled):
    """It returns the best of its last population. With an elite, that is the best that ever entered."""

    pool: Pool

    def last_best(self) -> tuple[Array, float] | None:
        if self.pool.elite or np.isnan(self.pool.losses[0]):
            return None
        best = self.pool.losses.argmin()
        return self.pool.members[best].copy(), float(self.pool.losses[best])


def new_pool(problem: Problem, settings: BlendSettings, rng: np.random.Generator, spare: int = 0) -> Pool:
    low, high = map(float, problem.bounds)
    members = rng.uniform(low, high, (settings.population, problem.dimension))
    # One row more, since children come in pairs.
    candidates = np.zeros((settings.population + 1 + spare, problem.dimension))
    candidates[: len(members)] = members
    losses = np.full(settings.population, np.nan)
    state = random.new_state(rng)
    return Pool(members, losses, candidates, state, low, high, settings.blend_alpha, settings.elite)


def new_mutation(problem: Problem, settings: MutatingSettings) -> Mutation:
    probability = settings.mutation_probability
    return Mutation(
        kind=get_args(MutationKind).index(settings.mutation),
        probability=probability,
        log_no_mutation=min(float(exact.log(1 - probability)), -1e-300),
        per_gene=settings.mutation_per == "gene",
        step=settings.mutation_step * (problem.bounds[1] - problem.bounds[0]),
    )


@inlined
def is_new(pool: Pool) -> bool:
    return math.isnan(pool.losses[0])


@inlined
def copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def insert(pool: Pool, candidate: int, loss: float, place: int) -> None:
    copy(pool.candidates[candidate], pool.members[place])
    pool.losses[place] = loss


@inlined
def rank(losses: Array, order: Array) -> None:
    """Fill `order` with the indices of the lowest losses, best first. The earlier wins a tie."""
    for index in range(len(losses)):
        place = min(index, len(order))
        while place > 0 and losses[index] < losses[order[place - 1]]:
            if place < len(order):
                order[place] = order[place - 1]
            place -= 1
        if place < len(order):
            order[place] = index


@inlined
def tournament(pool: Pool, eligible: Array) -> int:
    """The better of two members drawn, with replacement, from the indices in `eligible`."""
    first: int = eligible[random.below(pool.random, len(eligible))]
    second: int = eligible[random.below(pool.random, len(eligible))]
    return second if pool.losses[second] < pool.losses[first] else first


@inlined
def blend(pool: Pool, mother: int, father: int, child: int) -> None:
    """BLX-α: each gene is uniform between the parents', widened by α of their distance on each side."""
    first, second = pool.members[mother], pool.members[father]
    genes = pool.candidates[child]
    draws = random.reserve(pool.random, len(genes))
    for gene in range(len(genes)):
        position = random.uniform_at(draws, gene) * (1 + 2 * pool.blend_alpha) - pool.blend_alpha
        genes[gene] = _clip(pool, first[gene] + position * (second[gene] - first[gene]))


@inlined
def mutate(pool: Pool, mutation: Mutation, candidate: int) -> None:
    genes = pool.candidates[candidate]
    if mutation.per_gene and mutation.kind != _MOVE_SEGMENT:
        gene = random.failures_before_success(pool.random, mutation.log_no_mutation)
        while gene < len(genes):
            genes[gene] = _mutated(pool, mutation, genes[gene])
            gene += 1 + random.failures_before_success(pool.random, mutation.log_no_mutation)
    elif random.uniform(pool.random) < mutation.probability:
        if mutation.kind == _MOVE_SEGMENT:
            _move_segment(pool.random, genes)
        else:
            gene = random.below(pool.random, len(genes))
            genes[gene] = _mutated(pool, mutation, genes[gene])


@inlined
def _mutated(pool: Pool, mutation: Mutation, value: float) -> float:
    draw = random.uniform(pool.random)
    if mutation.kind == _REDRAW:
        return pool.low + draw * (pool.high - pool.low)
    return _clip(pool, value + (2 * draw - 1) * mutation.step)


@inlined
def _move_segment(state: Array, genes: Array) -> None:
    """Swap two neighbouring stretches, by three reversals."""
    a = random.below(state, len(genes) + 1)
    b = random.below(state, len(genes) + 1)
    c = random.below(state, len(genes) + 1)
    start, end = min(a, b, c), max(a, b, c)
    middle = a + b + c - start - end
    for left, right in ((start, middle), (middle, end), (start, end)):
        for offset in range((right - left) // 2):
            genes[left + offset], genes[right - 1 - offset] = genes[right - 1 - offset], genes[left + offset]


@inlined
def _clip(pool: Pool, value: float) -> float:
    return min(max(value, pool.low), pool.high)
