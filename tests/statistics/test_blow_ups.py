import math

import pandas as pd
import pytest

from evornn.statistics.blow_ups import censored


def runs(*rows):
    shared = {"experiment": "one", "dataset": "a", "method": "es", "status": "ok", "mse_train": 0.5}
    return pd.DataFrame([shared | row for row in rows])


@pytest.mark.parametrize(
    ("baseline", "error", "blew_up"),
    [
        ("constant", 200, False),
        ("constant", 201, True),
        ("persistence", 2e4, False),
        ("persistence", 3e4, True),
    ],
)
def test_a_run_blew_up_where_its_error_is_far_beyond_a_naive_forecasts(baseline, error, blew_up):
    _, run = censored(runs({"method": baseline, "mse_test": 2.0}, {"mse_test": error})).to_dict("records")
    assert (run["blew_up"], run["mse_test"], run["mse_train"]) == (
        blew_up,
        math.inf if blew_up else error,
        0.5,
    )


def test_each_run_is_set_against_the_constant_on_its_own_data():
    table = runs(
        {"method": "constant", "mse_test": 1.0},
        {"method": "constant", "mse_test": 1e6, "experiment": "two"},
        {"mse_test": 1e3},
        {"mse_test": 1e3, "experiment": "two"},
    )
    assert list(censored(table)["blew_up"]) == [False, False, True, False]


def test_a_normalised_error_needs_no_baseline_and_a_missing_metric_stays_missing():
    table = censored(runs({"mse_test": 1.0, "nrmse84": 14.0}, {"mse_test": math.inf, "status": "diverged"}))
    assert list(table["blew_up"]) == [True, True]
    assert list(table["nrmse84"].fillna(0)) == [math.inf, 0]
