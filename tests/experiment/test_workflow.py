"""The real workflow, through Snakemake."""

import json

import pandas as pd
import pytest
from workflows import scheduled, snakemake

from evornn.report import paths
from evornn.report.catalogue import load_study, paper_names
from evornn.report.verdicts import load_claims, versions

QUICK = ("--config", "scale=quick")
STUDY = "results/quick/delgado2006"


def test_quick_ends_by_printing_the_path_of_the_report(quick):
    folder, done = quick
    assert done.stdout.splitlines()[-1] == f"The report: {folder.resolve() / 'results/quick/report.html'}"


def test_a_second_run_does_nothing(quick):
    assert scheduled(quick[0], *QUICK) == set()


@pytest.mark.parametrize(
    ("study", "tables", "figures"),
    [("delgado2006", 5, 6), ("saadat2017", 3, 2), ("lim2019", 1, 0), ("schmidhuber2005", 1, 5)],
)
def test_targets_lists_each_item_of_the_paper_in_each_format(quick, study, tables, figures):
    results = quick[0] / "results/quick"
    targets = pd.read_csv(results / "targets.csv").query("study == @study")
    counts = {"table": tables, "figure": figures}
    assert list(targets["item"]) == [f"{kind}{n + 1}" for kind, count in counts.items() for n in range(count)]
    for target in targets.itertuples():
        for suffix in paths.SUFFIXES[target.item[:-1]]:
            assert (results / target.file).with_suffix(suffix).stat().st_size > 0


def test_every_claim_has_a_row_and_quick_gives_no_verdict(quick):
    claims = pd.read_csv(quick[0] / "results/quick/claims.csv")
    declared = {
        (study, name)
        for study in paper_names()
        for claim in load_claims(study)
        for name, *_ in versions(claim)
    }
    assert set(zip(claims["study"], claims["claim"], strict=True)) == declared
    assert set(claims["verdict"]) == {"not_testable"}
    assert claims["reason"].notna().all()


@pytest.mark.parametrize("study", paper_names())
def test_every_method_passes_its_positive_control(quick, study):
    controls = pd.read_csv(quick[0] / "results/quick" / study / "positive_controls.csv")
    assert len(controls) > 0
    assert controls[~controls["passed"]].to_dict("records") == []


def test_every_method_that_runs_has_a_name_and_a_colour(quick):
    for study in paper_names():
        runs = pd.read_csv(quick[0] / "results/quick" / study / "runs.csv")
        assert set(runs.loc[runs["experiment"] != "robustness", "method"]) <= set(load_study(study).methods)


def test_a_notebook_is_kept_as_it_ran_with_its_figure(quick):
    notebook = json.loads((quick[0] / STUDY / "figure6.ipynb").read_bytes())
    assert notebook["metadata"]["papermill"]["parameters"]["item"] == "figure6"
    assert "image/png" in notebook["cells"][-1]["outputs"][0]["data"]


def test_from_empty_a_schematic_schedules_no_training(tmp_path):
    assert scheduled(tmp_path, "results/full/delgado2006/figure1.pdf") == {
        "results/full/delgado2006/figure1.svg"
    }


def test_from_empty_table4_schedules_only_its_own_runs(tmp_path):
    runs = {path for path in scheduled(tmp_path, "results/full/delgado2006/table4.csv") if "/runs/" in path}
    methods = ("gga", "sga", "mga", "clearing", "chc", "tbptt", "rtrl")
    assert runs == {
        f"results/full/runs/delgado2006/gdp/paper/gdp/elman.{name}/seeds_0-29.jsonl.gz" for name in methods
    }


def test_a_changed_setting_reruns_that_method_alone(quick):
    overrides = {"scale": "quick", "delgado2006": {"methods": {"chc": {"optimiser": {"population": 40}}}}}
    runs = {path for path in scheduled(quick[0], overrides=overrides) if "/runs/" in path}
    assert runs
    assert all("/elman.chc/" in path or path.endswith("/chc.json") for path in runs)


def test_a_deleted_figure_comes_back_the_same_with_no_training(quick):
    figure = quick[0] / STUDY / "figure6.svg"
    before = figure.read_bytes()
    figure.unlink()
    assert scheduled(quick[0], *QUICK) == {f"{STUDY}/figure6.svg", "results/quick/report.html"}
    snakemake(quick[0], *QUICK)
    assert figure.read_bytes() == before


def test_numbers_depend_on_neither_cores_nor_batches_nor_the_number_of_seeds(quick, tmp_path):
    smaller = {"seeds": 3, "seeds_per_job": 2, "tuning": {"trials_per_job": 2}, "sensitivity": {"seeds": 0}}
    smaller["experiments"] = {"gdp": {"only": ["sga"]}, "debt": {"only": ["tbptt"], "protocols": ["paper"]}}
    snakemake(tmp_path, f"{STUDY}/runs.csv", overrides={"delgado2006": smaller}, cores=1)
    few, many = (
        pd.read_csv(folder / STUDY / "runs.csv").drop(columns="seconds") for folder in (tmp_path, quick[0])
    )
    assert len(few) == 3 * 3 * 3
    assert len(few.merge(many)) == len(few)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ("--config", "delgado2006={sedes: 3}"),
            "config: delgado2006.sedes is not a known key. Did you mean seeds?",
        ),
        (
            ("--config", "scale=tiny"),
            "config: scale is 'tiny'; it must be one of quick, full, wide, rebuilt.",
        ),
    ],
)
def test_a_bad_config_stops_before_any_job_with_one_line(tmp_path, arguments, message):
    done = snakemake(tmp_path, *arguments, check=False)
    assert done.returncode != 0
    assert [line for line in (done.stdout + done.stderr).splitlines() if "profile" not in line] == [message]
    assert not (tmp_path / "results").exists()


def test_snakemake_finds_no_lint(tmp_path):
    done = snakemake(tmp_path, "--lint")
    assert "Lints" not in done.stdout + done.stderr


def test_the_scheduler_wakes_only_when_a_job_ends(tmp_path):
    series = [f"results/quick/data/saadat2017/{name}.csv" for name in ("lorenz", "rossler", "mackey_glass")]
    done = snakemake(tmp_path, *series, "--verbose", cores=1)
    assert (done.stdout + done.stderr).count("Resources before job selection") == len(series)
