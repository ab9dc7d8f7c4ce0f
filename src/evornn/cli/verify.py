"""Check the stored results: train some of their runs again."""

import argparse
import os
from pathlib import Path

from evornn.cli import launch
from evornn.records import stored
from evornn.records.record import KEY, run_key
from evornn.reference.verify import verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    count = launch.whole_number
    which.add_argument("--sample", type=count, default=5, metavar="N", help="the runs to train (default: 5)")
    one_run = f"train this run, given as {run_key('study', KEY)}"
    which.add_argument("--run", dest="keys", action="append", default=[], metavar="KEY", help=one_run)
    parser.add_argument("--seed", type=int, help="the seed of the sample (default: a new one each time)")
    parser.add_argument("--reference", type=Path, metavar="FOLDER", help=f"in place of {stored.RELATIVE}")
    launch.add_cores(parser)


def run(given: argparse.Namespace) -> None:
    seed = int.from_bytes(os.urandom(2)) if given.seed is None else abs(given.seed)
    verify(given.reference or stored.folder(), given.sample, seed, launch.cores(given), given.keys)
