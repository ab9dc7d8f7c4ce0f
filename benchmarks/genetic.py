"""Whole runs of two GAs on one region, against the same GAs in DEAP.

DEAP is given our compiled loss and cheap copies, so the ratio is that of the algorithms alone.
Its cxBlend mirrors the two children, where ours are drawn apart, and its children are clipped only after
mutation. Over 150 seeds, neither measurably changes the steady-state GA's loss.
"""

import functools
import random
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from deap import base, creator, tools
from timing import Row, race, require_agreement

from evornn.contracts import Examples, Objective
from evornn.networks import elman
from evornn.series import regional
from evornn.tasks.supervised import Supervised
from evornn.training import search

BUDGET, POPULATION, ELITE, BOUND = 50_000, 50, 2, 5.0
creator.create("Loss", base.Fitness, weights=(-1.0,))
creator.create("Genes", list, fitness=creator.Loss)
Score = Callable[[list[Any]], list[Any]]


def rows() -> Iterator[Row]:
    years = regional.Settings(
        table="gdp_per_capita", first_year=1986, years=11, unit=1000, datasets=["madrid"]
    )
    values = regional.generate(years)["madrid"]
    task = Supervised(Examples(values[:-1, None], values[1:]))
    network = elman.Elman(elman.Settings(), task.ports)
    for work, name, loop in (
        ("ga_run", "generational_ga", _generational),
        ("steady_state_ga_run", "steady_state_ga", _steady_state),
    ):
        our_losses: list[float] = []
        peer_losses: list[float] = []
        ours = functools.partial(_our_run, network, task, name, our_losses)
        yield race(
            work,
            "DEAP",
            ours,
            functools.partial(_peer_run, task.objective(network), network.size, loop, peer_losses),
            rounds=7,
        )
        gap = abs(np.log(np.median(our_losses) / np.median(peer_losses)))
        # Chance alone gives the steady-state GA's medians of eight runs a gap of about 0.2.
        require_agreement(f"{work}, log of the median loss", gap, 0.5)


def _our_run(network: elman.Elman, task: Supervised, name: str, results: list[float]) -> None:
    settings = search.Settings.model_validate({"budget": BUDGET, "bound": BOUND, "optimiser": {"name": name}})
    results.append(search.train(network, task, settings, np.random.default_rng(len(results))).curve[-1][1])


def _peer_run(
    objective: Objective, size: int, loop: Callable[[list[Any], Score], None], results: list[float]
) -> None:
    def score(members: list[Any]) -> list[Any]:
        losses = np.empty(len(members))
        objective.evaluate(np.array(members), losses)
        for member, loss in zip(members, losses.tolist(), strict=True):
            member.fitness.values = (loss,)
        return members

    random.seed(len(results))
    members = score(
        [creator.Genes(random.uniform(-BOUND, BOUND) for _ in range(size)) for _ in range(POPULATION)]
    )
    loop(members, score)
    results.append(tools.selBest(members, 1)[0].fitness.values[0])


def _generational(members: list[Any], score: Score) -> None:
    for _ in range(BUDGET // POPULATION - 1):
        parents = tools.selTournament(members, POPULATION, tournsize=2)
        children = [
            child for pair in zip(parents[::2], parents[1::2], strict=True) for child in _breed(pair, 0.8)
        ]
        members[:] = tools.selBest(members, ELITE) + tools.selBest(score(children), POPULATION - ELITE)


def _steady_state(members: list[Any], score: Score) -> None:
    for _ in range((BUDGET - POPULATION) // 2):
        mother, father = tools.selTournament(members, 2, tournsize=2)
        while father is mother:
            (father,) = tools.selTournament(members, 1, tournsize=2)
        for parent, child in zip((mother, father), score(_breed((mother, father), 1.0)), strict=True):
            members.sort(key=lambda member: member.fitness.wvalues, reverse=True)
            place = next(place for place, member in enumerate(members) if member is parent)
            if place >= ELITE:
                members[place] = child
            elif child.fitness > parent.fitness:
                members[-1 if place + 1 < ELITE and members[-1] is not father else place] = child


def _breed(parents: tuple[Any, Any], crossover_probability: float) -> list[Any]:
    children = [creator.Genes(parent) for parent in parents]
    if random.random() < crossover_probability:
        tools.cxBlend(*children, alpha=0.5)
    for child in children:
        for index, gene in enumerate(child):
            if random.random() < 0.08:
                child[index] = gene = gene + random.uniform(-1, 1)
            if not -BOUND <= gene <= BOUND:
                child[index] = BOUND if gene > 0 else -BOUND
    return children
