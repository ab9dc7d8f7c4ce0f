import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from evornn.statistics import intervals, ranks
from evornn.statistics.verdicts import holm


@pytest.mark.parametrize("pairs", [6, 10, 30])
def test_the_interval_ends_where_the_signed_rank_test_starts_to_reject(pairs, rng):
    logs = rng.normal(size=pairs)
    estimate = intervals.typical_ratio(logs)
    for end, outward in ((estimate.low, -1e-9), (estimate.high, 1e-9)):
        outside, inside = (
            stats.wilcoxon(logs - math.log(end) - shift).pvalue for shift in (outward, -outward)
        )
        assert outside < 0.05 <= inside


def test_the_p_value_for_lying_outside_is_scipys(rng):
    logs = rng.normal(0.8, 1, size=15)
    expected = stats.wilcoxon(logs - math.log(1.05)).pvalue
    assert intervals.typical_ratio(logs, (0, 1.05)).p_outside == pytest.approx(expected)


def test_five_pairs_cannot_bound_a_ratio():
    estimate = intervals.typical_ratio(np.log([2, 2.1, 2.2, 2.3, 2.4]))
    assert (estimate.low, estimate.high) == (0, math.inf)


def test_a_diverged_run_loses_its_pair_and_two_tie():
    logs = intervals.log_ratios(np.array([np.inf, 1e200, np.inf]), np.array([1e200, np.inf, np.inf]))
    assert list(np.sign(logs)) == [1, -1, 0]


def test_a_share_has_the_clopper_pearson_interval():
    estimate = intervals.share(20, 20)
    assert (estimate.low, estimate.high) == pytest.approx((0.025 ** (1 / 20), 1))


def test_the_interval_of_a_mean_over_a_published_one_covers_the_truth(rng):
    def covers():
        ours, theirs = rng.lognormal(0, 0.5, (2, 10))
        estimate = intervals.mean_over_published(ours, theirs.mean(), theirs.std(ddof=1), 10)
        return estimate.low < 1 < estimate.high

    assert 0.91 < np.mean([covers() for _ in range(500)]) < 0.98


@pytest.mark.parametrize(
    ("p_values", "adjusted"), [([], []), ([0.3], [0.3]), ([0.04, 0.01, 0.03, 0.6], [0.09, 0.04, 0.09, 0.6])]
)
def test_holm_gives_the_values_worked_by_hand(p_values, adjusted):
    np.testing.assert_allclose(holm(p_values), adjusted)


def test_full_separation_of_30_runs_gives_the_p_value_that_the_self_check_quotes():
    assert ranks.kruskal_p(np.arange(30), np.arange(30) + 100) == pytest.approx(2.87e-11, rel=1e-2)


def test_ranking_joins_equal_methods_and_separates_a_worse_one(rng):
    errors = pd.DataFrame(rng.lognormal(0, 0.1, (15, 3)) * [1, 1, 9], columns=["a", "b", "worse"])
    ranking = ranks.rank_across_datasets(errors)
    assert ranking.mean_ranks["worse"] == 3
    assert ranking.cliques == [(0, 1)]
