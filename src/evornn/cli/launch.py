"""Runs the packaged workflow in a folder of the user's."""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from evornn.errors import UserError
from evornn.location import WORKFLOW
from evornn.records.atomic import write_atomically
from evornn.report.catalogue import study_names

_PROFILES = WORKFLOW / "workflow" / "profiles"
_FILE_OPTIONS = ("--configfile", "--configfiles")


def whole_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def add_cores(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cores", type=whole_number, help="of this machine (default: all)")


def cores(given: argparse.Namespace) -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return given.cores or allowed or 1


def add_arguments(parser: argparse.ArgumentParser, out: Path) -> None:
    """What every command that runs the workflow takes."""
    add_cores(parser)
    parser.add_argument("--slurm", action="store_true", help="submit the jobs to Slurm")
    parser.add_argument(
        "--out", type=Path, default=out, metavar="DIR", help=f"where the results go (default: {out})"
    )
    parser.epilog = "Whatever follows -- goes to Snakemake."


def joined(arguments: Sequence[str], options: Sequence[str], value: str) -> list[str]:
    """With a value put first among those of an option, since a second use would replace the first."""
    place = next((place + 1 for place, word in enumerate(arguments) if word in options), None)
    if place is None:
        return [*arguments, options[0], value]
    return [*arguments[:place], value, *arguments[place:]]


def command(folder: Path, given: argparse.Namespace, arguments: Sequence[str]) -> list[str]:
    options = [f"--snakefile={WORKFLOW / 'Snakefile'}", f"--workflow-profile={_PROFILES / 'default'}"]
    if given.slurm:
        options.append(f"--profile={_PROFILES / 'slurm'}")
        options += [f"--local-cores={given.cores}"] if given.cores else []
    else:
        options.append(f"--cores={cores(given)}")
    return [sys.executable, "-m", "snakemake", f"--directory={folder}", *options, *arguments]


def store(path: Path, text: str) -> None:
    """An unchanged file keeps its time, so that finished jobs stay finished."""
    if not path.exists() or path.read_text("utf-8") != text:
        write_atomically(path, text)


def run_study(
    folder: Path, study: str, config: dict[str, Any], targets: Sequence[str], given: argparse.Namespace
) -> bool:
    """Makes targets of one study alone. False after a dry run, which makes nothing."""
    file = (folder / "config.yaml").resolve()
    store(file, yaml.safe_dump(dict.fromkeys(study_names()) | {study: config}, sort_keys=False))
    arguments = command(folder, given, [*targets, *joined(given.for_snakemake, _FILE_OPTIONS, str(file))])
    if not {"-n", "--dry-run", "--dryrun"}.isdisjoint(given.for_snakemake):
        if status := subprocess.call(arguments):
            sys.exit(status)
        return False
    _run_with_progress(arguments, folder)
    return True


def _run_with_progress(arguments: list[str], folder: Path) -> None:
    """Shows the share done, and the rest of what Snakemake says only if it fails."""
    said: list[str] = []
    shown, ending = -1, "\r" if sys.stderr.isatty() else "\n"
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as process:
        for line in process.stdout or ():
            if done := re.match(r"(\d+) of (\d+) steps", line):
                if (tenths := 10 * int(done[1]) // int(done[2])) > shown or ending == "\r":
                    print(f"{done[1]} of {done[2]} jobs done", end=ending, file=sys.stderr, flush=True)
                shown, said = tenths, said if any("Error" in earlier for earlier in said) else []
            else:
                said.append(line)
    if process.returncode:
        raise UserError(
            f"{''.join(said)[-4000:]}\nThe run failed. Finished work is kept in {folder}; the same command "
            "resumes it."
        )
    print(end="\n" * (ending == "\r"), file=sys.stderr)
