import numpy as np
import pytest
from scipy import stats

from evornn.baselines import drift
from evornn.studies.delgado2006 import published, tables, task


def made(values, scaling, validating=False):
    settings = task.Settings(training_years=11, test_years=4, validation_years=2, scaling=scaling)
    return task.make({"region": values}, "region", settings, None, validating)


@pytest.mark.parametrize("scaling", ["none", "standardised", "log_growth"])
def test_training_and_tuning_never_see_the_test_years(scaling, rng):
    values = rng.uniform(5, 10, 15)
    changed = np.concatenate([values[:11], 3 * values[11:]])
    first, second = (made(each, scaling).examples for each in (values, changed))
    assert len(first.targets) == 10
    np.testing.assert_array_equal(first.targets, second.targets)
    model = drift.fit(first).model
    assert (
        made(values, scaling, True).score(model).metrics == made(changed, scaling, True).score(model).metrics
    )
    np.testing.assert_array_equal(
        *(made(each, scaling).score(model).predictions for each in (values, changed))
    )


@pytest.mark.parametrize("scaling", ["none", "standardised", "log_growth"])
def test_errors_are_in_the_units_of_the_series(scaling, rng):
    values = rng.uniform(5, 10, 15)
    forecast = made(values, scaling)

    class Perfect:
        def predict(self, inputs):
            return forecast.examples.targets

        def generate(self, inputs, steps):
            return np.full(steps, inputs[-1, 0])

    growth = values[10] / values[9] if scaling == "log_growth" else 1
    expected = np.mean((values[10] * growth ** np.arange(1, 5) - values[11:]) ** 2)
    assert forecast.score(Perfect()).metrics == pytest.approx({"mse_train": 0, "mse_test": expected})


def test_the_papers_own_tables_give_chc_its_counts():
    assert list(tables.self_check(None)["regions"]) == [15, 8, 9, 13]


def test_table5_agrees_about_as_well_with_either_error_of_table4():
    both = published.table(5).merge(published.table(4), on=["region", "method"]).groupby("region")
    train, test = (
        np.mean([stats.kendalltau(own["rank"], own[name])[0] for _, own in both]) for name in tables.ERRORS
    )
    assert test == pytest.approx(train, abs=0.05)
