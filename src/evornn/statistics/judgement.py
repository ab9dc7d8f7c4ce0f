"""A verdict on a claim, with its reason in words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from evornn.records.protocol import Protocol
from evornn.statistics.claims import POOLED, Claim, Part, measure, run_names
from evornn.statistics.settling import MOST_SEEDS, outlook
from evornn.statistics.verdicts import Verdict, for_every, judge_parts, where_all_agree

LEAST_LEARNT = 0.75
"""The share of its runs in which a method must learn its training set, to count against a claim."""
_NOT_BY_SEEDS = "More seeds would not settle it."
_IMPLEMENTATION_NOTES = {
    "seconds": "Seconds depend on the implementation and the machine.",
    "operations": "Arithmetic is counted for the methods in their textbook form; another may do less.",
}


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    reason: str
    parts: list[tuple[Part, Verdict]] = field(default_factory=list)
    decisive: Part | None = None
    """The part that is least favourable to the claim."""
    weakest: str = ""
    """That part in words."""
    distance: tuple[int, float] = (0, 0.0)
    """How far the claim is from holding, for comparing readings."""


def judge(
    claim: Claim, metric: str, runs: pd.DataFrame, published: pd.DataFrame, controls: Mapping[str, bool]
) -> Judgement:
    """Judge a claim on the runs of one protocol. `controls` says who passed their positive control."""
    if claim.rule == "not_testable":
        return Judgement("not_testable", claim.reason)
    judged: dict[str, list[tuple[Part, Verdict]]] = {}
    excused: set[str] = set()
    for experiment in claim.experiments:
        own = runs[
            (runs["experiment"] == experiment) & runs["dataset"].isin(claim.only_datasets or runs["dataset"])
        ]
        if missing := sorted({*claim.methods, *claim.rivals} - set(run_names(claim, own))):
            return Judgement(
                "not_testable", f"The config has no runs of {', '.join(missing)} in {experiment}."
            )
        parts = measure(claim, metric, own, published)
        verdicts = judge_parts([part.estimate for part in parts], claim.region)
        for index, part in enumerate(parts):
            if verdicts[index] == "contradicted" and part.rival and (unlearnt := _unlearnt(own, part)):
                verdicts[index] = "inconclusive"
                excused |= unlearnt
        judged[experiment] = list(zip(parts, verdicts, strict=True))

    every = [pair for pairs in judged.values() for pair in pairs]
    verdict = where_all_agree([for_every([verdict for _, verdict in pairs]) for pairs in judged.values()])
    decisive, outcome = max(every, key=lambda pair: (_SEVERITY[pair[1]], _overshoot(claim, pair[0])))
    reason = " ".join(
        _summary(claim, pairs, name if len(judged) > 1 else "", bool(excused))
        for name, pairs in judged.items()
    )
    if len({for_every([verdict for _, verdict in pairs]) for pairs in judged.values()}) > 1:
        reason = f"The substitute datasets do not agree. {reason}"
    if verdict == "inconclusive":
        unproven = any(not controls.get(name, True) for part, _ in every for name in part.methods)
        doubt = "A method failed its positive control." if unproven else _doubt(claim, metric, runs)
        reason = f"{reason} {_NOT_BY_SEEDS if excused else _settling(claim, judged, doubt)}"
    if verdict == "contradicted":
        involved = {name for part, each in every if each == verdict for name in part.methods}
        if failed := sorted(name for name in involved if not controls.get(name, True)):
            verdict, reason = (
                "inconclusive",
                f"{', '.join(failed)} failed the positive control. {reason} {_NOT_BY_SEEDS}",
            )
        elif doubt := _doubt(claim, metric, runs):
            verdict, reason = "inconclusive", f"{doubt} {reason} {_NOT_BY_SEEDS}"
    if excused:
        reason += (
            f" Where {' or '.join(sorted(excused))} learns its training set in under {LEAST_LEARNT:.0%} of "
            "its runs, a comparison does not count against the claim."
        )
    notes = [reason, _IMPLEMENTATION_NOTES.get(metric), claim.note]
    weakest = _describe(claim, decisive) + _against(claim, decisive, outcome, bool(excused))
    distance = _SEVERITY[verdict], _overshoot(claim, decisive)
    return Judgement(verdict, " ".join(filter(None, notes)), every, decisive, weakest, distance)


def _unlearnt(runs: pd.DataFrame, part: Part) -> set[str]:
    """The methods of a comparison that seldom learnt their training set, on a task that can tell."""
    if "status" not in runs or not runs["status"].eq("unsolved").any():
        return set()
    own = runs[(runs["dataset"] == part.dataset) & runs["method"].isin(part.methods)]
    shares = own["status"].eq("ok").groupby(own["method"]).mean()
    return set(shares.index[shares < LEAST_LEARNT])


def _settling(claim: Claim, judged: dict[str, list[tuple[Part, Verdict]]], doubt: str) -> str:
    if claim.rule == "mostly_not_normal":
        return "Its share is of samples, so more seeds would sharpen each test but not narrow the interval."
    if claim.rule == "reproduces":
        return "More seeds would narrow only our part of the interval, and not the published spread."
    outlooks = [
        outlook([part.estimate for part, _ in pairs], claim.region, claim.rule == "mostly_within")
        for pairs in judged.values()
    ]
    headings, seeds = {heading for heading, _ in outlooks}, max(count for _, count in outlooks)
    if len(headings) > 1:
        return "More seeds would not settle it, since the substitutes head for different verdicts."
    if headings == {"contradicted"} and doubt:
        return f"An estimate lies outside the claimed range. {doubt} {_NOT_BY_SEEDS}"
    if seeds > MOST_SEEDS:
        return f"Even {MOST_SEEDS:,} seeds would not be expected to settle it."
    count = max(
        math.ceil(seeds), 1 + max(part.estimate.count for pairs in judged.values() for part, _ in pairs)
    )
    return f"If the estimates hold, about {count} seeds would settle it as {headings.pop()}."


def _doubt(claim: Claim, metric: str, runs: pd.DataFrame) -> str:
    protocol = Protocol.parse(runs["protocol"].iloc[0]).base if claim.doubts else ""
    return claim.doubts.get(f"{protocol}.{metric}") or claim.doubts.get(protocol, "")


_SEVERITY = {"supported": 0, "inconclusive": 1, "contradicted": 2}


def _overshoot(claim: Claim, part: Part) -> float:
    """How far the estimate lies outside the claim's region, as a factor; below 1 inside it."""
    low, high = claim.region
    value = min(max(part.estimate.value, 1e-300), 1e300)
    return 0.0 if math.isnan(value) else max(low / value, value / high)


def _summary(claim: Claim, pairs: list[tuple[Part, Verdict]], experiment: str, is_excused: bool) -> str:
    verdicts = [verdict for _, verdict in pairs]
    part, verdict = max(pairs, key=lambda pair: (_SEVERITY[pair[1]], _overshoot(claim, pair[0])))
    counts = ", ".join(f"{verdicts.count(name)} {name}" for name in _SEVERITY if name in verdicts)
    lead = (
        f"of {len(pairs)} parts, {counts}; the weakest is"
        if len(pairs) > 1
        else f"its one part is {verdict}:"
    )
    kind = _kind(claim, part) if verdict == "contradicted" else _against(claim, part, verdict, is_excused)
    text = f"{lead} {_describe(claim, part, experiment)}{kind}."
    return f"On {experiment}: {text}" if experiment else text[0].upper() + text[1:]


def _describe(claim: Claim, part: Part, place_named: str = "") -> str:
    estimate = part.estimate
    subject = {
        "mostly_not_normal": "the share that is not normal",
        "mostly_within": f"the share of {part.method}'s runs that do so",
        "value_within": part.method,
    }.get(claim.rule, f"{part.method}/{part.rival}")
    place = "" if part.dataset in (POOLED, place_named) else f" on {part.dataset}"
    return f"{subject}{place}, {estimate.value:.3g} [{estimate.low:.3g}, {estimate.high:.3g}]"


def _against(claim: Claim, part: Part, verdict: Verdict, is_excused: bool) -> str:
    outside = part.estimate.high < claim.region[0] or part.estimate.low > claim.region[1]
    if not outside or verdict != "inconclusive":
        return ""
    return ": against the claim" + ("" if is_excused else ", but not after Holm's correction")


def _kind(claim: Claim, part: Part) -> str:
    if claim.rule != "beats":
        return ""
    if part.estimate.low > 1 and part.estimate.high > claim.margin:
        return ": reversed"
    return ": negligible" if part.estimate.high <= claim.margin else ": any gain is negligible"
