"""Rank every method on your own series, and forecast it."""

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from evornn.cli import launch
from evornn.cli.file_options import add_file_arguments, read_file
from evornn.cli.inspect import describe
from evornn.cli.own_optimisers import add_optimiser_argument, checked_optimisers
from evornn.errors import UserError
from evornn.location import WORKFLOW
from evornn.records.atomic import write_atomically
from evornn.report.catalogue import read_yaml
from evornn.series import files
from evornn.series.reading import calendar
from evornn.series.reading.fitness import require_forecastable
from evornn.series.reading.options import Series
from evornn.studies.compare import task

_ITEMS = "results/full/compare"
_TARGETS = ("runs.csv", "ranking.csv", "forecast.csv", "advice.txt", "forecast_figure.svg")
_WRITTEN = ("runs.csv", "ranking.csv", "forecast.csv", "report.html")
_USUAL_HORIZON, _SEASONAL_HORIZONS = 10, range(4, 61)
_OWN = {"networks": {}, "start": "random"}
"""A user's optimiser trains every network."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    number = launch.whole_number
    parser.add_argument("--horizon", type=number, help="the steps to forecast (default: a season, or 10)")
    parser.add_argument(
        "--season", type=number, help="the steps in a season; 1 for none (default: from the dates)"
    )
    parser.add_argument("--seeds", type=number, help="the runs of each method (default: 5)")
    parser.add_argument(
        "--methods",
        nargs="+",
        metavar="NAME",
        help="the trainers to run; the baselines always do (default: all)",
    )
    add_optimiser_argument(parser)
    launch.add_arguments(parser, Path("comparison"))


def run(given: argparse.Namespace) -> None:
    series, work = read_file(given), given.out / "work"
    _refuse_unfit(series, given.file)
    config = _config(series, given)
    if given.file.resolve() in [(given.out / name).resolve() for name in _WRITTEN]:
        raise UserError(f"The results would overwrite {given.file}. Name another folder with --out.")
    facts = describe(series) | {
        "file": given.file.name,
        "seeds": config["seeds"],
        "horizon": config["task"]["horizon"],
    }
    facts["notes"] = [*series.notes, *_gap_notes(series)]
    for note in facts["notes"]:
        print(note, file=sys.stderr)
    with launch.working_in(work):
        launch.store(work / "series.csv", files.to_csv({"value": series.values}))
        if launch.run_study(work, "compare", config, [f"{_ITEMS}/{name}" for name in _TARGETS], given):
            _publish(work / _ITEMS, given.out, series, facts)


def _refuse_unfit(series: Series, file: Path) -> None:
    values, name = series.values, f"{file}: {series.column!r}"
    present, split = np.isfinite(values), task.first_test_step(len(values))
    held_out = len(values) - split
    if present.sum() < task.SHORTEST:
        raise UserError(
            f"{name} has {present.sum()} values. At least {task.SHORTEST} are needed to train, tune and test."
        )
    require_forecastable(values, name)
    if min(part.mean() for part in np.split(present, [split - held_out, split])) < 0.5:
        raise UserError(
            f"{name} lacks over half the values in its first 60%, its next 20% or its last 20%. Cut the "
            "file to a fuller stretch."
        )


def _config(series: Series, given: argparse.Namespace) -> dict[str, Any]:
    config: dict[str, Any] = read_yaml(WORKFLOW / "workflow" / "compare.yaml")["compare"]
    length = len(series.values)
    longest_season, longest_horizon = int(task.HELD_OUT * length), int(task.HELD_OUT * length) // 2
    season = given.season or (1 if series.times is None else calendar.season_of(series.times))
    for flag, value, longest in (
        ("--season", given.season, longest_season),
        ("--horizon", given.horizon, longest_horizon),
    ):
        if value and value > longest:
            raise UserError(f"{flag} is {value}, but {length} values can test at most {longest}.")
    season = season if season <= longest_season else 1
    horizon = given.horizon or min(
        season if season in _SEASONAL_HORIZONS else _USUAL_HORIZON, longest_horizon
    )
    config["task"] |= {"horizon": horizon, "season": season}
    config["series"] = {"series": {"source": "stored", "file": "series.csv", "length": length}}
    config["seeds"] = min(given.seeds or config["seeds"], 1000)
    methods = config["methods"]
    asked = [name for word in given.methods or methods for name in word.split(",") if name]
    for name in asked:
        if name not in methods:
            raise UserError(f"--methods has {name!r}; it must be among {', '.join(methods)}.")
    config["methods"] = {
        name: method for name, method in methods.items() if name in asked or "baseline" in method
    }
    for name, file in checked_optimisers(given, methods).items():
        config["methods"][name] = methods["random_search"] | _OWN | {"optimiser": {"file": file}}
    if season > 1:
        config["task"]["signal"]["among"].append("seasonal_change")
    else:
        del config["methods"]["seasonal_persistence"]
    return config


def _gap_notes(series: Series) -> list[str]:
    notes = []
    if gaps := int(np.isnan(series.values).sum()):
        notes.append(
            f"Filled {gaps} missing value(s) with the value before. They are left out of the test errors."
        )
    if series.times is not None and (share := calendar.absent_share(series.times)):
        count = round(share * (len(series.times) - 1))
        notes.append(
            f"In {count} place(s) the dates skip ahead. Rows are taken as consecutive steps all the same."
        )
    return notes


def _publish(items: Path, out: Path, series: Series, facts: dict[str, Any]) -> None:
    from evornn.studies.compare import page  # slow to import

    forecast = pd.read_csv(items / "forecast.csv")
    if series.times is not None:
        forecast.insert(1, "date", series.iso_times(calendar.next_times(series.times, len(forecast))))
    contents = {name: (items / name).read_text("utf-8") for name in ("runs.csv", "ranking.csv")}
    contents |= {
        "forecast.csv": forecast.to_csv(index=False),
        "report.html": page.render(items, forecast, facts),
    }
    for name in _WRITTEN:
        write_atomically(out / name, contents[name])
    print((items / "advice.txt").read_text("utf-8").strip())
    print(f"The report: {(out / 'report.html').resolve()}")
