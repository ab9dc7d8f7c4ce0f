"""The lag of a memory task. Its episodes are drawn by each run, from its own seed."""

import numpy as np
from pydantic import Field

from evornn.contracts import Columns, Section


class Settings(Section):
    length: int = Field(ge=2, le=100_000)


def generate(settings: Settings) -> Columns:
    return {"lag": np.array([settings.length])}
