"""The decision rules on simulated runs, where the truth is known."""

import collections

import numpy as np
import pandas as pd
import pytest

from evornn.statistics import intervals
from evornn.statistics.claims import Claim
from evornn.statistics.judgement import judge
from evornn.statistics.verdicts import for_every, judge_parts

NOTHING_PUBLISHED = pd.DataFrame(columns=["dataset", "method", "metric", "mean", "sd", "runs"]).astype(
    {"mean": float}
)
REPEATS = 1500
ALLOWED = 0.05 + 2 * (0.05 * 0.95 / REPEATS) ** 0.5


def claim(rule="beats", **more):
    defaults = {"methods": ["a"], "rivals": ["b"], "experiments": ["one"]}
    return Claim(id="c", statement="", place="", rule=rule, **defaults | more)


def rates(rng, rule, ratio, seeds, parts=1, spread=0.3, diverging=0.0):
    """How often each verdict comes, with heavy-tailed errors and a true ratio of `ratio`."""
    region, counts = claim(rule).region, collections.Counter()
    for _ in range(REPEATS):
        errors = np.exp(spread * rng.standard_t(3, (parts, 2, seeds)))
        errors[rng.random(errors.shape) < diverging] = np.inf
        estimates = [intervals.typical_ratio(intervals.log_ratios(ratio * a, b), region) for a, b in errors]
        counts[for_every(judge_parts(estimates, region))] += 1 / REPEATS
    return counts


@pytest.mark.parametrize("seeds", [10, 30])
@pytest.mark.parametrize(("ratio", "diverging"), [(1, 0), (1, 0.2), (1 / 1.05, 0)])
def test_a_method_that_is_no_better_than_the_margin_is_seldom_said_to_win(seeds, ratio, diverging, rng):
    assert rates(rng, "beats", ratio, seeds, diverging=diverging)["supported"] <= ALLOWED


@pytest.mark.parametrize("parts", [1, 15])
def test_a_claim_that_just_holds_everywhere_is_seldom_contradicted(parts, rng):
    assert rates(rng, "beats", 1 / 1.05, 10, parts)["contradicted"] <= ALLOWED


@pytest.mark.parametrize("rule", ["close", "no_worse"])
def test_both_errors_are_rare_at_the_edge_of_closeness(rule, rng):
    counts = rates(rng, rule, 1.05, 10, spread=0.01)
    assert max(counts["supported"], counts["contradicted"]) <= ALLOWED


def test_both_errors_are_rare_where_a_share_is_a_half(rng):
    verdicts = [judge_parts([intervals.share(count, 20, (0.5, 1))], (0.5, 1))[0] for count in range(21)]
    drawn = collections.Counter(verdicts[count] for count in rng.binomial(20, 0.5, REPEATS))
    assert 0 < max(drawn["supported"], drawn["contradicted"]) / REPEATS <= ALLOWED


@pytest.mark.parametrize(("ratio", "verdict"), [(0.4, "supported"), (2.5, "contradicted")])
def test_a_clear_effect_is_found(ratio, verdict, rng):
    assert rates(rng, "beats", ratio, 30)[verdict] > 0.99


def runs(rng, **ratios_by_experiment):
    return pd.DataFrame(
        {"experiment": experiment, "dataset": f"d{dataset}", "network": "n", "method": method, "seed": seed}
        | {"error": (ratio if method == "a" else 1) * rng.lognormal(0, 0.01)}
        for experiment, ratios in ratios_by_experiment.items()
        for dataset, ratio in enumerate(ratios)
        for method in "ab"
        for seed in range(10)
    )


@pytest.mark.parametrize(
    ("datasets", "ratios", "verdict", "reason"),
    [
        ("each", [0.5, 0.5], "supported", "2 supported"),
        ("each", [0.1, 2], "contradicted", "on d1"),
        ("each", [2], "contradicted", "reversed"),
        ("each", [1], "contradicted", "negligible"),
        ("pooled", [0.1, 2], "supported", "a/b, 0.44"),
        ("ranked", [0.001, 2, 2], "contradicted", "a/b, 1.25"),
    ],
)
def test_a_claim_over_datasets(datasets, ratios, verdict, reason, rng):
    judgement = judge(claim(datasets=datasets), "error", runs(rng, one=ratios), NOTHING_PUBLISHED, {})
    assert judgement.verdict == verdict
    assert reason in judgement.reason


def test_the_reason_says_so_where_holms_correction_alone_spares_a_claim(rng):
    six_seeds = runs(rng, one=[2, 2]).query("seed < 6")  # the least p is 1/32, and two parts double it
    judgement = judge(claim(), "error", six_seeds, NOTHING_PUBLISHED, {})
    assert judgement.verdict == "inconclusive"
    assert "against the claim, but not after Holm's correction" in judgement.reason


def test_a_method_that_fails_its_positive_control_contradicts_nothing(rng):
    judgement = judge(claim(), "error", runs(rng, one=[2]), NOTHING_PUBLISHED, {"a": False, "b": True})
    assert judgement.verdict == "inconclusive"
    assert judgement.reason.startswith("a failed the positive control")


@pytest.mark.parametrize(("unsolved", "verdict"), [(2, "contradicted"), (3, "inconclusive")])
@pytest.mark.parametrize("method", "ab")
def test_a_method_that_seldom_learns_its_training_set_contradicts_nothing(method, unsolved, verdict, rng):
    table = runs(rng, one=[2])
    table["status"] = np.where((table["method"] == method) & (table["seed"] < unsolved), "unsolved", "ok")
    assert judge(claim(), "error", table, NOTHING_PUBLISHED, {}).verdict == verdict


def test_substitute_data_must_agree(rng):
    both = claim(experiments=["one", "two"])
    assert (
        judge(both, "error", runs(rng, one=[2], two=[0.5]), NOTHING_PUBLISHED, {}).verdict == "inconclusive"
    )
    assert judge(both, "error", runs(rng, one=[2], two=[3]), NOTHING_PUBLISHED, {}).verdict == "contradicted"


def test_a_claim_about_a_method_that_did_not_run_is_not_testable(rng):
    assert (
        judge(claim(rivals=["c"]), "error", runs(rng, one=[2]), NOTHING_PUBLISHED, {}).verdict
        == "not_testable"
    )


def test_claims_about_networks(rng):
    errors = {"x.a": 1, "y.a": 1.1, "x.b": 2, "y.b": 9}
    table = pd.concat(
        runs(rng, one=[error]).query("method == 'a'").assign(network=name[0], method=name[2])
        for name, error in errors.items()
    )

    def weakest(**settings):
        return judge(claim(**settings), "error", table, NOTHING_PUBLISHED, {}).decisive.estimate.value

    assert weakest(methods=["x.a", "y.a"], rivals=["x.b", "y.b"], paired=True) == pytest.approx(
        1 / 2, rel=0.02
    )
    assert weakest(networks="spread") == pytest.approx(1.1 / 4.5, rel=0.02)


@pytest.mark.parametrize("rule", ["value_within", "mostly_within"])
def test_a_value_against_a_threshold_on_some_datasets(rule, rng):
    def verdict(**more):
        below_one = claim(rule, rivals=[], within=(0, 1), **more)
        return judge(
            below_one, "error", runs(rng, one=[0.5, 2]).assign(protocol="paper"), NOTHING_PUBLISHED, {}
        ).verdict

    assert (verdict(), verdict(only_datasets=["d0"])) == ("contradicted", "supported")
    assert verdict(doubts={"paper": "The digits are ours."}) == "inconclusive"
