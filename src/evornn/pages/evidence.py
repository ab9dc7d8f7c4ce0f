"""What the page shows of each claim: its findings, and a small table and plot of its comparisons."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from evornn.declarations import Study
from evornn.report.tables import arranging, names
from evornn.report.verdicts import Statement, load_statements
from evornn.statistics.comparisons import POOLED

_RATIO = "The ratio of the method's result to its rival's, paired by seed."
_MEASURED = {
    "value_within": "The method's own result.",
    "mostly_within": "The share of the method's runs that do so.",
    "mostly_not_normal": "The share of the samples that Lilliefors's test finds not normal.",
    "reproduces": "Our mean divided by the published one.",
    "not_testable": "",
}
_WIDEST = 1e7
"""A value beyond this factor of 1 is drawn at the edge."""


def claims(study: Study, folder: Path) -> list[dict[str, Any]]:
    """`folder` has the study's results."""
    files = (folder / f"{name}.csv" for name in ("claims", "comparisons", "multiverse"))
    findings, comparisons, multiverse = map(arranging.read, files)
    shown = []
    for statement in load_statements(study.name):
        own, readings = (table[table["claim"] == statement.id] for table in (comparisons, multiverse))
        rows = _rows(study, statement, own)
        by_protocol = {}
        for row in findings[findings["claim"] == statement.id].fillna("").to_dict("records"):
            its_rows = [each for each in rows if each["protocol"] == row["protocol"]]
            against = _against(statement, row, its_rows)
            by_protocol[row["protocol"]] = row | {"rows": its_rows, "against": against}
        counts = readings["finding"].str.replace(r"in \d+ of \d+", "in part", regex=True).value_counts()
        claim = {"statement": statement, "measured": _measured(statement)}
        shown.append(claim | {"by_protocol": by_protocol, "readings": counts})
    return shown


def _against(statement: Statement, finding: dict[str, Any], comparisons: list[dict[str, Any]]) -> str:
    """What a reader should know where comparisons go against a claim that does not fail."""
    if not finding["opposing"] or finding["verdict"] != "inconclusive":
        return ""
    excuses = [each["excuse"] for each in comparisons if isinstance(each["excuse"], str)]
    if finding["protocol"] == "paper" and statement.claim.unknown_settings:
        excuses = ["the paper's settings are unknown"] * len(comparisons)
    count = int(finding["opposing"])
    but = f", but {max(excuses, key=excuses.count)}" if 2 * len(excuses) >= count else ""
    return f"{count} {'goes' if count == 1 else 'go'} the other way{but}"


def _measured(statement: Statement) -> str:
    claim = statement.claim
    sentences = {
        _MEASURED.get(claim.rule, _RATIO): not claim.higher_is_better,
        "The ratio of the rival's result to the method's, paired by seed.": claim.higher_is_better,
        "Each seed gives its geometric mean over the datasets.": claim.datasets == "pooled",
        "The result is the mean rank over the datasets.": claim.datasets == "ranked",
        "The result is the largest error on any network, divided by the least.": claim.networks == "spread",
        "On each dataset, only the strongest rival counts.": claim.best_of_all,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _rows(study: Study, statement: Statement, comparisons: pd.DataFrame) -> list[dict[str, Any]]:
    """A row for each comparison. Its `places` are percentages along a log axis, which all rows share."""
    if comparisons.empty:
        return []
    values = comparisons[["claimed_low", "claimed_high", "published", "measured", "low", "high"]]
    logs = np.log(values.where(values.gt(1 / _WIDEST) & values.lt(_WIDEST)))
    least, most = logs.min(axis=None) - 0.2, logs.max(axis=None) + 0.2
    places = 100 * (np.log(values.clip(np.exp(least), np.exp(most))) - least) / (most - least)
    return [
        row
        | {"case": _case(statement, row), "pair": _pair(study, row), "places": own.dropna().round(1)}
        | {"blew_up": _blow_up(statement, row["measured"])}
        for row, (_, own) in zip(comparisons.to_dict("records"), places.iterrows(), strict=True)
    ]


def _blow_up(statement: Statement, measured: float) -> str:
    if not statement.claim.is_blown_up(measured):
        return ""
    return "runs blew up" if measured else "the rival's runs blew up"


def _case(statement: Statement, row: dict[str, Any]) -> str:
    keys = [row["experiment"], row["dataset"]] if len(statement.claim.experiments) > 1 else [row["dataset"]]
    return ", ".join(names.series(key) for key in dict.fromkeys(keys) if key != POOLED) or "All"


def _pair(study: Study, row: dict[str, Any]) -> str:
    def label(name: str) -> str:
        network, _, method = name.rpartition(".")
        return names.method(study, method) + (f" ({names.network(network)})" if network else "")

    return " vs ".join(label(row[key]) for key in ("method", "rival") if isinstance(row[key], str))
