"""Findings across readings, on made-up runs of Delgado's methods."""

import math

import pandas as pd
import pytest

from evornn.declarations import paper_names
from evornn.pages.items import sources_of
from evornn.report.claim_tables import claim_tables
from evornn.report.reading_tables import distances, nearest_reading, placebo
from evornn.report.verdicts import load_statements

CLAIM, SCALED, WIDE = (
    "sga_beats_mga_everywhere_train",
    "paper+scaling=standardised",
    "paper+initial_weights=wide",
)


def sources(rng, errors, **analysis):
    """`errors` gives SGA's by protocol. MGA's are 1, and it runs only under the two main protocols."""
    made = sources_of("delgado2006", {}, **analysis)
    made.checks = pd.DataFrame(
        {"method": ["sga", "mga"], "problem": "sphere", "passed": True, "protocol": None}
    )
    made.runs = pd.DataFrame(
        {
            "experiment": experiment,
            "protocol": protocol,
            "dataset": "madrid",
            "network": "elman",
            "method": method,
        }
        | {"seed": seed, **dict.fromkeys(["mse_train", "mse_test"], error * rng.lognormal(0, 0.01))}
        for method, own in (("sga", errors), ("mga", {"paper": 1, "fair": 1}))
        for protocol, error in own.items()
        for experiment in ("gdp", "debt")
        for seed in range(10)
    )
    return made


def row(tables, protocol="paper"):
    return tables["claims"].set_index(["claim", "protocol"]).loc[CLAIM, protocol]


def test_a_claim_that_fails_under_every_reading_says_so(rng):
    claim = row(claim_tables(sources(rng, {"paper": 2, SCALED: 3}, readings=["paper", SCALED])))
    assert (claim["finding"], claim["verdict"], claim["opposing"]) == ("fails", "contradicted", 2)
    assert "Of 2 comparisons, 2 go the other way." in claim["reason"]
    assert "positive controls. It holds under 0 of the 2 plain readings" in claim["reason"]


@pytest.mark.parametrize(("confirmed", "finding"), [([], "unresolved"), ([SCALED], "depends on a reading")])
def test_a_claim_that_a_plain_reading_supports_is_never_contradicted(confirmed, finding, rng):
    both = f"{SCALED}+initial_weights=wide"  # SGA has no runs of this name, since it starts alike
    tables = claim_tables(
        sources(rng, {"paper": 2, SCALED: 0.5}, readings=["paper", SCALED, WIDE, both], confirmed=confirmed)
    )
    assert list(row(tables)[["finding", "verdict", "deciding_choice"]]) == [
        finding,
        "inconclusive",
        "scaling",
    ]
    readings = tables["multiverse"].query("claim == @CLAIM")
    assert list(readings.columns) == [
        "reading",
        "claim",
        "finding",
        "measured",
        "low",
        "high",
        "scaling",
        "initial_weights",
    ]
    assert list(readings["finding"]) == ["fails", "holds", "fails", "holds"]
    assert list(readings["measured"]) == pytest.approx([2, 0.5, 2, 0.5], rel=0.02)


def test_a_control_of_one_protocol_spares_a_claim_under_that_one_alone(rng):
    made = sources(rng, {"paper": 2, "fair": 2, "fair+tuned_for=training_error": 2})
    made.checks = made.checks.assign(passed=False, protocol="paper")
    assert [row(claim_tables(made), each)["finding"] for each in ("paper", "fair")] == ["unresolved", "fails"]


@pytest.mark.parametrize(("controlled", "unchecked"), [(0, "SGA and MGA"), (1, "MGA")])
def test_a_method_with_no_control_is_not_said_to_pass_one(controlled, unchecked, rng):
    made = sources(rng, {"paper": 2})
    made.checks = made.checks.head(controlled)
    reason = row(claim_tables(made))["reason"]
    assert f"No positive control checks {unchecked}." in reason
    assert "pass their" not in reason


def test_a_ratio_of_runs_that_blew_up_is_not_quoted(rng):
    reason = row(claim_tables(sources(rng, {"paper": math.inf})))["reason"]
    assert "Runs blew up, so the ratio of SGA to MGA cannot be measured" in reason


def test_the_tables_of_readings_leave_out_an_experiment_that_has_no_other_reading(rng):
    made = sources(rng, {"paper": 2, SCALED: 3}, readings=["paper", SCALED], nearest=SCALED)
    made.runs = made.runs.query("experiment == 'gdp' or protocol == 'paper'")
    nearest = nearest_reading(made, ["mse_train"], {"method": "mga"}).set_index("method")
    assert set(nearest["experiment"]) == set(distances(made, ["mse_train"])["experiment"]) == {"gdp"}
    assert list(nearest.loc["sga", ["our_reading", "nearest_reading"]]) == pytest.approx([2, 3], rel=0.02)
    made.runs = made.runs.query("protocol == 'paper'")
    assert distances(made, ["mse_train"], {"method": "mga"}).empty


def test_a_departure_does_not_save_a_claim(rng):
    assert (
        row(claim_tables(sources(rng, {"paper": 2, "paper+scaling=log_growth": 0.5})))["finding"] == "fails"
    )


@pytest.mark.parametrize(
    ("fitted", "finding"), [({}, "not testable"), ({"fair+tuned_for=training_error": 0.5}, "holds")]
)
def test_under_fair_a_claim_about_training_error_is_judged_on_runs_tuned_for_it(fitted, finding, rng):
    assert row(claim_tables(sources(rng, {"fair": 2} | fitted)), "fair")["finding"] == finding


def test_the_placebo_sets_a_method_against_its_twin(rng):
    table = placebo(sources(rng, {"fair": 3, "fair+placebo=twin": 2}, searches={"gdp": 10, "debt": 10}))
    assert list(table.columns[:5]) == ["method", "dataset", "ratio", "low", "high"]
    assert list(table["method"]) == ["sga", "sga"]
    assert list(table["ratio"]) == pytest.approx([1.5, 1.5], rel=0.02)


@pytest.mark.parametrize("study", paper_names())
def test_a_paper_has_at_most_six_main_claims(study):
    assert 1 <= sum(bool(each.label) for each in load_statements(study)) <= 6
