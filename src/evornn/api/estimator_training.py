"""The estimator's choice of method, and its tuning and training."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from evornn.api.estimator_model import Fitted
from evornn.contracts import Loss
from evornn.errors import UserError
from evornn.fitting.by_name import method_of, settings_of
from evornn.fitting.method import Method, can_minimise
from evornn.fitting.train import Seed, train
from evornn.fitting.tune import best_first, tune
from evornn.streams import stream
from evornn.tasks.sequences import Regression, Sequences, Units

_VALIDATION_SHARE = 0.2
_SEARCH = "cma_es"
"""The default trainer for a loss that the network's usual one cannot minimise."""
Settings = Mapping[str, Any] | None


def chosen_method(
    network: str, trainer: Any, of_network: Settings, of_trainer: Settings, loss: Loss, inputs: int
) -> tuple[str, Method]:
    if trainer is None and not can_minimise(method_of(network, None)[1].trainer, loss):
        trainer = _SEARCH
    name, method = method_of(network, trainer, of_network, of_trainer)
    if not method.network:
        raise UserError(f"{name} is a baseline, which forecasts one series. Give it to evornn.fit.")
    if network != "esn":
        return name, method
    defaults = _reservoir(inputs, is_solved=method.trainer.name in ("least_squares", "rls"))
    return method_of(network, trainer, {**defaults, **(of_network or {})}, of_trainer)


def _reservoir(inputs: int, is_solved: bool) -> dict[str, Any]:
    """The catalogue's suits the arena's tasks, which have one input. A solver pays little for more units."""
    spread = inputs**-0.5  # keeps a unit's net input the same size, however many inputs there are
    settings = {
        "spectral_radius": 0.9,
        "bias": 0.3,
        "leak": {"among": [0.05, 0.3, 1, 1]},  # most systems are fast, so 1 has half of the trials
        "input_scale": {"log_between": [0.03 * spread, 2 * spread]},
        "direct": True,
    }
    return settings | ({"units": min(max(100, 2 * inputs), 500)} if is_solved else {})


def fitted(
    name: str, method: Method, data: Sequences, units: Units, washout: int, loss: Loss, trials: int, seed: int
) -> Fitted:
    learnt, held_out = data.split(_VALIDATION_SHARE, stream("fit", seed, "validation"))
    tried = tune(method, Regression(learnt, held_out, units, washout, loss), trials, Seed.of(seed))
    method = best_first(method, tried)[0]
    task = Regression(data, data, units, washout, loss)
    fit = train(method, task, Seed.of(seed))
    score = task.score(fit.model)
    if callable(loss) and not np.isfinite(score.loss):
        raise UserError(
            f"The loss {getattr(loss, '__name__', type(loss).__name__)} was not finite for any network that "
            f"{name} tried. Look for a division by zero, a log of zero or less, or a NaN in y_true that it "
            "does not allow for."
        )
    if not np.isfinite(score.predictions).all():
        raise UserError(f"{name} diverged on these data. Try another random_state or trainer.")
    names = {"network": method.network_name, "trainer": name, "seed": seed, "washout": washout}
    return Fitted(names | settings_of(method), units, fit.weights, getattr(fit.model, "readout", None))
