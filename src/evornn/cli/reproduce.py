"""Rebuild the papers' tables and figures, in any folder."""

import argparse
import subprocess
import sys
from pathlib import Path

from evornn.cli import launch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "targets",
        nargs="*",
        metavar="TARGET",
        help="such as results/full/delgado2006/table4.csv; by default, the report",
    )
    parser.add_argument("--scale", choices=["quick", "full", "wide"], help="of the report (default: full)")
    parser.add_argument("--cores", type=launch.whole_number, default=launch.all_cores(), help="default: all")
    parser.add_argument(
        "--out", type=Path, default=Path(), metavar="DIR", help="where results/ goes (default: here)"
    )
    parser.epilog = "Whatever follows -- goes to Snakemake."


def run(given: argparse.Namespace) -> None:
    extra, scale = list(given.for_snakemake), [f"scale={given.scale}"] if given.scale else []
    if scale:  # a second --config would replace the first
        place = next((place for place, word in enumerate(extra) if word in ("--config", "-C")), None)
        extra = (
            [*extra, "--config", *scale]
            if place is None
            else [*extra[: place + 1], *scale, *extra[place + 1 :]]
        )
    with launch.sole_use(given.out):
        sys.exit(subprocess.call(launch.command(given.out, given.cores, [*given.targets, *extra])))
