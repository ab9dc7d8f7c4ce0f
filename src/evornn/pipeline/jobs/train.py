"""Runs one condition on a range of seeds."""

from pathlib import Path
from typing import Any

from evornn.pipeline.condition import Condition
from evornn.pipeline.runner import Runner
from evornn.records.atomic import read_json
from evornn.records.record import write_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    chosen = read_json(inputs[1]) if condition.is_tuned else {"tuned": []}
    runner = Runner(condition, inputs[0], spec["code_hash"])
    records = (
        runner.run(condition.tuned_setup(chosen, dataset), dataset, seed)
        for dataset in condition.datasets
        for seed in range(*spec["seeds"])
    )
    write_records(outputs[0], records)
