"""Minibatches for a search: each generation is scored on one random stretch of the training span.

A stretch is `1 / count` of the span, warm-up included, so `count` evaluations cost one pass.
"""

import numpy as np

from evornn.contracts import Array
from evornn.networks.parts.recurrent import RecurrentObjective
from evornn.optimisers.parts.contract import Answering, Optimiser

WARM_UP_SHARE = 0.2
"""A stretch starts from the state at rest, so this much of it is not scored."""
SHORTEST_STRETCH = 20


class Stretches:
    """An objective that draws a new stretch at each call. A short span gives fewer than `most`."""

    def __init__(self, whole: RecurrentObjective, most: int, rng: np.random.Generator) -> None:
        self._whole, self._rng = whole, rng
        self.count = max(1, min(most, len(whole.targets) // SHORTEST_STRETCH))
        self._length = len(whole.targets) // self.count
        self._warm_up = int(WARM_UP_SHARE * self._length)
        scored_before = np.append(0, np.isfinite(whole.targets).cumsum())
        starts = np.arange(len(whole.targets) - self._length + 1)
        self._scored = scored_before[starts + self._length] - scored_before[starts + self._warm_up]
        self._starts = np.flatnonzero(self._scored)  # targets can be sparse, as in the probe

    def evaluate(self, population: Array, losses: Array) -> None:
        start = self._starts[self._rng.integers(len(self._starts))]
        steps = slice(start, start + self._length)
        targets = self._whole.targets[steps].copy()
        targets[: self._warm_up] = np.nan
        # The features are cut from the whole span's, so a cell's clock keeps the series' time.
        stretch = self._whole._replace(
            features=self._whole.features[steps], targets=targets, scored=int(self._scored[start])
        )
        stretch.evaluate(population, losses)


class Thinned(Answering):
    """Keeps an optimiser's answer after every `count` turns, which cost as much as one on the whole span."""

    def __init__(self, optimiser: Optimiser, count: int) -> None:
        assert isinstance(optimiser, Answering)
        self.ask, self._tell, self._latest = optimiser.ask, optimiser.tell, optimiser.answers
        self._count, self.answers = count, []

    def tell(self, losses: Array) -> None:
        self._tell(losses)
        if len(self._latest) == self._count:
            self.answers.append(self._latest[-1])
            self._latest.clear()
