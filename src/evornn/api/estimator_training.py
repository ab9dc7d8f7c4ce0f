"""Tuning and training for the estimator."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evornn.api.estimator_data import Sequences, Units, as_columns, scored
from evornn.api.estimator_model import Trained, build_network
from evornn.api.methods import settings_of
from evornn.api.tuning import ranked
from evornn.contracts import Array, Loss
from evornn.errors import UserError
from evornn.experiment.setups import Setup
from evornn.records.streams import stream

_VALIDATION_SHARE = 0.2


def loss_of(loss: Loss, targets: Array, outputs: Array) -> float:
    """The loss in the user's units. Outputs that are not finite have diverged, whatever their signs."""
    steps = scored(targets)
    targets, outputs = targets[steps], outputs[steps]
    if not np.isfinite(outputs).all():
        return np.inf
    if callable(loss):
        return float(loss(targets, outputs))
    if loss == "wrong_class":
        return float(np.mean(np.nanargmax(as_columns(targets), 1) != as_columns(outputs).argmax(1)))
    known = ~np.isnan(targets)
    targets, outputs = targets[known], outputs[known]
    if loss == "wrong_sign":
        return float(np.mean((targets > 0) != (outputs > 0)))
    return float(np.mean(np.abs(outputs - targets) ** (2 if loss == "squared" else 1)))


@dataclass(frozen=True)
class Training:
    """What every trial shares."""

    trainer: str
    loss: Loss
    units: Units
    washout: int
    seed: int

    def tune(self, setup: Setup, data: Sequences, trials: int) -> Setup:
        learnt, held_out = data.split(_VALIDATION_SHARE, stream("fit", self.seed, "validation"))
        targets = np.concatenate(held_out.targets)
        spread = 1.0 if callable(self.loss) else self.units.target_spread  # as in training

        def error(trial: Setup) -> float:
            trained = self.train(trial, learnt)
            outputs = np.concatenate(list(map(trained.predict, held_out.inputs)))
            return loss_of(self.loss, targets / spread, outputs / spread)

        return next(ranked(setup, trials, self.seed, error))

    def train(self, setup: Setup, data: Sequences) -> Trained:
        settings: dict[str, Any] = {
            "network": setup.network_name,
            "trainer": self.trainer,
            "seed": self.seed,
            "washout": self.washout,
            **settings_of(setup),
        }
        network = build_network(settings, self.units.examples(data, self.washout, self.loss))
        fit = setup.method.module.train(network, setup.method.settings, stream("fit", self.seed, "training"))
        return Trained(settings, self.units, fit.weights, getattr(fit.model, "readout", None))

    def run(self, setup: Setup, data: Sequences, trials: int) -> Trained:
        trained = self.train(self.tune(setup, data, trials), data)
        outputs = np.concatenate(list(map(trained.predict, data.inputs)))
        if callable(self.loss) and not np.isfinite(loss_of(self.loss, np.concatenate(data.targets), outputs)):
            name = getattr(self.loss, "__name__", type(self.loss).__name__)
            raise UserError(
                f"The loss {name} was not finite for any network that {self.trainer} tried. Look for a "
                "division by zero, a log of zero or less, or a NaN in y_true that it does not allow for."
            )
        if not np.isfinite(outputs).all():
            raise UserError(f"{self.trainer} diverged on these data. Try another random_state or trainer.")
        return trained
