"""Any sequences of inputs and targets: scaling them, and holding some steps out."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from evornn.contracts import Array, Examples, Loss, Model, Score
from evornn.errors import UserError
from evornn.tasks.losses import as_columns, loss_of, scored
from evornn.tasks.scaling import Scaling
from evornn.tasks.supervised import Supervised


@dataclass(frozen=True)
class Sequences:
    inputs: list[Array]
    targets: list[Array]
    """The targets in the user's units, with NaN where a step is not scored."""

    @property
    def scored_steps(self) -> int:
        return int(scored(np.concatenate(self.targets)).sum())

    def washed_out(self, steps: int, most_share: float = 1.0) -> "Sequences":
        targets = [sequence.copy() for sequence in self.targets]
        for sequence in targets:
            sequence[: min(steps, int(most_share * len(sequence)))] = np.nan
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
        first, second = Sequences([], []), Sequences([], [])
        wanted = self.scored_steps - max(1, int(share * self.scored_steps))
        for index in rng.permutation(len(self.inputs)):
            inputs, targets = self.inputs[index], self.targets[index]
            steps = np.flatnonzero(scored(targets))
            kept = min(wanted, len(steps))
            cut = steps[kept - 1] + 1 if kept else 0
            wanted -= kept
            if kept:
                first.inputs.append(inputs[:cut])
                first.targets.append(targets[:cut])
            if kept < len(steps):
                second.inputs.append(inputs)
                second.targets.append(np.where(np.arange(len(targets)) < cut, np.nan, targets.T).T)
        return first, second


@dataclass(frozen=True)
class Units:
    inputs: Scaling
    targets: Scaling
    """Its centre and its spread are shaped like one step's targets."""

    @classmethod
    def unchanged(cls, data: Sequences) -> "Units":
        shapes = data.inputs[0].shape[1:], data.targets[0].shape[1:]
        return cls(*(Scaling(np.zeros(shape), np.ones(shape)) for shape in shapes))

    @classmethod
    def standard(cls, data: Sequences, loss: Loss, feedback: bool) -> "Units":
        """Each output has its own spread, so that a small one is learnt as well as a large one.

        A loss on signs or classes leaves them uncentred, and classes must share a spread to keep their order.
        """
        targets = as_columns(np.concatenate(data.targets))
        of_inputs, of_targets = Scaling.of_columns(np.concatenate(data.inputs)), Scaling.of_columns(targets)
        centre, spread = of_targets.centre, of_targets.spread
        if loss in ("wrong_sign", "wrong_class"):
            centre[:] = 0
            sizes = np.sqrt(np.nanmean(np.square(targets), axis=None if loss == "wrong_class" else 0))
            spread[:] = np.where(sizes > 0, sizes, 1.0)
        if feedback:
            of_inputs.centre[: len(centre)], of_inputs.spread[: len(centre)] = centre, spread
        if not np.isfinite([*of_inputs.spread, *spread]).all():
            raise UserError("X or y has values too large to square. Divide them by a constant.")
        shape = data.targets[0].shape[1:]
        return cls(of_inputs, Scaling(centre.reshape(shape), spread.reshape(shape)))

    @property
    def can_feed_back(self) -> bool:
        """Whether the first inputs are in the outputs' units."""
        first = slice(self.targets.centre.size)
        of_inputs = self.inputs.centre[first], self.inputs.spread[first]
        return np.array_equal(of_inputs, (self.targets.centre.ravel(), self.targets.spread.ravel()))

    def predict(self, model: Model, inputs: Array) -> Array:
        return self.targets.restored(model.predict(self.inputs.scaled(inputs)))

    def generate(self, model: Model, inputs: Array, steps: int) -> Array:
        return self.targets.restored(model.generate(self.inputs.scaled(inputs), steps))

    def examples(self, data: Sequences, washout: int, loss: Loss) -> Examples:
        targets = np.concatenate(data.targets)
        return Examples(
            self.inputs.scaled(np.concatenate(data.inputs)),
            self.targets.scaled(targets),
            washout,
            tuple(np.cumsum([0, *map(len, data.inputs[:-1])]).tolist()),
            loss=self._in_users_units(loss, targets[scored(targets)]) if callable(loss) else loss,
        )

    def _in_users_units(self, loss: Any, targets: Array) -> Loss:
        """The user's own targets stand in for the scaled ones, whose rounding would break `y_true == 1`."""

        @functools.wraps(loss)
        def restoring(scaled: Array, outputs: Array) -> Any:
            is_whole = len(scaled) == len(targets)  # or else a minibatch
            truth = targets.copy() if is_whole else self.targets.restored(scaled)
            return loss(truth, self.targets.restored(outputs))

        return restoring


class Regression(Supervised):
    """Learns some sequences, and is scored on others or on the same."""

    def __init__(self, learnt: Sequences, tested: Sequences, units: Units, washout: int, loss: Loss) -> None:
        super().__init__(units.examples(learnt, washout, loss))
        self._tested, self._units, self._users_loss = tested, units, loss

    def score(self, model: Model) -> Score:
        outputs = np.concatenate([self._units.predict(model, inputs) for inputs in self._tested.inputs])
        spread = 1.0 if callable(self._users_loss) else self._units.targets.spread  # as in training
        targets = np.concatenate(self._tested.targets)
        return Score(loss_of(self._users_loss, targets / spread, outputs / spread), predictions=outputs)
