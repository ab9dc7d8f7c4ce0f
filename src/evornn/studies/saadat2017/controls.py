"""Positive controls: RLS equals ridge regression, and the searches solve a small least-squares problem."""

import numpy as np
from pydantic import Field

from evornn.contracts import Section
from evornn.controls.check import Check
from evornn.controls.gradients import relative_error
from evornn.controls.quadratic import QuadraticControl, check_optimiser
from evornn.fitting.component import Component
from evornn.networks.readout import Regression
from evornn.training import rls

_STEPS, _SIZE = 600, 100


class Settings(Section):
    runs: int = Field(ge=1)
    least_squares: QuadraticControl
    rls_error: float = Field(gt=0)


def applies_to(trainer: Component) -> bool:
    return trainer.optimiser not in ("", "random_search") or trainer.name == "rls"


def check(trainer: Component, settings: Settings, rng: np.random.Generator) -> list[Check]:
    checks = []
    if trainer.optimiser:
        # Every search gets the range in which the paper starts its weights.
        optimiser = trainer.settings.optimiser
        checks += check_optimiser("least squares", optimiser, 1.0, settings.least_squares, settings.runs, rng)
    if isinstance(trainer.settings, rls.Recursion):
        error = max(_distance_from_ridge(rng) for _ in range(settings.runs))
        measure = "largest relative error of the weights"
        checks.append(Check("ridge regression by QR", measure, error, settings.rls_error))
    return checks


def _distance_from_ridge(rng: np.random.Generator) -> float:
    regression = Regression(rng.normal(size=(_STEPS, _SIZE)), rng.normal(size=_STEPS))
    covariance = 10 ** rng.uniform(-2, 6)
    weights = rls.refine(np.zeros(_SIZE), regression, rls.Recursion(initial_covariance=covariance))
    return relative_error(weights, regression.solve(1 / covariance))
