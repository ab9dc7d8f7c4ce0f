"""Picks the trial with the fewest diverged runs and, among those, the lowest mean log validation error."""

import functools
import json
import math
import operator
import statistics
from collections import defaultdict
from pathlib import Path
from typing import Any

from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition
from evornn.records.atomic import write_atomically
from evornn.records.record import Record, read_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    trials: dict[int | None, list[Record]] = defaultdict(list)
    for path in inputs:
        for record in read_records(path):
            trials[record.trial].append(record)
    winner = min(trials.values(), key=_standing)
    tuned = []
    for setting, written in ranges.find(condition.setup):
        value = functools.reduce(operator.getitem, setting, winner[0].settings)
        at_edge = ranges.Range(**written).is_at_edge(value)
        tuned.append({"setting": ".".join(setting), "range": written, "chosen": value, "at_edge": at_edge})
    chosen = condition.names | {
        "trials": len(trials),
        "trial": winner[0].trial,
        "tuned": tuned,
        "setup": winner[0].settings,
    }
    write_atomically(outputs[0], json.dumps(chosen, indent=1) + "\n")


def _standing(records: list[Record]) -> tuple[int, float]:
    finished = [record.metrics for record in records if record.status != "diverged"]
    logs = [math.log(max(metrics.get("tuning_loss", metrics["mse_test"]), 1e-300)) for metrics in finished]
    return len(records) - len(logs), statistics.fmean(logs or [math.inf])
