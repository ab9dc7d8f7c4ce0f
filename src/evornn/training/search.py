"""Gradient-free training: any optimiser searches the network's weights."""

from typing import Literal, cast

import numpy as np
from pydantic import Field, model_validator

from evornn.contracts import Array, Fit, Network, Objective, Section, Task
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.contract import Optimiser, Problem
from evornn.optimisers.driver import Result, curve_points, minimise
from evornn.tasks.episodes import Episodes
from evornn.tasks.supervised import Supervised
from evornn.training import until_solved
from evornn.training.checkpoints import losses_of
from evornn.training.minibatches import Stretches, Thinned


class Search(Section):
    budget: int = Field(ge=1)
    """The budget is in passes over the training span or, on a task with a reward, in simulator steps."""
    bound: float = Field(gt=0)
    """Each weight lies within plus or minus this."""
    start: Literal["zero", "random"] = "zero"
    """Where an optimiser that moves one solution starts. `random` is where gradient descent would."""
    optimiser: OptimiserChoice


class Settings(Search):
    minibatches: int = Field(default=1, ge=1)
    """The budget buys this many times the generations, each scored on that much less of the training span."""

    @model_validator(mode="after")
    def _compare_within_a_generation(self) -> "Settings":
        answers_with_mean = self.optimiser.name and getattr(self.optimiser, "answer", "") == "mean"
        if self.minibatches > 1 and not answers_with_mean:
            raise ValueError(
                "minibatches need the optimiser evolution_strategy with answer: mean, since losses on "
                "different stretches cannot be compared"
            )
        return self


def search(
    objective: Objective,
    start: Array,
    settings: Search,
    rng: np.random.Generator,
    blocks: tuple[Array, ...] = (),
) -> Result:
    problem = _problem(start, settings.bound, settings.budget, blocks)
    return minimise(settings.optimiser.create(problem, rng), objective, problem)


def _problem(start: Array, bound: float, evaluations: int, blocks: tuple[Array, ...] = ()) -> Problem:
    return Problem(len(start), (-bound, bound), start.clip(-bound, bound), evaluations, blocks)


def _search_on_minibatches(
    whole: Objective, start: Array, settings: Settings, rng: np.random.Generator
) -> Result:
    """The result is in passes, and in losses over the whole span. Those only report: they choose nothing."""
    stretches = Stretches(whole, settings.minibatches, rng)
    if stretches.count == 1:
        return search(whole, start, settings, rng)
    problem = _problem(start, settings.bound, settings.budget * stretches.count)
    strategy = cast(Optimiser, settings.optimiser.create(problem, rng))  # the settings rule out a function
    optimiser = Thinned(strategy, stretches.count)
    minimise(optimiser, stretches, problem)
    means = np.array([problem.start, *optimiser.answers])
    best_so_far = np.minimum.accumulate(losses_of(whole, means))
    points = curve_points(settings.budget)
    reached = points // settings.optimiser.population  # type: ignore[attr-defined]
    curve = list(zip(points.tolist(), best_so_far[reached].tolist(), strict=True))
    return Result(means[-1], best_so_far[-1], settings.budget, curve, means[1:] if len(means) > 1 else means)


def train(network: Network, task: Task, settings: Settings, rng: np.random.Generator) -> Fit:
    """Where the task validates, it keeps the checkpoint that does best there."""
    is_random = settings.start == "random"
    start = network.start(rng, task.longest_sequence) if is_random else np.zeros(network.size)
    blocks = getattr(network, "blocks", ())
    problem = _problem(start, settings.bound, settings.budget, blocks)
    if isinstance(task, Episodes):
        return until_solved.on_episodes(network, task, settings.optimiser.create(problem, rng), problem)
    if isinstance(task, Supervised) and task.budgets and settings.minibatches == 1:
        return until_solved.on_examples(network, task, settings.optimiser.create(problem, rng), problem)
    if settings.minibatches > 1:
        result = _search_on_minibatches(task.objective(network), start, settings, rng)
    else:
        result = search(task.objective(network), start, settings, rng, blocks)
    best = result.best
    validation = task.validation_objective(network)
    if validation is not None and np.isfinite(result.loss):
        best = result.answers[losses_of(validation, result.answers).argmin()]
    operations = result.evaluations * task.operations(network)
    return Fit(task.model(network, best), best, result.evaluations, operations, result.curve)
