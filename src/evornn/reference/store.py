"""Takes from a finished run what the reference keeps of a study: its tidy files, and their origin."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from evornn.experiment import batches
from evornn.experiment.design import Design
from evornn.records import tidy
from evornn.records.record import read_records

_DIGITS = {"seconds": 3, "loss": 3, "prediction": 6}


def tables_and_origin(design: Design, results: Path) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """The tidy tables by kind, and what the records say of where they come from."""
    name, folder = design.study.name, results / design.study.name / "tidy"
    tables = {kind: tidy.read(folder / "all" / f"{kind}.csv") for kind in ("runs", "settings", "chosen")}
    tables |= {"checks": tidy.read(folder / "all" / "checks.csv")} if design.study.is_paper else {}
    for kind in ("curves", "predictions"):  # only those that some item reads
        subsets = dict.fromkeys(item.subset for item in design.items.values() if kind in item.reads)
        if parts := [tidy.read(folder / subset / f"{kind}.csv") for subset in subsets]:
            tables[kind] = pd.concat(parts).drop_duplicates()

    environments, tuning = set(), 0.0
    for names, group in batches.groups(design).items():
        for file in group.record_files:
            records = read_records(results.joinpath("records", name, *names, file))
            environments |= {json.dumps(record.environment) for record in records}
        for file in group.trial_files:
            trials = read_records(results.joinpath("trials", name, *names, file))
            tuning += sum(trial.seconds for trial in trials)

    checksums = [results / "data" / name / f"{series}.csv.sha256" for series in design.series]
    origin = {
        "runs": len(tables["runs"]),
        "cpu_seconds": {"runs": round(tables["runs"]["seconds"].sum()), "tuning": round(tuning)},
        "series": {
            file.name.split(".")[0]: file.read_text().split()[0] for file in checksums if file.exists()
        },
        "environments": list(map(json.loads, sorted(environments))),
    }
    return {kind: _rounded(table) for kind, table in tables.items()}, origin


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    for name in table.columns.intersection(list(_DIGITS)):
        table[name] = [float(f"{value:.{_DIGITS[name]}g}") for value in table[name]]
    return table
