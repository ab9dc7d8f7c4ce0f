"""Show the series that evornn reads from a file."""

import argparse
import json
from typing import Any

import numpy as np

from evornn.cli.file_options import add_file_arguments, read_file
from evornn.reading.options import Series


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the same as JSON")


def run(given: argparse.Namespace) -> None:
    facts = describe(read_file(given))
    if given.json:
        return print(json.dumps(facts))
    notes = facts.pop("notes")
    for name, value in [*facts.items(), *(("note", note) for note in notes)]:
        shown = "no dates" if value is None else str(value)
        print(f"{name:8} {shown if shown.isprintable() else ascii(shown)}")


def describe(series: Series) -> dict[str, Any]:
    start = end = None
    if series.times is not None:
        start, end = series.iso_times(series.times[[0, -1]].tz_localize(None))  # a note gives the zone
    missing = int(np.isnan(series.values).sum())
    return {
        "column": series.column,
        "count": len(series.values) - missing,
        "first": float(series.values[0]),
        "last": float(series.values[-1]),
        "start": start,
        "end": end,
        "missing": missing,
        "notes": series.notes,
    }
