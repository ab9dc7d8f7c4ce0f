"""The words for a comparison and for a claim. docs/verdicts.md has both tables."""

import functools
import gc
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from evornn.contracts import Array
from evornn.statistics.intervals import MARGIN, Estimate, Region

Word = Literal["better", "worse", "equivalent", "unresolved", "within", "outside"]
Finding = Literal[
    "not testable", "depends on a reading", "holds", "fails", "no advantage", "holds in part", "unresolved"
]
Verdict = Literal["supported", "contradicted", "inconclusive", "not_testable"]

VERDICTS: dict[Finding, Verdict] = {
    "not testable": "not_testable",
    "depends on a reading": "inconclusive",
    "holds": "supported",
    "fails": "contradicted",
    "no advantage": "contradicted",
    "holds in part": "inconclusive",
    "unresolved": "inconclusive",
}


def word_for_ratio(ratio: Estimate) -> Word:
    """The outcome for a method's error over its rival's. Swapping the two swaps `better` and `worse`."""
    if ratio.low >= 1 / MARGIN and ratio.high <= MARGIN:
        return "equivalent"
    return "better" if ratio.high < 1 else "worse" if ratio.low > 1 else "unresolved"


def word_for_size(size: Estimate, region: Region) -> Word:
    """The outcome for a quantity that a claim puts between two values."""
    if region[0] <= size.low and size.high <= region[1]:
        return "within"
    return "outside" if size.high < region[0] or size.low > region[1] else "unresolved"


def holm(p_values: Sequence[float]) -> Array:
    """Holm's adjusted p-values."""
    return np.asarray(_multipletests()(p_values, method="holm")[1] if len(p_values) > 1 else p_values)


@functools.cache
def _multipletests() -> Any:
    from statsmodels.stats.multitest import multipletests  # slow to import

    gc.freeze()  # it collects garbage at each call, which need not look at all that is imported
    return multipletests
