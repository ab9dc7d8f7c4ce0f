"""How Snakemake can learn that a job on this Slurm cluster has ended."""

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


def _output(*command: str) -> str | None:
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    except (OSError, subprocess.SubprocessError):
        return None
