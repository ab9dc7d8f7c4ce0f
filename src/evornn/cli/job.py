"""Runs one job of the workflow. Snakemake's rules call it; it is not for use by hand."""

import argparse
import gc
import importlib
import json
import sys
from pathlib import Path

from evornn.errors import UserError


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("spec", type=json.loads)
    parser.add_argument("--inputs", nargs="*", type=Path, default=[])
    parser.add_argument("--outputs", nargs="+", type=Path, required=True)
    arguments = parser.parse_args()
    gc.set_threshold(200_000)  # imports make many objects and no garbage
    job = importlib.import_module(f"evornn.pipeline.jobs.{arguments.spec['rule']}")
    try:
        job.run(arguments.spec, arguments.inputs, arguments.outputs)
    except UserError as error:
        sys.exit(str(error))
    gc.freeze()  # spares the sweep at exit


if __name__ == "__main__":
    main()
