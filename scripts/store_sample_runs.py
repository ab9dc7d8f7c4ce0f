"""Stores a few runs of the scale `full` as a small reference, which the tests train again as on other CPUs.

Run it after a change that is meant to alter the runs' bits. Nothing is tuned: each range is at its middle.
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from threadpoolctl import threadpool_limits

from evornn.experiment.condition import Condition
from evornn.experiment.config import Config
from evornn.experiment.cost import cost_of_runs
from evornn.experiment.design import Design, load_designs
from evornn.experiment.runner import Runner
from evornn.location import WORKFLOW
from evornn.records import stored, tidy
from evornn.records.environment import environment
from evornn.records.record import KEY, Record
from evornn.reference import checksums, publish
from evornn.reference.reading import file_name

SEED = 2000
LONGEST = [
    {"experiment": "mackey_glass", "protocol": "fair", "method": "evolino"},
    {"experiment": "populations", "protocol": "fair", "method": "es_300"},
    {"experiment": "top_budget", "method": "cma_es"},
    {"series": "two_poles", "method": "cma_es"},
    {"series": "two_poles", "method": "ppo"},
    {"series": "maze_10", "method": "ppo"},
    {"experiment": "damping", "method": "esp"},
]
"""A drift shows best in a long search, or with a chaotic simulator."""


def parts(condition: Condition) -> set[Any]:
    """What a condition exercises."""
    setup = condition.setup.at(0.5)
    trainer, task = setup.method.trainer, setup.task.dump()
    words = {(key, value) for key, value in task.items() if isinstance(value, str)}
    return {(condition.network, trainer.name), trainer.optimiser, *condition.datasets[:1], *words}


def few_conditions(design: Design) -> Iterator[Condition]:
    """The longest searches, and then the quickest conditions that exercise anything else."""
    own = all_conditions(design)
    longest = [each for each in own if any(names.items() <= each.names.items() for names in LONGEST)]
    covered: set[Any] = set()

    def seconds(each: Condition) -> float:
        return cost_of_runs(each.setup, design.series[each.series].settings.length, 1).seconds

    for condition in dict.fromkeys([*longest, *sorted(own, key=seconds)]):
        if condition in longest or not parts(condition) <= covered:
            covered |= parts(condition)
            yield condition


def all_conditions(design: Design) -> list[Condition]:
    return [each for each in design.conditions if str(each.protocol) in ("paper", "fair")]


def run(design: Design, condition: Condition) -> Record:
    columns = design.columns(condition.series)
    return Runner(condition, columns).run(condition.setup.at(0.5), condition.datasets[0], SEED)


def tables(records: list[Record]) -> dict[str, pd.DataFrame]:
    runs = pd.DataFrame(map(tidy.results, records))
    return {
        "runs": runs,
        "settings": runs[list(KEY)].join(tidy.settings_table(each.settings for each in records)),
    }


@threadpool_limits.wrap(1)
def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=WORKFLOW / "tests/reference/sample")
    parser.add_argument("--all", action="store_true", help="a run of every condition under paper and fair")
    given = parser.parse_args()
    provenance: dict[str, Any] = {"format": stored.FORMAT, "scale": "full", "checksums": {}}
    provenance |= {part: {} for part in ("studies", "config", "choices")}
    for name, design in load_designs(Config(WORKFLOW, {}), "full").items():
        records = [run(design, each) for each in (all_conditions if given.all else few_conditions)(design)]
        for kind, table in tables(records).items():
            tidy.write(file := given.out / name / file_name(kind), table)
            provenance["checksums"][f"{name}/{file.name}"] = checksums.of(file)
        provenance["studies"][name] = {"runs": len(records), "environments": [environment()]}
        provenance["config"][name], provenance["choices"][name] = publish.config_and_choices(design)
    (given.out / stored.PROVENANCE).write_text(json.dumps(provenance) + "\n")


if __name__ == "__main__":
    main()
