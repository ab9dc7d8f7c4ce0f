"""Rebuild the papers' tables and figures, in any folder."""

import argparse
import sys
from pathlib import Path

from evornn.cli import launch
from evornn.errors import UserError
from evornn.experiment.config import TARGET_SCALES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    of_targets = "a file to make, such as results/full/delgado2006/table4.csv (default: the report)"
    of_scale = "quick is a trial, wide is for a cluster, and rebuilt uses the stored runs (default: full)"
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=of_targets)
    parser.add_argument("--scale", choices=TARGET_SCALES, help=of_scale)
    launch.add_arguments(parser, Path())


def run(given: argparse.Namespace) -> None:
    extra = given.for_snakemake
    if given.scale:
        extra = launch.joined(extra, ("--config", "-C"), f"scale={given.scale}")
    try:
        given.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"{given.out} cannot be written to: {error.strerror}.") from None
    sys.exit(launch.snakemake(given.out, given, [*given.targets, *extra]))
