"""The tables of how much the results depend on our readings, and on luck."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from evornn.records.protocol import TWIN, Protocol
from evornn.report.sources import Sources
from evornn.report.verdicts import Judge, Readings, load_statements
from evornn.statistics import intervals
from evornn.statistics.comparisons import POOLED, by_search
from evornn.statistics.verdicts import word_for_ratio

_PAPER = Protocol("paper")


def sensitivity(sources: Sources) -> pd.DataFrame:
    """Each verdict under each alternative alone, beside that of the paper protocol on the same seeds."""
    judge, rows, seeds = Judge(sources), [], sources.analysis.reading_seeds
    protocols = map(Protocol.parse, sources.runs["protocol"].unique())
    for protocol in (each for each in protocols if each.base == "paper" and len(each.readings) == 1):
        for each in load_statements(sources.study):
            if "paper" in each.claim.protocols and judge.changes(each, protocol):
                both = [judge.judge(each, own, seeds) for own in (_PAPER, protocol)]
                figures = [own.weakest.estimate.value if own.evidence else math.nan for own in both]
                verdicts = [own.verdict for own in both]
                rows.append((*protocol.readings[0], each.id, *figures, *verdicts, verdicts[0] != verdicts[1]))
    both_sides = [f"{name}_{side}" for name in ("measured", "verdict") for side in ("before", "after")]
    return pd.DataFrame(rows, columns=["choice", "alternative", "claim", *both_sides, "flipped"])


def distances(
    sources: Sources, metrics: list[str], relative_to: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """How near each plain reading comes to the published table: the root mean square of its log misses."""
    readings = Readings(sources.runs)
    cells = pd.concat(
        _cells(sources, readings, name, metrics, relative_to).assign(reading=name)
        for name in sources.analysis.readings
    )
    if relative_to:
        cells = cells[~_is_of(cells, relative_to)]
    cells["square"] = np.square(np.log(cells["reproduced"] / cells["published"]))
    factors = np.exp(np.sqrt(cells.groupby(["reading", "experiment"])["square"].mean()))
    return factors.sort_values(kind="stable").reset_index(name="typical_factor")


def nearest_reading(
    sources: Sources, metrics: list[str], relative_to: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """The published table beside our own reading's, and that of the reading that was found to be nearest."""
    readings, nearest = Readings(sources.runs), sources.analysis.nearest
    ours, near = (_cells(sources, readings, name, metrics, relative_to) for name in ("paper", nearest))
    both = ours.rename(columns={"reproduced": "our_reading"})
    both = both.merge(near.rename(columns={"reproduced": "nearest_reading"}))
    return both.assign(reading=nearest)


def _cells(
    sources: Sources, readings: Readings, name: str, metrics: list[str], relative_to: Mapping[str, str] | None
) -> pd.DataFrame:
    """Each method's mean error as a geometric mean over the datasets, perhaps over a rival's."""
    runs, published = _runs_under(sources, readings, name), sources.published
    trained = ["method"]
    if published["method"].str.contains(".", regex=False).any():  # as claims name them: `lstm.sgd`
        trained = ["network", "method"]
        published = published.copy()
        published[trained] = published["method"].str.split(".", expand=True)
    keys = ["experiment", "dataset", *trained]
    means = runs.groupby(keys, sort=False)[metrics].mean().reset_index()
    cells = means.melt(keys, metrics, "metric", "reproduced").merge(published)
    logs = np.log(cells.set_index(["experiment", "metric", *trained])[["mean", "reproduced"]])
    logs = logs.groupby(logs.index.names, sort=False).mean()
    if relative_to:
        rival = logs[_is_of(logs.index.to_frame(), relative_to)].droplevel(trained)
        logs -= rival.reindex(logs.index.droplevel(trained)).to_numpy()
    return np.exp(logs).rename(columns={"mean": "published"}).reset_index()


def _runs_under(sources: Sources, readings: Readings, name: str) -> pd.DataFrame:
    """Leaves out an experiment that was not run under the reading or, for our own, under any other."""
    runs = readings.runs(readings.names(Protocol.parse(name)))
    candidates = sources.runs if name == "paper" else runs
    varied = candidates.loc[candidates["protocol"].str.startswith("paper+"), "experiment"]
    return runs[runs["experiment"].isin(varied)]


def _is_of(table: pd.DataFrame, names: Mapping[str, str]) -> pd.Series:
    return table[list(names)].eq(pd.Series(names)).all(axis=1)


def placebo(sources: Sources, metric: str = "mse_test", over_datasets: bool = False) -> pd.DataFrame:
    """A tuned method's error over its twin's. With `over_datasets`, each dataset's median is one unit."""
    names = ["experiment", "network", "method"]
    errors = sources.runs.pivot(index=[*names, "seed"], columns=["protocol", "dataset"], values=metric)
    rows = []
    groups = errors.groupby(names, sort=False) if str(TWIN) in errors else ()
    for (experiment, network, method), own in groups:
        if (twin := own[str(TWIN)].dropna(axis=1)).empty:
            continue
        itself = own["fair"][twin.columns]
        if over_datasets:
            samples = {POOLED: intervals.log_ratios(itself.median().to_numpy(), twin.median().to_numpy())}
        else:
            by_seed = intervals.log_ratios(itself.to_numpy(), twin.to_numpy())
            logs = by_search(by_seed, sources.analysis.searches.get(experiment, 1))
            samples = dict(zip(twin.columns, logs.T, strict=True))
            samples |= {POOLED: logs.mean(axis=1)} if len(samples) > 1 else {}
        for dataset, sample in samples.items():
            ratio = intervals.typical_ratio(sample)
            figures = ratio.value, ratio.low, ratio.high, word_for_ratio(ratio)
            rows.append((method, dataset, *figures, experiment, network))
    columns = ["method", "dataset", "ratio", "low", "high", "word", "experiment", "network"]
    return pd.DataFrame(rows, columns=columns)
