"""Positive controls.

Each GA agrees with a transcription of its algorithm, and far outruns random search on a sphere.
TBPTT and RTRL give true gradients and learn a known network.
"""

from itertools import zip_longest
from typing import Any

import numpy as np
from pydantic import Field

from evornn.contracts import Array, Examples, Ports, Section
from evornn.controls.check import Check
from evornn.controls.gradients import central_differences, relative_error
from evornn.controls.quadratic import QuadraticControl, check_optimiser
from evornn.fitting.component import Component
from evornn.networks import elman
from evornn.optimisers.choice import OptimiserChoice
from evornn.optimisers.conformance import Watched
from evornn.studies.delgado2006 import transcriptions
from evornn.tasks.supervised import Supervised
from evornn.training import search
from evornn.training.restarts import descend_from


class Teacher(Section):
    hidden: int = Field(ge=1)
    steps: int = Field(ge=2)
    budget: int = Field(ge=1501)
    learning_rate: float = Field(gt=0)
    loss: float = Field(gt=0)


class Transcription(Section):
    dimension: int = Field(default=10, ge=1)
    budget: int = Field(default=3000, ge=1)
    tolerance: float = Field(default=1e-9, gt=0)
    """Two genes or losses agree if they are this close."""


class Settings(Section):
    runs: int = Field(ge=1)
    sphere: QuadraticControl
    transcription: Transcription = Transcription()
    gradient_error: float = Field(gt=0)
    teacher: Teacher


def applies_to(trainer: Component) -> bool:
    return trainer.optimiser != "random_search"


def check(trainer: Component, settings: Settings, rng: np.random.Generator) -> list[Check]:
    if trainer.name == "search":
        optimiser, bound = trainer.settings.optimiser, trainer.settings.bound
        return [
            *check_optimiser("sphere", optimiser, bound, settings.sphere, settings.runs, rng),
            *check_transcription(trainer.settings, settings.transcription, settings.runs, rng),
        ]
    error = max(gradient_error(trainer.module, elman.Settings(), rng) for _ in range(settings.runs))
    losses = [_teacher_loss(trainer, settings.teacher, rng) for _ in range(settings.runs)]
    loss = float(np.median(losses))
    return [
        Check("finite differences", "largest relative error of the gradient", error, settings.gradient_error),
        Check("a known Elman network", "median loss over the variance", loss, settings.teacher.loss),
    ]


def check_transcription(
    method: search.Settings, control: Transcription, runs: int, rng: np.random.Generator
) -> list[Check]:
    """Run a GA and its transcription on the same draws. A method that has none gets no checks."""
    optimiser = method.optimiser.model_dump()
    if not transcriptions.covers(optimiser):
        return []
    # A method is checked under one protocol only, and the two differ in the mixed GA's survivors.
    variants = [{"survivors": "offspring"}, {"survivors": "best"}] if "survivors" in optimiser else [{}]
    # A wrong rule for what to return often gives the right solution, so the runs stop at several budgets.
    budgets = [max(control.budget // 3**power, 1) for power in range(5)]
    differences = [
        _differences(optimiser | variant, method.bound, budget, control, rng)
        for variant in variants
        for budget in budgets
        for _ in range(runs)
    ]
    batches, returned = np.sum(differences, axis=0).tolist()
    problem = "a transcription of the algorithm"
    return [
        Check(problem, "batches of candidates that differ", batches, 0),
        Check(problem, "returned solutions that differ", returned, 0),
    ]


def _differences(
    optimiser: dict[str, Any], bound: float, budget: int, control: Transcription, rng: np.random.Generator
) -> tuple[int, bool]:
    """How many batches of one run differ, and whether the returned solution or its loss does."""

    def differ(ours: Array, theirs: Array) -> bool:
        return ours.shape != theirs.shape or not np.abs(ours - theirs).max() <= control.tolerance

    def loss(genes: Array) -> Any:
        return np.square(genes - centre).sum(axis=-1)

    centre = rng.uniform(-bound / 2, bound / 2, control.dimension)
    sphere, seed = Watched(loss), rng.integers(2**63)
    settings = search.Settings(budget=budget, bound=bound, optimiser=OptimiserChoice(**optimiser))
    result = search.search(sphere, np.zeros(control.dimension), settings, np.random.default_rng(seed))
    run = transcriptions.Run(optimiser, loss, control.dimension, bound, budget, np.random.default_rng(seed))
    expected = transcriptions.ALGORITHMS[optimiser["name"]](run)
    return (
        sum(differ(*pair) for pair in zip_longest(sphere.batches, run.batches, fillvalue=np.empty(0))),
        differ(np.append(result.best, result.loss), np.append(expected.genes, expected.loss)),
    )


def gradient_error(trainer: Any, network_settings: elman.Settings, rng: np.random.Generator) -> float:
    """A step of plain descent at rate 1 moves the weights by the gradient of half the squared error."""
    steps = 10
    examples = Examples(rng.normal(size=(steps, 1)), rng.normal(size=steps))
    network = elman.Elman(network_settings, examples.ports, np.float64)
    weights = rng.uniform(-1, 1, (1, network.size))
    untruncated = {"unfold": steps} if "unfold" in trainer.Settings.model_fields else {}
    one_step = trainer.Settings(budget=4, epochs=1, learning_rate=1, update_after="epoch", **untruncated)
    moved = descend_from(weights, network, one_step, trainer.descent(network, examples, one_step))
    expected = steps / 2 * central_differences(network.objective(examples), weights)
    return relative_error((weights - moved)[0], expected)


def _teacher_loss(trainer: Component, teacher: Teacher, rng: np.random.Generator) -> float:
    """The pupil starts from the method's own range of weights."""
    inputs = rng.normal(size=(teacher.steps, 1))
    known = elman.Elman(elman.Settings(hidden=teacher.hidden), Ports(1))
    targets = known.model(rng.uniform(-2, 2, known.size)).predict(inputs)
    settings = trainer.module.Settings(
        budget=teacher.budget,
        rule="adam",
        learning_rate=teacher.learning_rate,
        initial_range=trainer.settings.initial_range,
    )
    task = Supervised(Examples(inputs, targets))
    fit = trainer.module.train(elman.Elman(elman.Settings(), task.ports), task, settings, rng)
    return float(task.score(fit.model).loss / targets.var())
