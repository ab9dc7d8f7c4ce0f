"""Backpropagation where the loss has no gradient, or one that explodes: Adam follows a relaxed problem.

    the share of wrong signs    a smooth surrogate of it
    quantised weights           the straight-through estimate (Bengio et al. 2013)
    a closed loop               teacher forcing that fades

Each epoch is still judged by the true loss.
"""

from typing import Literal

import numpy as np
from pydantic import Field

from evornn.contracts import PASSES_PER_GRADIENT, Array, Fit
from evornn.kernels import losses
from evornn.networks.closed_loop_lstm import ClosedLoopLstm
from evornn.networks.quantised_lstm import QuantisedLstm
from evornn.networks.recurrent import Recurrent
from evornn.tasks.supervised import Supervised
from evornn.training import backpropagation
from evornn.training.rounding import Rounding

NETWORKS = ("lstm", "closed_loop_lstm", "quantised_lstm")
LOSSES = ("squared", "absolute", "wrong_sign")
_SURROGATES = {"squared": losses.SQUARED, "logistic": losses.LOGISTIC, "sigmoid": losses.SIGMOID}


class Settings(backpropagation.Settings):
    surrogate: Literal["squared", "logistic", "sigmoid"] = "logistic"
    """For the share of wrong signs. `squared` fits the targets, and `sigmoid` smooths the count."""
    curriculum: float = Field(default=0.0, ge=0)
    """Over this share of the budget, the feedback or the rounding grows from none to all.

    Above 1 it never gets there. Some teacher forcing to the end keeps a chaotic gradient from exploding.
    """


class _RelaxedDescent(backpropagation.Descent):
    def __init__(
        self, network: Recurrent, task: Supervised, settings: Settings, rng: np.random.Generator
    ) -> None:
        super().__init__(network, task, settings, rng)
        self._network = network
        self._epochs_done = 0
        self._relaxed_epochs = settings.curriculum * (settings.budget // PASSES_PER_GRADIENT)
        if task.loss == "wrong_sign":
            self.windows = self.windows._replace(loss=_SURROGATES[settings.surrogate])

    def run_epochs(self, count: int, share_of_rate: float = 1.0) -> Array:
        self._epochs_done += count
        share = self._epochs_done / max(self._epochs_done, self._relaxed_epochs)
        network = self._network
        if isinstance(network, ClosedLoopLstm):
            self.windows = self.windows._replace(cell=network.cell._replace(feedback=share))
        if isinstance(network, QuantisedLstm):
            levels = network.settings.spacing, network.settings.largest_weight
            self.rounding = Rounding(share, *levels, np.empty_like(self.weights))
        return super().run_epochs(count, share_of_rate)


def train(network: Recurrent, task: Supervised, settings: Settings, rng: np.random.Generator) -> Fit:
    return backpropagation.descend(_RelaxedDescent(network, task, settings, rng), network, task, settings)
