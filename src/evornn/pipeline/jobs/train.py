"""Runs one condition on a range of seeds."""

import json
from pathlib import Path
from typing import Any

from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition
from evornn.pipeline.runner import Runner
from evornn.records.record import write_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    tuned = json.loads(inputs[1].read_bytes())["tuned"] if condition.is_tuned else []
    chosen = {tuple(entry["setting"].split(".")): entry["chosen"] for entry in tuned}
    setup = ranges.fill(condition.setup, {path: chosen[path] for path, _ in ranges.find(condition.setup)})
    runner = Runner(condition, inputs[0], spec["code_hash"])
    seeds = range(*spec["seeds"])
    write_records(
        outputs[0], (runner.run(setup, dataset, seed) for dataset in condition.datasets for seed in seeds)
    )
