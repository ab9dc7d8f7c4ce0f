"""read_runs and paired_ratio."""

import math
import os
import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from workflows import ROOT

import evornn
from evornn.records import tidy
from evornn.records.record import KEY

RECORDS = ROOT / "tests/records/format_1/seeds_1000-1001.jsonl.gz"


def collect(folder, datasets, time):
    """Tidy files of some of the released records, as the workflow writes them."""
    subset = [(*each, "random_search") for each in evornn.read_runs(RECORDS)[list(KEY[:4])].to_numpy()]
    tables = tidy.runs_and_settings([RECORDS], [names for names in subset if names[2] in datasets])
    for name, table in zip(("runs.csv", "settings.csv"), tables, strict=True):
        tidy.write(folder / name, table)
        os.utime(folder / name, (time, time))


def test_released_records_give_their_runs_with_their_settings():
    runs = evornn.read_runs(str(RECORDS))
    assert list(runs["seed"]) == [1000, 1001] * 3
    assert set(runs["method.budget"]) == {5000}
    assert set(runs["network.hidden"]) == {7}


def test_the_released_reference_gives_each_run_the_value_that_tuning_chose():
    folder = ROOT / "tests/reference/format_1/lim2019"
    runs, stored = evornn.read_runs(folder), tidy.read(folder / "runs.csv")
    pd.testing.assert_frame_equal(runs[stored.columns], stored)
    assert runs.query("method == 'sgd'")["method.learning_rate"].between(1e-5, 0.1).all()


def test_a_reference_of_format_2_and_a_fresh_folder_agree_with_the_records(tmp_path):
    collect(fresh := tmp_path / "full" / "study", ["andalucia", "cataluna", "madrid"], 1)
    packed = shutil.copytree(fresh, tmp_path / "reference" / "study")
    tidy.write(packed / "settings.csv.xz", tidy.read(packed / "settings.csv"))
    (packed / "settings.csv").unlink()
    (packed.parent / "provenance.json").write_text('{"format": 2}')
    for path in (fresh, fresh / "runs.csv", packed):
        pd.testing.assert_frame_equal(evornn.read_runs(path), evornn.read_runs(RECORDS))


def test_subsets_count_once_each_and_only_if_newer_than_the_table_of_all_runs(tmp_path):
    collect(tmp_path / "tidy" / "old", ["andalucia", "madrid"], 1)
    collect(tmp_path / "tidy" / "new", ["cataluna", "madrid"], 3)
    assert len(evornn.read_runs(tmp_path)) == 6
    collect(tmp_path, ["madrid"], 2)
    assert sorted(evornn.read_runs(tmp_path)["dataset"]) == ["cataluna"] * 2 + ["madrid"] * 2


@pytest.mark.parametrize(
    ("files", "path", "message"),
    [
        ({}, "absent", "absent does not exist. Give a study's folder"),
        ({}, ".", "holds no runs"),
        ({"notes.txt": ""}, "notes.txt", "is not a file of records"),
        ({"seeds.jsonl.gz": "text"}, "seeds.jsonl.gz", "is damaged"),
        ({"runs.csv": "a\n1\n"}, ".", "has runs but no settings.csv"),
        ({"runs.csv": "a\n1\n", "settings.csv": ""}, ".", "is not a table of runs"),
        ({"runs.csv": "", "settings.csv": ""}, ".", "is damaged"),
    ],
)
def test_a_bad_path_is_explained(tmp_path, files, path, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(evornn.UserError, match=message):
        evornn.read_runs(tmp_path / path)


def runs_of(method, errors, network="lstm"):
    names = {"experiment": "e", "protocol": "paper", "dataset": "d", "network": network, "method": method}
    return pd.DataFrame(names | {"seed": range(len(errors)), "mse_test": errors})


def test_the_ratio_pairs_by_seed_and_its_interval_ends_where_wilcoxons_test_turns(rng):
    base, logs = np.exp(3 * rng.normal(size=12)), rng.normal(-0.7, 0.1, 12)
    runs = pd.concat([runs_of("a", base * np.exp(logs)), runs_of("b", [*base, 1.0])]).sample(
        frac=1, random_state=0
    )
    (row,) = evornn.paired_ratio(runs, "a", "b").itertuples()
    assert (row.ratio, row.pairs) == (pytest.approx(0.5, rel=0.1), 12)
    for end, outwards in ((row.low, -1e-9), (row.high, 1e-9)):
        outside, inside = (
            stats.wilcoxon(logs - math.log(end) - step).pvalue for step in (outwards, -outwards)
        )
        assert outside < 0.05 <= inside


def test_networks_are_paired_with_themselves_or_with_a_baseline_that_has_none():
    errors = {("a", "lstm"): 1, ("a", "fru"): 2, ("b", "lstm"): 4, ("b", "fru"): 4, ("naive", "none"): 10}
    runs = pd.concat(runs_of(method, [error] * 6, network) for (method, network), error in errors.items())
    assert list(evornn.paired_ratio(runs, "a", "b")["ratio"]) == pytest.approx([0.25, 0.5])
    assert list(evornn.paired_ratio(runs, "a", "naive")["ratio"]) == pytest.approx([0.1, 0.2])


@pytest.mark.parametrize(
    ("baseline", "metric", "message"),
    [
        (runs_of("c", [1.0]), "mse_test", "no method 'b'. They have: a, c"),
        (runs_of("b", [1.0]), "loss", "no metric 'loss'"),
        (runs_of("b", [0.0]), "mse_test", "needs positive errors"),
        (runs_of("b", [1.0]).assign(seed=9), "mse_test", "on the same data, network and seed"),
        (runs_of("b", [1.0, 1.0]).assign(seed=0), "mse_test", "twice"),
    ],
)
def test_runs_that_cannot_be_paired_are_explained(baseline, metric, message):
    with pytest.raises(evornn.UserError, match=message):
        evornn.paired_ratio(pd.concat([runs_of("a", [1.0]), baseline]), "a", "b", metric)
