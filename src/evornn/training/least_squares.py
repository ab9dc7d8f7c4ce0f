"""The readout with the least squared error, with or without a ridge penalty."""

import numpy as np
from pydantic import Field

from evornn.contracts import Fit, Section
from evornn.networks.esn import Esn

NETWORKS = ("esn",)


class Settings(Section):
    ridge: float = Field(default=0.0, ge=0)


def train(network: Esn, settings: Settings, rng: np.random.Generator) -> Fit:
    weights = network.regression.solve(settings.ridge)
    return Fit(
        network.model(weights),
        weights.ravel(),
        evaluations=1,
        operations=network.operations_per_pass * network.size,
    )
