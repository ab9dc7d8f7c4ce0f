"""The tables that every study has."""

import json
import math

import pandas as pd

from evornn.records.protocol import Protocol
from evornn.report.sources import Sources
from evornn.report.verdicts import JudgedClaim, alternative_runs, alternatives, judge_all


def positive_controls(sources: Sources) -> pd.DataFrame:
    return sources.checks


def tuning(sources: Sources) -> pd.DataFrame:
    names = ["experiment", "protocol", "series", "network", "method", "trials", "setting", "range", "chosen"]
    rows = _chosen(sources).query("protocol in ('paper', 'fair')")
    return rows.assign(chosen=rows["chosen"].map(str))[[*names, "at_edge"]]


def tuning_by_dataset(sources: Sources) -> pd.DataFrame:
    groups = (
        _chosen(sources)
        .astype({"chosen": float})
        .groupby(["experiment", "network", "method", "trials", "setting", "range"], sort=False)
    )
    figures = {
        "median_chosen": ("chosen", "median"),
        "at_edge": ("at_edge", "sum"),
        "of": ("at_edge", "size"),
    }
    return groups.agg(**figures).reset_index()


def _chosen(sources: Sources) -> pd.DataFrame:
    rows = sources.table("chosen")
    values = pd.Series([json.loads(value) for value in rows["chosen"]], dtype=object)
    return rows.assign(range=rows["range"].map(_range), chosen=values)


def _range(written: str) -> str:
    ((kind, values),) = json.loads(written).items()
    if kind == "among":
        return ", ".join(json.dumps(value).strip('"') for value in values)
    return f"{values[0]:g} to {values[1]:g}" + (", log scale" if kind == "log_between" else "")


def sensitivity(sources: Sources) -> pd.DataFrame:
    """Each verdict under each alternative, beside the verdict of the paper protocol on the same seeds."""
    runs, rows = sources.runs, []
    protocols = alternatives(runs)
    same_seeds = runs[
        (runs["protocol"] == "paper") & runs["seed"].isin(runs.loc[runs["protocol"].isin(protocols), "seed"])
    ]
    references = list(judge_all(sources, same_seeds, "paper")) if protocols else []
    for protocol in protocols:
        changed = set(runs.loc[runs["protocol"] == protocol, "method"])
        judged = judge_all(sources, alternative_runs(runs, protocol), "paper")
        for before, after in zip(references, judged, strict=True):
            if after.is_touched_by(changed):
                verdicts = before.judgement.verdict, after.judgement.verdict
                figures = _measured(before), _measured(after)
                rows.append(
                    (
                        *Protocol.parse(protocol).readings[0],
                        after.id,
                        *figures,
                        *verdicts,
                        verdicts[0] != verdicts[1],
                    )
                )
    columns = [
        "choice",
        "alternative",
        "claim",
        "measured_before",
        "measured_after",
        "verdict_before",
        "verdict_after",
        "flipped",
    ]
    return pd.DataFrame(rows, columns=columns)


def _measured(claim: JudgedClaim) -> float:
    return claim.judgement.decisive.estimate.value if claim.judgement.decisive else math.nan
