"""What the reason for a contradicted claim adds to its verdict."""

from types import SimpleNamespace

import pandas as pd

from evornn.report.verdicts import JudgedClaim, full_reason
from evornn.statistics.claims import Claim
from evornn.statistics.judgement import judge

CLAIM = Claim(
    id="wins", statement="", place="", rule="beats", methods=["a"], rivals=["b"], experiments=["main"]
)
NOTHING_PUBLISHED = pd.DataFrame(columns=["dataset", "method", "metric", "mean", "sd", "runs"]).astype(
    {"mean": float}
)


def runs_with(protocol, ratios):
    names = {"experiment": "main", "protocol": protocol, "dataset": "one", "network": "net"}
    return pd.DataFrame(
        names | {"method": method, "seed": seed, "error": error}
        for seed, ratio in enumerate(ratios)
        for method, error in (("a", ratio), ("b", 1.0))
    )


def reason_under_fair(other, **ratios):
    ratios["paper+choice=other"] = other
    runs = {name: runs_with(name, own) for name, own in ratios.items()}
    readings = {
        name: [
            JudgedClaim(
                "wins",
                "",
                "error",
                CLAIM.region,
                {"a", "b"},
                judge(CLAIM, "error", own, NOTHING_PUBLISHED, {}),
                "Mind.",
            )
        ]
        for name, own in runs.items()
    }
    controls = pd.DataFrame({"method": ["a", "c"], "problem": ["sphere", "other"]})
    sources = SimpleNamespace(runs=pd.concat(runs.values()), checks=controls)
    return full_reason(sources, readings["fair"][0], "fair", readings)


def test_it_names_the_controls_and_warns_where_fewer_seeds_spare_the_claim():
    reason = reason_under_fair(fair=[2.0] * 10, paper=[3.0] * 10, other=[2.0] * 4)
    assert "Positive controls passed: sphere (a). Mind. Of 2 other readings" in reason
    assert "is paper+choice=other, on 4 seeds: inconclusive" in reason
    assert reason.endswith("Its fewer seeds may be all that spares the claim.")


def test_a_main_protocol_that_supports_the_claim_comes_before_an_alternative():
    reason = reason_under_fair(fair=[2.0] * 10, paper=[0.8] * 10, other=[0.1] * 6)
    assert reason.endswith("is paper, on 10 seeds: supported, with a/b on one, 0.8 [0.8, 0.8].")


def test_a_doubt_that_more_seeds_would_not_lift_is_spelt_out():
    doubted = CLAIM.model_copy(update={"doubts": {"paper": "Our rival is a guess."}})
    judgement = judge(doubted, "error", runs_with("paper", [2.0] * 4), NOTHING_PUBLISHED, {})
    assert judgement.verdict == "inconclusive"
    assert judgement.reason.endswith("Our rival is a guess. More seeds would not settle it.")
