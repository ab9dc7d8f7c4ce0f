"""The items of the study: the ranking, the advice and the forecasts."""

import numpy as np
import pandas as pd

from evornn.report.sources import Sources
from evornn.statistics.forecasts import interval_of_mean_square
from evornn.studies.compare.advice import choice, ranked, sentences
from evornn.studies.compare.band import band
from evornn.studies.compare.entries import Entry


def _entries(sources: Sources) -> list[Entry]:
    values, horizon = sources.series("series")["value"], int(sources.table("settings")["task.horizon"][0])
    groups = sources.table("predictions").groupby(["network", "method"], sort=False)
    entries = []
    for (network, method), rows in groups:
        predictions = rows["prediction"].to_numpy().reshape(rows["seed"].nunique(), -1, horizon)
        entries.append(Entry(network, method, values, predictions))
    return ranked(entries)


def _forecast(entry: Entry) -> pd.DataFrame:
    low, high = band(entry)
    columns = {"step": np.arange(1, len(low) + 1), "forecast": entry.forecast, "low": low, "high": high}
    return pd.DataFrame(columns).assign(network=entry.network, method=entry.method)


def ranking(sources: Sources) -> pd.DataFrame:
    rows = [
        (rank, entry.network, entry.method, entry.mse, *interval_of_mean_square(entry.errors, entry.overlap))
        for rank, entry in enumerate(_entries(sources), 1)
    ]
    return pd.DataFrame(rows, columns=["rank", "network", "method", "mse_test", "low", "high"])


def advice(sources: Sources) -> list[str]:
    return sentences(_entries(sources), lambda name: sources.method(name).meaning)


def forecast(sources: Sources) -> pd.DataFrame:
    return _forecast(choice(_entries(sources))[0])


def forecasts(sources: Sources) -> pd.DataFrame:
    return pd.concat(map(_forecast, _entries(sources)))
