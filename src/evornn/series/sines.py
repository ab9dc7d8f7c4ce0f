"""A sum of sines of equal amplitude."""

import numpy as np
from pydantic import Field

from evornn import exact
from evornn.contracts import Columns, Section


class Settings(Section):
    frequencies: list[float] = Field(min_length=1)
    """The frequencies are in radians per step."""
    length: int = Field(ge=1)


def generate(settings: Settings) -> Columns:
    return {"x": exact.sin(np.outer(np.arange(settings.length), settings.frequencies)).sum(axis=1)}
