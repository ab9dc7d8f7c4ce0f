"""Comparing several methods by ranks."""

import itertools
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from evornn.contracts import Array
from evornn.statistics.intervals import ALPHA, log_ratios
from evornn.statistics.verdicts import holm


@dataclass(frozen=True)
class Ranking:
    mean_ranks: pd.Series
    """The mean rank of each method, best first."""
    friedman_p: float
    cliques: list[tuple[int, int]]
    """The first and last place of each longest stretch of methods that cannot be told apart."""


def rank_across_datasets(errors: pd.DataFrame) -> Ranking:
    """Friedman's test, then Wilcoxon's with Holm's correction. Rows are datasets, and columns methods."""
    pairs = list(itertools.combinations(errors.columns, 2))
    adjusted = holm([_wilcoxon_p(log_ratios(*errors[list(pair)].to_numpy().T)) for pair in pairs])
    return _ranking(errors, [pair for pair, p in zip(pairs, adjusted, strict=True) if p < ALPHA])


def rank_by_nemenyi(errors: pd.DataFrame) -> Ranking:
    """Nemenyi's test suits many methods on few datasets, where no Wilcoxon test could pass Holm's."""
    ranks, gap = errors.rank(axis=1).mean(), critical_difference(*errors.shape)
    pairs = itertools.combinations(errors.columns, 2)
    return _ranking(errors, [(one, other) for one, other in pairs if abs(ranks[one] - ranks[other]) > gap])


def critical_difference(datasets: int, methods: int) -> float:
    """Nemenyi's critical difference between two mean ranks (Demšar 2006)."""
    spread = (methods * (methods + 1) / (12 * datasets)) ** 0.5
    return float(scipy.stats.studentized_range.isf(ALPHA, methods, np.inf) * spread)


def _ranking(errors: pd.DataFrame, differing: list[tuple[str, str]]) -> Ranking:
    mean_ranks = errors.rank(axis=1).mean().sort_values(kind="stable")
    names = list(mean_ranks.index)
    # Friedman's test needs three methods. For two, the test of their pair decides alone.
    friedman_p = float(scipy.stats.friedmanchisquare(*errors.to_numpy().T).pvalue) if len(names) > 2 else 0.0
    apart = {tuple(sorted(map(names.index, pair))) for pair in differing if friedman_p < ALPHA}
    cliques: list[tuple[int, int]] = []
    for first in range(len(names)):
        last = first
        while last + 1 < len(names) and not any((one, last + 1) in apart for one in range(first, last + 1)):
            last += 1
        if last > first and (not cliques or last > cliques[-1][1]):
            cliques.append((first, last))
    return Ranking(mean_ranks, friedman_p, cliques)


def kruskal_p(one: Array, other: Array) -> float:
    return 1.0 if len({*one, *other}) == 1 else float(scipy.stats.kruskal(one, other).pvalue)


def kolmogorov_smirnov_p(sample: Array) -> float:
    """Tests against the normal with the sample's own mean and SD, uncorrected, as older papers did."""
    if _cannot_be_normal(sample):
        return 0.0
    return float(scipy.stats.kstest(sample, scipy.stats.norm(sample.mean(), sample.std(ddof=1)).cdf).pvalue)


def lilliefors_p(sample: Array) -> float:
    """The Kolmogorov-Smirnov test, corrected for the estimated mean and SD. It needs four values."""
    from statsmodels.stats.diagnostic import lilliefors  # slow to import, and seldom needed

    if len(sample) < 4:
        return float("nan")
    return 0.0 if _cannot_be_normal(sample) else float(lilliefors(sample)[1])


def _cannot_be_normal(sample: Array) -> bool:
    return not np.isfinite(sample).all() or bool(np.ptp(sample) == 0)


def _wilcoxon_p(differences: Array) -> float:
    return float(scipy.stats.wilcoxon(differences).pvalue) if differences.any() else 1.0
