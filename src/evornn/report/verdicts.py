"""Applies a study's claims.yaml to its runs."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from evornn.report.catalogue import STUDIES, read_yaml
from evornn.report.sources import Sources
from evornn.statistics.claims import Claim, Part
from evornn.statistics.intervals import Region
from evornn.statistics.judgement import Judgement, judge
from evornn.statistics.verdicts import Verdict

TOO_SMALL = "The quick scale is too small to test a claim."
_METRIC_NAMES = {
    "mse_train": "training error",
    "mse_test": "test error",
    "seconds": "seconds",
    "operations": "arithmetic",
}


@dataclass(frozen=True)
class JudgedClaim:
    id: str
    statement: str
    metric: str
    region: Region
    methods: set[str]
    judgement: Judgement


def load_claims(study: str) -> list[Claim]:
    return [Claim(**entry) for entry in read_yaml(STUDIES / study / "claims.yaml")]


def versions(claim: Claim) -> Iterator[tuple[str, str, str]]:
    """The id, the statement and the metric of each claim that an entry stands for."""
    if not claim.metrics:
        yield claim.id, claim.statement, ""
    for suffix, metric in claim.metrics.items():
        named = metric in _METRIC_NAMES or len(claim.metrics) > 1
        yield (
            f"{claim.id}_{suffix}",
            claim.statement + (f" ({_METRIC_NAMES.get(metric, metric)})" if named else ""),
            metric,
        )


def judge_all(sources: Sources, runs: pd.DataFrame, protocol: str) -> Iterator[JudgedClaim]:
    passed = sources.controls.groupby("method")["passed"].all().to_dict()
    for claim in load_claims(sources.study):
        methods = {name.rpartition(".")[2] for name in (*claim.methods, *claim.rivals)}
        for claim_id, statement, metric in versions(claim) if protocol in claim.protocols else ():
            judgement = judge(claim, metric, runs, sources.published, passed)
            if sources.too_small and judgement.parts:
                parts: list[tuple[Part, Verdict]] = [(part, "not_testable") for part, _ in judgement.parts]
                judgement = dataclasses.replace(
                    judgement, verdict="not_testable", reason=TOO_SMALL, parts=parts
                )
            yield JudgedClaim(claim_id, statement, metric, claim.region, methods, judgement)
