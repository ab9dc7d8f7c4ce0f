"""Applies a study's claims.yaml to its runs."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from evornn.records.protocol import Protocol
from evornn.report.catalogue import STUDIES, read_yaml
from evornn.report.sources import Sources
from evornn.statistics.claims import Claim, Part, without_networks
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
    if_contradicted: str

    def is_touched_by(self, methods: set[str]) -> bool:
        """No reading changes the work enough for its seconds to show more than the machine's noise."""
        return bool(methods & self.methods and self.judgement.parts and self.metric != "seconds")


def load_claims(study: str) -> list[Claim]:
    return [Claim(**entry) for entry in read_yaml(STUDIES / study / "claims.yaml")]


def versions(claim: Claim) -> Iterator[tuple[str, str, str]]:
    """The id, the statement and the metric of each claim that an entry stands for."""
    statement = f"Our own test: {claim.statement}" if claim.is_ours else claim.statement
    if not claim.metrics:
        yield claim.id, statement, ""
    for suffix, metric in claim.metrics.items():
        named = metric in _METRIC_NAMES or len(claim.metrics) > 1
        yield (
            f"{claim.id}_{suffix}",
            statement + (f" ({_METRIC_NAMES.get(metric, metric)})" if named else ""),
            metric,
        )


def judge_all(sources: Sources, runs: pd.DataFrame, protocol: str) -> Iterator[JudgedClaim]:
    passed = sources.checks.groupby("method")["passed"].all().to_dict()
    for claim in load_claims(sources.study):
        methods = without_networks(*claim.methods, *claim.rivals)
        for claim_id, statement, metric in versions(claim) if protocol in claim.protocols else ():
            judgement = judge(claim, metric, runs, sources.published, passed)
            if sources.too_small and judgement.parts:
                parts: list[tuple[Part, Verdict]] = [(part, "not_testable") for part, _ in judgement.parts]
                judgement = dataclasses.replace(
                    judgement, verdict="not_testable", reason=TOO_SMALL, parts=parts
                )
            yield JudgedClaim(
                claim_id, statement, metric, claim.region, methods, judgement, claim.if_contradicted
            )


def alternatives(runs: pd.DataFrame) -> list[str]:
    return [name for name in runs["protocol"].unique() if Protocol.parse(name).readings]


def alternative_runs(runs: pd.DataFrame, protocol: str) -> pd.DataFrame:
    """An alternative's runs, and on the same seeds those of the methods that it leaves as they were."""
    own = runs[runs["protocol"] == protocol]
    paper = runs[
        (runs["protocol"] == "paper")
        & runs["seed"].isin(own["seed"])
        & runs["experiment"].isin(own["experiment"])
    ]
    return pd.concat([own, paper]).drop_duplicates(["experiment", "dataset", "network", "method", "seed"])


def judge_every_reading(sources: Sources) -> dict[str, list[JudgedClaim]]:
    """By protocol. An alternative lists only the claims whose methods it changes."""
    runs = sources.runs
    judged = {
        name: list(judge_all(sources, runs[runs["protocol"] == name], name)) for name in ("paper", "fair")
    }
    for protocol in alternatives(runs):
        own = runs[runs["protocol"] == protocol]
        claims = judge_all(sources, alternative_runs(runs, protocol), "paper")
        judged[protocol] = [claim for claim in claims if claim.is_touched_by(set(own["method"]))]
    return judged


def full_reason(
    sources: Sources, claim: JudgedClaim, protocol: str, readings: dict[str, list[JudgedClaim]]
) -> str:
    """A contradicted claim also gets the controls that its methods passed, and its most generous reading."""
    if claim.judgement.verdict != "contradicted":
        return claim.judgement.reason
    involved = {
        name for part, verdict in claim.judgement.parts if verdict == "contradicted" for name in part.methods
    }
    checks = sources.checks[sources.checks["method"].isin(involved)]
    controls = "; ".join(
        f"{problem} ({', '.join(own.unique())})"
        for problem, own in checks.groupby("problem", sort=False)["method"]
    )
    sentences = (
        claim.judgement.reason,
        f"Positive controls passed: {controls or 'its methods need none'}.",
        claim.if_contradicted,
        _most_generous(sources.runs, claim, protocol, readings),
    )
    return " ".join(filter(None, sentences))


def _most_generous(
    runs: pd.DataFrame, claim: JudgedClaim, protocol: str, readings: dict[str, list[JudgedClaim]]
) -> str:
    others = {
        name: other.judgement
        for name, claims in readings.items()
        for other in claims
        if name != protocol and other.id == claim.id and other.judgement.parts
    }
    if not others:
        return "No other reading that we ran bears on it."
    # Where a main protocol supports the claim, no alternative on fewer seeds says more.
    supporting = [
        name for name in ("paper", "fair") if name in others and others[name].verdict == "supported"
    ]
    name = supporting[0] if supporting else min(others, key=lambda name: others[name].distance)
    best = others[name]
    experiments = {part.experiment for part, _ in best.parts}
    seeds = runs[runs["experiment"].isin(experiments)].groupby("protocol")["seed"].nunique()
    which = (
        f"Of {len(others)} other readings, the most generous" if len(others) > 1 else "The one other reading"
    )
    text = f"{which} is {name}, on {seeds[name]} seeds: {best.verdict}, with {best.weakest}."
    is_weaker = best.verdict == "inconclusive" and seeds[name] < seeds[protocol]
    return f"{text} Its fewer seeds may be all that spares the claim." if is_weaker else text
