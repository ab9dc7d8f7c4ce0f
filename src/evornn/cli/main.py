"""The command `evornn`."""

import argparse
import importlib
import sys

from evornn import __version__
from evornn.errors import one_line_errors

_COMMANDS = ("reproduce", "verify", "plan", "compare", "inspect", "arena", "check")
_LAUNCHING = ("reproduce", "compare", "arena")


def parse(words: list[str]) -> argparse.Namespace:
    question = "Can recurrent networks be trained without gradients?"
    parser = argparse.ArgumentParser("evornn", description=question, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in words[:1] if set(words[:1]) & set(_COMMANDS) else _COMMANDS:  # each is slow to import
        module = importlib.import_module(f"evornn.cli.{name}")
        summary = module.__doc__
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    cut = words.index("--") if "--" in words and words[0] in _LAUNCHING else len(words)
    return parser.parse_args(words[:cut], argparse.Namespace(for_snakemake=words[cut + 1 :]))


def main(arguments: list[str] | None = None) -> None:
    given = parse(sys.argv[1:] if arguments is None else arguments)
    try:
        with one_line_errors():
            given.run(given)
    except KeyboardInterrupt:
        sys.exit(130)
