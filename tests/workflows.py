"""Runs the real workflow in a scratch folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import yaml

from evornn.experiment.config import Config
from evornn.experiment.design import load_designs

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"
NO_WAIT_AT_THE_END = "--max-jobs-per-timespan=100/1s"
SMALL = {
    "scale": "quick",
    **dict.fromkeys(("saadat2017", "lim2019", "schmidhuber2005", "arena")),
    "delgado2006": {
        "seeds_per_job": 1,
        "sensitivity": {"seeds": 0},
        "tuning": {"searches": 1, "best_fit": False},
        "experiments": {
            "gdp": {"only": ["chc"], "seeds": 4},
            "debt": {"only": ["drift"], "seeds": 1, "protocols": ["paper"]},
        },
    },
}
SMALL_TARGETS = [f"results/quick/delgado2006/{name}" for name in ("runs.csv", "table4.csv", "figure6.svg")]


def designs(scale=None, **overrides):
    config = Config(ROOT, overrides)
    return load_designs(config, scale or config.scale)


def condition(design, **names):
    (found,) = (each for each in design.conditions if names.items() <= each.names.items())
    return found


def command(folder, *arguments, overrides=None, cores=2):
    words = [sys.executable, "-P", "-m", "snakemake", "--snakefile", ROOT / "Snakefile"]
    words += [f"--cores={cores}", NO_WAIT_AT_THE_END] if cores else []
    folder.mkdir(exist_ok=True)
    if overrides:
        (folder / "overrides.yaml").write_text(yaml.safe_dump(overrides))
        words += ["--configfile", "overrides.yaml", "--nocolor"]
    return [*words, *arguments]


def snakemake(folder, *arguments, check=True, variables=None, **options):
    done = subprocess.run(
        command(folder, *arguments, **options),
        cwd=folder,
        env=os.environ | (variables or {}),
        capture_output=True,
        text=True,
        timeout=2400,
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def scheduled(folder, *arguments, overrides=None):
    """The first output of each job that a dry run lists."""
    done = snakemake(folder, "--dry-run", *arguments, overrides=overrides)
    return set(re.findall(r"^    output: ([^,\n]+)", done.stdout + done.stderr, re.MULTILINE))
