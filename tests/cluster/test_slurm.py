"""The workflow on a real Slurm of one node."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from evornn.experiment.workflow import Workflow
from workflows import EXAMPLES, ROOT, snakemake

TARGET = "results/quick/delgado2006/runs.csv"
FAST = [
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=1",
    "--seconds-between-status-checks=1",
]
# Killed the first time that it is made in a Slurm job, as if for want of memory.
KILLED_ONCE = """
        if "SLURM_JOB_ID" in os.environ and not os.path.exists("killed"):
            os.mkdir("killed")
            os.kill(os.getpid(), 9)
        self.bounds, self.rng ="""


@pytest.mark.skipif(
    not shutil.which("slurmctld") or os.geteuid() != 0, reason="it needs Slurm's packages, and root"
)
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
    evornn = [sys.executable, "-c", "from evornn.cli.main import main; main()"]
    reproduce = [*evornn, "reproduce", TARGET, "--slurm", "--", "--configfile=small.yaml", *FAST]
    then_list = '"$@" && squeue --states=all --noheader --sort=i --format="%T %m %l" >queue'
    done = subprocess.run(
        [ROOT / "scripts/with-slurm", "sh", "-c", then_list, "sh", *reproduce],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert done.returncode == 0, done.stdout + done.stderr

    failed, retried, export = (line.split() for line in (tmp_path / "queue").read_text().splitlines())
    assert [job[0] for job in (failed, retried, export)] == ["FAILED", "COMPLETED", "COMPLETED"]
    assert int(retried[1].rstrip("M")) == 2 * int(failed[1].rstrip("M"))
    assert (failed[2], retried[2]) == ("4:00", "12:00")  # two jobs in one group
    snakemake(tmp_path / "local", TARGET, overrides=overrides)
    there, here = (
        pd.read_csv(folder / TARGET).drop(columns="seconds") for folder in (tmp_path, tmp_path / "local")
    )
    assert len(there) == 2 * 3 * 6
    pd.testing.assert_frame_equal(there, here, check_exact=True)


def test_requests_grow_with_the_work_and_only_short_jobs_are_grouped():
    jobs = Workflow(ROOT, {}).plan("full").jobs
    short, long = (
        jobs[
            f"results/full/runs/schmidhuber2005/mackey_glass/fair/mackey_glass/{name}/seeds_100-104.jsonl.gz"
        ]
        for name in ("esn.esn", "evolino_lstm.evolino")
    )
    assert (short.group, long.group) == ("short_train", None)
    assert long.minutes(1) > 3 * short.minutes(1)
    assert short.megabytes(1) > jobs["results/full/targets.csv"].megabytes(1)
    profile = yaml.safe_load((ROOT / "workflow/profiles/slurm/config.yaml").read_text())
    local = {"make_series", "choose_settings", "gather_claims", "list_targets", "write_report"}
    groups = {job.group for job in jobs.values() if job.rule not in local} - {None}
    assert groups == {entry.partition("=")[0] for entry in profile["group-components"]}
