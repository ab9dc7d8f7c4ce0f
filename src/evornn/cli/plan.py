"""Count the jobs and runs of a scale, and estimate their CPU hours."""

import argparse
from pathlib import Path

import pandas as pd

from evornn.location import WORKFLOW
from evornn.pipeline.config import SCALES, read_config
from evornn.pipeline.workflow import Workflow


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scale", choices=SCALES, help="default: full")
    parser.add_argument("--configfile", type=Path, metavar="FILE", help="your overrides, as for Snakemake")


def run(given: argparse.Namespace) -> None:
    overrides = read_config(given.configfile) if given.configfile else {}
    workflow = Workflow(WORKFLOW, overrides | ({"scale": given.scale} if given.scale else {}))
    jobs = pd.DataFrame(
        {
            "study": job.study or "the report",
            "jobs": 1,
            "runs": job.cost.runs * (job.rule == "train"),
            "tuning runs": job.cost.runs * (job.rule == "run_trials"),
            "CPU hours": job.cost.seconds / 3600,
            "longest request (hours)": job.minutes(1) / 60,
            "most memory (MB)": job.cost.megabytes,
        }
        for job in workflow.needed_jobs()
    )
    totals = {name: "max" if "(" in name else "sum" for name in jobs.columns[1:]}
    table = pd.concat([jobs, jobs.assign(study="all")]).groupby("study", sort=False).agg(totals)
    print(table.rename_axis(None).to_string(float_format="{:,.2f}".format))
    print(
        f"\nScale {workflow.scale}, from nothing. The hours are estimates for an AVX2 core, from each run's "
        "arithmetic."
    )
