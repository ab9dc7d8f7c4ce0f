"""A trained network, and its file."""

import copy
import json
import numbers
import os
from pathlib import Path
from typing import Any

import numpy as np

from evornn import plugins
from evornn.api.history import History
from evornn.contracts import Array, Network
from evornn.errors import UserError
from evornn.records.atomic import write_atomically
from evornn.records.streams import stream
from evornn.series.parts.signal import Signal

_FORMAT = 1


def require_whole(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise UserError(f"{name} is {value!r}; it must be a whole number of {least} or more.")
    return int(value)


def build_network(settings: dict[str, Any], signal: Signal) -> Network:
    """What is drawn and not trained, such as a reservoir, comes from the seed."""
    module, rng = plugins.load("networks", settings["network"]), stream("fit", settings["seed"])
    network: Network = module.build(module.Settings(**settings["network_settings"]), signal.examples(), rng)
    return network


class Model:
    """Made by `evornn.fit` or `evornn.load`."""

    def __init__(self, settings: dict[str, Any], history: History, weights: Array) -> None:
        self._settings, self._history, self._weights = settings, history, weights
        self._signal = Signal.of(history.values, settings["lag"])
        self._model: Any = build_network(settings, self._signal).model(weights)

    @property
    def settings(self) -> dict[str, Any]:
        """All that decides the model, with the tuned values filled in."""
        return copy.deepcopy(self._settings)

    def forecast(self, steps: int, history: Any = None) -> Any:
        """The values after the end of `history`, which by default is the series that it was fitted to."""
        steps = require_whole("steps", steps, 1)
        past = self._history if history is None else History.of(history, self._signal.lag + 2)
        with np.errstate(all="ignore"):
            return past.followed_by(self._signal.continued(self._model, past.values, steps))

    def save(self, path: str | os.PathLike[str]) -> None:
        stored = {"evornn_model": _FORMAT, "settings": self._settings, "weights": self._weights.tolist()}
        stored |= {"history": self._history.to_json(), "next_value": self._next_value()}
        write_atomically(Path(path), json.dumps(stored, default=repr) + "\n")

    def _next_value(self) -> float:
        return float(np.asarray(self.forecast(1))[0])

    def __repr__(self) -> str:
        return f"<evornn.Model: {self._settings['network']}, trained by {self._settings['trainer']}>"


def load(path: str | os.PathLike[str]) -> Model:
    try:
        stored = json.loads(Path(path).read_bytes())
        if stored["evornn_model"] > _FORMAT:
            raise UserError(f"{path} was written by a later evornn. Upgrade to read it.")
        history, weights = History.from_json(stored["history"]), np.array(stored["weights"], float)
        signal = Signal.of(history.values, stored["settings"]["lag"])
        if weights.shape != (build_network(stored["settings"], signal).size,):
            raise ValueError
        model = Model(stored["settings"], history, weights)
        error = abs(model._next_value() - stored["next_value"]) / signal.spread
    except OSError as failure:
        raise UserError(f"{path} cannot be read: {failure.strerror}.") from None
    except (ValueError, KeyError, TypeError, IndexError):
        raise UserError(f"{path} is damaged, or is not a model that evornn saved.") from None
    if not error < 1e-3:
        raise UserError(f"{path} does not give the forecast that was saved with it. Has it been edited?")
    return model
