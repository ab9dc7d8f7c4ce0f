"""The workflow on a real Slurm of one node, which has no accounting."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from workflows import EXAMPLES, ROOT, designs, snakemake

from evornn.experiment import batches

TARGET = "results/quick/delgado2006/runs.csv"
FAST = [
    "--slurm-init-seconds-before-status-checks=1",
    "--seconds-between-status-checks=1",
]
# Killed the first time that it is made in a Slurm job, as if for want of memory.
KILLED_ONCE = """
        if "SLURM_JOB_ID" in os.environ and not os.path.exists("killed"):
            os.mkdir("killed")
            os.kill(os.getpid(), 9)
        self.bounds, self.rng ="""
EVORNN = [sys.executable, "-c", "from evornn.cli.main import main; main()"]
needs_slurm = pytest.mark.skipif(
    not shutil.which("slurmctld") or os.geteuid() != 0, reason="it needs Slurm's packages, and root"
)


@pytest.mark.slow
@needs_slurm
def test_slurm_gives_the_numbers_of_a_local_run_and_retries_a_killed_job_with_more(tmp_path):
    climber = (
        (EXAMPLES / "hill_climber.py").read_text().replace("\n        self.bounds, self.rng =", KILLED_ONCE)
    )
    (tmp_path / "mine.py").write_text(f"import os\n{climber}")
    methods = {"mine": {"like": "gga", "optimiser": {"file": str(tmp_path / "mine.py"), "step": 0.1}}}
    experiments = {
        "gdp": {"only": ["gga", "mine"], "protocols": ["paper"], "sensitivity": False},
        "debt": None,
    }
    overrides = {"scale": "quick", "delgado2006": {"methods": methods, "experiments": experiments}}
    (tmp_path / "small.yaml").write_text(yaml.safe_dump(overrides))
    (environment := tmp_path / "My Projects").symlink_to(sys.prefix)  # a space in the path of Python
    evornn = [environment / "bin" / "python", *EVORNN[1:]]
    reproduce = [*evornn, "reproduce", TARGET, "--slurm", "--", "--configfile=small.yaml", *FAST]
    then_list = 'scontrol update partition=main maxtime=12 && "$@" && '
    then_list += 'squeue --states=all --noheader --sort=i --format="%T %m %l" >queue'
    done = subprocess.run(
        [ROOT / "scripts/with-slurm", "sh", "-c", then_list, "sh", *reproduce],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert done.returncode == 0, done.stdout + done.stderr

    jobs = [line.split() for line in (tmp_path / "queue").read_text().splitlines()]
    assert sorted(job[0] for job in jobs) == ["COMPLETED"] * 3 + ["FAILED"]
    failed, retried = next(job for job in jobs if job[0] == "FAILED"), jobs[2]
    assert int(retried[1].rstrip("M")) == 2 * int(failed[1].rstrip("M"))
    assert (failed[2], retried[2]) == ("5:00", "12:00")  # three times as long, but for the partition's limit
    snakemake(tmp_path / "local", TARGET, overrides=overrides)
    there, here = (
        pd.read_csv(folder / TARGET).drop(columns="seconds") for folder in (tmp_path, tmp_path / "local")
    )
    assert len(there) == 2 * 3 * 6
    pd.testing.assert_frame_equal(there, here, check_exact=True)


@pytest.mark.slow
@needs_slurm
def test_every_ready_job_is_submitted_before_any_has_ended(tmp_path):
    experiments = {"gdp": {"only": ["drift"], "protocols": ["paper"]}, "debt": None}
    overrides = {"delgado2006": {"seeds": 120, "seeds_per_job": 1, "experiments": experiments}}
    (tmp_path / "many.yaml").write_text(yaml.safe_dump(overrides))
    until_all_wait = """
        scontrol update partition=main state=down
        "$@" &
        until [ "$(squeue --noheader | wc -l)" -ge 120 ]; do kill -0 $! || exit 1; sleep 0.5; done
    """
    reproduce = [*EVORNN, "reproduce", TARGET, "--slurm", "--", "--configfile=many.yaml", *FAST]
    command = [ROOT / "scripts/with-slurm", "timeout", "120", "sh", "-c", until_all_wait, "sh", *reproduce]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]


def test_requests_grow_with_the_work():
    design = designs()["schmidhuber2005"]
    groups = (batches.groups(design)["mackey_glass", "fair", name] for name in ("esn", "evolino"))
    short, long = (
        batches.training_cost(design, each.conditions, each.conditions[0].seeds) for each in groups
    )
    assert long.minutes_to_request > 3 * short.minutes_to_request
    assert short.megabytes > long.megabytes
