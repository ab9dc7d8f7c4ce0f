"""A protocol, with any readings of the paper that differ from our own."""

import functools
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple


class Reading(NamedTuple):
    """One alternative of one entry in a study's choices.yaml."""

    choice: str
    alternative: str

    def __str__(self) -> str:
        return f"{self.choice}={self.alternative}"


@dataclass(frozen=True)
class Protocol:
    """Files and tables write it as `paper`, `fair` or `paper+scaling=standardised`."""

    base: str
    readings: tuple[Reading, ...] = ()

    def __str__(self) -> str:
        return "+".join([self.base, *map(str, self.readings)])

    @staticmethod
    @functools.cache
    def parse(name: str) -> "Protocol":
        base, *readings = name.split("+")
        return Protocol(base, tuple(Reading(*reading.split("=")) for reading in readings))

    def only(self, readings: Container[Reading]) -> "Protocol":
        return Protocol(self.base, tuple(each for each in self.readings if each in readings))

    @property
    def group(self) -> str:
        """Its name in paths and subsets, where all the other readings of a paper go together."""
        return _GROUPS.get(self) or ("alternatives" if self.readings else self.base)


BEST_FIT = Protocol("fair", (Reading("tuned_for", "training_error"),))
"""For claims about training error: the same trials as under `fair`, with the winner that fits best."""
TWIN = Protocol("fair", (Reading("placebo", "twin"),))
"""The same method as under `fair`, with trials and random numbers of its own."""
_GROUPS = {BEST_FIT: "best_fit", TWIN: "twin"}
