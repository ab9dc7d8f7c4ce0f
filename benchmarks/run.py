"""Writes results/benchmarks.csv. Ask Snakemake for that file: it installs the peers first."""

import importlib
import os
import sys
from pathlib import Path

import pandas as pd

from evornn.atomic import write_atomically

BENCHMARKS = (
    "genetic",
    "reservoir",
    "narma",
    "recurrent",
    "evolino",
    "strategy",
    "covariance",
    "poles",
    "scaling",
)


def main(output: str) -> None:
    if hasattr(os, "sched_setaffinity"):  # one core for us and for every peer
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rows = []
    for name in BENCHMARKS:
        for row in importlib.import_module(name).rows():
            rows.append(row)
            print(f"{row.work}: {row.ratio:.3g}", flush=True)
    write_atomically(Path(output), pd.DataFrame(rows).to_csv(index=False, float_format="%.4g"))


if __name__ == "__main__":
    main(sys.argv[1])
