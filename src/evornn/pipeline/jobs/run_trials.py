"""Runs a batch of tuning trials on the validation span."""

from pathlib import Path
from typing import Any

from evornn.pipeline import ranges
from evornn.pipeline.condition import Condition
from evornn.pipeline.runner import Runner
from evornn.records.record import write_records


def run(spec: dict[str, Any], inputs: list[Path], outputs: list[Path]) -> None:
    condition = Condition(**spec["condition"])
    names = condition.study, condition.series, "trials", spec["search"]
    drawn = ranges.draw_trials(condition.setup, spec["all_trials"], *names)
    runner = Runner(condition, inputs[0], spec["code_hash"])
    records = (
        runner.run(ranges.fill(condition.setup, drawn[trial]), dataset, seed, trial)
        for dataset in condition.datasets
        for seed in range(*spec["seeds"])
        for trial in range(*spec["trials"])
    )
    write_records(outputs[0], records)
