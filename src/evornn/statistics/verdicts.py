"""From intervals to verdicts."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from evornn.contracts import Array
from evornn.statistics.intervals import ALPHA, Estimate, Region

Verdict = Literal["supported", "contradicted", "inconclusive", "not_testable"]


def holm(p_values: Sequence[float]) -> Array:
    """Holm's adjusted p-values. statsmodels collects garbage on each call, which would dominate the job."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.asarray(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)


def judge_parts(estimates: Sequence[Estimate], region: Region) -> list[Verdict]:
    """Supported: the interval lies inside the region. Contradicted: outside it, after Holm's correction.

    Support needs no correction, since a claim is supported only where all its parts are.
    """
    rejected = holm([estimate.p_outside for estimate in estimates]) < ALPHA
    return [
        "contradicted" if outside else "supported" if _inside(estimate, region) else "inconclusive"
        for estimate, outside in zip(estimates, rejected, strict=True)
    ]


def for_every(parts: Sequence[Verdict]) -> Verdict:
    if "contradicted" in parts:
        return "contradicted"
    return "supported" if set(parts) == {"supported"} else "inconclusive"


def where_all_agree(verdicts: Sequence[Verdict]) -> Verdict:
    """Across substitutes for a paper's data, none of which speaks for it alone."""
    return verdicts[0] if len(set(verdicts)) == 1 else "inconclusive"


def _inside(estimate: Estimate, region: Region) -> bool:
    return region[0] <= estimate.low and estimate.high <= region[1]
