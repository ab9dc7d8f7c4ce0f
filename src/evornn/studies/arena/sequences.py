"""The examples of the tasks that each seed draws for itself. A squared error of 1 is a constant's."""

import numpy as np

from evornn.contracts import Array, Examples

_CUE_NOISE = 0.2  # its SD


def adding(count: int, lag: int, rng: np.random.Generator) -> Examples:
    """Add the two marked numbers (Hochreiter and Schmidhuber 1997). One lies in each half of the episode."""
    numbers, marks = rng.uniform(-1, 1, (count, lag)), np.zeros((count, lag))
    for half in np.array_split(np.arange(lag), 2):
        marks[np.arange(count), rng.choice(half, count)] = 1
    return _episodes(np.stack([numbers, marks], axis=2), (numbers * marks).sum(axis=1) / np.sqrt(2 / 3))


def cue(count: int, lag: int, rng: np.random.Generator) -> Examples:
    """Recall the first input, +1 or -1, after `lag` steps of noise (Bengio et al. 1994)."""
    inputs, cues = rng.normal(0, _CUE_NOISE, (count, lag + 1, 1)), np.resize([1.0, -1.0], count)
    inputs[:, 0, 0] = cues
    return _episodes(inputs, cues)


def _episodes(inputs: Array, answers: Array) -> Examples:
    """Each is a sequence of its own, of which only the last step is scored."""
    count, steps, _ = inputs.shape
    targets = np.column_stack([np.full((count, steps - 1), np.nan), answers]).ravel()
    return Examples(inputs.reshape(len(targets), -1), targets, starts=tuple(range(0, len(targets), steps)))


def next_value(values: Array, warm_up: int) -> Examples:
    return Examples(values[:-1, None], values[1:], warm_up - 1)


def direction(values: Array, warm_up: int) -> Examples:
    """Whether the next step goes up. The targets keep their sizes, which a surrogate loss may use."""
    changes = np.diff(values)
    return Examples(values[:-1, None], changes / changes.std(), warm_up - 1, loss="wrong_sign")


def stretches(values: Array, warm_up: int, horizon: int) -> Examples:
    """In each stretch, the first `warm_up` values are given, and the next `horizon` are scored."""
    length = warm_up + horizon
    cut = values[: len(values) // length * length].reshape(-1, length)
    inputs, targets = cut[:, :-1].reshape(-1, 1), cut[:, 1:].ravel()
    return Examples(inputs, targets, warm_up - 1, tuple(range(0, len(targets), length - 1)))
