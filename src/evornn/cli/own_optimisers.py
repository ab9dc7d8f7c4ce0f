"""The flag that brings a user's optimiser into a comparison."""

import argparse
from collections.abc import Collection

from evornn.api.checking import check_optimiser
from evornn.cli.file_options import add_list
from evornn.errors import UserError
from evornn.experiment.comparison import own_name
from evornn.optimisers import own
from evornn.user_code import loading

FILE_HELP = "a Python file with an ask/tell class or a function that takes an objective (FILE:NAME picks one)"


def add_optimiser_argument(parser: argparse.ArgumentParser) -> None:
    add_list(parser, "--optimiser", "FILE", f"{FILE_HELP}; it may be repeated")


def checked_optimisers(given: argparse.Namespace, taken: Collection[str]) -> dict[str, str]:
    """Checks each of the user's optimisers, and gives its FILE:NAME by its name as a method."""
    references: dict[str, str] = {}
    for reference in given.optimiser:
        check_optimiser(reference)
        kind = own.load(reference).__name__
        name = own_name(reference, taken)
        if name in references:
            raise UserError(f"Two optimisers are called {kind}. Rename one of them.")
        path, member = loading.split(reference)
        references[name] = f"{path.resolve()}:{member or kind}"
    return references
