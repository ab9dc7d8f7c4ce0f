"""The Theta method (Assimakopoulos and Nikolopoulos 2000), estimated by statsmodels.

It is simple exponential smoothing with half the slope of a straight line as its drift (Hyndman and Billah
2003), on the series less its season. The season is multiplicative if the series is positive.
"""

from dataclasses import dataclass

import numpy as np

from evornn.baselines.stationarity import has_strong_season
from evornn.baselines.stretch import fit_to_stretch
from evornn.contracts import Array, Examples, Fit

CALLS_LAPACK = True
KEEPS_ITS_START = True


@dataclass(frozen=True)
class Theta:
    """statsmodels' own results cannot go on with later values."""

    slope: float
    smoothing: float
    factors: Array
    terms: Array
    """A season of each, from the first value on. One kind is neutral."""

    @property
    def parameters(self) -> Array:
        return np.array([self.slope, self.smoothing])

    def one_step(self, values: Array) -> Array:
        return self._seasoned(self._next(values)[:-1], 0)

    def forecast(self, values: Array, steps: int) -> Array:
        return self._seasoned(self._next(values)[-1] + self.slope / 2 * np.arange(steps), len(values))

    def _next(self, values: Array) -> Array:
        """The forecasts without the season, of each value and of the one after the last."""
        from scipy.signal import lfilter  # slow to import

        places, kept = np.arange(len(values)) % len(self.factors), 1 - self.smoothing
        adjusted = (values - self.terms[places]) / self.factors[places]
        news = np.append(adjusted[0], self.smoothing * adjusted + self.slope / 2)
        return np.asarray(lfilter([1], [1, -kept], news))

    def _seasoned(self, adjusted: Array, first: int) -> Array:
        places = (first + np.arange(len(adjusted))) % len(self.factors)
        return np.asarray(adjusted * self.factors[places] + self.terms[places])


def estimated(values: Array, season: int) -> Theta:
    from statsmodels.tsa.forecasting.theta import ThetaModel  # slow to import

    is_in_doubt = not has_strong_season(values, season)  # its own test misses a season in a short series
    results = ThetaModel(values, period=season, deseasonalize=season > 1, use_test=is_in_doubt).fit()
    seasonal = np.roll(results.forecast_components(season)["seasonal"].to_numpy(), len(values))
    is_additive = results.model.method.startswith("add")
    factors, terms = (np.ones(season), seasonal) if is_additive else (seasonal, np.zeros(season))
    return Theta(results.params["b0"], results.params["alpha"], factors, terms)


def fit(examples: Examples) -> Fit:
    return fit_to_stretch(estimated, examples)
