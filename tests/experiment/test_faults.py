"""Kills, damaged files, a full disk, two runs at once, stale results and awkward surroundings."""

import itertools
import os
import re
import runpy
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest
import yaml
from workflows import EXAMPLES, ROOT, SMALL, SMALL_TARGETS, command, scheduled, snakemake

TARGET = SMALL_TARGETS[0]


def numbers(folder):
    return pd.read_csv(folder / TARGET).drop(columns="seconds")


def records(folder):
    return sorted(folder.glob("results/quick/records/**/*.gz"))


def finished_records(folder):
    """By the last log. A job that is stopped may have written its file, and is rightly run again."""
    log = max(folder.glob(".snakemake/log/*.log")).read_text()
    outputs = re.findall(r"output: (\S+/records/\S+)\n(?:    .*\n)*?    jobid: (\d+)", log)
    return [folder / path for path, job in outputs if f"Finished jobid: {job} " in log]


def started(folder):
    return subprocess.Popen(
        command(folder, TARGET, overrides=SMALL),
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
    )


def wait_for(process, finished):
    for line in process.stdout:
        finished -= " steps (" in line
        if not finished:
            return
    pytest.fail("the run ended first")


@pytest.fixture
def copy(small, tmp_path):
    shutil.copytree(small, tmp_path, dirs_exist_ok=True)
    (tmp_path / TARGET).unlink()
    shutil.rmtree((tmp_path / TARGET).with_name("tidy"))
    return tmp_path


def test_killed_at_several_points_it_keeps_what_finished_and_ends_with_the_same_numbers(small, tmp_path):
    kept = {}
    for stop, number, jobs in (
        (os.killpg, signal.SIGKILL, 3),
        (os.killpg, signal.SIGINT, 3),
        (os.kill, signal.SIGKILL, 3),
    ):
        with started(tmp_path) as process:
            wait_for(process, jobs)
            stop(process.pid, number)
            process.communicate(timeout=60)  # it ends only once every orphan has
        assert process.returncode != 0
        assert not (tmp_path / TARGET).exists()
        kept = {path: path.stat().st_mtime_ns for path in finished_records(tmp_path)} | kept
    snakemake(tmp_path, TARGET, overrides=SMALL)
    assert len(kept) >= 3
    assert {path: path.stat().st_mtime_ns for path in kept} == kept
    pd.testing.assert_frame_equal(numbers(tmp_path), numbers(small), check_exact=True)


def test_a_second_run_in_the_folder_is_turned_away_and_the_first_is_unharmed(small, copy, tmp_path):
    for file in records(copy)[-3:]:
        file.unlink()
    with started(tmp_path) as first:
        wait_for(first, 1)
        os.kill(first.pid, signal.SIGSTOP)
        second = snakemake(tmp_path, TARGET, overrides=SMALL, check=False)
        os.kill(first.pid, signal.SIGCONT)
        first.communicate(timeout=120)
    assert (first.returncode, second.returncode) == (0, 1)
    assert f"Another evornn is at work in {tmp_path}" in second.stderr
    assert "Traceback" not in second.stderr
    pd.testing.assert_frame_equal(numbers(tmp_path), numbers(small), check_exact=True)


def test_a_truncated_record_is_named_and_deleting_it_mends_the_run(small, copy):
    (record := records(copy)[-1]).write_bytes(record.read_bytes()[:-20])
    done = snakemake(copy, TARGET, overrides=SMALL, check=False)
    assert f"{record.relative_to(copy)} is damaged or cut short. Delete it" in done.stdout + done.stderr
    assert "is damaged" in "".join(done.stderr.splitlines()[-8:])  # the cause comes last
    assert not (copy / TARGET).exists()
    record.unlink()
    snakemake(copy, TARGET, overrides=SMALL)
    pd.testing.assert_frame_equal(numbers(copy), numbers(small), check_exact=True)


@pytest.mark.skipif(
    not shutil.which("unshare") or subprocess.call(["unshare", "--mount", "true"]) != 0,
    reason="it needs the right to mount a small disk in a namespace of its own",
)
@pytest.mark.parametrize("size", ["56k", "8m"], ids=["from the start", "during a job"])
def test_a_full_disk_is_named_in_the_last_line_and_leaves_no_table(tmp_path, size):
    """The optimiser fills the disk, as another user might."""
    filler = f"__import__('os').system('cat /dev/zero >>{tmp_path}/disk/filler 2>/dev/null')"
    climber = (EXAMPLES / "hill_climber.py").read_text()
    (tmp_path / "mine.py").write_text(
        climber.replace("self.bounds, self.rng", f"{filler}; self.bounds, self.rng")
    )
    mine = {"like": "gga", "budget": 50, "optimiser": {"file": str(tmp_path / "mine.py"), "step": 0.1}}
    experiments = {"gdp": {"only": ["mine"], "protocols": ["paper"], "sensitivity": False}, "debt": None}
    overrides = {"scale": "quick", "delgado2006": {"methods": {"mine": mine}, "experiments": experiments}}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump(overrides))
    (disk := tmp_path / "disk").mkdir()
    script = (
        f'mount -t tmpfs -o size={size} none disk && cd disk && "$@"; end=$?; find -name runs.csv; exit $end'
    )
    target = "results/quick/delgado2006/runs.csv"
    arguments = [
        "unshare",
        "--mount",
        "sh",
        "-c",
        script,
        "sh",
        *command(tmp_path, target, "--configfile=../mine.yaml"),
    ]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].startswith(f"The disk that holds {disk}"), done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    assert "runs.csv" not in done.stdout


def test_a_changed_setting_is_rerun_though_snakemakes_folder_is_gone(small, tmp_path):
    shutil.copytree(small / "results", tmp_path / "results")
    changed = SMALL | {"delgado2006": SMALL["delgado2006"] | {"task": {"test_years": 3}}}
    made = {str(path.relative_to(tmp_path)) for path in records(tmp_path)}
    assert scheduled(tmp_path, TARGET, overrides=changed) > made


def test_an_input_that_is_replaced_by_an_older_file_is_read_again(tmp_path):
    series = {"own": {"source": "stored", "file": "own.csv", "length": 2}}
    target = "results/quick/data/delgado2006/own.csv"
    for value in ("1.0", "2.0"):
        (tmp_path / "own.csv").write_text(f"value\n{value}\n3.0\n")
        os.utime(tmp_path / "own.csv", (1e9, 1e9))
        snakemake(tmp_path, target, overrides={"delgado2006": {"series": series}})
        assert value in (tmp_path / target).read_text()


@pytest.mark.parametrize("victim", ["evornn", "snakemake"])
def test_no_job_outlives_a_terminated_evornn_or_a_killed_snakemake(tmp_path, victim):
    job = "records/delgado2006/gdp/paper/gga/seeds_20000-20029"
    target = f"results/full/{job}.jsonl.gz"
    others = [f"{study}=null" for study in SMALL if SMALL[study] is None]
    reproduce = [Path(sys.executable).with_name("evornn"), "reproduce", target, "--", "--config", *others]
    with subprocess.Popen(reproduce, cwd=tmp_path) as process:
        while not (tmp_path / f"results/full/logs/{job}.log").exists():
            assert process.poll() is None
            time.sleep(0.1)
        workflow, *jobs = psutil.Process(process.pid).children(recursive=True)
        process.terminate() if victim == "evornn" else workflow.kill()
    _, alive = psutil.wait_procs([workflow, *jobs], timeout=5)
    assert jobs
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
    assert not (tmp_path / target).exists()


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_kernel_whose_cache_is_cut_short_is_compiled_again(tmp_path, suffix):
    (script := tmp_path / "doubling.py").write_text(
        "from evornn.kernels.compilation import kernel\n"
        "@kernel\ndef double(x): return 2 * x\nprint(double(2))"
    )

    def printed():
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, script], env=variables)

    before = printed()
    for file in (files := list(tmp_path.rglob(f"*.{suffix}"))):
        file.write_bytes(file.read_bytes()[:-40])
    assert files
    assert printed() == before


def test_a_job_keeps_its_workflow_while_the_clock_is_adjusted(monkeypatch):
    job = runpy.run_path(str(ROOT / "workflow/scripts/job.py"))
    ancestors, later = [each.pid for each in psutil.Process().parents()], itertools.count()
    monkeypatch.setattr(psutil.Process, "create_time", lambda _: next(later))
    assert psutil.Process().parents() == []
    assert list(job["_ancestors"]()) == ancestors
