"""Positive controls: true gradients for all three cells, and each trainer on a short autoregression."""

from typing import Any

import numpy as np
from pydantic import Field

from evornn import plugins
from evornn.baselines import linear_regression
from evornn.contracts import Examples, Section
from evornn.kernels.blocks import block
from evornn.networks import lstm
from evornn.plugins import Component
from evornn.records.checks import Check
from evornn.training.parts.checkpoints import losses_of
from evornn.training.parts.windows import SUMS, batch_gradient, cut_windows

_CELL_SETTINGS: dict[str, dict[str, Any]] = {"plstm": {"open_share": 0.5, "log_periods": (1.5, 3)}}


class Autoregression(Section):
    steps: int = Field(ge=100)
    persistence: float = Field(gt=0, lt=1)
    hidden: int = Field(ge=1)
    over_optimum: float = Field(gt=1)


class Settings(Section):
    runs: int = Field(ge=1)
    gradient_error: float = Field(gt=0)
    autoregression: Autoregression
    settings: dict[str, dict[str, dict[str, Any]]]
    """By trainer or optimiser, and by the name of a check: values for what is otherwise tuned.

    One that has a `protocol` speaks for the method under that protocol alone.
    """


def applies_to(trainer: Component) -> bool:
    return (trainer.optimiser or trainer.name) in ("backpropagation", "evolution_strategy", "particle_swarm")


def check(trainer: Component, settings: Settings, rng: np.random.Generator) -> list[Check]:
    method, problem, checks = trainer.dump(), settings.autoregression, []
    variants = settings.settings[trainer.optimiser or trainer.name]
    for cell in getattr(trainer.module, "NETWORKS", ()):
        error, measure = (
            max(gradient_error(cell, rng) for _ in range(settings.runs)),
            "largest relative error of the gradient",
        )
        checks.append(Check(f"finite differences, {cell}", measure, error, settings.gradient_error))
    for name, values in variants.items():
        own = dict(values)
        protocol = own.pop("protocol", None)
        if "optimiser" in method:
            own = {"budget": own.pop("budget"), "optimiser": method["optimiser"] | own}
        chosen = trainer.module.Settings(**method | own)
        ratio = float(
            np.median([_over_optimum(trainer.module, chosen, problem, rng) for _ in range(settings.runs)])
        )
        title = f"a first-order autoregression, {name}"
        checks.append(Check(title, "median error over the optimum", ratio, problem.over_optimum, protocol))
    return checks


def gradient_error(cell: str, rng: np.random.Generator, steps: int = 15, nudge: float = 1e-6) -> float:
    """One window over a short sequence, in float64."""
    module = plugins.load("networks", cell)
    examples = Examples(rng.normal(size=(steps, 1)), rng.normal(size=steps), washout=2)
    network = module.build(
        module.Settings(hidden=5, **_CELL_SETTINGS.get(cell, {})), examples, rng, np.float64
    )
    weights, gradient = network.start(rng) + rng.normal(0, 0.2, network.size), np.empty(network.size)
    windows = cut_windows(network, steps, SUMS, steps)
    kept = block(len(windows.states), 5, dtype=np.float64) + 1
    batch_gradient(windows, 0, weights, kept, True, gradient)
    above, below = (
        losses_of(network.objective(), weights + sign * nudge * np.eye(network.size)) for sign in (1, -1)
    )
    expected = (above - below) / (2 * nudge)
    return float(np.linalg.norm(gradient - expected) / np.linalg.norm(expected))


def _over_optimum(trainer: Any, settings: Any, problem: Autoregression, rng: np.random.Generator) -> float:
    from scipy.signal import lfilter  # slow to import, and planning does without it

    values = lfilter([1.0], [1.0, -problem.persistence], rng.standard_normal(problem.steps + 1))
    examples = Examples(values[:-1, None] / values.std(), values[1:] / values.std())
    fits = (
        trainer.train(lstm.build(lstm.Settings(hidden=problem.hidden), examples, rng), settings, rng),
        linear_regression.fit(examples),
    )
    ours, optimum = (np.mean((fit.model.predict(examples.inputs) - examples.targets) ** 2) for fit in fits)
    return float(ours / optimum)
