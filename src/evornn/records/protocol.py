"""A protocol, with any readings of the paper that differ from our own."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

ALTERNATIVES = "alternatives"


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

    @property
    def group(self) -> str:
        """Its name in paths and subsets, where all the alternative readings go together."""
        return ALTERNATIVES if self.readings else self.base
