"""A trained model, and its file."""

import copy
import json
import numbers
import os
import reprlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from evornn.api.forecasters import forecaster
from evornn.api.history import History
from evornn.contracts import Array
from evornn.errors import UserError
from evornn.experiment.setups import NO_NETWORK
from evornn.records.atomic import write_atomically

if TYPE_CHECKING:
    from evornn.api.estimator import RecurrentRegressor

_FORMAT = 2
MOST_STEPS = 10_000_000


def require_whole(name: str, value: Any, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise UserError(f"{name} is {value!r}; it must be a whole number of {least} or more.")
    if most is not None and int(value) > most:
        raise UserError(f"{name} is {value:,}; it must be at most {most:,}.")
    return int(value)


def require_path(path: Any) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise UserError(f"path is {reprlib.repr(path)}; it must name a file, such as model.json.")
    return Path(path)


class Model:
    """A trained forecaster, made by `evornn.fit`, `evornn.fit_as_compared` or `evornn.load`."""

    def __init__(self, settings: dict[str, Any], history: History, weights: Array) -> None:
        self._settings, self._history, self._weights = settings, history, weights
        self._forecaster = forecaster(settings, history.values, weights)

    @property
    def settings(self) -> dict[str, Any]:
        """The model's settings, with the tuned values filled in."""
        return copy.deepcopy(self._settings)

    def forecast(self, steps: int, history: Any = None) -> Any:
        """The values after the end of `history`, which by default is the series that it was fitted to."""
        steps = require_whole("steps", steps, 1, MOST_STEPS)
        past = self._history if history is None else History.of(history, self._forecaster.shortest_history)
        return past.followed_by(self._forecaster.forecast(past.values, steps))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes one JSON file: in format 1 where possible, so that an earlier evornn reads it."""
        is_one_network = self._weights.ndim == 1 and self._settings["network"] != NO_NETWORK
        stored = {"evornn_model": 1 if is_one_network else _FORMAT, "settings": self._settings}
        stored |= {"weights": self._weights.tolist()}
        stored |= {"history": self._history.to_json(), "next_value": self._next_value()}
        write_atomically(require_path(path), json.dumps(stored, default=repr) + "\n")

    def _next_value(self) -> float:
        return float(np.asarray(self.forecast(1))[0])

    def __repr__(self) -> str:
        if self._settings["network"] == NO_NETWORK:
            return f"<evornn.Model: {self._settings['trainer']}>"
        return f"<evornn.Model: {self._settings['network']}, trained by {self._settings['trainer']}>"


def load(path: str | os.PathLike[str]) -> "Model | RecurrentRegressor":
    try:
        stored = json.loads(require_path(path).read_bytes())
        if "evornn_regressor" in stored:
            from evornn.api.estimator import from_json  # only an estimator needs scikit-learn

            return from_json(stored, path)
        if stored["evornn_model"] > _FORMAT:
            raise UserError(f"{path} was written by a later evornn. Upgrade to read it.")
        history, weights = History.from_json(stored["history"]), np.array(stored["weights"], float)
        model = Model(stored["settings"], history, weights)
        error = abs(model._next_value() - stored["next_value"]) / model._forecaster.signal.spread
    except OSError as failure:
        raise UserError(f"{path} cannot be read: {failure.strerror}.") from None
    except (ValueError, KeyError, TypeError, IndexError):
        raise UserError(f"{path} is damaged, or is not a model that evornn saved.") from None
    if not error < 1e-3:
        raise UserError(f"{path} does not give the forecast that was saved with it. Has it been edited?")
    return model
