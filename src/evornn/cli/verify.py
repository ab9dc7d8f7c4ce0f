"""Check the stored results: rerun a random sample of their runs."""

import argparse
import os

from evornn.cli import launch
from evornn.records import stored
from evornn.reference.verify import verify


def add_arguments(parser: argparse.ArgumentParser) -> None:
    count = launch.whole_number
    parser.add_argument("--sample", type=count, default=5, metavar="N", help="the runs to check (default: 5)")
    parser.add_argument("--seed", type=int, help="the seed of the sample (default: a new one each time)")
    launch.add_cores(parser)


def run(given: argparse.Namespace) -> None:
    seed = int.from_bytes(os.urandom(2)) if given.seed is None else abs(given.seed)
    verify(stored.folder(), given.sample, seed, launch.cores(given))
