"""Which readings of a paper a study runs: each alternative alone, and combinations of the plain ones."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from evornn.contracts import Array
from evornn.declarations import Study
from evornn.experiment.config import StudyConfig
from evornn.fitting.validation import bad_value
from evornn.records.protocol import Protocol, Reading
from evornn.streams import stream

_SAMPLES_TRIED = 50


class Readings:
    def __init__(self, study: Study, config: StudyConfig) -> None:
        wanted, multiverse, self._study = config.sensitivity.choices, config.multiverse, study
        self._known = [
            Reading(choice.id, name)
            for choice in study.choices
            for name, alternative in choice.alternatives.items()
            if alternative.set
        ]
        run = [
            each
            for each in self._known
            if config.sensitivity.seeds and (wanted is None or each.choice in wanted)
        ]
        plain = [each for each in run if study.alternative(each).kind == "plain"]
        self.alone = [Protocol("paper", (each,)) for each in run]
        named = [self._named(each) for each in (multiverse.nearest, *multiverse.confirm) if each is not None]
        self.confirmed = [each for each in dict.fromkeys(named) if set(each.readings) <= set(plain)]
        """The readings that were picked on development seeds. They run on more seeds than the others."""
        self.nearest = named[0] if multiverse.nearest is not None and named[0] in self.confirmed else None
        sample = _balanced_sample(study.name, plain, multiverse.readings) if multiverse.readings else []
        singly = [Protocol("paper", (each,)) for each in plain]
        self.plain = list(dict.fromkeys([Protocol("paper"), *singly, *sample, *self.confirmed]))

    def _named(self, alternatives: Mapping[str, str]) -> Protocol:
        for reading in itertools.starmap(Reading, alternatives.items()):
            if reading not in self._known or self._study.alternative(reading).kind != "plain":
                raise bad_value(
                    f"config: {self._study.name}.multiverse",
                    str(reading),
                    "it must be a plain alternative in choices.yaml",
                )
        return Protocol("paper", tuple(each for each in self._known if each in alternatives.items()))


def _balanced_sample(study: str, readings: Sequence[Reading], count: int) -> list[Protocol]:
    """All combinations, or `count` in which each choice takes its options equally often.

    Of some fixed draws, it takes the one that least confounds two choices.
    """
    options = [[None, *own] for _, own in itertools.groupby(readings, lambda reading: reading.choice)]
    sizes = [len(each) for each in options]
    if math.prod(sizes) <= count:
        levels = np.array(list(itertools.product(*map(range, sizes))))
    else:
        rng = stream(study, "multiverse")
        draws = [
            np.column_stack([rng.permutation(count) % size for size in sizes]) for _ in range(_SAMPLES_TRIED)
        ]
        levels = min(draws, key=_confounding)
    picked = ([own[level] for own, level in zip(options, row, strict=True)] for row in levels)
    return [Protocol("paper", tuple(filter(None, row))) for row in picked]


def _confounding(levels: Array) -> tuple[int, float]:
    """Orders samples: by how many readings are new combinations, then by how correlated the choices are."""
    new = np.count_nonzero(np.unique(levels, axis=0), axis=1) > 1
    return -int(new.sum()), float(np.square(np.corrcoef(levels.T)).sum())
