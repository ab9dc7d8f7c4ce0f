"""Runs one condition on a range of seeds."""

import json
from pathlib import Path
from typing import Any

from evornn.pipeline.condition import Condition
from evornn.pipeline.runner import Runner
from evornn.records.record import write_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    setup = json.loads(inputs[1].read_bytes())["setup"] if condition.is_tuned else condition.setup
    runner = Runner(condition, inputs[0], spec["code_hash"])
    seeds = range(*spec["seeds"])
    write_records(
        outputs[0], (runner.run(setup, dataset, seed) for dataset in condition.datasets for seed in seeds)
    )
