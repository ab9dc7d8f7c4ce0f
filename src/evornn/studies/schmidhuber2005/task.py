"""The paper's three tasks."""

from typing import Literal

import numpy as np
from pydantic import Field, model_validator

from evornn.contracts import Columns, Section, Task
from evornn.studies.schmidhuber2005.generation import MackeyGlass, Sines
from evornn.tasks.language import Language, steps_of_strings


class Settings(Section):
    kind: Literal["language", "sines", "mackey_glass"]
    longest_tested: int = Field(default=2000, ge=1)
    validated_multiple: int = Field(default=1, ge=1)
    """Tuning sees the strings up to this many times the length of the training strings."""
    training_steps: int = Field(default=300, ge=40)
    washout: int = Field(default=0, ge=0)
    delays: int = Field(default=1, ge=1)
    """How many past values of a sine are inputs."""
    clamped_steps: int = Field(default=300, ge=2)
    test_runs: int = Field(default=50, ge=1)

    @property
    def length(self) -> int:
        after = {"sines": 2 * self.training_steps, "mackey_glass": self.clamped_steps + MackeyGlass.SHOWN}
        return self.training_steps + after[self.kind] + 1 if self.kind in after else 2

    def steps_learnt(self, length: int) -> int:
        return steps_of_strings(length) if self.kind == "language" else self.training_steps

    @model_validator(mode="after")
    def _leave_steps_to_learn_from(self) -> "Settings":
        if self.washout > 0.7 * self.training_steps:
            raise ValueError("the washout must be at most 70% of training_steps")
        if self.kind == "mackey_glass" and self.training_steps < max(500, 2 * self.clamped_steps):
            raise ValueError("Mackey-Glass needs training_steps of at least 500, and twice clamped_steps")
        return self


def make(
    columns: Columns, dataset: str, settings: Settings, rng: np.random.Generator, validating: bool
) -> Task:
    if settings.kind == "language":
        longest = len(columns["n"])
        validated = (settings.validated_multiple - 1) * longest
        return Language(longest, settings.longest_tested, validating, validated)
    spans = columns["x"], settings.training_steps, settings.washout
    if settings.kind == "sines":
        return Sines(*spans, settings.delays, validating)
    return MackeyGlass(*spans, settings.clamped_steps, settings.test_runs, validating)
