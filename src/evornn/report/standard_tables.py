"""The tables that every study has."""

import json
import math

import pandas as pd

from evornn.report.sources import Sources
from evornn.report.verdicts import JudgedClaim, alternative_runs, judge_all


def positive_controls(sources: Sources) -> pd.DataFrame:
    return sources.controls


def tuning(sources: Sources) -> pd.DataFrame:
    names = ["experiment", "protocol", "series", "network", "method", "trials"]
    rows = [
        (
            *(chosen[name] for name in names),
            tuned["setting"],
            _range(tuned["range"]),
            str(tuned["chosen"]),
            tuned["at_edge"],
        )
        for chosen in sources.chosen
        for tuned in chosen["tuned"]
    ]
    return pd.DataFrame(rows, columns=[*names, "setting", "range", "chosen", "at_edge"])


def _range(written: dict[str, list[object]]) -> str:
    ((kind, values),) = written.items()
    if kind == "among":
        return ", ".join(json.dumps(value).strip('"') for value in values)
    return f"{values[0]:g} to {values[1]:g}" + (", log scale" if kind == "log_between" else "")


def tuning_by_dataset(sources: Sources) -> pd.DataFrame:
    names = ["experiment", "network", "method", "trials", "setting", "range"]
    rows = pd.DataFrame(
        chosen | tuned | {"range": _range(tuned["range"])}
        for chosen in sources.chosen
        for tuned in chosen["tuned"]
    )
    figures = {
        "median_chosen": ("chosen", "median"),
        "at_edge": ("at_edge", "sum"),
        "of": ("at_edge", "size"),
    }
    return rows.groupby(names, sort=False).agg(**figures).reset_index()


def sensitivity(sources: Sources) -> pd.DataFrame:
    """Each verdict under each alternative, beside the verdict of the paper protocol on the same seeds."""
    runs, rows = sources.runs, []
    protocols = [protocol for protocol in runs["protocol"].unique() if "+" in protocol]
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
                        *protocol.partition("+")[2].split("="),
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
