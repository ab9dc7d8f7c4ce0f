"""A search on the first part of the training span, then RLS on the rest (Saadat et al. 2017, section 5)."""

import numpy as np
from pydantic import Field

from evornn.contracts import Fit
from evornn.networks.esn import Esn
from evornn.training import rls, search
from evornn.training.parts.losses import SOLVABLE, require_loss

NETWORKS = ("esn",)
LOSSES = SOLVABLE


class Settings(search.Search, rls.Recursion):
    search_share: float = Field(default=0.8, ge=0.05, le=0.95)


def train(network: Esn, settings: Settings, rng: np.random.Generator) -> Fit:
    require_loss("search_then_rls", LOSSES, network.examples.loss)
    first, rest = network.regression.split(settings.search_share)
    found = search.search(first.objective(), np.zeros(network.size), settings, rng)
    weights = rls.refine(found.best, rest, settings)
    operations = found.evaluations * len(first.states) * network.size + rls.operations(rest)
    return Fit(network.model(weights), weights, found.evaluations + 1, operations, found.curve)
