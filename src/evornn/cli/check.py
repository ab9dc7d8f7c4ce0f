"""Test that your optimiser follows the interface that evornn needs (its contract)."""

import argparse

from evornn.api.checking import check_optimiser
from evornn.cli.own_optimisers import FILE_HELP


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help=FILE_HELP)


def run(given: argparse.Namespace) -> None:
    check_optimiser(given.file)
    print(f"{given.file} keeps the contract.")
