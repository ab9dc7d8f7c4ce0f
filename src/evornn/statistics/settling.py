"""How many seeds would settle an inconclusive claim, if its estimates stayed where they are."""

import math
from collections.abc import Sequence

from scipy import stats

from evornn.statistics.intervals import ALPHA, Estimate, Region, share
from evornn.statistics.verdicts import Verdict, judge_parts

MOST_SEEDS = 1000
"""The config allows no more."""


def outlook(estimates: Sequence[Estimate], region: Region, is_share: bool) -> tuple[Verdict, float]:
    """The verdict that the parts of one experiment are heading for, and the seeds that it needs."""
    needed = _for_a_share if is_share else _for_a_ratio
    if outside := [each for each in estimates if not region[0] <= each.value <= region[1]]:
        return "contradicted", min(needed(each, region, len(estimates)) for each in outside)
    return "supported", max(needed(each, region, 1) for each in estimates)


def _for_a_ratio(estimate: Estimate, region: Region, tests: int) -> float:
    """On logs, the side of the interval that faces the nearest edge shrinks as the root of the seeds."""
    fewest = math.log2(2 * tests / ALPHA)  # for the signed-rank test's least p
    if estimate.count < math.log2(2 / ALPHA):
        return fewest
    if not 0 < estimate.value < math.inf:
        return math.inf
    edge = min((edge for edge in region if edge > 0), key=lambda edge: abs(math.log(edge / estimate.value)))
    end = estimate.high if edge > estimate.value else estimate.low
    if not 0 < end < math.inf or edge == estimate.value:
        return math.inf
    wider = float(stats.norm.isf(ALPHA / 2 / tests) / stats.norm.isf(ALPHA / 2))
    shrinking = wider * math.log(end / estimate.value) / math.log(edge / estimate.value)
    return max(estimate.count * shrinking**2, fewest)


def _for_a_share(estimate: Estimate, region: Region, tests: int) -> float:
    count = max(estimate.count, 1)
    while count <= MOST_SEEDS and math.isfinite(estimate.value):
        if (
            judge_parts([share(round(estimate.value * count), count, region)] * tests, region)[0]
            != "inconclusive"
        ):
            return count
        count = math.ceil(1.1 * count)
    return math.inf
