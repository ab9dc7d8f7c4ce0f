"""Runs of an earlier optimiser or setting are neither kept as current nor mixed with new ones."""

import pytest
from workflows import SMALL, SMALL_TARGETS, scheduled, snakemake

import evornn
from evornn.fitting.merging import merge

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

mine.defaults = {"gain": {"between": [0.5, 2]}}
"""


def test_an_optimiser_joins_a_paper_is_tuned_and_an_edit_to_it_or_to_what_it_reads_repeats_its_runs_once(
    tmp_path,
):
    files = {"run/my optimiser.py": OPTIMISER, "run/scale.json": "1.0", "lib/my_steps.py": "STEP = 0.3"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    mine = {"like": "gga", "budget": 50, "optimiser": {"file": "run/my optimiser.py"}}
    experiments = {"gdp": {"only": ["mine", "drift"], "protocols": ["fair"]}, "debt": None}
    changes = {"seeds_per_job": None, "methods": {"mine": mine}, "experiments": experiments}
    overrides, target = merge(SMALL, {"delgado2006": changes}), SMALL_TARGETS[0]

    def repeated():
        return {
            path.split("/")[-2] for path in scheduled(tmp_path, target, overrides=overrides) if ".gz" in path
        }

    snakemake(tmp_path, target, overrides=overrides)
    runs = evornn.read_runs((tmp_path / target).parent).query("method == 'mine'")
    assert set(runs["method.optimiser.gain"].between(0.5, 2)) == {True}
    assert repeated() == set()
    (tmp_path / "lib/my_steps.py").write_text("STEP = 0.001")
    assert "records/delgado2006/gdp/fair/mine" in snakemake(tmp_path, target, overrides=overrides).stderr
    assert repeated() == set()
    (tmp_path / "run/scale.json").write_text("0.5")
    assert repeated() == {"mine"}
    (tmp_path / "run/scale.json").write_text("1.0")
    (tmp_path / "run/my optimiser.py").write_text(OPTIMISER.replace("50", "25"))
    assert repeated() == {"mine"}


def test_read_runs_leaves_out_a_methods_old_runs_and_keeps_those_of_the_others(tmp_path):
    for rate, tables in ((0.95, ["table1", "table2"]), (0.5, ["table1"])):
        variant = {"like": "hs", "optimiser": {"memory_rate": rate}}
        study = {"seeds": 2, "tuning": {"trials": 1}, "networks": {"esn": {"units": 20}}}
        study["experiments"] = {"prediction": {"methods": {"variant": variant}, "only": ["hs", "variant"]}}
        targets = [f"results/quick/saadat2017/{table}.csv" for table in tables]
        snakemake(tmp_path, *targets, overrides={"saadat2017": study})
    with pytest.warns(UserWarning, match="Left out runs of variant that are of earlier settings"):
        runs = evornn.read_runs(tmp_path / "results/quick/saadat2017")
    assert set(runs.query("method == 'variant'")["method.optimiser.memory_rate"]) == {0.5}
    assert runs.groupby("method")["dataset"].nunique()[["variant", "hs"]].tolist() == [1, 2]
