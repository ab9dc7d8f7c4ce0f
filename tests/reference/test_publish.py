import shutil

import pandas as pd
import pytest
from workflows import snakemake

from evornn.errors import UserError
from evornn.reference import publish
from evornn.report import stored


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
