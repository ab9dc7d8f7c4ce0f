"""Runs the packaged workflow in a folder of the user's."""

import argparse
import contextlib
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from evornn.errors import UserError

_PACKAGE = Path(__file__).parents[1]
WORKFLOW = _PACKAGE / "packaged" if (_PACKAGE / "packaged").exists() else _PACKAGE.parents[1]
"""The folder of the Snakefile: in the wheel, or the checkout."""


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def whole_number(text: str) -> int:
    if not text.isdigit() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of 1 or more")
    return int(text)


@contextlib.contextmanager
def sole_use(folder: Path) -> Iterator[None]:
    """Unlike Snakemake's own lock, this one ends with its process, so a killed run leaves none behind."""
    try:
        (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / ".snakemake" / "evornn.lock").acquire(timeout=0)
    except Timeout:
        raise UserError(
            f"Another evornn is at work in {folder}. Wait for it, or name another folder with --out."
        ) from None
    except OSError as error:
        raise UserError(f"{folder} cannot be written to: {error.strerror}.") from None
    with lock:
        yield


def command(folder: Path, cores: int, arguments: Sequence[str]) -> list[str]:
    files = (
        "--snakefile",
        WORKFLOW / "Snakefile",
        "--workflow-profile",
        WORKFLOW / "workflow" / "profiles" / "default",
    )
    return [
        sys.executable,
        "-m",
        "snakemake",
        *map(str, files),
        "--directory",
        str(folder),
        "--nolock",
        f"--cores={cores}",
        *arguments,
    ]


def run_with_progress(arguments: list[str], folder: Path) -> None:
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
