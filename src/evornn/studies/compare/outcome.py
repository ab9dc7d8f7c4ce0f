"""The ranking, the advice and the forecast."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from evornn.contracts import Array
from evornn.report.catalogue import load_catalogue
from evornn.report.formats import number
from evornn.report.sources import Sources
from evornn.statistics.forecasts import diebold_mariano_p, interval_of_mean
from evornn.statistics.intervals import ALPHA
from evornn.studies.compare import task

_MARGIN, _BAND = 1.05, 1.96
_NETWORKS = {name: entry.meaning for name, entry in load_catalogue().networks.items()}


@dataclass(frozen=True)
class _Entry:
    network: str
    method: str
    errors: Array
    """(origins, steps ahead): the squared errors, as a mean over the seeds."""
    forecast: Array
    """Past the end: the median over the seeds."""
    overlap: int
    """How many later origins forecast some of the same steps."""

    @property
    def losses(self) -> Array:
        return np.asarray(np.nanmean(self.errors[~np.isnan(self.errors).all(axis=1)], axis=1))

    @property
    def mse(self) -> float:
        return float(np.nanmean(self.errors))


def _entry(values: Array, horizon: int, network: str, method: str, predictions: pd.DataFrame) -> _Entry:
    starts = task.origins(task.first_test_step(len(values)), len(values), horizon)
    forecasts = predictions["prediction"].to_numpy().reshape(predictions["seed"].nunique(), -1, horizon)
    errors = np.mean([task.squared_errors(values, starts, own[:-1]) for own in forecasts], axis=0)
    overlap = int(np.sum(starts < starts[0] + horizon)) - 1
    return _Entry(network, method, errors, np.median(forecasts[:, -1], axis=0), overlap)


def _ranked(sources: Sources) -> list[_Entry]:
    values, horizon = sources.series("series")["value"], int(sources.table("settings")["task.horizon"][0])
    groups = sources.table("predictions").groupby(["network", "method"], sort=False)
    entries = [_entry(values, horizon, network, method, own) for (network, method), own in groups]
    return sorted(entries, key=lambda entry: (entry.mse, entry.network != "none"))


def _choice(entries: list[_Entry]) -> tuple[_Entry, _Entry]:
    """What to use, and the best baseline. The test is corrected, since one of many may win by luck."""
    baseline = next(entry for entry in entries if entry.network == "none")
    networks = [entry for entry in entries if entry.network != "none"]
    exact = baseline.mse <= 1e-20 * np.mean(np.square(baseline.forecast))  # all that is left is rounding
    for entry in networks:
        better = entry.mse * _MARGIN < baseline.mse and np.isfinite(entry.forecast).all() and not exact
        if better and diebold_mariano_p(entry.losses, baseline.losses, entry.overlap) < ALPHA / len(networks):
            return entry, baseline
    return baseline, baseline


def ranking(sources: Sources) -> pd.DataFrame:
    rows = []
    for rank, entry in enumerate(_ranked(sources), 1):
        low, high = interval_of_mean(entry.losses, entry.overlap, entry.mse)
        rows.append((rank, entry.network, entry.method, entry.mse, low, high))
    return pd.DataFrame(rows, columns=["rank", "network", "method", "mse_test", "low", "high"])


def advice(sources: Sources) -> list[str]:
    entries = _ranked(sources)
    chosen, baseline = _choice(entries)
    simple, best = sources.method(baseline.method).meaning, entries[0]
    if chosen is not baseline:
        name = (
            f"{_NETWORKS.get(chosen.network, chosen.network)} trained by "
            f"{sources.method(chosen.method).meaning}"
        )
        return [
            f"Use {name}: its test error is {number(100 * chosen.mse / baseline.mse)}% of that of the best "
            f"simple baseline, {simple}."
        ]
    if all(entry.network == "none" for entry in entries):
        return [f"Use {simple}: it is the best of the simple baselines, and no network was run."]
    if best is baseline:
        return [f"No network beats the simple baselines on this series, so use {simple}."]
    return [
        "No network beats the simple baselines on this series by more than chance or a trifle, so use "
        f"{simple}."
    ]


def forecast(sources: Sources) -> pd.DataFrame:
    """The band is normal, with the root mean squared test error at each step ahead as its SD."""
    chosen, _ = _choice(_ranked(sources))
    reach = _BAND * np.sqrt(np.nanmean(chosen.errors, axis=0))
    columns = {"forecast": chosen.forecast, "low": chosen.forecast - reach, "high": chosen.forecast + reach}
    return pd.DataFrame(
        {"step": np.arange(1, len(reach) + 1), **columns, "network": chosen.network, "method": chosen.method}
    )
