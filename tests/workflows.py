"""Runs the real workflow in a scratch folder."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"


def command(folder, *arguments, overrides=None, cores=2):
    words = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", str(cores)]
    folder.mkdir(exist_ok=True)
    if overrides:
        (folder / "overrides.yaml").write_text(yaml.safe_dump(overrides))
        words += ["--configfile", "overrides.yaml", "--nocolor"]
    return [*words, *arguments]


def snakemake(folder, *arguments, check=True, **options):
    done = subprocess.run(
        command(folder, *arguments, **options), cwd=folder, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def scheduled(folder, *arguments, overrides=None):
    """The first output of each job that a dry run lists."""
    done = snakemake(folder, "--quiet", "host", "--dry-run", *arguments, overrides=overrides)
    return set(re.findall(r"^    output: ([^,\n]+)", done.stdout + done.stderr, re.MULTILINE))
