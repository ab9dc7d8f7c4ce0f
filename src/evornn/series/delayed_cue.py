"""A probe of long memory: a cue of +1 or -1 amid noise, which is the target `lag` steps later."""

import numpy as np
from pydantic import Field

from evornn.contracts import Columns, Section
from evornn.streams import Stream


class Settings(Section):
    lag: int = Field(ge=0)
    episodes: int = Field(ge=20)
    longest_pause: int = Field(default=10, ge=1)
    """A random pause follows each episode, so that no window or period lines up with the cues."""
    noise: float = Field(default=0.05, ge=0)
    seed: int = Field(default=0, ge=0)

    @property
    def length(self) -> int:
        """A lower bound on the length, since the pauses are random."""
        return self.episodes * (self.lag + 1)


def generate(settings: Settings) -> Columns:
    """Only the step that comes `lag` after a cue has a target."""
    rng = Stream([settings.seed, settings.lag])
    lengths = settings.lag + rng.integers(1, settings.longest_pause + 1, settings.episodes)
    starts, cues = lengths.cumsum() - lengths, rng.choice([-1.0, 1.0], settings.episodes)
    inputs, targets = settings.noise * rng.standard_normal(lengths.sum()), np.full(lengths.sum(), np.nan)
    inputs[starts], targets[starts + settings.lag] = cues, cues
    return {"input": inputs, "target": targets}
