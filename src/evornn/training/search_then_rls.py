"""A search on the first part of the training span, then RLS on the rest (Saadat et al. 2017, section 5)."""

import numpy as np
from pydantic import Field

from evornn.contracts import Fit
from evornn.networks.esn import Esn
from evornn.tasks.supervised import Supervised
from evornn.training import rls, search

NETWORKS = ("esn",)
LOSSES = ("squared",)


class Settings(search.Search, rls.Recursion):
    search_share: float = Field(default=0.8, ge=0.05, le=0.95)


def train(network: Esn, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    first, rest = network.regression(task.examples).split(settings.search_share)
    found = search.search(first.objective(), np.zeros(network.size), settings, rng)
    weights = rls.refine(found.best, rest, settings)
    operations = found.evaluations * len(first.states) * network.size + rls.operations(rest)
    return Fit(task.model(network, weights), weights, found.evaluations + 1, operations, found.curve)
