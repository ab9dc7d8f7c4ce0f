"""What Snakemake must know of a Slurm cluster, so that it does not wait for ever."""

import math
import re
import shutil
import subprocess

from evornn.errors import UserError, one_line_errors

LEAST_JOB_AGE = 240
"""Snakemake may wait 180 seconds between two looks at the queue."""


@one_line_errors()
def status_command() -> str:
    """`sacct` where the cluster has accounting. Elsewhere it never answers, and Snakemake waits for ever."""
    if not shutil.which("scontrol") or _output("sacct", "--noheader", "--name=evornn-probe") is not None:
        return "sacct"
    age = re.search(r"(?m)^MinJobAge\s*=\s*(\d+)", _output("scontrol", "show", "config") or "")
    if not age:
        raise UserError("Slurm does not answer: both `sacct` and `scontrol show config` fail.")
    if int(age[1]) < LEAST_JOB_AGE:
        raise UserError(
            f"This cluster has no job accounting, and its MinJobAge is {age[1]}, so Snakemake could miss the "
            f"end of a job. Ask for a MinJobAge of {LEAST_JOB_AGE} or more, or run without Slurm's profile "
            "inside one allocation."
        )
    return "squeue"


def most_minutes(partition: str | None, needed: int) -> float:
    """The time limit of a partition or, with None, of the default one. Slurm never starts a longer job."""
    listed = (_output("sinfo", "--noheader", "--all", "--format=%P %l") or "").splitlines()
    limits = [
        _minutes(limit)
        for name, _, limit in (line.partition(" ") for line in listed)
        if (name.rstrip("*") in partition.split(",") if partition else name.endswith("*"))
    ]
    if needed > (most := max(limits, default=math.inf)):
        raise UserError(
            f"A job asks for {needed} minutes, but its partition allows {most}, so it would never start. "
            f"Name another slurm_partition, or lower the study's minutes_per_job. To ask for less all the "
            f"same, set cluster.most_minutes to {most}."
        )
    return most


def _minutes(limit: str) -> float:
    """sinfo writes [[days-]hours:]minutes:seconds, or `infinite`."""
    found = re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):\d\d", limit.strip())
    if not found:
        return math.inf
    days, hours, minutes = map(int, found.groups(default="0"))
    return (24 * days + hours) * 60 + minutes


def _output(*command: str) -> str | None:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    except (OSError, subprocess.SubprocessError):
        return None
