"""The readout with the least squared error, with or without a ridge penalty."""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import Fit, Section
from evornn.networks.esn import Esn
from evornn.training.parts.losses import SOLVABLE, require_loss

NETWORKS = ("esn",)
LOSSES = SOLVABLE


class Settings(Section):
    ridge: float = Field(default=0.0, ge=0)
    solver: Literal["qr", "cholesky"] = "qr"
    """`cholesky` is several times as fast, but squares the condition number, so it needs a ridge."""


def train(network: Esn, settings: Settings, rng: np.random.Generator) -> Fit:
    require_loss("least_squares", LOSSES, network.examples.loss)
    weights = network.regression.solve(settings.ridge, cholesky=settings.solver == "cholesky")
    return Fit(
        network.model(weights),
        weights,
        evaluations=1,
        operations=network.regression.states.size * network.features,
    )
