"""Picks the trial with the fewest diverged runs and, among those, the lowest mean log validation error."""

import functools
import json
import math
import operator
import statistics
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition
from evornn.records.atomic import write_atomically
from evornn.records.record import Record, read_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    records = [record for path in inputs for record in read_records(path)]
    if spec["for_each_dataset"]:
        tuned = [
            {"dataset": dataset} | entry
            for dataset in condition.datasets
            for entry in _winner(condition, [record for record in records if record.dataset == dataset])
        ]
    else:
        tuned = list(_winner(condition, records))
    chosen = condition.names | {"trials": len({record.trial for record in records}), "tuned": tuned}
    write_atomically(outputs[0], json.dumps(chosen) + "\n")


def _winner(condition: Condition, records: list[Record]) -> Iterator[dict[str, Any]]:
    trials: dict[int | None, list[Record]] = defaultdict(list)
    for record in records:
        trials[record.trial].append(record)
    winner = min(trials.values(), key=_standing)[0]
    for setting, written in ranges.find(condition.setup):
        value = functools.reduce(operator.getitem, setting, winner.settings)
        found = {"trial": winner.trial, "chosen": value, "at_edge": ranges.Range(**written).is_at_edge(value)}
        yield {"setting": ".".join(setting), "range": written} | found


def _standing(records: list[Record]) -> tuple[int, float]:
    finished = [record.metrics for record in records if record.status != "diverged"]
    logs = [math.log(max(metrics.get("tuning_loss", metrics["mse_test"]), 1e-300)) for metrics in finished]
    return len(records) - len(logs), statistics.fmean(logs or [math.inf])
