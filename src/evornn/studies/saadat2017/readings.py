"""Whether any reading of the noise, the scaling and the sampling gives the paper's tables."""

import re

import numpy as np
import pandas as pd

from evornn.report.sources import Sources
from evornn.studies.saadat2017.tables import METHODS

_READINGS = {
    "paper": "noise everywhere",
    "paper+noise=clean_score": "scored on the clean series",
    "paper+noise=clean_test": "no noise in the test span",
    "paper+noise=inputs": "noise on inputs only",
    "paper+noise=none": "no noise",
    "paper+scaling=standardised": "standardised",
    "paper+noise=clean_score+scaling=standardised": "standardised, clean score",
    "paper+noise=clean_test+scaling=standardised": "standardised, clean test span",
    "paper+noise=inputs+scaling=standardised": "standardised, noisy inputs",
    "paper+noise_standardised=none": "standardised, no noise",
    "paper+sampling=every_step": "finer sampling",
    "paper+sampling=every_step_no_noise": "finer sampling, no noise",
}
_ERRORS = ["mse_train", "mse_test"]
_FACTOR = 3


def labelled(runs: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The runs of the readings above, with a column `reading`, and those readings in order."""
    protocols, labels = set(runs["protocol"]), {}
    for name, label in _READINGS.items():
        # A reference of format 2 ran three of the combinations as alternatives of their own.
        stored = re.sub(r"noise=(\w+)\+scaling=standardised", r"noise_standardised=\1", name)
        labels[stored if stored in protocols else name] = label
    runs = runs.assign(reading=runs["protocol"].map(labels)).dropna(subset="reading")
    return runs, [label for name, label in labels.items() if name in protocols]


def summary(sources: Sources) -> pd.DataFrame:
    runs, readings = labelled(sources.runs)
    runs = runs.melt(["reading", "dataset", "method"], _ERRORS, "metric", "error")
    means = runs.groupby(["reading", "dataset", "method", "metric"])["error"].mean().reset_index()
    both = means.merge(sources.published)
    both["log"] = np.log(both["error"] / both["mean"])
    matched = (both["log"].abs() <= np.log(_FACTOR)).groupby(both["reading"])
    typical = np.exp(both.pivot_table("log", "reading", "method")).reindex(columns=METHODS)
    is_reached = both["log"] <= np.log(_FACTOR)
    reached = is_reached.groupby(both["reading"])
    table = pd.DataFrame({"matched": matched.sum(), "matched_or_lower": reached.sum(), "of": matched.size()})
    for name, methods in (("hs_and_pso", ["hs", "pso"]), ("rls_and_hs_rls", ["rls", "hs_rls"])):
        by_these = is_reached & both["method"].isin(methods)
        table[f"reached_by_{name}"] = by_these.groupby(both["reading"]).sum()
    return table.join(typical.add_suffix("_over_published")).reindex(readings).reset_index()
