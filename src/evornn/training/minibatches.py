"""Minibatches for a search: each generation is scored on one random stretch of the training span.

A stretch is `1 / count` of the span, warm-up included, so `count` evaluations cost one pass.
"""

import numpy as np

from evornn.contracts import Array, Objective
from evornn.errors import UserError
from evornn.kernels.methods import unbound
from evornn.networks.recurrent import RecurrentObjective
from evornn.networks.user_loss import UserLossObjective
from evornn.optimisers.contract import Answering, Optimiser

WARM_UP_SHARE = 0.2
"""A stretch starts from the state at rest, so this much of it is not scored."""
SHORTEST_STRETCH = 20


class Stretches:
    """An objective that draws a new stretch at each call. A short span gives fewer than `most`."""

    def __init__(self, whole: Objective, most: int, rng: np.random.Generator) -> None:
        compiled = whole.compiled if isinstance(whole, UserLossObjective) else whole
        if not isinstance(compiled, RecurrentObjective):
            raise UserError(
                f"config: minibatches is {most}, but only lstm, plstm and fru can be searched on "
                "minibatches. Set it to 1 for this network."
            )
        self._whole = whole if isinstance(whole, UserLossObjective) else compiled
        self._rng = rng
        terms = compiled.scoring.terms
        count = max(1, min(most, len(terms) // SHORTEST_STRETCH))
        self._length = len(terms) // count
        self._warm_up = int(WARM_UP_SHARE * self._length)
        terms_before = np.append(0, terms.cumsum())
        starts = np.arange(len(terms) - self._length + 1)
        scored = terms_before[starts + self._length] - terms_before[starts + self._warm_up]
        self._starts = np.flatnonzero(scored)  # targets can be sparse, as in the probe
        self.count = count if len(self._starts) else 1
        self._evaluate = unbound(self._whole, "evaluate", np.empty((0, 0)), np.empty(0))

    def evaluate(self, population: Array, losses: Array) -> None:
        start = self._starts[self._rng.integers(len(self._starts))]
        stretch = self._whole.stretch(slice(start, start + self._length), self._warm_up)
        self._evaluate(stretch, np.ascontiguousarray(population, np.float64), losses)


class Thinned(Answering):
    """Keeps an optimiser's answer after every `count` turns, which cost as much as one on the whole span."""

    def __init__(self, optimiser: Optimiser, count: int) -> None:
        assert isinstance(optimiser, Answering)
        self.ask = optimiser.ask
        self._tell = optimiser.tell
        self._latest = optimiser.answers
        self._count = count
        self.answers = []

    def tell(self, losses: Array) -> None:
        self._tell(losses)
        if len(self._latest) == self._count:
            self.answers.append(self._latest[-1])
            self._latest.clear()
