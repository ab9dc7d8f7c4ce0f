"""A study's claims.csv, comparisons.csv and multiverse.csv."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from evornn.records.protocol import Protocol
from evornn.report.multiverse import OURS, Multiverse
from evornn.report.reasons import reason
from evornn.report.sources import Sources
from evornn.report.verdicts import Judge, Statement, load_statements
from evornn.statistics.intervals import Estimate
from evornn.statistics.judgement import Judgement

_FIGURES = ("measured", "low", "high")
_EFFECT = ("effect", "effect_low", "effect_high")
_COUNTS = {
    "agreeing": "agrees",
    "opposing": "opposes",
    "equivalent": "equivalent",
    "unresolved": "unresolved",
}
_CLAIMS = (
    *("study", "claim", "statement", "protocol", "published", *_FIGURES, "verdict", "reason", "finding"),
    *("main", *_COUNTS, "published_effect", *_EFFECT, "deciding_choice"),
)
_COMPARISONS = (
    *("study", "claim", "protocol", "metric", "experiment", "dataset", "network", "method", "rival"),
    *("claimed_low", "claimed_high", "published", *_FIGURES, "n", "p_outside", "verdict", "word", "excuse"),
)


def claim_tables(sources: Sources) -> dict[str, pd.DataFrame]:
    judge, claims, comparisons, readings = Judge(sources), [], [], []
    statements = load_statements(sources.study)
    for protocol in ("paper", "fair"):
        for statement in (each for each in statements if protocol in each.claim.protocols):
            multiverse = Multiverse.of(judge, statement, sources.analysis) if protocol == "paper" else None
            judgement = multiverse.judgement if multiverse else judge.judge(statement, Protocol(protocol))
            names = {"study": sources.study, "claim": statement.id, "protocol": protocol}
            why = {
                "reason": reason(sources, statement, judgement, multiverse),
                "deciding_choice": multiverse and multiverse.deciding_choice(),
            }
            claims.append(names | why | _claim(statement, judgement))
            comparisons += [names | row for row in _comparisons(statement, judgement)]
            readings += _readings(statement, multiverse) if multiverse and judgement.evidence else []
    protocols = map(Protocol.parse, sources.analysis.readings)
    choices = dict.fromkeys(reading.choice for protocol in protocols for reading in protocol.readings)
    table = pd.DataFrame(readings, columns=["reading", "claim", "finding", *_FIGURES, *choices])
    return {
        "claims": pd.DataFrame(claims, columns=_CLAIMS).astype(dict.fromkeys(_COUNTS, "Int64")),
        "comparisons": pd.DataFrame(comparisons, columns=_COMPARISONS),
        "multiverse": table.fillna(dict.fromkeys(choices, OURS)),
    }


def _claim(statement: Statement, judgement: Judgement) -> dict[str, Any]:
    row = {"statement": statement.text, "main": bool(statement.label)}
    row |= {"verdict": judgement.verdict, "finding": judgement.label}
    if not judgement.evidence:
        return row | {"published": math.nan}
    (effect, published_effect), weakest = judgement.effect, judgement.weakest
    row |= {name: judgement.tally[outcome] for name, outcome in _COUNTS.items()}  # type: ignore[index]
    row |= {"published": weakest.published, "published_effect": published_effect}
    return row | _figures(_FIGURES, weakest.estimate) | _figures(_EFFECT, effect)


def _comparisons(statement: Statement, judgement: Judgement) -> Iterator[dict[str, Any]]:
    low, high = statement.claim.region
    for each in judgement.evidence:
        estimate, is_testable = each.comparison.estimate, judgement.finding != "not testable"
        claimed = {"metric": statement.metric, "claimed_low": low, "claimed_high": high}
        measured = _figures(_FIGURES, estimate) | {"n": estimate.count, "p_outside": estimate.p_outside}
        verdict = each.verdict if is_testable else "not_testable"
        judged = {"verdict": verdict, "word": each.word, "excuse": each.excuse}
        yield vars(each.comparison) | claimed | measured | judged


def _readings(statement: Statement, multiverse: Multiverse) -> list[dict[str, Any]]:
    return [
        {"reading": str(reading), "claim": statement.id, "finding": judgement.label}
        | _figures(_FIGURES, judgement.effect[0])
        | dict(reading.readings)
        for reading, judgement in multiverse.judgements.items()
    ]


def _figures(names: tuple[str, ...], estimate: Estimate) -> dict[str, float]:
    return dict(zip(names, (estimate.value, estimate.low, estimate.high), strict=True))
