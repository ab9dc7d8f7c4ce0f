import re
import shutil

import pandas as pd
import pytest
import update_docs
from workflows import ROOT, snakemake

from evornn.cli.plan import plan
from evornn.errors import UserError
from evornn.experiment.config import Config
from evornn.records import stored
from evornn.reference import publish, timings


@pytest.fixture
def published(quick, tmp_path, monkeypatch):
    shutil.copytree(quick[0] / "results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    publish.store_runs("quick", ["saadat2017"])
    return tmp_path / "results"


def test_what_is_rebuilt_from_the_stored_runs_is_what_the_records_gave(published):
    names = [f"saadat2017/{name}.csv" for name in ("table2", "readings_summary", "tuning", "forecasts.data")]
    snakemake(published.parent, *(f"results/rebuilt/{name.replace('.data.csv', '.svg')}" for name in names))
    for name in names:
        direct, rebuilt = (
            pd.read_csv(published / scale / name).filter(regex="^(?!seconds)")
            for scale in ("quick", stored.REBUILT)
        )
        pd.testing.assert_frame_equal(direct, rebuilt, rtol=2e-5)


def test_the_series_that_figures_draw_are_stored_rounded(published):
    publish._store_series("schmidhuber2005", published / "quick")
    files = sorted((published / "reference/data/schmidhuber2005").iterdir())
    assert [file.name for file in files] == ["mackey_glass.csv.xz", "triple_sine.csv.xz"]
    whole = pd.read_csv(published / "quick/data/schmidhuber2005/mackey_glass.csv")
    pd.testing.assert_frame_equal(pd.read_csv(files[0]), whole, rtol=1e-5)


def test_storing_one_study_keeps_the_others(published):
    before = stored.read_provenance(published / "reference")
    publish.store_runs("quick", ["delgado2006"])
    after = stored.read_provenance(published / "reference")
    assert list(after["studies"]) == list(after["config"]) == ["delgado2006", "saadat2017"]
    assert after["studies"]["saadat2017"] == before["studies"]["saadat2017"]
    assert after["checksums"].items() > before["checksums"].items()
    with pytest.raises(UserError, match="a full study cannot join it"):
        publish.store_runs("full", ["lim2019"])


def test_the_timings_cover_each_job_of_the_run_and_mark_those_of_the_papers(published):
    ran = (published / "quick/timings").rglob("*.tsv")
    shutil.copy(min(ran), published / "quick/timings/of_an_earlier_config.tsv")
    publish.store_timings("quick")
    jobs = pd.read_csv(published / "reference" / timings.FILE, index_col="job")
    assert len(jobs) == plan(Config(ROOT, {}), "quick").loc["all", "jobs"]
    assert list(jobs.loc[["delgado2006/table4", "delgado2006/claims"], "in_papers"]) == [True, False]
    assert (jobs["seconds"].filter(like="records/") > 0).all()  # a copy can take less than a hundredth


def test_the_elapsed_time_leaves_out_a_pause_and_counts_overlaps_once():
    names = ["records/a", "trials/b", "report", "data/c"]
    jobs = pd.DataFrame({"job": names, "start": [0, 10, 1000, 50], "seconds": [100, 20, 5, 70]})
    assert update_docs.elapsed_seconds(jobs) == 125
    assert update_docs.seconds_in_other_rules(jobs) == 75
    text = update_docs.durations(jobs.assign(in_papers=[True, False, False, False]), training_seconds=97.5)
    assert re.findall(r"took \d+|takes \d+|\d+%", text) == ["took 2", "takes 1", "took 38", "50%"]
