"""The Mackey-Glass delay equation: x' = 0.2 x(t - delay) / (1 + x(t - delay)^10) - 0.1 x."""

from pydantic import Field, model_validator

from evornn.contracts import Columns, Section
from evornn.series.runge_kutta import second_order_with_delay


class Settings(Section):
    length: int = Field(ge=1)
    step: float = Field(default=0.1, gt=0, le=1)
    sample_every: int = Field(default=1, ge=1)
    delay: float = Field(default=17.0, ge=1)
    history: float = Field(default=1.2, gt=0, le=10)
    """The value at all times before the start."""
    transient: int = Field(default=0, ge=0)
    """The samples that are dropped at the start."""

    @property
    def lag(self) -> int:
        return round(self.delay / self.step)

    @model_validator(mode="after")
    def _fit_the_grid(self) -> "Settings":
        if abs(self.lag * self.step - self.delay) > 1e-9:
            raise ValueError("the delay must be a whole number of steps")
        return self


def derivative(now: float, delayed: float) -> float:
    square = delayed * delayed  # not **, whose last bit differs between C libraries
    fourth = square * square
    return 0.2 * delayed / (1 + fourth * fourth * square) - 0.1 * now


def generate(settings: Settings) -> Columns:
    steps = (settings.transient + settings.length - 1) * settings.sample_every
    values = second_order_with_delay(derivative, settings.history, settings.lag, settings.step, steps)
    return {"x": values[:: settings.sample_every][settings.transient :]}
