"""The networks and trainers as a scikit-learn estimator."""

import contextlib
import copy
import numbers
import os
import reprlib
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.metrics import r2_score
from sklearn.utils.validation import check_is_fitted, check_random_state
from threadpoolctl import ThreadpoolController

from evornn.api import saved
from evornn.api.estimator_input import Inputs
from evornn.api.estimator_model import Fitted
from evornn.api.estimator_training import chosen_method, fitted
from evornn.contracts import Array, Loss
from evornn.errors import UserError
from evornn.fitting.tune import MOST_TRIALS
from evornn.fitting.validation import MOST_STEPS, require_whole
from evornn.tasks.losses import as_columns, loss_of, require_usable
from evornn.tasks.sequences import Sequences, Units

_FORMAT = 2
_NESTED = ("network_settings__", "trainer_settings__")


class InputError(UserError, ValueError):
    """Bad input is a UserError throughout evornn, and a ValueError throughout scikit-learn."""


@contextlib.contextmanager
def _input_errors(*kinds: type[Exception]) -> Iterator[None]:
    caught: tuple[type[Exception], ...] = (UserError, *kinds)
    try:
        yield
    except caught as error:
        raise InputError(str(error)) from error.__cause__


class RecurrentRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator):
    """A recurrent network that maps a sequence of inputs to a sequence of outputs.

    `X` is a table of steps by inputs, a list of such tables, or a data frame whose index has the sequence
    in its first level. `y` has a row for each step, and NaN where a target is not scored. Every sequence
    starts from a zero state.

    Parameters
    ----------
    network : str
        Such as "esn", "lstm" or "evolino_lstm".
    trainer : str, class, function, path or None
        A trainer that suits the network, or your optimiser. None picks one that can minimise the loss.
    loss : "squared", "absolute", "wrong_sign", "wrong_class" or callable
        A callable is `loss(y_true, y_pred)`, on the scored steps and in the units of `y`.
    network_settings, trainer_settings : dict or None
        Overrides of the defaults. Any that is a range is tuned on a fifth of the scored steps.
    trials : int
        The number of tuning trials.
    washout : int or None
        The first steps of each sequence, which are not scored. With None, a single sequence has a
        tenth of its steps, up to 50, and several sequences have none.
    scale : bool
        Whether the network sees standardised inputs and targets.
    feedback : bool or None
        Whether the first inputs are the targets of the step before, as `generate` needs. None finds out.
    random_state : int, RandomState or None
        The seed of all random numbers.
    """

    def __init__(
        self,
        network: str = "esn",
        trainer: str | Callable[..., Any] | os.PathLike[str] | None = None,
        *,
        loss: Loss = "squared",
        network_settings: Mapping[str, Any] | None = None,
        trainer_settings: Mapping[str, Any] | None = None,
        trials: int = 20,
        washout: int | None = None,
        scale: bool = True,
        feedback: bool | None = None,
        random_state: Any = 0,
    ) -> None:
        self.network = network
        self.trainer = trainer
        self.loss = loss
        self.network_settings = network_settings
        self.trainer_settings = trainer_settings
        self.trials = trials
        self.washout = washout
        self.scale = scale
        self.feedback = feedback
        self.random_state = random_state

    def set_params(self, **parameters: Any) -> Self:
        """A name such as `trainer_settings__optimiser__sigma` changes that one setting."""
        nested = {name: value for name, value in parameters.items() if name.startswith(_NESTED)}
        super().set_params(**{name: value for name, value in parameters.items() if name not in nested})
        for name, value in nested.items():
            parameter, *path = name.split("__")
            setattr(self, parameter, _with_setting(getattr(self, parameter), path, value))
        return self

    def fit(self, X: Any, y: Any) -> Self:
        """Tunes on held-out steps by the loss, and then trains on all of them."""
        self.__dict__.pop("_trained", None)  # a failure must not leave the old network with the new inputs
        with _input_errors(ValueError):
            self._require_targets(y)
            inputs = Inputs.read(self, X, fitting=True)
            self._output_names = inputs.output_names(y)
            data, seed = inputs.with_targets(y, self._output_names), self._seed()
        # The matrices are too small to gain from threads.
        with _input_errors(), np.errstate(all="ignore"), ThreadpoolController().limit(limits=1):
            require_usable(self.loss, as_columns(data.targets[0]).shape[1])
            if not isinstance(self.network, str):
                raise UserError(f"network is {reprlib.repr(self.network)}; it must be a name, such as 'esn'.")
            settings = self.network_settings, self.trainer_settings
            width = self.n_features_in_
            name, method = chosen_method(self.network, self.trainer, *settings, self.loss, width)
            washout = self._washout(data)
            learnt = data.washed_out(washout)
            self._require_learnable(learnt, washout)
            trials = require_whole("trials", self.trials, 1, MOST_TRIALS)
            units = self._units(data, learnt)
            self._trained = fitted(name, method, learnt, units, washout, self.loss, trials, seed)
        return self

    def predict(self, X: Any) -> Any:
        """The outputs for each row of `X`. A list of sequences gives a list."""
        inputs = self._inputs(X)
        return inputs.shaped_like_y(list(map(self._trained.predict, inputs.sequences)))

    def generate(self, X: Any, steps: int) -> Any:
        """Runs over `X`, and then on its own output. The first row is the output at the last step of `X`.

        The outputs are fed back as the first inputs. Any other input keeps its last value.
        """
        inputs = self._inputs(X)
        with _input_errors():
            steps = require_whole("steps", steps, 1, MOST_STEPS)
        if not self._trained.units.can_feed_back:
            raise InputError(
                "To run on its own output, the network must be fitted with the previous step's y as the "
                "first columns of X. If they are, but for noise or rounding, fit with feedback=True."
            )
        units, model = self._trained.units, self._trained.model
        with np.errstate(all="ignore"):
            outputs = [units.generate(model, sequence, steps) for sequence in inputs.sequences]
        return outputs if inputs.is_list or len(outputs) > 1 else outputs[0]

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R² over the targets after the washout, averaged over the outputs. Each step may have a weight."""
        inputs = self._inputs(X)
        targets, outputs = map(as_columns, self._targets_and_outputs(inputs, y))
        with _input_errors(ValueError):
            weights = np.ones(len(targets)) if sample_weight is None else inputs.weights(sample_weight)
        scores = []
        for target, output in zip(targets.T, outputs.T, strict=True):
            if (known := ~np.isnan(target)).any():
                scores.append(r2_score(target[known], output[known], sample_weight=weights[known]))
        return float(np.mean(scores))

    def error(self, X: Any, y: Any) -> float:
        """The estimator's own loss over the targets after the washout, in the units of `y`."""
        targets, outputs = self._targets_and_outputs(self._inputs(X), y)
        with _input_errors():
            require_usable(self.loss, self._trained.ports.outputs)
            return loss_of(self.loss, targets, outputs)

    @property
    def settings_(self) -> dict[str, Any]:
        """The settings of the training, with the tuned values filled in."""
        check_is_fitted(self)
        return copy.deepcopy(self._trained.settings)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes one JSON file, which `evornn.load` reads. A function or class is saved by name only."""
        check_is_fitted(self)
        parameters = self.get_params(deep=False)
        if isinstance(self.random_state, np.random.RandomState):
            parameters["random_state"] = self._trained.settings["seed"]
        names = getattr(self, "feature_names_in_", None)
        stored = {"evornn_regressor": _FORMAT, "parameters": parameters, "feature_names": names}
        stored |= {"output_names": self._output_names}
        with _input_errors():
            saved.write(path, stored | self._trained.to_json(), _plain)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_trained")

    def _inputs(self, inputs: Any) -> Inputs:
        check_is_fitted(self)
        with _input_errors(ValueError):
            return Inputs.read(self, inputs, fitting=False)

    def _require_targets(self, targets: Any) -> None:
        if targets is None:
            raise UserError(f"{type(self).__name__} requires y to be passed, but the target y is None.")

    def _targets_and_outputs(self, inputs: Inputs, targets: Any) -> tuple[Array, Array]:
        """The state is still empty in the washout. The default one leaves half of a short sequence."""
        with _input_errors(ValueError):
            self._require_targets(targets)
            data = inputs.with_targets(targets, self._output_names)
        washout = self._trained.settings["washout"]
        data = data.washed_out(washout, 0.5 if self.washout is None else 1.0)
        given, ports = as_columns(np.concatenate(data.targets)), self._trained.ports
        if given.shape[1] != ports.outputs:
            raise InputError(
                f"y has {given.shape[1]} outputs, but the network was fitted to {ports.outputs}."
            )
        if not data.scored_steps:
            after = f" after the washout of {washout}" if washout else ""
            raise InputError(f"y has no target that is not NaN{after}, so there is nothing to score.")
        outputs = np.concatenate(list(map(self._trained.predict, data.inputs)))
        return given.reshape(outputs.shape), outputs

    def _seed(self) -> int:
        if isinstance(self.random_state, numbers.Integral):
            return require_whole("random_state", self.random_state, 0)
        return int(check_random_state(self.random_state).randint(2**31 - 1))

    def _washout(self, data: Sequences) -> int:
        if self.washout is not None:
            return require_whole("washout", self.washout, 0)
        return min(data.scored_steps // 10, 50) if len(data.inputs) == 1 else 0

    def _require_learnable(self, data: Sequences, washout: int) -> None:
        if (count := data.scored_steps) < 2:
            after = f" after a washout of {washout}" if washout else ""
            raise UserError(f"y has {count} sample(s) that are not NaN{after}. At least 2 are needed.")
        unknown = np.isnan(as_columns(np.concatenate(data.targets))).all(axis=0)
        if unknown.any():
            raise UserError(f"Column {unknown.argmax()} of y has no target to learn. Leave it out.")

    def _units(self, data: Sequences, learnt: Sequences) -> Units:
        for name, allowed in {"scale": (True, False), "feedback": (True, False, None)}.items():
            if getattr(self, name) not in allowed:
                raise UserError(f"{name} is {getattr(self, name)!r}; it must be one of {allowed}.")
        inputs, outputs = data.inputs[0].shape[1], as_columns(data.targets[0]).shape[1]
        if self.feedback and inputs < outputs:
            raise UserError(f"feedback needs an input for each of the {outputs} outputs; X has {inputs}.")
        input_names, names = list(getattr(self, "feature_names_in_", [])), self._output_names or []
        if self.feedback and set(names) <= set(input_names) and input_names[: len(names)] != names:
            raise UserError(f"feedback needs the first columns of X to be those of y, in order: {names}.")
        if not self.scale:
            return Units.unchanged(data)
        feedback = data.feeds_back() if self.feedback is None else self.feedback
        return Units.standard(learnt, self.loss, feedback)


def _with_setting(settings: Any, path: list[str], value: Any) -> dict[str, Any]:
    """A copy, since a grid search shares the original among its candidates."""
    changed = dict(settings) if isinstance(settings, Mapping) else {}
    key, *deeper = path
    changed[key] = _with_setting(changed.get(key), deeper, value) if deeper else value
    return changed


def _plain(value: Any) -> Any:
    """A function or class becomes a name that `fit` refuses, so that a refit cannot silently differ."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    return f"{getattr(value, '__name__', type(value).__name__)} (not saved)"


def from_json(stored: dict[str, Any], path: str | os.PathLike[str]) -> RecurrentRegressor:
    saved.require_readable(stored, path, stored["evornn_regressor"], _FORMAT, first_with_checksum=2)
    estimator = RecurrentRegressor(**stored["parameters"])
    estimator._output_names = stored.get("output_names")
    estimator._trained = trained = Fitted.from_json(stored)
    error = (trained.probe() - np.array(stored["probe"], float)) / trained.units.targets.spread
    if not np.abs(error).max() < 1e-3:
        raise UserError(f"{path} does not give the outputs that were saved with it. Has it been edited?")
    estimator.n_features_in_ = trained.ports.inputs
    if stored["feature_names"] is not None:
        estimator.feature_names_in_ = np.array(stored["feature_names"], object)
    return estimator
