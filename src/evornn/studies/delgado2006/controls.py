"""Positive controls: GAs minimise a sphere; TBPTT and RTRL give true gradients and learn a known network."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field

from evornn import plugins
from evornn.contracts import Examples, Section
from evornn.networks import elman
from evornn.records.checks import Check
from evornn.training.parts.quadratic_control import QuadraticControl, check_optimiser
from evornn.training.parts.restarts import descend_from


class Teacher(Section):
    hidden: int = Field(ge=1)
    steps: int = Field(ge=2)
    budget: int = Field(ge=1501)
    learning_rate: float = Field(gt=0)
    loss: float = Field(gt=0)


class Settings(Section):
    runs: int = Field(ge=1)
    sphere: QuadraticControl
    gradient_error: float = Field(gt=0)
    teacher: Teacher


def applies_to(method: Mapping[str, Any]) -> bool:
    return "trainer" in method and method.get("optimiser", {}).get("name") != "random_search"


def check(setup: Mapping[str, Any], settings: Settings, rng: np.random.Generator) -> list[Check]:
    method = setup["method"]
    if method["trainer"] == "search":
        return check_optimiser("sphere", method, settings.sphere, settings.runs, rng)
    trainer = plugins.load("training", method["trainer"])
    errors = [gradient_error(trainer, elman.Settings(), rng) for _ in range(settings.runs)]
    losses = [_teacher_loss(trainer, settings.teacher, rng) for _ in range(settings.runs)]
    return [
        Check(
            "finite differences",
            "largest relative error of the gradient",
            max(errors),
            settings.gradient_error,
        ),
        Check(
            "a known Elman network",
            "median loss over the variance",
            float(np.median(losses)),
            settings.teacher.loss,
        ),
    ]


def gradient_error(trainer: Any, network_settings: elman.Settings, rng: np.random.Generator) -> float:
    """A step of plain descent at rate 1 moves the weights by the gradient of half the squared error."""
    steps, nudge = 10, 1e-6
    network = elman.Elman(
        network_settings, Examples(rng.normal(size=(steps, 1)), rng.normal(size=steps)), np.float64
    )
    weights = rng.uniform(-1, 1, (1, network.size))
    untruncated = {"unfold": steps} if "unfold" in trainer.Settings.model_fields else {}
    one_step = trainer.Settings(budget=4, epochs=1, learning_rate=1, update_after="epoch", **untruncated)
    gradient = (weights - descend_from(weights, network, one_step, trainer.descent(network, one_step)))[0]
    above, below = np.empty((2, network.size))
    network.objective().evaluate(weights + nudge * np.eye(network.size), above)
    network.objective().evaluate(weights - nudge * np.eye(network.size), below)
    expected = steps / 2 * (above - below) / (2 * nudge)
    return float(np.linalg.norm(gradient - expected) / np.linalg.norm(expected))


def _teacher_loss(trainer: Any, teacher: Teacher, rng: np.random.Generator) -> float:
    inputs = rng.normal(size=(teacher.steps, 1))
    known = elman.Elman(elman.Settings(hidden=teacher.hidden), Examples(inputs, np.zeros(teacher.steps)))
    targets = known.model(rng.uniform(-2, 2, known.size)).predict(inputs)
    settings = trainer.Settings(budget=teacher.budget, rule="adam", learning_rate=teacher.learning_rate)
    fit = trainer.train(elman.Elman(elman.Settings(), Examples(inputs, targets)), settings, rng)
    return float(np.mean((fit.model.predict(inputs) - targets) ** 2) / targets.var())
