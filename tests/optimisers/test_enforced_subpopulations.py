import numpy as np
import pytest
from scipy import stats

from evornn.optimisers.contract import Problem
from evornn.optimisers.enforced_subpopulations import EnforcedSubpopulations, Settings

BLOCKS = tuple(np.arange(3000).reshape(-1, 3).T)  # interleaved


def create(rng, **settings):
    return EnforcedSubpopulations(
        Problem(3000, (-1e9, 1e9), np.zeros(3000), 10**6, BLOCKS), Settings(**settings), rng
    )


@pytest.mark.parametrize(("credit", "replaced", "count"), [("sum", "quarter", 5), ("best", "half", 10)])
def test_cauchy_copies_of_the_best_quarter_replace_the_worst(credit, replaced, count, rng):
    search = create(rng, credit=credit, replaced=replaced, mutation=1e-4)
    networks, before, losses = search.ask(), search.members.copy(), rng.random(60)
    search.tell(losses)
    for genes, old, new in zip(BLOCKS, before, search.members, strict=True):
        own = np.array([losses[networks[:, genes[0]] == member[0]] for member in old])
        assert own.shape == (20, 3)
        order = np.argsort(own.sum(axis=1) if credit == "sum" else own.min(axis=1))
        np.testing.assert_array_equal(new[order[:-count]], old[order[:-count]])
        changes = new[order[-count:]] - np.tile(old[order[:5]], (count // 5, 1))
        assert stats.kstest(changes.ravel(), stats.cauchy(0, 1e-4).cdf).pvalue > 0.001


def test_a_burst_rebuilds_each_subpopulation_around_the_best_network(rng):
    search = create(rng, burst_after=2, mutation=1e-4)
    best = search.ask()[7]
    search.tell(np.where(np.arange(60) == 7, 0.0, 1.0))
    for _ in range(2):
        assert np.median(np.abs(search.ask() - best)) > 1e-3
        search.tell(rng.uniform(1, 2, 60))
    assert np.median(np.abs(search.ask() - best)) == pytest.approx(1e-4, rel=0.15)
