"""Whether any reading of the noise, the scaling and the sampling gives the paper's tables."""

import numpy as np
import pandas as pd

from evornn.report.sources import Sources
from evornn.studies.saadat2017.tables import METHODS

READINGS = {
    "paper": "noise everywhere",
    "paper+noise=clean_score": "scored on the clean series",
    "paper+noise=clean_test": "no noise in the test span",
    "paper+noise=inputs": "noise on inputs only",
    "paper+noise=none": "no noise",
    "paper+scaling=standardised": "standardised",
    # The stored reference has the next three, which choices.yaml leaves to the combinations of readings.
    "paper+noise_standardised=clean_score": "standardised, clean score",
    "paper+noise_standardised=clean_test": "standardised, clean test span",
    "paper+noise_standardised=inputs": "standardised, noisy inputs",
    "paper+noise_standardised=none": "standardised, no noise",
    "paper+sampling=every_step": "finer sampling",
    "paper+sampling=every_step_no_noise": "finer sampling, no noise",
}
_ERRORS = ["mse_train", "mse_test"]
_FACTOR = 3


def _runs(sources: Sources) -> pd.DataFrame:
    runs = sources.runs.assign(reading=sources.runs["protocol"].map(READINGS)).dropna(subset="reading")
    return runs.melt(["reading", "dataset", "method"], _ERRORS, "metric", "error")


def _in_order(runs: pd.DataFrame) -> list[str]:
    return [reading for reading in READINGS.values() if reading in set(runs["reading"])]


def summary(sources: Sources) -> pd.DataFrame:
    runs = _runs(sources)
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
    return table.join(typical.add_suffix("_over_published")).reindex(_in_order(runs)).reset_index()
