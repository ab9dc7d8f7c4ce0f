"""Predict a noisy chaotic series one step ahead from its delay embedding (section 6)."""

from typing import Literal

import numpy as np
from pydantic import Field, model_validator

from evornn.contracts import Array, Columns, Examples, Model, Score, Section
from evornn.series.embedding import embed
from evornn.tasks.scaling import Scaling
from evornn.tasks.supervised import Supervised


class Settings(Section):
    training_steps: int = Field(ge=2)
    washout: int = Field(ge=0)
    validation_steps: int = Field(ge=1)
    test_steps: int = Field(ge=1)
    sample_every: int = Field(default=1, ge=1)
    embedding_delay: int = Field(ge=1)
    embedding_dimension: int = Field(ge=1)
    scaling: Literal["none", "unit_range", "standardised"]
    """The clean training span sets the scale. Errors are in these units, since the paper's may have been."""
    noise_level: float = Field(ge=0)
    """The noise's standard deviation, as a share of the signal's."""
    noise_on: Literal["everything", "training", "inputs", "training_span"]
    """With `training`, inputs and targets are noisy, but both errors are against the clean series.
    With `training_span`, the test span has no noise at all."""
    oracle: bool = False
    """Give the clean next value as the input. Passing it on leaves only the noise as error."""

    @property
    def lead(self) -> int:
        return self.embedding_delay * (self.embedding_dimension - 1)

    @property
    def length(self) -> int:
        return (self.lead + self.training_steps + self.test_steps) * self.sample_every + 1

    def steps_learnt(self, length: int) -> int:
        return self.training_steps

    @model_validator(mode="after")
    def _leave_steps_to_learn_from(self) -> "Settings":
        if self.training_steps - self.validation_steps - self.washout < 20:
            raise ValueError(
                "training_steps must exceed washout and validation_steps together by at least 20"
            )
        return self


class OneStep(Supervised):
    """The predictions that it keeps are those of the test span."""

    def __init__(self, series: Array, settings: Settings, rng: np.random.Generator, validating: bool) -> None:
        training = settings.training_steps - (settings.validation_steps if validating else 0)
        steps = settings.training_steps + (0 if validating else settings.test_steps)
        first_target = settings.lead + 1
        clean = series[:: settings.sample_every][: first_target + steps]
        known = clean[: first_target + training]
        scalings = {
            "unit_range": Scaling(known.min(), np.ptp(known)),
            "standardised": Scaling.standard(known),
        }
        scaling = scalings.get(settings.scaling, Scaling())
        clean = scaling.scaled(clean)
        noisy = clean + settings.noise_level * known.std() / scaling.spread * rng.standard_normal(len(clean))
        if settings.noise_on == "training_span" and not validating:
            noisy[len(known) :] = clean[len(known) :]

        self._inputs = embed(noisy[:-1], settings.embedding_delay, settings.embedding_dimension)
        if settings.oracle:
            self._inputs = clean[first_target:, None]
        taught = (clean if settings.noise_on == "inputs" else noisy)[first_target:]
        self.truth = (clean if settings.noise_on in ("training", "inputs") else noisy)[first_target:]
        super().__init__(Examples(self._inputs[:training], taught[:training], settings.washout))

    def score(self, model: Model) -> Score:
        predictions, training = model.predict(self._inputs), len(self.examples.targets)
        errors = np.square(predictions - self.truth)
        metrics = {
            "mse_train": errors[self.examples.washout : training].mean(),
            "mse_test": errors[training:].mean(),
        }
        return Score(metrics["mse_test"], metrics, predictions[training:])


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> OneStep:
    return OneStep(columns["x"], settings, rng, validating)
