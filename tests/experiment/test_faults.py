"""Kills, damaged files, a full disk and two runs at once."""

import os
import shutil
import signal
import subprocess

import pandas as pd
import pytest
from workflows import command, snakemake

TARGET = "results/quick/delgado2006/runs.csv"
SMALL = {
    "scale": "quick",
    "delgado2006": {
        "seeds_per_job": 1,
        "sensitivity": {"seeds": 0},
        "methods": {"random_search": {"budget": 100_000}},
        "experiments": {"gdp": {"only": ["random_search"]}, "debt": None},
    },
}
pytestmark = pytest.mark.xdist_group("faults")


def numbers(folder):
    return pd.read_csv(folder / TARGET).drop(columns="seconds")


def records(folder):
    return sorted(folder.glob("results/quick/runs/**/*.gz"))


def started(folder):
    return subprocess.Popen(
        command(folder, TARGET, overrides=SMALL),
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def wait_for(process, finished):
    for line in process.stdout:
        finished -= " steps (" in line
        if not finished:
            return
    pytest.fail("the run ended first")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    snakemake(folder, TARGET, overrides=SMALL)
    return folder


@pytest.fixture
def copy(unbroken, tmp_path):
    shutil.copytree(unbroken, tmp_path, dirs_exist_ok=True)
    (tmp_path / TARGET).unlink()
    return tmp_path


def test_killed_at_several_points_it_keeps_what_finished_and_ends_with_the_same_numbers(unbroken, tmp_path):
    kept = {}
    for stop, number, jobs in (
        (os.killpg, signal.SIGKILL, 1),
        (os.killpg, signal.SIGINT, 3),
        (os.kill, signal.SIGKILL, 3),
        (os.killpg, signal.SIGKILL, 3),
    ):
        with started(tmp_path) as process:
            wait_for(process, jobs)
            stop(process.pid, number)
            process.communicate(timeout=60)  # it ends only once every orphan has
        assert process.returncode != 0
        assert not (tmp_path / TARGET).exists()
        # The newest two may have been written by jobs that Snakemake had not yet heard from.
        times = sorted((path.stat().st_mtime_ns, path) for path in records(tmp_path))
        kept = {path: written for written, path in times[:-2]} | kept
    snakemake(tmp_path, TARGET, overrides=SMALL)
    assert len(kept) >= 5
    assert {path: path.stat().st_mtime_ns for path in kept} == kept
    pd.testing.assert_frame_equal(numbers(tmp_path), numbers(unbroken), check_exact=True)


def test_a_second_run_in_the_folder_is_turned_away_and_the_first_is_unharmed(unbroken, tmp_path):
    with started(tmp_path) as first:
        wait_for(first, 2)
        os.kill(first.pid, signal.SIGSTOP)
        second = snakemake(tmp_path, TARGET, overrides=SMALL, check=False)
        os.kill(first.pid, signal.SIGCONT)
        first.communicate(timeout=120)
    assert (first.returncode, second.returncode) == (0, 1)
    assert f"Another evornn is at work in {tmp_path}" in second.stderr
    assert "Traceback" not in second.stderr
    pd.testing.assert_frame_equal(numbers(tmp_path), numbers(unbroken), check_exact=True)


def test_a_truncated_record_is_named_and_deleting_it_mends_the_run(unbroken, copy):
    (record := records(copy)[-1]).write_bytes(record.read_bytes()[:-20])
    done = snakemake(copy, TARGET, overrides=SMALL, check=False)
    assert f"{record.relative_to(copy)} is damaged or cut short. Delete it" in done.stdout + done.stderr
    assert not (copy / TARGET).exists()
    record.unlink()
    snakemake(copy, TARGET, overrides=SMALL)
    pd.testing.assert_frame_equal(numbers(copy), numbers(unbroken), check_exact=True)


@pytest.mark.skipif(
    not shutil.which("unshare") or subprocess.call(["unshare", "--mount", "true"]) != 0,
    reason="it needs the right to mount a small disk in a namespace of its own",
)
def test_a_full_disk_is_named_and_leaves_no_table(tmp_path):
    (tmp_path / "results").mkdir()
    script = 'mount -t tmpfs -o size=24k none results && "$@"; end=$?; find results -name runs.csv; exit $end'
    arguments = ["unshare", "--mount", "sh", "-c", script, "sh", *command(tmp_path, TARGET, overrides=SMALL)]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 1
    assert f"The disk that holds {tmp_path / 'results'} is full" in done.stderr
    assert "runs.csv" not in done.stdout
