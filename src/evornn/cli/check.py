"""Test your optimiser against the contract."""

import argparse

from evornn.api.checking import check_optimiser


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a Python file with a class that has ask and tell, or FILE:CLASS")


def run(given: argparse.Namespace) -> None:
    check_optimiser(given.file)
    print(f"{given.file} keeps the contract.")
