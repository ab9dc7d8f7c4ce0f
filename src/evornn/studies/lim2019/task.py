"""Forecast realised variance one step ahead; or, in the probe, recall a cue."""

from typing import Literal

import numpy as np
from pydantic import Field, model_validator

from evornn import exact
from evornn.contracts import Array, Columns, Examples, Model, Score, Section
from evornn.tasks.scaling import Scaling
from evornn.tasks.supervised import Supervised

KEPT_FORECASTS = 340
"""A record keeps the start of the test span. Its weights give the rest."""


class Settings(Section):
    training_share: float = Field(gt=0)
    validation_share: float = Field(gt=0)
    signal: Literal["level", "log", "given"]
    """What is learnt: the variance or its log, standardised on the training span, or the probe's target."""
    inputs: Literal["last", "har", "oracle"] = "last"
    har_windows: list[int] = Field(min_length=1)

    @property
    def length(self) -> int:
        return round(10 / min(self.training_share, self.validation_share))

    @property
    def needs(self) -> tuple[str, ...]:
        return ("oracle",) if self.inputs == "oracle" else ()

    def steps_learnt(self, length: int) -> int:
        return round(self.training_share * length)

    @model_validator(mode="after")
    def _leave_a_test_span(self) -> "Settings":
        if self.training_share + self.validation_share > 0.99 or min(self.har_windows) < 1:
            raise ValueError("the two shares must add up to less than 1, and each window must be at least 1")
        return self


class _Spans:
    """Checkpoints and tuning both look at the validation span. When tuning, the series ends with it."""

    def __init__(self, steps: int, settings: Settings, validating: bool) -> None:
        self.training = round(settings.training_share * steps)
        self.known = round((settings.training_share + settings.validation_share) * steps)
        self.test = slice(self.training, self.known) if validating else slice(self.known, steps)

    def examples(self, inputs: Array, targets: Array) -> tuple[Examples, Examples]:
        validation = Examples(inputs[: self.known], targets[: self.known], washout=self.training)
        return Examples(inputs[: self.training], targets[: self.training]), validation


class Volatility(Supervised):
    """Whatever the signal, `mse_train` and `mse_test` are of the standardised variance."""

    def __init__(self, columns: Columns, settings: Settings, validating: bool) -> None:
        self._spans = spans = _Spans(len(columns["variance"]) - 1, settings, validating)
        variance, self._logs = columns["variance"][: spans.test.stop + 1], settings.signal == "log"
        signal = exact.log(variance) if self._logs else variance
        self._scaling = Scaling.standard(signal[: spans.training + 1])
        scaled, self._truth = self._scaling.scaled(signal), variance[1:]
        self._inputs = scaled[:-1, None]
        if settings.inputs == "har":
            slots = columns["slot"][1 : len(scaled)]
            self._inputs = _har_terms(scaled[:-1], slots, spans.training, settings.har_windows)
        elif settings.inputs == "oracle":
            self._inputs = self._scaling.scaled(columns["oracle"][1 : len(scaled), None])
        super().__init__(*spans.examples(self._inputs, scaled[1:]))

    def score(self, model: Model) -> Score:
        training, test, truth = slice(self._spans.training), self._spans.test, self._truth
        forecasts = self._scaling.restored(model.predict(self._inputs))
        if self._logs:  # Duan's smearing: the exponential of a mean log lies below the mean
            forecasts = exact.exp(forecasts) * np.mean(truth[training] / exact.exp(forecasts[training]))
        errors = np.square(forecasts - truth) / truth[training].var()
        ratios = truth[test] / np.maximum(forecasts[test], truth[training].min())
        log_ratios = exact.log(ratios)
        metrics = {
            "mse_train": errors[training].mean(),
            "mse_test": errors[test].mean(),
            "mse_log_test": np.mean(log_ratios**2),
            "qlike_test": np.mean(ratios - log_ratios - 1),
            "forecast_variance": forecasts[test].var() / truth[test].var(),
        }
        return Score(metrics["mse_test"], metrics, forecasts[test][:KEPT_FORECASTS])


def _har_terms(values: Array, next_slots: Array, training: int, windows: list[int]) -> Array:
    """The latest value, its means over each window (Corsi 2009), and a term for each time of day."""
    sums, counts = np.concatenate([[0], values.cumsum()]), np.arange(1, len(values) + 1)
    means = [
        (sums[counts] - sums[np.maximum(counts - window, 0)]) / np.minimum(counts, window)
        for window in windows
    ]
    return np.column_stack([values, *means, next_slots[:, None] == np.unique(next_slots[:training])[1:]])


class Recall(Supervised):
    """A forecast of zero has an error of 1."""

    def __init__(self, columns: Columns, settings: Settings, validating: bool) -> None:
        self._spans = _Spans(len(columns["input"]), settings, validating)
        self._inputs = columns["input"][: self._spans.test.stop, None]
        self._targets = columns["target"][: self._spans.test.stop]
        super().__init__(*self._spans.examples(self._inputs, self._targets))

    def score(self, model: Model) -> Score:
        errors, scored = np.square(model.predict(self._inputs) - self._targets), np.isfinite(self._targets)
        spans = {"mse_train": slice(self._spans.training), "mse_test": self._spans.test}
        metrics = {name: errors[span][scored[span]].mean() for name, span in spans.items()}
        return Score(metrics["mse_test"], metrics)


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Volatility | Recall:
    return (Recall if "target" in columns else Volatility)(columns, settings, validating)
