"""Half-hourly realised variance, from simulated one-minute returns under stochastic volatility.

    log variance = level + (g + skew g²) + profile(time of day) + shock

g is fixed within a day, and is a sum of autoregressions over days. The shock is one over half-hours.
"""

import numpy as np
from pydantic import Field, model_validator

from evornn import exact
from evornn.contracts import Array, Columns, Section
from evornn.streams import Stream


class Autoregression(Section):
    variance: float = Field(ge=0)
    persistence: float = Field(ge=0, lt=1)

    @property
    def innovation_variance(self) -> float:
        """The variance of each step's innovation."""
        return self.variance * (1 - self.persistence * self.persistence)

    def draw(self, steps: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """A stationary path, and each value's expectation given the one before."""
        deviations = np.sqrt([self.variance] + [self.innovation_variance] * steps)
        innovations = deviations * rng.standard_normal(steps + 1)
        path = exact.decaying_sums(innovations, self.persistence)
        return path[1:], self.persistence * path[:-1]


class Settings(Section):
    days: int = Field(ge=1)
    minutes: int = Field(default=30, ge=1)
    """The returns in each step."""
    profile: list[float] = Field(min_length=1)
    level: float
    daily: list[Autoregression]
    skew: float = Field(ge=0)
    shock: Autoregression
    seed: int = Field(ge=0)

    @property
    def length(self) -> int:
        return self.days * len(self.profile)

    @model_validator(mode="after")
    def _have_a_mean(self) -> "Settings":
        if 2 * self.skew * sum(part.variance for part in self.daily) >= 1:
            raise ValueError("with so large a skew, the variance has no mean")
        return self


def generate(settings: Settings) -> Columns:
    """`oracle` is the expected variance, given the hidden state one step before."""
    rng = Stream(settings.seed)
    shape = settings.days, len(settings.profile)
    skew = settings.skew
    draws = (np.array(part.draw(settings.days, rng)) for part in settings.daily)
    day, expected_day = sum(draws, np.zeros((2, shape[0])))
    shock, expected_shock = (values.reshape(shape) for values in settings.shock.draw(settings.length, rng))
    known, daily = settings.level + np.array(settings.profile), (day + skew * day**2)[:, None]
    minute_sd = exact.exp((known + daily + shock) / 2) / np.sqrt(settings.minutes)
    returns = minute_sd[..., None] * rng.standard_normal((*shape, settings.minutes))

    foreseen = np.repeat(daily, shape[1], axis=1)
    daily_innovation = sum(part.innovation_variance for part in settings.daily)
    foreseen[:, 0] = _log_expectation(expected_day, daily_innovation, skew)
    oracle = exact.exp(known + foreseen + expected_shock + settings.shock.innovation_variance / 2)
    slots = np.tile(np.arange(shape[1]), shape[0])
    return {"variance": np.square(returns).sum(axis=2).ravel(), "slot": slots, "oracle": oracle.ravel()}


def _log_expectation(mean: Array, variance: float, skew: float) -> Array:
    """log E exp(g + skew g²) for a normal g."""
    narrowing = 1 - 2 * skew * variance
    return np.asarray((mean + skew * mean**2 + variance / 2) / narrowing - exact.log(narrowing) / 2)
