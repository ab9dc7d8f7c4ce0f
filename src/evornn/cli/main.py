"""The command `evornn`."""

import argparse
import importlib
import sys
from importlib import metadata

from evornn.errors import UserError

_COMMANDS = ("reproduce", "compare", "inspect")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        "evornn", description="Can recurrent networks be trained without gradients?", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=metadata.version("evornn"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in _COMMANDS:
        module = importlib.import_module(f"evornn.cli.{name}")
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    words = sys.argv[1:] if arguments is None else arguments
    cut = words.index("--") if "--" in words and words[0] != "inspect" else len(words)
    given = parser.parse_args(words[:cut], argparse.Namespace(for_snakemake=words[cut + 1 :]))
    try:
        given.run(given)
    except UserError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
