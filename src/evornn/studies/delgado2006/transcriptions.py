"""Algorithms 1 to 5 in plain Python, as choices.yaml reads them, to check the compiled GAs against.

They share no code with the optimisers. So that both can be run on the same draws, they follow two conventions
that the paper leaves open: the order of the draws, and the place that a newcomer takes in the population.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from evornn.contracts import Array

_READINGS = {"mutation": "step", "mutation_per": "gene", "replace": "parents", "also_mutate": "parents"}


class Solution(NamedTuple):
    genes: Array
    loss: float


Population = list[Solution]


class Run:
    """The operators of Table 2, the random draws, and a record of what was evaluated."""

    def __init__(
        self,
        settings: Mapping[str, Any],
        loss: Callable[[Array], float],
        dimension: int,
        bound: float,
        budget: int,
        rng: np.random.Generator,
    ) -> None:
        self.settings, self.size, self.elite = settings, settings["population"], settings["elite"]
        self.loss, self.dimension, self.bound, self.remaining = loss, dimension, bound, budget
        self.start = list(rng.uniform(-bound, bound, (self.size, dimension)))
        self.counter = int(rng.integers(2**64, dtype=np.uint64))
        self.batches: list[Array] = []

    def draw(self) -> float:
        """Uniform in [0, 1), by SplitMix64 (Steele, Lea and Flood 2014)."""
        bits = self.counter = (self.counter + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        return ((bits ^ bits >> 31) >> 11) / 2**53

    def draws(self) -> Array:
        return np.array([self.draw() for _ in range(self.dimension)])

    def evaluate(self, batch: list[Array]) -> Population:
        """What the budget does not pay for gets an infinite loss."""
        paid, unpaid = batch[: self.remaining], batch[self.remaining :]
        if paid:
            self.batches.append(np.array(paid))
            self.remaining -= len(paid)
        scored = [Solution(genes, self.loss(genes)) for genes in paid]
        return scored + [Solution(genes, math.inf) for genes in unpaid]

    def select(self, population: Population) -> int:
        """A binary tournament. Returns the winner's place."""
        rivals = [int(self.draw() * len(population)) for _ in range(2)]
        return min(rivals, key=lambda place: population[place].loss)

    def recombine(self, mother: Array, father: Array) -> Array:
        """One child by BLX-α."""
        alpha = self.settings["blend_alpha"]
        child: Array = mother + (self.draws() * (1 + 2 * alpha) - alpha) * (father - mother)
        return child.clip(-self.bound, self.bound)

    def mutate(self, genes: Array) -> Array:
        """Each gene may take a uniform step. The gaps between those that do are geometric."""
        probability = self.settings["mutation_probability"]
        largest = self.settings["mutation_step"] * 2 * self.bound
        mutant, gene = genes.copy(), -1
        while (gene := gene + 1 + int(math.log(1 - self.draw(), 1 - probability))) < self.dimension:
            mutant[gene] += (2 * self.draw() - 1) * largest
        return mutant.clip(-self.bound, self.bound)


def generational(run: Run) -> Solution:
    """Algorithm 1."""
    population = run.evaluate(run.start)  # line 1
    while run.remaining:
        population = _next_generation(run, population, population)  # lines 3 to 12
    return _best(population, 1)[0]  # line 15


def stationary(run: Run) -> Solution:
    """Algorithm 2, with k = 2."""
    population = run.evaluate(run.start)  # line 1
    while run.remaining:
        places = _two_parents(run, population)  # lines 3 to 7
        parents = [population[place].genes for place in places]
        children = [run.mutate(run.recombine(*parents)) for _ in range(2)]  # lines 8 and 9
        for place, child in zip(places, run.evaluate(children), strict=True):  # line 10
            _replace(population, place, child, run.elite)  # lines 11 to 13
    return _best(population, 1)[0]  # line 16


def mixed(run: Run) -> Solution:
    """Algorithm 3, with k = 2. The better survivor takes the first parent's place."""
    population = run.evaluate(run.start)  # line 1
    while run.remaining:
        places = _two_parents(run, population)  # lines 3 to 7
        parents = [population[place].genes for place in places]
        children = [run.mutate(run.recombine(*parents)) for _ in range(2)]  # lines 8 and 9
        new = run.evaluate(children + [run.mutate(parent) for parent in parents])  # lines 9 and 10
        survivors = _best(new if run.settings["survivors"] == "best" else new[:2], 2)
        for place, survivor in zip(places, survivors, strict=True):
            _replace(population, place, survivor, run.elite)  # lines 11 to 13
    return _best(population, 1)[0]  # line 16


def clearing(run: Run) -> Solution:
    """Algorithm 4. The best solution outside every niche founds the next one."""
    population = run.evaluate(run.start)  # line 1
    while run.remaining:
        distances = _distances(population)
        radius = run.settings["niche_radius"] * distances.max()
        outside, winners = _ranking(population), []
        while outside:  # lines 3 to 9
            founder, *others = outside
            niche = [founder, *(place for place in others if distances[founder, place] < radius)]
            winners += [population[place] for place in niche[: run.settings["niche_capacity"]]]
            outside = [place for place in others if place not in niche]
        population = _next_generation(run, population, winners)  # lines 10 to 16
    return _best(population, 1)[0]  # line 19


def chc(run: Run) -> Solution:
    """Algorithm 5. D and R are exact fractions, so that K = 0.1 restarts after ten decrements."""
    population = run.evaluate(run.start)  # line 1
    threshold, decrement = _threshold_and_decrement(run, population)  # lines 2 and 3
    while run.remaining:
        children = []
        for _ in range(run.size // 2):  # lines 5 to 10
            mother, father = (population[run.select(population)].genes for _ in range(2))
            if math.dist(mother, father) >= threshold:
                children += [run.recombine(mother, father) for _ in range(2)]
        everyone = population + run.evaluate(children)  # line 11
        ranking = _ranking(everyone)  # line 12
        entering = [everyone[place] for place in ranking[: run.size] if place >= run.size]
        leaving = [place for place in ranking[run.size :] if place < run.size]
        for place, child in zip(reversed(leaving), entering, strict=True):
            population[place] = child
        if not entering:  # lines 13 to 15
            threshold -= decrement
        if threshold <= 0:  # lines 16 to 21
            places = _ranking(population)[run.elite :]
            newcomers = run.evaluate([run.draws() * 2 * run.bound - run.bound for _ in places])
            for place, newcomer in zip(places, newcomers, strict=True):
                population[place] = newcomer
            threshold, decrement = _threshold_and_decrement(run, population)
    return _best(population, 1)[0]  # line 24


ALGORITHMS = {
    "generational_ga": generational,
    "steady_state_ga": stationary,
    "mixed_ga": mixed,
    "clearing": clearing,
    "chc": chc,
}


def covers(settings: Mapping[str, Any]) -> bool:
    """Whether an optimiser, with these settings, is transcribed here."""
    return (
        settings.get("name") in ALGORITHMS
        and all(settings.get(key, reading) == reading for key, reading in _READINGS.items())
        and settings["elite"] > 0
        and settings.get("mutation_probability") not in (0, 1)
    )


def _next_generation(run: Run, population: Population, eligible: Population) -> Population:
    """The elite keep their places, and the children take the others, best first."""
    children: list[Array] = []
    while len(children) < run.size:
        pair = [eligible[run.select(eligible)].genes for _ in range(2)]
        if run.draw() < run.settings["crossover_probability"]:
            pair = [run.recombine(*pair) for _ in range(2)]
        children += [run.mutate(child) for child in pair]
    waiting = _best(run.evaluate(children[: run.size]), run.size)
    elite = _ranking(population)[: run.elite]
    return [member if place in elite else waiting.pop(0) for place, member in enumerate(population)]


def _two_parents(run: Run, population: Population) -> list[int]:
    places = [run.select(population)]
    while len(places) < 2:
        if (place := run.select(population)) not in places:
            places.append(place)
    return places


def _replace(population: Population, place: int, child: Solution, elite: int) -> None:
    """A child replaces its parent, unless the parent is among the elite even with the child counted."""
    parent = population[place]
    if sum(other.loss < parent.loss for other in [*population, child]) >= elite:
        population[place] = child
    elif child.loss < parent.loss:
        population[int(np.argmax([member.loss for member in population]))] = child


def _threshold_and_decrement(run: Run, population: Population) -> tuple[Fraction, Fraction]:
    mean = Fraction(_distances(population)[np.triu_indices(run.size, 1)].mean())
    return mean, mean * Fraction(str(run.settings["threshold_decrement"]))


def _distances(population: Population) -> Array:
    genes = np.array([member.genes for member in population])
    return np.asarray(np.linalg.norm(genes[:, None] - genes, axis=2))


def _ranking(population: Population) -> list[int]:
    """The places, best first."""
    return sorted(range(len(population)), key=lambda place: population[place].loss)


def _best(population: Population, count: int) -> Population:
    return [population[place] for place in _ranking(population)[:count]]
