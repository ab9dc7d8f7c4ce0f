"""How long a run's jobs took, from Snakemake's `benchmark:` files."""

from collections.abc import Collection, Iterable
from pathlib import Path

import pandas as pd

FILE = "timings.csv"


def job_timings(folder: Path, files: Iterable[Path], of_papers: Collection[Path]) -> pd.DataFrame:
    """A row for each job. Snakemake writes a file as its job ends.

    The seconds are those of the clock, since it samples a long job's CPU time only twice a minute.
    """
    table = pd.DataFrame(
        {
            "job": file.relative_to(folder).with_suffix("").as_posix(),
            "in_papers": file in of_papers,
            "start": file.stat().st_mtime - seconds,
            "seconds": seconds,
        }
        for file in files
        for seconds in pd.read_csv(file, sep="\t")["s"]
    )
    return table.assign(start=table["start"] - table["start"].min()).sort_values("start").round(2)
