"""The study on a user's files, by the recipes of docs/files.md."""

import os
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from workflows import ROOT, condition, designs, scheduled, snakemake

from evornn.declarations import STUDIES, load_study
from evornn.experiment.config import merge
from evornn.pages.items import make
from evornn.report.sources import Sources
from evornn.series import files
from evornn.studies.lim2019 import calibration

FTSE = ROOT.parent / "shared/data/real/ftse_realised_variance.csv"
SIMULATORS_WORDS = re.compile("simulat|half-hourly|oracle", re.IGNORECASE)
TINY = {
    "seeds": 2,
    "networks": {"plstm": None, "fru": None},
    "experiments": {"intraday": {"protocols": ["paper"], "only": ["sgd", "es", "har", "oracle"]}},
}


def recipe(source, file):
    blocks = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/files.md").read_text("utf-8"), re.DOTALL)
    blocks.append((ROOT / "docs/examples/ftse_daily.yaml").read_text("utf-8"))
    (study,) = (yaml.safe_load(block)["lim2019"] for block in blocks if f"source: {source}" in block)
    return merge(study, {"series": {"intraday": {"file": str(file)}}})


def test_the_daily_recipe_has_the_settings_of_the_other_daily_series(tmp_path):
    (file := tmp_path / "rv.csv").touch()
    design = designs(lim2019=recipe("realised_variance", file))["lim2019"]
    for names in ({"method": "har"}, {"method": "sgd", "network": "fru"}):
        own, daily = (
            condition(design, experiment=name, protocol="fair", **names) for name in ("intraday", "sp500")
        )
        assert own.setup.dump() == daily.setup.dump()


@pytest.mark.skipif(not FTSE.exists(), reason="../shared/data is absent")
def test_table_1_is_built_from_the_ftses_daily_variances_and_no_word_is_the_simulators(tmp_path):
    names = "table1.md", "calibration.md", "description.txt"
    overrides = {"lim2019": recipe("realised_variance", FTSE) | TINY}
    snakemake(tmp_path, *(f"results/quick/lim2019/{name}" for name in names), overrides=overrides)
    folder = tmp_path / "results/quick/lim2019"
    table = pd.read_csv(folder / "table1.csv")
    assert set(table["method"]) == {"sgd", "es", "har"}
    assert np.isfinite(table["normalised_mse"]).all()
    assert f"{len(pd.read_csv(FTSE)):,} realised variances, one a day" in (folder / names[-1]).read_text()
    assert not SIMULATORS_WORDS.search(" ".join((folder / name).read_text() for name in names))
    # The calibration's daily targets were measured on this library, so they are independent answers.
    measured = pd.read_csv(folder / "calibration.csv")
    np.testing.assert_allclose(measured["ours"], measured["market"], atol=0.02)


def test_each_file_of_a_pattern_is_an_input_and_in_the_hash(tmp_path):
    (tmp_path / "quotes").mkdir()
    for month in (1, 2):
        times = pd.date_range(f"2024-0{month}-01", periods=3 * 1440, freq="min")
        quotes = pd.DataFrame({"time": times, "close": 100.5 + np.arange(len(times)) % 2})
        quotes.to_csv(last := tmp_path / f"quotes/{month}.csv", index=False)
    target, overrides = (
        "results/quick/data/lim2019/intraday.csv",
        {"lim2019": recipe("minute_prices", "quotes/**/*.csv")},
    )
    assert "input: quotes/1.csv, quotes/2.csv" in snakemake(tmp_path, target, overrides=overrides).stderr
    assert len(files.read(tmp_path / target)["slot"]) == 6 * 17
    assert not scheduled(tmp_path, target, overrides=overrides)
    last.write_text(last.read_text().replace("101.5", "102.5"))
    os.utime(last, (0, 0))
    assert scheduled(tmp_path, target, overrides=overrides) == {target}


def test_no_fixed_word_of_the_chapter_assumes_the_simulator():
    study = load_study("lim2019")
    lines = (STUDIES / "lim2019/findings.md").read_text("utf-8").splitlines()
    only_if_simulated = ('error("oracle"', 'if main_series() == "simulated data"')
    words = [line for line in lines if not any(check in line for check in only_if_simulated)]
    words += [item.title + item.caption for item in study.items.values()]
    # One sentence speaks of the paper's own series.
    assert not SIMULATORS_WORDS.search(" ".join(words).replace("The paper forecasts the half-hourly", ""))


@pytest.mark.parametrize(
    ("slots", "more", "words", "scales"),
    [
        (17, ["oracle"], "is simulated.* 17 a day", 2),
        (17, [], "own data.* 17 a day", 2),
        (8, [], "own data.* 8 a day", 1),
        (1, [], "own data.* one a day", 1),
    ],
)
def test_the_description_and_the_calibration_follow_the_series(tmp_path, rng, slots, more, words, scales):
    columns = {name: rng.lognormal(size=680) for name in ("variance", *more)} | {
        "slot": np.arange(680) % slots
    }
    (file := tmp_path / "intraday.csv").write_text(files.to_csv(columns))
    sources = Sources("lim2019", {"intraday": str(file)})
    assert re.search(words, make(sources, load_study("lim2019").items["description"])[0])
    assert calibration.table(sources)["scale"].nunique() == scales
