"""What is asked of Slurm before any job is submitted, on mock commands. test_slurm.py has a real cluster."""

import pytest

from evornn.errors import UserError
from evornn.experiment.slurm import most_minutes, status_command


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    def cluster(has_accounting, job_age):
        for name, body in {
            "sacct": f"exit {int(not has_accounting)}",
            "scontrol": f"echo 'MinJobAge = {job_age} sec'",
        }.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
            (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return cluster


@pytest.mark.parametrize(
    ("has_accounting", "job_age", "expected"), [(True, 2, "sacct"), (False, 300, "squeue")]
)
def test_the_queue_is_asked_where_there_is_no_accounting(cluster, has_accounting, job_age, expected):
    cluster(has_accounting, job_age)
    assert status_command() == expected


def test_a_cluster_that_keeps_no_trace_of_a_job_is_refused(cluster):
    cluster(has_accounting=False, job_age=60)
    with pytest.raises(SystemExit, match="no job accounting, and its MinJobAge is 60"):
        status_command()


def test_a_job_that_its_partition_would_never_start_is_refused(tmp_path, monkeypatch):
    (sinfo := tmp_path / "sinfo").write_text(
        "#!/bin/sh\nprintf 'debug* 30:00\\nday 8:00:00\\nlong 2-01:00:00\\nany infinite\\n'\n"
    )
    sinfo.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    limits = [most_minutes(name, 30) for name in (None, "day", "debug,long", "any")]
    assert limits == [30, 480, 2940, float("inf")]
    with pytest.raises(UserError, match="asks for 31 minutes, but its partition allows 30"):
        most_minutes(None, 31)
