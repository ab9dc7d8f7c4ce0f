"""The rule of the stored reference's short runs, and the terms of a ranking, on made-up runs."""

import numpy as np
import pandas as pd
import pytest

from evornn.errors import UserError
from evornn.records.record import KEY
from evornn.report.sources import Sources
from evornn.studies.arena.terms import on_equal_terms
from evornn.studies.arena.wins import wins


def runs_of(errors, rng, budget=1500, seconds=None):
    """`errors` has each method's validation and test error."""
    return pd.DataFrame(
        dict(zip(KEY, (f"memory_{budget}", "fair", "cue", "lstm", method, seed), strict=True))
        | {"mse_train": 1.0, "mse_validation": picking, "mse_test": test * rng.uniform(0.8, 1.25)}
        | {"seconds": (seconds or {}).get(method, 0.03), "method.budget": budget, "trials": 4}
        if method != "constant"
        else dict(zip(KEY, (f"memory_{budget}", "fair", "cue", "none", method, seed), strict=True))
        | {"mse_train": 1.0, "mse_validation": 1.0, "mse_test": 1.0, "seconds": 0.0}
        for method, (picking, test) in (errors | {"constant": (1, 1)}).items()
        for seed in range(8)
    ).assign(status="ok")


def table_of(runs, folder):
    runs.drop(columns="method.budget").to_csv(folder / "runs.csv", index=False)
    runs.to_csv(folder / "settings.csv", index=False)
    table = wins(Sources("arena", {kind: folder / f"{kind}.csv" for kind in ("runs", "settings")}))
    return table.set_index(["comparison", "limit"])


@pytest.mark.parametrize(
    ("search", "rival", "outcome"),
    [
        (0.1, 0.5, "search wins"),
        (0.5, 0.1, "gradient wins"),
        (0.3, 0.3, "no clear winner"),
        (1e-9, 1e-3, "both solve"),
        (1.2, 5.0, "neither beats the baseline"),
        (np.inf, 0.5, "gradient wins"),
    ],
)
def test_the_outcome_follows_the_test_errors(search, rival, outcome, rng, tmp_path):
    table = table_of(runs_of({"de": (1, search), "relaxed": (1, rival)}, rng), tmp_path)
    assert table.loc[("passes", 1500), "outcome"] == outcome


def test_validation_picks_the_contenders_and_the_usual_rival_is_also_met_alone(rng, tmp_path):
    errors = {"de": (0.2, 0.3), "elitist": (0.4, 0.02), "relaxed": (0.1, 0.1), "adam": (0.8, 0.9)}
    table = table_of(runs_of(errors, rng), tmp_path)[["search", "rival", "outcome"]]
    assert list(table.loc[("passes", 1500)]) == ["de", "relaxed", "gradient wins"]
    assert list(table.loc[("usual rival", 1500)]) == ["de", "adam", "search wins"]


def test_a_search_that_loses_in_passes_wins_in_seconds_if_it_is_fast_enough(rng, tmp_path):
    """In 0.1 seconds the search is halfway between its budgets, and the rival at its first."""
    runs = [
        runs_of({"de": (1, 0.8), "relaxed": (1, 0.4)}, rng, 1500, {"de": 0.01, "relaxed": 0.1}),
        runs_of({"de": (1, 0.05), "relaxed": (1, 0.02)}, rng, 150000, {"de": 1, "relaxed": 10}),
    ]
    table = table_of(pd.concat(runs), tmp_path)
    assert set(table.loc["passes", "outcome"]) == {"gradient wins"}
    assert list(table.loc["seconds"].index) == [0.1, 0.2, 0.5, 1, 2]
    assert table.loc[("seconds", 0.1), "outcome"] == "search wins"
    assert table.loc[("seconds", 0.1), "search_error"] == pytest.approx(0.2, rel=0.15)


def field_of(runs, mine):
    return on_equal_terms("memory_1500", dict.fromkeys(("runs", "settings", "chosen", "curves"), runs), mine)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"method.budget": 100}, "100 passes, and not 1,500 passes"),
        ({"trials": 1}, "1 tuning trials, and not 4"),
        ({"seed": 0}, "1 seeds, and not 8"),
    ],
)
def test_a_method_on_other_terms_is_named_and_never_ranked(change, words, rng):
    runs = runs_of(dict.fromkeys(["de", "elitist", "mine"], (1, 1)), rng)
    assert field_of(runs, ["mine"]).left_out == []
    runs.loc[runs["method"] == "de", list(change)] = list(change.values())
    field = field_of(runs, ["mine"])
    assert set(field.runs["method"]) == set(field.curves["method"]) == {"elitist", "mine", "constant"}
    assert words in field.left_out[0]
    with pytest.raises(UserError, match="needs two searches"):
        field_of(runs, ["de"])
