"""Writes results/benchmarks.csv. Ask Snakemake for that file: it installs the peers first."""

import importlib
import os
import sys
from pathlib import Path

from timing import Row

from evornn.records.atomic import write_atomically

BENCHMARKS = ("genetic", "reservoir", "recurrent", "strategy", "scaling")


def main(output: str) -> None:
    if hasattr(os, "sched_setaffinity"):  # one core for us and for every peer
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    lines = [",".join(Row._fields)]
    for name in BENCHMARKS:
        for row in importlib.import_module(name).rows():
            lines.append(
                f"{row.work},{row.peer},{row.ours_seconds:.4g},{row.peer_seconds:.4g},{row.ratio:.3g}"
            )
            print(lines[-1], flush=True)
    write_atomically(Path(output), "\n".join(lines) + "\n")


if __name__ == "__main__":
    main(sys.argv[1])
