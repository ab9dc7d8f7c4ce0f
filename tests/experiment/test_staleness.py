"""Runs of an earlier optimiser or setting are neither kept as current nor mixed with new ones."""

import pytest
from workflows import scheduled, snakemake

import evornn

OPTIMISER = """
import json, sys
from pathlib import Path
import numpy as np
sys.path.insert(0, str(Path(__file__).parents[1] / "lib"))
import my_steps

def mine(objective, problem, settings, rng):
    step = my_steps.STEP * json.loads(Path(__file__).with_name("scale.json").read_text())
    with open(Path(__file__).with_name("progress.log"), "a+") as log:
        print("started", file=log)
    objective(np.clip(rng.normal(0, step, (50, problem.dimension)), *problem.bounds))
"""


def test_an_edit_to_a_module_or_a_file_that_the_optimiser_reads_repeats_its_runs_once(tmp_path):
    files = {"run/mine.py": OPTIMISER, "run/scale.json": "1.0", "lib/my_steps.py": "STEP = 0.3"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    target = "results/quick/records/delgado2006/gdp/paper/mine/seeds_1000-1005.jsonl.gz"
    mine = {"like": "gga", "budget": 50, "optimiser": {"file": "run/mine.py"}}
    overrides = {"delgado2006": {"methods": {"mine": mine}}}
    snakemake(tmp_path, target, overrides=overrides)
    assert not scheduled(tmp_path, target, overrides=overrides)
    (tmp_path / "lib/my_steps.py").write_text("STEP = 0.001")
    assert scheduled(tmp_path, target, overrides=overrides) == {target}
    snakemake(tmp_path, target, overrides=overrides)
    assert not scheduled(tmp_path, target, overrides=overrides)
    (tmp_path / "run/scale.json").write_text("0.5")
    assert scheduled(tmp_path, target, overrides=overrides) == {target}


def test_read_runs_leaves_out_a_methods_old_runs_and_keeps_those_of_the_others(tmp_path):
    for rate, tables in ((0.95, ["table1", "table2"]), (0.5, ["table1"])):
        variant = {"like": "hs", "optimiser": {"memory_rate": rate}}
        study = {"seeds": 2, "tuning": {"trials": 1}, "networks": {"esn": {"units": 20}}}
        study["experiments"] = {"prediction": {"methods": {"variant": variant}}}
        targets = [f"results/quick/saadat2017/{table}.csv" for table in tables]
        snakemake(tmp_path, *targets, overrides={"saadat2017": study})
    with pytest.warns(UserWarning, match="Left out runs of variant that are of earlier settings"):
        runs = evornn.read_runs(tmp_path / "results/quick/saadat2017")
    assert set(runs.query("method == 'variant'")["method.optimiser.memory_rate"]) == {0.5}
    assert runs.groupby("method")["dataset"].nunique()[["variant", "hs"]].tolist() == [1, 2]
