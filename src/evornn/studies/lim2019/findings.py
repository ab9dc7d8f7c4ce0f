"""What the runs show, in sentences."""

import pandas as pd

from evornn.records.protocol import Protocol
from evornn.report.formats import number, span
from evornn.report.sources import Sources

_TRAINERS = ("sgd", "es", "npso")
_TABLES = {"the main series": ("table1", "table1_fair"), "the S&P 500": ("table1_sp500",)}
_ES_READINGS = {
    "paper": "From a random start",
    "paper+checkpoints=best_candidate": "With its best candidate in place of its mean",
    "paper+es_start=zero": "From zero, as in the authors' code",
}


def findings(sources: Sources) -> list[str]:
    errors = [
        _errors(sources, f"On {series}, under {protocol}", own)
        for series, names in _TABLES.items()
        for protocol, own in pd.concat(map(sources.table, names)).groupby("protocol", sort=False)
    ]
    suspicions = sources.table("suspicions")
    return [
        "Do the searches forecast better than SGD? These are the test errors of the LSTM under each "
        f"search, and of the controls, with that of the LSTM under SGD as 1. {' '.join(errors)}",
        _constant_es(suspicions),
        _weak_sgd(suspicions),
        _probe(sources, sources.table("probe_errors")),
    ]


def _errors(sources: Sources, lead: str, table: pd.DataFrame) -> str:
    shown = table[
        table["method"].isin([*_TRAINERS, "random_search", "constant", "persistence", "har", "oracle"])
    ]
    lstm = shown[shown["network"].isin(["lstm", "none"]) & (shown["method"] != "sgd")]
    parts = [f"{sources.method(row.method).label} {number(row.normalised_mse)}" for row in lstm.itertuples()]
    return f"{lead}: {', '.join(parts)}."


def _constant_es(table: pd.DataFrame) -> str:
    sentences = ["Does our ES forecast more than a constant? These figures are medians over the seeds."]
    for reading, own in table[table["method"] == "es"].groupby("reading", sort=False):
        start = _ES_READINGS.get(reading, f"With {reading}")
        sentences.append(
            f"{start}, ES has {span(own['over_constant'])} times a constant's error on the three networks, "
            f"and its forecasts have {span(own['forecast_variance'])} of the series' variance."
        )
    return " ".join(sentences)


def _weak_sgd(table: pd.DataFrame) -> str:
    sgd = table[table["method"] == "sgd"]
    own, others = sgd[sgd["reading"] == "paper"], sgd[sgd["reading"] != "paper"]
    text = (
        "Can SGD be several times worse than a constant? Trained as we read the paper, its median run has "
        f"{span(own['over_constant'])} times a constant's error, and its worst "
        f"{number(own['worst_over_constant'].max())} times."
    )
    if len(others):
        worst = others.loc[others["worst_over_constant"].idxmax()]
        text += (
            " With our approximation of the state or the batches in the authors' code, the median has "
            f"{span(others['over_constant'])} times, and the worst {number(worst['worst_over_constant'])} "
            f"times (on {worst['network']}, with {Protocol.parse(worst['reading']).readings[0]})."
        )
    return f"{text} These are findings about readings; we cannot know what produced the table."


def _probe(sources: Sources, table: pd.DataFrame) -> str:
    sentences = ["At which lags of the long-memory probe does the median run halve a constant's error?"]
    for protocol, errors in table.set_index("method").groupby("protocol", sort=False):
        parts = []
        for method, by_lag in errors.drop(columns="protocol").iterrows():
            learnt = [name.removeprefix("lag_") for name, error in by_lag.items() if error < 0.5]
            parts.append(f"{sources.method(method).label} at {', '.join(learnt) or 'none'}")
        sentences.append(f"Under {protocol}: {'; '.join(parts)}.")
    return " ".join(sentences)
