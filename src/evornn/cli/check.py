"""Test that your optimiser, cell or task follows the interface that evornn needs (its contract)."""

import argparse

from evornn.api.checking import check_cell, check_optimiser, check_task
from evornn.errors import UserError
from evornn.optimisers.own import NoOptimiserError
from evornn.tasks.own import is_task
from evornn.user_code import watchdog
from evornn.user_code.functions import OwnFunctions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", help="a Python file with an optimiser, a cell or a task (FILE:NAME picks one)"
    )


def run(given: argparse.Namespace) -> None:
    with watchdog.watching():
        own = OwnFunctions(given.file)
    if is_task(own):
        check_task(given.file)
    elif (own.has("init") or own.has("step")) and not own.has("ask"):
        check_cell(given.file)
    else:
        try:
            check_optimiser(given.file)
        except NoOptimiserError as error:
            raise UserError(
                f"{error} Nor is it a task, with examples or environment, or a cell, with init and step."
            ) from None
    print(f"{given.file} keeps the contract.")
