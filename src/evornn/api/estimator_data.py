"""The estimator's sequences: scaling them, and holding some steps out."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from evornn.contracts import Array, Examples, Loss
from evornn.errors import UserError
from evornn.series.parts.signal import Signal


@dataclass(frozen=True)
class Sequences:
    inputs: list[Array]
    targets: list[Array]
    """The targets in the user's units, with NaN where a step is not scored."""

    @property
    def scored_steps(self) -> int:
        return int(scored(np.concatenate(self.targets)).sum())

    def washed_out(self, steps: int, most_share: float = 1.0) -> "Sequences":
        targets = [each.copy() for each in self.targets]
        for each in targets:
            each[: min(steps, int(most_share * len(each)))] = np.nan
        return Sequences(self.inputs, targets)

    def feeds_back(self) -> bool:
        """Whether the first inputs are the targets of the step before."""
        later = np.concatenate([each[1:] for each in self.inputs])
        earlier = np.concatenate([as_columns(each)[:-1] for each in self.targets])
        known, outputs = ~np.isnan(earlier), earlier.shape[1]
        if not known.any() or later.shape[1] < outputs:
            return False
        # The tolerance allows for X in single precision.
        return bool(np.allclose(later[:, :outputs][known], earlier[known], rtol=1e-6, atol=0))

    def split(self, share: float, rng: np.random.Generator) -> tuple["Sequences", "Sequences"]:
        """The second part has the last share of the scored steps, once the sequences are shuffled.

        A sequence that is cut in two keeps its beginning in both parts, to bring the state up to the cut.
        """
        count, first, second = self.scored_steps, Sequences([], []), Sequences([], [])
        wanted = count - max(1, int(share * count))
        for index in rng.permutation(len(self.inputs)):
            inputs, targets = self.inputs[index], self.targets[index]
            steps = np.flatnonzero(scored(targets))
            kept = min(wanted, len(steps))
            cut, wanted = steps[kept - 1] + 1 if kept else 0, wanted - kept
            if kept:
                first.inputs.append(inputs[:cut])
                first.targets.append(targets[:cut])
            if kept < len(steps):
                second.inputs.append(inputs)
                second.targets.append(np.where(np.arange(len(targets)) < cut, np.nan, targets.T).T)
        return first, second


def as_columns(values: Array) -> Array:
    return values.reshape(len(values), -1)


def scored(targets: Array) -> Array:
    return np.asarray(~np.isnan(as_columns(targets)).all(axis=1))


@dataclass(frozen=True)
class Units:
    """A value in the network's units is (value - centre) / spread."""

    input_centre: Array
    input_spread: Array
    target_centre: Array
    """It is shaped like one step's targets."""
    target_spread: Array

    @classmethod
    def unchanged(cls, data: Sequences) -> "Units":
        inputs, outputs = data.inputs[0].shape[1:], data.targets[0].shape[1:]
        return cls(np.zeros(inputs), np.ones(inputs), np.zeros(outputs), np.ones(outputs))

    @classmethod
    def standard(cls, data: Sequences, loss: Loss, feedback: bool) -> "Units":
        """Each output has its own spread, so that a small one is learnt as well as a large one.

        A loss on signs or classes leaves them uncentred, and classes must share a spread to keep their order.
        """
        input_centre, input_spread = _moments(np.concatenate(data.inputs))
        targets = as_columns(np.concatenate(data.targets))
        centre, spread = _moments(targets)
        if loss in ("wrong_sign", "wrong_class"):
            centre[:] = 0
            sizes = np.sqrt(np.nanmean(np.square(targets), axis=None if loss == "wrong_class" else 0))
            spread[:] = np.where(sizes > 0, sizes, 1.0)
        if feedback:
            input_centre[: len(centre)], input_spread[: len(centre)] = centre, spread
        if not np.isfinite([*input_spread, *spread]).all():
            raise UserError("X or y has values too large to square. Divide them by a constant.")
        shape = data.targets[0].shape[1:]
        return cls(input_centre, input_spread, centre.reshape(shape), spread.reshape(shape))

    @property
    def can_feed_back(self) -> bool:
        """Whether the first inputs are in the outputs' units."""
        centre, spread = self.target_centre.ravel(), self.target_spread.ravel()
        return np.array_equal(self.input_centre[: len(centre)], centre) and np.array_equal(
            self.input_spread[: len(centre)], spread
        )

    def scaled(self, inputs: Array) -> Array:
        return np.asarray((inputs - self.input_centre) / self.input_spread)

    def restored(self, outputs: Array) -> Array:
        return np.asarray(outputs * self.target_spread + self.target_centre)

    def examples(self, data: Sequences, washout: int, loss: Loss) -> Examples:
        targets = np.concatenate(data.targets)
        return Examples(
            self.scaled(np.concatenate(data.inputs)),
            (targets - self.target_centre) / self.target_spread,
            washout,
            tuple(np.cumsum([0, *map(len, data.inputs[:-1])]).tolist()),
            loss=self._in_users_units(loss, targets[scored(targets)]) if callable(loss) else loss,
        )

    def _in_users_units(self, loss: Any, targets: Array) -> Loss:
        """The user's own targets stand in for the scaled ones, whose rounding would break `y_true == 1`."""

        @functools.wraps(loss)
        def restoring(scaled: Array, outputs: Array) -> Any:
            is_whole = len(scaled) == len(targets)  # or else a minibatch
            return loss(targets.copy() if is_whole else self.restored(scaled), self.restored(outputs))

        return restoring


def _moments(table: Array) -> tuple[Array, Array]:
    signals = [Signal.of(column[~np.isnan(column)], 0) for column in table.T]
    # Rounding can give a constant column a tiny spread, which would blow up any other value.
    spreads = [each.spread if np.ptp(each.training) else 1.0 for each in signals]
    return np.array([each.centre for each in signals]), np.array(spreads)
