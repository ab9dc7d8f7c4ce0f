"""A study's claims.csv and comparisons.csv."""

import math
from dataclasses import astuple

import pandas as pd

from evornn.report.sources import Sources
from evornn.report.verdicts import full_reason, judge_every_reading

_FIGURES = ["published", "measured", "low", "high"]
_CLAIMS = ["study", "claim", "statement", "protocol", *_FIGURES, "verdict", "reason"]
_COMPARISONS = [
    *("study", "claim", "protocol", "metric", "experiment", "dataset", "network", "method", "rival"),
    *("claimed_low", "claimed_high", *_FIGURES, "n", "p_outside", "verdict"),
]


def claims_and_comparisons(sources: Sources) -> tuple[pd.DataFrame, pd.DataFrame]:
    claims, comparisons, readings = [], [], judge_every_reading(sources)
    for protocol in ("paper", "fair"):
        for judged in readings[protocol]:
            names, judgement, weakest = (
                (sources.study, judged.id),
                judged.judgement,
                judged.judgement.decisive,
            )
            figures = (weakest.published, *astuple(weakest.estimate)[:3]) if weakest else (math.nan,) * 4
            reason = full_reason(sources, judged, protocol, readings)
            claims.append((*names, judged.statement, protocol, *figures, judgement.verdict, reason))
            for part, verdict in judgement.parts:
                where = (
                    protocol,
                    judged.metric,
                    part.experiment,
                    part.dataset,
                    part.network,
                    part.method,
                    part.rival,
                )
                comparisons.append(
                    (*names, *where, *judged.region, part.published, *astuple(part.estimate), verdict)
                )
    return pd.DataFrame(claims, columns=_CLAIMS), pd.DataFrame(comparisons, columns=_COMPARISONS)
