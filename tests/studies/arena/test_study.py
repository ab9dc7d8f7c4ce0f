import numpy as np
import pandas as pd
import pytest
from workflows import designs

from evornn.baselines import autoregression, persistence
from evornn.report.sources import Sources
from evornn.series import classics, collection
from evornn.statistics.ranks import critical_difference
from evornn.studies.arena import tables, task

DESIGN = designs()["arena"]


def test_every_trainer_has_the_same_budget_and_trials_and_every_search_every_network():
    trained = [each for each in DESIGN.conditions if each.experiment == "main" and each.network != "none"]
    assert (
        len({getattr(each.setup.method.trainer.settings, "budget", None) for each in trained} - {None}) == 1
    )
    assert all(each.searches and not each.setup.trials for each in trained)
    ranked = [each for each in trained if str(each.protocol) == "fair"]  # a placebo's twin is not
    searches = pd.Series([each.method for each in ranked if each.setup.method.trainer.name == "search"])
    assert set(searches.value_counts()) == {6}


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [("sunspots", 5, 2.9), ("nile", 1120, 740), ("elnino", 23.11, 22.07), ("co2", 316.1, 371.02)],
)
def test_the_real_series_are_whole_and_in_order(name, first, last):
    settings = classics.Settings(name=name)
    values = classics.generate(settings)["x"]
    assert (len(values), values[0], values[-1]) == pytest.approx((settings.length, first, last))


def test_persistence_scores_the_squared_changes_of_the_last_fifth():
    columns = collection.generate(DESIGN.series["all"].settings)
    nile = task.make(columns, "nile", task.Settings(), None, validating=False)
    expected = np.mean(np.diff(columns["nile"][79:100]) ** 2)
    assert nile.score(persistence.fit(nile.examples).model).metrics["mse_test"] == pytest.approx(expected)


@pytest.mark.parametrize("lag", [0, 12])
def test_neither_training_nor_tuning_sees_the_test_span(lag, rng):
    values = rng.normal(size=200).cumsum()

    def metrics(series, validating):
        own = task.make({"x": series}, "x", task.Settings(lags={"x": lag}), None, validating)
        return own.score(autoregression.fit(own.examples).model).metrics

    changed = np.where(np.arange(200) < 160, values, -values)
    assert metrics(values, True) == metrics(changed, True)
    assert metrics(values, False)["mse_train"] == metrics(changed, False)["mse_train"]
    assert metrics(values, False)["mse_test"] != metrics(changed, False)["mse_test"]


def test_the_critical_difference_is_demsars():
    assert critical_difference(datasets=14, methods=4) == pytest.approx(1.25, abs=0.005)


@pytest.mark.parametrize("factor", [0.5, 2])
def test_the_duel_is_picked_on_training_error(factor, rng):
    errors = {"es": (1, factor), "pso": (2, 0.01), "adam": (1, 1), "autoregression": (1, 1)}
    sources = Sources("arena", {})
    sources.runs = pd.DataFrame(
        {
            "experiment": "main",
            "dataset": dataset,
            "network": "none" if method == "autoregression" else "lstm",
        }
        | {"method": method, "mse_train": train, "mse_test": test * rng.uniform(0.9, 1.1), "seconds": 1.0}
        for dataset in ("sines", "lorenz", *"abcdef")
        for method, (train, test) in errors.items()
    )
    duels = tables.duels(sources)
    assert duels[["search", "rival"]].to_numpy().tolist() == [["es", "adam"]]
    assert duels["test_low"][0] < factor < duels["test_high"][0]
    sines, lorenz = sources.runs.pivot(index="dataset", columns="method", values="mse_test").eval(
        "es / adam"
    )[["sines", "lorenz"]]
    assert duels["test_on_generated"][0] == pytest.approx((sines * lorenz) ** 0.5)
