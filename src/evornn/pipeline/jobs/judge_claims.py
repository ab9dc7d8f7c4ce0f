"""Gives each claim of a study its verdict under each protocol, and lists the evidence."""

import dataclasses
import math
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.records.atomic import write_atomically
from evornn.report.sources import sources_of
from evornn.report.verdicts import full_reason, judge_every_reading

_EVIDENCE = [
    "experiment",
    "dataset",
    "network",
    "method",
    "rival",
    "claimed_low",
    "claimed_high",
    "published",
    "measured",
    "low",
    "high",
    "n",
    "p_outside",
    "verdict",
]


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    sources = sources_of(spec, inputs)
    claims, comparisons = [], []
    readings = judge_every_reading(sources)
    for protocol in ("paper", "fair"):
        for judged in readings[protocol]:
            names, judgement = (sources.study, judged.id), judged.judgement
            weakest = judgement.decisive
            figures = (
                (weakest.published, *dataclasses.astuple(weakest.estimate)[:3])
                if weakest
                else (math.nan,) * 4
            )
            claims.append(
                (
                    *names,
                    judged.statement,
                    protocol,
                    *figures,
                    judgement.verdict,
                    full_reason(sources, judged, protocol, readings),
                )
            )
            for part, verdict in judgement.parts:
                where = part.experiment, part.dataset, part.network, part.method, part.rival
                comparisons.append(
                    (
                        *names,
                        protocol,
                        judged.metric,
                        *where,
                        *judged.region,
                        part.published,
                        *dataclasses.astuple(part.estimate),
                        verdict,
                    )
                )
    tables = (
        pd.DataFrame(
            claims,
            columns=[
                "study",
                "claim",
                "statement",
                "protocol",
                "published",
                "measured",
                "low",
                "high",
                "verdict",
                "reason",
            ],
        ),
        pd.DataFrame(comparisons, columns=["study", "claim", "protocol", "metric", *_EVIDENCE]),
    )
    for path, table in zip(outputs, tables, strict=True):
        write_atomically(path, table.to_csv(index=False))
