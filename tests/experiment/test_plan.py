"""Which jobs a change touches. test_workflow.py shows that Snakemake then reruns just those."""

import json
import subprocess
import sys

import pytest
from evornn.experiment.workflow import Workflow
from workflows import ROOT

from evornn.experiment import code_hash
from evornn.experiment.config import Config
from evornn.report.catalogue import paper_names


def jobs(scale="full", **overrides):
    return Workflow(ROOT, overrides).plan(scale).jobs


def run_specs(**overrides):
    return {job.spec for path, job in jobs(**overrides).items() if "/runs/" in path}


def methods_rerun(before, after):
    return {spec.get("condition", spec)["method"] for spec in map(json.loads, after - before)}


def test_table4_needs_15_regions_by_7_methods_by_30_seeds_at_50000_evaluations():
    planned = jobs()
    specs = [json.loads(planned[path].spec) for path in planned["results/full/delgado2006/table4.csv"].inputs]
    assert (
        sum(len(spec["condition"]["datasets"]) * len(range(*spec["seeds"])) for spec in specs) == 15 * 7 * 30
    )
    assert {spec["condition"]["setup"]["method"]["budget"] for spec in specs} == {50_000}


@pytest.mark.parametrize(
    ("file", "methods"),
    [
        ("optimisers/chc.py", {"chc"}),
        ("training/rtrl.py", {"rtrl"}),
        ("optimisers/parts/steady_state.py", {"sga", "mga"}),
        ("report/style.py", set()),
    ],
)
def test_a_change_in_a_source_file_touches_only_the_methods_that_run_it(file, methods, monkeypatch):
    before, digest = run_specs(), code_hash._file_digest
    monkeypatch.setattr(
        code_hash, "_file_digest", lambda path: b"" if path == code_hash.PACKAGE / file else digest(path)
    )
    monkeypatch.setattr(code_hash, "_code_hash", code_hash._code_hash.__wrapped__)
    assert methods_rerun(before, run_specs()) == methods


def test_a_new_method_leaves_the_others_as_they_were():
    added = {"trainer": "search", "budget": 10, "bound": 1, "optimiser": {"name": "chc"}}
    assert methods_rerun(run_specs(), run_specs(delgado2006={"methods": {"mine": added}})) == {"mine"}


@pytest.mark.parametrize("study", [*paper_names(), "arena"])
def test_quick_runs_none_of_the_reported_seeds(study):
    quick, full, wide = (Config(ROOT, {}).studies(scale)[study] for scale in ("quick", "full", "wide"))
    assert full.first_seed == wide.first_seed
    assert full.seeds <= wide.seeds <= quick.first_seed - wide.first_seed


def test_the_lock_and_the_conda_environment_cover_the_dependencies():
    script = "import importlib.metadata as m; print(*m.requires('evornn'), sep='\\n')"
    required = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    lock, conda = ((ROOT / "envs" / name).read_text() for name in ("requirements.lock", "environment.yaml"))
    for requirement in required:
        name = requirement.split(";")[0].split(">")[0].strip()
        assert f"\n{name}==" in lock
        assert "extra" in requirement or f"- {name}" in conda.replace("_", "-")
    assert "://" not in lock


def test_a_search_for_each_seed_has_seeds_and_draws_of_its_own():
    planned = jobs("quick", lim2019={"tuning": {"for_each_seed": True}})
    folder = "results/quick/runs/lim2019/intraday/paper/intraday/lstm.es"
    for search, seed in enumerate((1000, 1001)):
        assert (
            planned[f"{folder}/seeds_{seed}-{seed}.jsonl.gz"].inputs[1]
            == f"{folder}/search_{search}/chosen.json"
        )
    first, second = (json.loads(planned[f"{folder}/search_{n}/trials_0-1.jsonl.gz"].spec) for n in (0, 1))
    assert first["seeds"][1] <= second["seeds"][0]


def test_minute_prices_replace_the_simulator_by_one_key_and_have_no_oracle(tmp_path):
    (prices := tmp_path / "prices.csv").touch()
    planned = jobs(lim2019={"series": {"intraday": {"source": "minute_prices", "file": str(prices)}}})
    assert planned["results/full/data/lim2019/intraday.csv"].inputs == [str(prices)]
    assert not [path for path in planned if "oracle" in path]
    assert [path for path in jobs() if "oracle" in path]
