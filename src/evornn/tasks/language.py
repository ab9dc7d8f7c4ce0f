"""The language aⁿbⁿcⁿ: after each symbol, say which symbols may come next."""

import numpy as np

from evornn.contracts import Array, Examples, Model, Score
from evornn.tasks.supervised import Supervised

_SYMBOLS = 2 * np.eye(4) - 1
"""Inputs are S, a, b and c."""
_NEXT = 2 * np.array([[1, 0, 0, 1], [1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], float) - 1
"""Outputs are a, b, c and the end: after S, after an a, before a further b, before a c, and at the end."""


def string(n: int) -> tuple[Array, Array]:
    return np.repeat(_SYMBOLS, [1, n, n, n], axis=0), np.repeat(_NEXT, [1, n, n - 1, n, 1], axis=0)


def steps_of_strings(longest: int) -> int:
    """About how many steps the strings up to n = `longest` have together."""
    return 3 * longest * (longest + 1) // 2


def longest_accepted(model: Model, limit: int) -> int:
    """The n up to which every output of every string is on its right side of zero."""
    for n in range(1, limit + 1):
        inputs, targets = string(n)
        if not (model.predict(inputs) * targets > 0).all():
            return n - 1
    return limit


class Language(Supervised):
    """Tuning trains on every training string and is scored on those alone, so it sees no longer one."""

    def __init__(self, longest: int, limit: int, validating: bool) -> None:
        self._trained, self._limit, self._validating = longest, limit, validating
        inputs, targets = zip(*map(string, range(1, longest + 1)), strict=True)
        starts = np.cumsum([0, *map(len, inputs[:-1])]).tolist()
        super().__init__(Examples(np.concatenate(inputs), np.concatenate(targets), starts=tuple(starts)))

    def score(self, model: Model) -> Score:
        """`mse_test` is on the strings up to twice as long as those it was trained on."""
        trained = self._trained
        train = _mean_squared_error(model, range(1, trained + 1))
        test = train if self._validating else _mean_squared_error(model, range(trained + 1, 2 * trained + 1))
        longest = longest_accepted(model, trained if self._validating else self._limit)
        metrics = {
            "mse_train": train,
            "mse_test": test,
            "longest_n": float(longest),
            "first_failure": longest + 1.0,  # for ratios, since the longest can be 0
            "reach": longest / trained,
        }
        # Tuning averages logs. With the 1, a tiny error on one seed cannot make up for a failure on another.
        shortfall = 1 + trained - longest + min(train, 0.5)
        return Score(shortfall, metrics, solved=longest >= trained)


def _mean_squared_error(model: Model, lengths: range) -> float:
    errors = [np.square(model.predict(inputs) - targets) for inputs, targets in map(string, lengths)]
    return float(np.concatenate(errors).mean())
