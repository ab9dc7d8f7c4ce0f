import math

import numpy as np
from scipy import stats

from evornn.statistics.intervals import share, typical_ratio
from evornn.statistics.settling import outlook
from evornn.statistics.verdicts import judge_parts

BEATS = (0.0, 1 / 1.05)


def sample(centre, seeds):
    """An ideal sample, so that the estimate stays where it is as the seeds grow."""
    return typical_ratio(math.log(centre) + 0.5 * stats.norm.ppf((np.arange(seeds) + 0.5) / seeds), BEATS)


def test_the_forecast_number_of_seeds_is_near_the_one_that_settles_it():
    for centre, verdict in ((0.8, "supported"), (1.1, "contradicted")):
        heading, seeds = outlook([sample(centre, 10)], BEATS, is_share=False)
        needed = next(n for n in range(10, 200) if judge_parts([sample(centre, n)], BEATS) == [verdict])
        assert heading == verdict
        assert needed > 20
        assert 0.8 < seeds / needed < 1.5


def test_a_share_is_settled_by_the_seeds_forecast_and_an_even_one_never():
    _, seeds = outlook([share(7, 10, (0.5, 1))], (0.5, 1), is_share=True)
    assert stats.binomtest(round(0.7 * seeds), seeds).pvalue < 0.05
    assert seeds < 40
    assert outlook([share(5, 10, (0.5, 1))], (0.5, 1), is_share=True)[1] == math.inf


def test_too_few_seeds_for_an_interval_need_only_the_fewest_that_give_one():
    heading, seeds = outlook([sample(0.1, 3)], BEATS, is_share=False)
    assert (heading, math.ceil(seeds)) == ("supported", 6)
