"""Runs the packaged workflow in a folder of the user's."""

import argparse
import contextlib
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import psutil
import yaml

from evornn.atomic import write_atomically
from evornn.declarations import study_names
from evornn.errors import UserError
from evornn.location import WORKFLOW

_PROFILES = WORKFLOW / "workflow" / "profiles"
_SECONDS_TO_STOP = 10
_FILE_OPTIONS = ("--configfile", "--configfiles")


def whole_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


def add_cores(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cores", type=whole_number, help="how many of this machine's cores to use (default: all)"
    )


def cores(given: argparse.Namespace) -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return given.cores or allowed or 1


def add_arguments(parser: argparse.ArgumentParser, out: Path) -> None:
    """Adds the flags of every command that runs the workflow."""
    add_cores(parser)
    parser.add_argument("--slurm", action="store_true", help="submit the jobs to Slurm")
    parser.add_argument(
        "--out", type=Path, default=out, metavar="DIR", help=f"where the results go (default: {out})"
    )
    parser.epilog = "Whatever follows -- goes to Snakemake."


def joined(arguments: Sequence[str], options: Sequence[str], value: str) -> list[str]:
    """Adds a value to an option of Snakemake's, since repeating the option would replace its values."""
    place = next((place + 1 for place, word in enumerate(arguments) if word in options), None)
    if place is None:
        return [*arguments, options[0], value]
    return [*arguments[:place], value, *arguments[place:]]


def snakemake(folder: Path, given: argparse.Namespace, arguments: Sequence[str], output: Any = None) -> int:
    """Runs the workflow, and gives its exit status. SIGTERM ends the workflow and its jobs too."""
    options = [f"--snakefile={WORKFLOW / 'Snakefile'}", f"--workflow-profile={_PROFILES / 'default'}"]
    if given.slurm:
        options.append(f"--profile={_PROFILES / 'slurm'}")
        options += [f"--local-cores={given.cores}"] if given.cores else []
    else:
        options.append(f"--cores={cores(given)}")
    # -P keeps the current folder off the import path.
    command = [sys.executable, "-P", "-m", "snakemake", f"--directory={folder}", *options, *arguments]
    with psutil.Popen(command, stdout=output, env=os.environ | _writable_cache(folder)) as workflow:
        before = signal.signal(signal.SIGTERM, lambda *_: _stop(workflow))
        try:
            return int(workflow.wait())
        except KeyboardInterrupt:
            with contextlib.suppress(psutil.TimeoutExpired):
                workflow.wait(_SECONDS_TO_STOP)  # a terminal's Ctrl-C has reached it too
            _stop(workflow)
        finally:
            signal.signal(signal.SIGTERM, before)


def _stop(workflow: psutil.Popen) -> NoReturn:
    """SIGTERM alone would let running jobs finish. SIGINT makes Snakemake cancel those on a cluster."""
    with contextlib.suppress(psutil.NoSuchProcess):
        jobs = workflow.children(recursive=True)
        workflow.terminate()
        workflow.send_signal(signal.SIGINT)
        for job in jobs:
            with contextlib.suppress(psutil.NoSuchProcess):
                job.terminate()
    sys.exit(128 + signal.SIGINT)


def _writable_cache(folder: Path) -> dict[str, str]:
    """Snakemake fails where it cannot write to the user's cache, as in a read-only home."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "snakemake")
    with contextlib.suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
    own = folder.resolve() / ".snakemake" / "cache"
    return {} if os.access(cache, os.W_OK) else {"XDG_CACHE_HOME": str(own)}


def store(path: Path, text: str) -> None:
    """An unchanged file keeps its time, so that finished jobs stay finished."""
    if not path.exists() or path.read_text("utf-8") != text:
        write_atomically(path, text)


def run_study(
    folder: Path, study: str, config: dict[str, Any], targets: Sequence[str], given: argparse.Namespace
) -> bool:
    """Makes targets of one study. Returns whether they exist, which they do not after a dry run."""
    file = (folder / "config.yaml").resolve()
    store(file, yaml.safe_dump(dict.fromkeys(study_names()) | {study: config}, sort_keys=False))
    for target in targets:  # they are quick to make, and one that exists afterwards is then of this run
        (folder / target).unlink(missing_ok=True)
    arguments = ["--quiet", "rules", "reason", "host", *joined(given.for_snakemake, _FILE_OPTIONS, str(file))]
    few_jobs = "--max-jobs-per-timespan=100/1s"  # the default profile's would add seconds at the end
    if snakemake(folder, given, [*targets, few_jobs, *arguments], output=sys.__stderr__):
        raise UserError(f"The run failed. Finished work is kept in {folder}; the same command resumes it.")
    return all((folder / target).exists() for target in targets)
