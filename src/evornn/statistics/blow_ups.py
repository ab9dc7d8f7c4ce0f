"""Which runs blew up. Their errors measure how long the series was, and not how good the method is."""

import math

import pandas as pd

OVER_CONSTANT = 100
"""An error of more times a constant forecast's than this has left the range of the data far behind."""
OVER_PERSISTENCE = 10_000
"""The limit where no constant was run. On a smooth series, persistence is far better than a constant."""


def censored(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds the column `blew_up`, and makes the errors of those runs infinite."""
    if "mse_test" not in runs:  # tasks with a reward
        return runs.assign(blew_up=False)
    limit = OVER_CONSTANT * _error_of("constant", runs)
    limit = limit.fillna(OVER_PERSISTENCE * _error_of("persistence", runs))
    # The square of an NRMSE is the error over a constant's.
    far_off = runs.filter(like="nrmse").gt(math.sqrt(OVER_CONSTANT)).any(axis=1)
    blew_up = runs["status"].eq("diverged") | runs["mse_test"].gt(limit) | far_off

    on_test_data = runs.filter(regex="_test$|^nrmse|^forecast_")
    on_training_data = runs.filter(regex="_train$")
    # Adding infinity leaves empty a metric that a run lacks.
    return runs.assign(
        **on_test_data.mask(blew_up, on_test_data + math.inf, axis=0),
        **on_training_data.mask(runs["mse_train"].gt(limit), on_training_data + math.inf, axis=0),
        blew_up=blew_up,
    )


def _error_of(baseline: str, runs: pd.DataFrame) -> pd.Series:
    """For each run, the baseline's largest test error on the same data."""
    errors = runs["mse_test"].where(runs["method"] == baseline)
    return errors.groupby([runs["experiment"], runs["dataset"]]).transform("max")
